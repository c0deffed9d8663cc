use sayso_failure::Device as Fault;
use serde::{Deserialize, Serialize};

use super::{Ability, Plan, Progress};
use crate::Device;

/// It can be set off, like a scene, a script or a button. There is no state to watch.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Scene {}

impl Ability for Scene {
    type Command = ();
    type Action = ();

    fn plan(&self, (): &(), _: &Device) -> Result<Plan<()>, Fault> {
        Ok(Plan::to(()))
    }

    fn progress(&self, (): &(), _: &Device) -> Progress {
        Progress::Done
    }
}
