//! <https://developers.home.google.com/cloud-to-cloud/traits/openclose>, for sensors only.

use sayso_home::Device;
use serde_json::{Value, json};

use super::Trait;

pub(super) const TRAIT: Trait = Trait {
    name: "action.devices.traits.OpenClose",
    attributes,
    states,
    commands: &[],
};

fn attributes(device: &Device) -> Option<Value> {
    device.abilities.contact.as_ref()?;
    Some(json!({"discreteOnlyOpenClose": true, "queryOnlyOpenClose": true}))
}

fn states(device: &Device) -> Option<Value> {
    let is_open = device.abilities.contact.as_ref()?.is_open?;
    Some(json!({"openPercent": if is_open { 100 } else { 0 }}))
}
