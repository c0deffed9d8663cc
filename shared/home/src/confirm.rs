//! Watching a device until it shows what came of an action.

use std::time::Duration;

use sayso_accounts::Account;
use sayso_failure::Failure;
use sayso_runtime::Deadline;
use tokio::time::{Instant, timeout_at};

use crate::abilities::{Plan, Progress, RunCommand};
use crate::{Action, Device, Ending, Home};

/// Watching ends before the back end's own calls time out, which would look like an outage.
const HEAD_START: Duration = Duration::from_millis(150);

pub(crate) async fn confirm(
    home: &dyn Home,
    account: &Account,
    plan: &Plan<Action>,
    before: &Device,
    mut device: Device,
) -> Result<(Ending, Device), Failure> {
    if std::mem::take(&mut device.has_sprung_back) {
        return Ok((Ending::Done, device));
    }
    let until = Instant::now() + Deadline::current().leaving(HEAD_START).remaining();
    let mut earlier = plan.action.progress(before);
    loop {
        let progress = plan.action.progress(&device);
        match progress {
            Progress::Done | Progress::UnderWay => return Ok((Ending::Done, device)),
            // A jam from before the action says nothing yet about this attempt.
            Progress::Failed(fault) if progress != earlier => return Err(fault.into()),
            Progress::NotStarted if earlier == Progress::Trying => {
                return Err(plan.if_abandoned.into());
            }
            Progress::NotStarted if has_set_out(&plan.action, before, &device) => {
                return Ok((Ending::Done, device));
            }
            Progress::Failed(_) | Progress::NotStarted | Progress::Trying => earlier = progress,
        }
        let changed = timeout_at(until, home.watch(account, &device)).await;
        // A device that never stops changing would never let the timeout fire.
        device = match (changed, progress) {
            (Ok(changed), _) if Instant::now() < until => changed?,
            (_, Progress::Failed(fault)) => return Err(fault.into()),
            _ => return Ok((Ending::Unsure, device)),
        };
    }
}

fn has_set_out(action: &Action, before: &Device, now: &Device) -> bool {
    match action {
        // A quick cover is at its other end before it is ever seen running.
        Action::Run(RunCommand::Start(_)) => before.abilities.cover != now.abilities.cover,
        _ => action.has_moved(before, now),
    }
}
