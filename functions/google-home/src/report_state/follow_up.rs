//! Saying what came of a command that was answered with `PENDING`.
//!
//! Reference: <https://developers.home.google.com/cloud-to-cloud/integration/notifications>

use std::sync::Arc;

use sayso_accounts::Account;
use sayso_failure::google::Error;
use sayso_failure::{Attempt, Device as Fault, Failure};
use sayso_home::abilities::{Cover, LockCommand, LockStatus, PercentCommand};
use sayso_home::{Command, Device};
use sayso_runtime::store::{Record, Store};
use sayso_runtime::unix_now;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

/// How long Google is believed to take a follow-up's token.
const TOKEN_SECONDS: u64 = 5 * 60;

/// A device that has not moved by then is not going to.
const PATIENCE_SECONDS: u64 = 60;

const LONGEST_TOKEN: usize = 4096;

/// A command whose outcome Google would like to hear later.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Promise {
    token: String,
    goal: Goal,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Goal {
    Locked(bool),
    PercentOpen(u8),
}

#[derive(Serialize, Deserialize)]
struct FollowUp {
    promise: Promise,
    asked_at: u64,
    has_moved: bool,
}

impl Record for FollowUp {
    const SPACE: &'static str = "follow-up";

    fn expires(&self) -> Option<u64> {
        Some(self.asked_at + TOKEN_SECONDS)
    }
}

impl Promise {
    pub(crate) fn new(command: &Command, token: String) -> Option<Self> {
        let goal = match *command {
            Command::Lock(command) => Goal::Locked(command == LockCommand::Lock),
            Command::Cover(PercentCommand::Set(percent)) => {
                Goal::PercentOpen(percent.try_into().ok()?)
            }
            _ => return None,
        };
        (token.len() <= LONGEST_TOKEN).then_some(Self { token, goal })
    }

    pub(super) async fn save(
        &self,
        store: &Arc<dyn Store>,
        account: &Account,
        device: &Device,
    ) -> Result<(), Failure> {
        let follow_up = FollowUp {
            promise: self.clone(),
            asked_at: unix_now(),
            has_moved: is_moving(device),
        };
        store
            .save(&record_id(account, &device.id), &follow_up)
            .await
    }

    fn notification(&self, outcome: Result<(), Failure>) -> Value {
        let token = &self.token;
        let response = match (outcome, self.goal) {
            (Err(failure), _) => {
                json!({"status": "FAILURE", "errorCode": Error::from(&failure).code(), "followUpToken": token})
            }
            (Ok(()), Goal::Locked(is_locked)) => {
                json!({"status": "SUCCESS", "isLocked": is_locked, "followUpToken": token})
            }
            (Ok(()), Goal::PercentOpen(percent)) => {
                json!({"status": "SUCCESS", "openPercent": percent, "followUpToken": token})
            }
        };
        let name = match self.goal {
            Goal::Locked(_) => "LockUnlock",
            Goal::PercentOpen(_) => "OpenClose",
        };
        json!({name: {"priority": 0, "followUpResponse": response}})
    }
}

/// The follow-up that is due for a device. Of several pushes at once, only one gets it.
pub(super) async fn take_due(
    store: &Arc<dyn Store>,
    account: &Account,
    id: &str,
    reading: &Result<Device, Failure>,
) -> Result<Option<Value>, Failure> {
    let may_be_owed = match reading {
        Ok(device) => device.abilities.lock.is_some() || device.abilities.cover.is_some(),
        Err(failure) => failure.kind() == Fault::Offline,
    };
    if !may_be_owed {
        return Ok(None);
    }
    let settle = |slot: &mut Option<FollowUp>| {
        let outcome = slot.as_mut().and_then(|follow_up| match reading {
            Ok(device) => Some(follow_up.outcome(device)?.map_err(Failure::from)),
            Err(failure) => Some(Err(failure.clone())),
        });
        Ok(outcome.and_then(|outcome| Some(slot.take()?.promise.notification(outcome))))
    };
    store.update(&record_id(account, id), settle).await
}

impl FollowUp {
    /// `None` while it is too soon to say.
    fn outcome(&mut self, device: &Device) -> Option<Result<(), Fault>> {
        let is_overdue = unix_now() >= self.asked_at + PATIENCE_SECONDS;
        let has_come_to_rest = self.has_moved && !is_moving(device);
        self.has_moved |= is_moving(device);
        let (bolt, cover) = (bolt(device), device.abilities.cover.as_ref());
        let fault = match self.promise.goal {
            Goal::Locked(true) if bolt == Some(LockStatus::Locked) => return Some(Ok(())),
            Goal::Locked(false) if bolt == Some(LockStatus::Unlocked) => return Some(Ok(())),
            Goal::Locked(_) if bolt == Some(LockStatus::Jammed) => return Some(Err(Fault::Jammed)),
            Goal::Locked(true) => Fault::Unconfirmed(Attempt::Lock),
            Goal::Locked(false) => Fault::Unconfirmed(Attempt::Unlock),
            Goal::PercentOpen(goal) => match cover? {
                Cover {
                    motion: Some(_), ..
                } => return None,
                cover if cover.is_at(goal) => return Some(Ok(())),
                cover if cover.is_obstructed => return Some(Err(Fault::Obstructed)),
                _ => Fault::CommandRejected,
            },
        };
        (has_come_to_rest || is_overdue).then_some(Err(fault))
    }
}

fn bolt(device: &Device) -> Option<LockStatus> {
    device.abilities.lock.as_ref()?.status
}

fn is_moving(device: &Device) -> bool {
    let cover = device.abilities.cover.as_ref();
    matches!(
        bolt(device),
        Some(LockStatus::Locking | LockStatus::Unlocking)
    ) || cover.is_some_and(|cover| cover.motion.is_some())
}

fn record_id(account: &Account, device: &str) -> String {
    format!("{}/{device}", account.id())
}
