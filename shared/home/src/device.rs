use sayso_failure::Notice;
use serde::Deserialize;

use crate::Abilities;

/// What a device is. It decides the icon, and which words address it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum DeviceKind {
    /// A security system.
    Alarm,
    /// A door.
    Door,
    /// A light.
    Light,
    /// A lock.
    Lock,
    /// A plug or socket.
    Outlet,
    /// A switch.
    Switch,
    /// A thermostat.
    Thermostat,
    /// A robot vacuum.
    Vacuum,
    /// A window.
    Window,
}

/// One device at one moment.
///
/// ```
/// use sayso_home::abilities::Power;
/// use sayso_home::{Device, DeviceKind};
///
/// let mut kettle = Device::new("kettle", "Kettle", DeviceKind::Outlet);
/// kettle.abilities.power = Some(Power::new(false));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Device {
    /// Its lasting id. To a platform, another id is another device.
    pub id: String,
    /// What the user calls it.
    pub name: String,
    /// What it is.
    pub kind: DeviceKind,
    /// Where it is.
    pub room: Option<String>,
    /// What it can do, and the state of each ability.
    pub abilities: Abilities,
    /// The state is the hub's guess, so it is no reason to leave a command unsent.
    pub is_assumed: bool,
    /// What the user should hear about. Each names a device that
    /// [`Home::devices`](crate::Home::devices) lists.
    pub notices: Vec<Notice>,
    /// It may have several notices, blocking ones, or ones about other devices. Platforms have to
    /// know this beforehand; otherwise they hear only its most urgent notice about itself.
    pub reports_status: bool,
}

impl Device {
    /// A device that can do nothing yet.
    pub fn new(id: impl Into<String>, name: impl Into<String>, kind: DeviceKind) -> Self {
        Self {
            id: id.into(),
            name: name.into(),
            kind,
            room: None,
            abilities: Abilities::default(),
            is_assumed: false,
            notices: Vec::new(),
            reports_status: false,
        }
    }
}
