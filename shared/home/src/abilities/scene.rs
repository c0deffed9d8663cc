use sayso_failure::Device as Fault;
use serde::{Deserialize, Serialize};

use super::{Ability, Plan, Progress};
use crate::Device;

/// It can be set off, like a scene, a script or a button. There is no state to watch.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Scene {
    /// It is still running, and would ignore another start.
    #[serde(default)]
    pub(crate) is_busy: bool,
}

impl Ability for Scene {
    type Command = ();
    type Action = ();

    fn plan(&self, (): &(), _: &Device) -> Result<Plan<()>, Fault> {
        if self.is_busy {
            return Err(Fault::Busy);
        }
        Ok(Plan::to(()))
    }

    fn progress(&self, (): &(), _: &Device) -> Progress {
        Progress::Done
    }
}
