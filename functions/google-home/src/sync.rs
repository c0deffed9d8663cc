//! SYNC: what each device is and can do.

use sayso_failure::google::States;
use sayso_home::{Device, DeviceKind};
use sayso_runtime::to_json;
use serde::Serialize;
use serde_json::Value;

use crate::traits::{self, Words};

const TYPES: Words<DeviceKind> = Words(&[
    (DeviceKind::Alarm, "action.devices.types.SECURITYSYSTEM"),
    (DeviceKind::Door, "action.devices.types.DOOR"),
    (DeviceKind::Light, "action.devices.types.LIGHT"),
    (DeviceKind::Lock, "action.devices.types.LOCK"),
    (DeviceKind::Outlet, "action.devices.types.OUTLET"),
    (DeviceKind::Switch, "action.devices.types.SWITCH"),
    (DeviceKind::Thermostat, "action.devices.types.THERMOSTAT"),
    (DeviceKind::Vacuum, "action.devices.types.VACUUM"),
    (DeviceKind::Window, "action.devices.types.WINDOW"),
]);

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Description<'a> {
    id: &'a str,
    r#type: &'static str,
    traits: Vec<&'static str>,
    name: Name<'a>,
    will_report_state: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    room_hint: Option<&'a str>,
    #[serde(skip_serializing_if = "States::is_empty")]
    attributes: States,
}

#[derive(Serialize)]
struct Name<'a> {
    name: &'a str,
}

/// `None` for a device that Google has no words for, since one such could fail the whole SYNC.
pub(crate) fn describe(device: &Device) -> Option<Value> {
    let (traits, attributes) = traits::declare(device);
    let description = Description {
        id: &device.id,
        r#type: TYPES.word(device.kind)?,
        traits,
        name: Name { name: &device.name },
        will_report_state: false,
        room_hint: device.room.as_deref(),
        attributes,
    };
    (!description.traits.is_empty()).then(|| to_json(&description))
}
