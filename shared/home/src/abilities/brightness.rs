use sayso_failure::Device as Fault;
use sayso_failure::Quantity::Percentage;
use serde::{Deserialize, Serialize};

use super::{Ability, Plan, Power, Progress};
use crate::Device;

/// Dimming stops here, so that it never switches a light off.
const DIMMEST: u8 = 1;
const BRIGHTEST: u8 = 100;

/// Dimmers have steps of their own, and round.
const TOLERANCE: u8 = 1;

/// It can be dimmed. Its action is a percentage: 0 switches it off, and any other switches it on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Brightness {
    /// From 0 to 100.
    pub percent: Option<u8>,
}

/// What can be asked of [`Brightness`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BrightnessCommand {
    /// Go to this percentage.
    Set(i64),
    /// Go up or down by this many points, or as far as possible.
    ChangeBy(i64),
}

impl Brightness {
    /// A dimmer at this percentage.
    pub fn new(percent: impl Into<Option<u8>>) -> Self {
        let percent = percent.into();
        Self { percent }
    }

    fn changed_by(&self, points: i64) -> Result<i64, Fault> {
        match self.percent.ok_or(Fault::NotReady)? {
            BRIGHTEST.. if points > 0 => Err(Fault::AtMaximum(Percentage)),
            ..=DIMMEST if points < 0 => Err(Fault::AtMinimum(Percentage)),
            now => Ok(points
                .saturating_add(now.into())
                .clamp(DIMMEST.into(), BRIGHTEST.into())),
        }
    }
}

impl Ability for Brightness {
    type Command = BrightnessCommand;
    type Action = u8;

    fn plan(&self, command: &BrightnessCommand, device: &Device) -> Result<Plan<u8>, Fault> {
        let percent = match *command {
            BrightnessCommand::Set(percent) => percent,
            BrightnessCommand::ChangeBy(_) if Power::is_off(device) => Err(Fault::TurnedOff)?,
            BrightnessCommand::ChangeBy(points) => self.changed_by(points)?,
        };
        match u8::try_from(percent) {
            Ok(percent @ ..=BRIGHTEST) => Ok(Plan::to(percent)),
            _ => Err(Fault::OutOfRange(Percentage)),
        }
    }

    fn progress(&self, &goal: &u8, device: &Device) -> Progress {
        Progress::done_if(match self.percent {
            _ if Power::is_off(device) => goal == 0,
            Some(now) if goal == 0 => now == 0,
            Some(now) => now.abs_diff(goal) <= TOLERANCE,
            None => false,
        })
    }
}
