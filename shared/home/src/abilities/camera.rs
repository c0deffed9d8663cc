use sayso_failure::Device as Fault;
use serde::{Deserialize, Serialize};

use super::{Ability, Plan, Power, Progress};
use crate::Device;

/// It can start a live HLS stream.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Camera {
    /// Set by [`Home::act`](crate::Home::act). Whoever has it can watch.
    pub stream_url: Option<String>,
}

impl Ability for Camera {
    type Command = ();
    type Action = ();

    fn plan(&self, (): &(), device: &Device) -> Result<Plan<()>, Fault> {
        if Power::is_surely_off(device) {
            return Err(Fault::TurnedOff);
        }
        Ok(Plan::to(()).never_blocked())
    }

    fn progress(&self, (): &(), _: &Device) -> Progress {
        Progress::done_if(self.stream_url.is_some())
    }
}
