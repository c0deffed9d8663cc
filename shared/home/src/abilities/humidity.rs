use std::ops::RangeInclusive;

use sayso_failure::{Device as Fault, Quantity};
use serde::{Deserialize, Serialize};

use super::{Ability, PercentCommand, Plan, Progress};
use crate::Device;

/// It measures the air's humidity, and may hold it. Every value is a percentage.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Humidity {
    /// The targets that it takes. A hygrometer has none.
    pub limits: Option<RangeInclusive<u8>>,
    /// What it aims for.
    pub target: Option<u8>,
    /// What it measures.
    pub measured: Option<u8>,
}

impl Ability for Humidity {
    type Command = PercentCommand;
    type Action = u8;

    fn plan(&self, command: &PercentCommand, _: &Device) -> Result<Plan<u8>, Fault> {
        let limits = self.limits.clone().ok_or(Fault::Unsupported)?;
        command
            .goal(self.target, limits, Quantity::Humidity)
            .map(Plan::to)
    }

    fn progress(&self, &goal: &u8, _: &Device) -> Progress {
        Progress::done_if(self.target == Some(goal))
    }

    fn has_responded(&self, &goal: &u8, before: &Self) -> bool {
        super::percent::has_come_closer(before.target, self.target, goal)
    }
}
