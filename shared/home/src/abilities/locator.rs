use sayso_failure::Device as Fault;
use serde::{Deserialize, Serialize};

use super::{Ability, Plan, Progress};
use crate::Device;

/// It can make a sound, so that it is found.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Locator {
    /// Set by [`Home::act`](crate::Home::act) once it has been told to.
    pub has_sounded: bool,
}

impl Ability for Locator {
    type Command = ();
    type Action = ();

    fn plan(&self, (): &(), _: &Device) -> Result<Plan<()>, Fault> {
        Ok(Plan::to(()).never_blocked())
    }

    fn progress(&self, (): &(), _: &Device) -> Progress {
        Progress::done_if(self.has_sounded)
    }
}
