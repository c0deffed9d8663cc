//! Google's traits. Each is one file and one entry in [`TRAITS`].
//!
//! Reference: <https://developers.home.google.com/cloud-to-cloud/traits>

mod arm_disarm;
mod brightness;
mod dock;
mod lock_unlock;
mod on_off;
mod open_close;
mod start_stop;
pub(crate) mod status_report;
mod temperature_setting;

use sayso_failure::google::States;
use sayso_failure::{Device as Fault, Failure};
use sayso_home::{Command, Device};
use serde_json::Value;

use crate::request::Unread;

const TRAITS: &[Trait] = &[
    on_off::TRAIT,
    brightness::TRAIT,
    lock_unlock::TRAIT,
    arm_disarm::TRAIT,
    temperature_setting::TRAIT,
    start_stop::TRAIT,
    dock::TRAIT,
    open_close::TRAIT,
    status_report::TRAIT,
];

/// One trait in all three intents. In attributes and states, a null field is left out.
struct Trait {
    name: &'static str,
    /// For SYNC. `None` means that the device lacks the trait.
    attributes: fn(&Device) -> Option<Value>,
    /// For QUERY, and after EXECUTE.
    states: fn(&Device) -> Option<Value>,
    /// For EXECUTE: each command's name after `action.devices.commands.`, and its reader.
    commands: &'static [(&'static str, ReadParams)],
}

type ReadParams = fn(Unread) -> Result<Command, Failure>;

/// The names of a device's traits, and their attributes.
pub(crate) fn declare(device: &Device) -> (Vec<&'static str>, States) {
    let declared = |each: &Trait| Some((each.name, (each.attributes)(device)?));
    let (names, attributes): (_, Vec<_>) = TRAITS.iter().filter_map(declared).unzip();
    (names, merge(attributes))
}

pub(crate) fn states(device: &Device) -> States {
    merge(TRAITS.iter().filter_map(|each| (each.states)(device)))
}

pub(crate) fn command(name: &str, params: Unread) -> Result<Command, Failure> {
    let name = name.strip_prefix("action.devices.commands.");
    let mut commands = TRAITS.iter().flat_map(|each| each.commands);
    let known = commands.find(|(known, _)| Some(*known) == name);
    let (_, read) = known.ok_or(Fault::Unsupported)?;
    read(params)
}

fn merge(objects: impl IntoIterator<Item = Value>) -> States {
    let mut merged = States::new();
    for object in objects {
        if let Value::Object(fields) = object {
            merged.extend(fields.into_iter().filter(|(_, value)| !value.is_null()));
        }
    }
    merged
}

/// Google's word for each of some values, to look up either way.
pub(crate) struct Words<T: 'static>(pub(crate) &'static [(T, &'static str)]);

impl<T: Copy + PartialEq> Words<T> {
    pub(crate) fn word(&self, value: T) -> Option<&'static str> {
        let row = self.0.iter().find(|(known, _)| *known == value);
        row.map(|&(_, word)| word)
    }

    fn value(&self, word: &str) -> Option<T> {
        let row = self.0.iter().find(|(_, known)| *known == word);
        row.map(|&(value, _)| value)
    }
}
