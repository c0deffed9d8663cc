use sayso_failure::{Device as Fault, State};
use serde::{Deserialize, Serialize};

use super::{Ability, Plan, Progress};
use crate::{Device, DeviceKind};

/// It can be switched on and off.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Power {
    /// Whether it is on.
    pub is_on: Option<bool>,
    /// It only tells whether it is on, and cannot be switched.
    #[serde(default)]
    pub is_read_only: bool,
}

/// What can be asked of [`Power`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PowerCommand {
    /// Switch on.
    On,
    /// Switch off.
    Off,
}

impl Power {
    /// A switch in this state.
    pub fn new(is_on: impl Into<Option<bool>>) -> Self {
        Self {
            is_on: is_on.into(),
            is_read_only: false,
        }
    }

    pub(super) fn is_off(device: &Device) -> bool {
        let power = device.abilities.power.as_ref();
        power.is_some_and(|power| power.is_on == Some(false))
    }

    /// A guess is no reason to refuse: the remote control may have switched it on.
    pub(super) fn is_surely_off(device: &Device) -> bool {
        !device.is_assumed && Self::is_off(device)
    }
}

impl Ability for Power {
    type Command = PowerCommand;
    type Action = PowerCommand;

    fn needs_pin(&self, _: &PowerCommand, device: &Device) -> bool {
        device.kind == DeviceKind::Camera
    }

    fn plan(&self, &command: &PowerCommand, _: &Device) -> Result<Plan<PowerCommand>, Fault> {
        Ok(match command {
            _ if self.is_read_only => return Err(Fault::Unsupported),
            PowerCommand::On => Plan::to(command).unless_already(State::On),
            PowerCommand::Off => Plan::to(command).unless_already(State::Off).never_blocked(),
        })
    }

    fn progress(&self, &action: &PowerCommand, _: &Device) -> Progress {
        Progress::done_if(self.is_on == Some(action == PowerCommand::On))
    }

    fn show_goal(&mut self, &action: &PowerCommand) {
        self.is_on = Some(action == PowerCommand::On);
    }
}
