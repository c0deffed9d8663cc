//! EXECUTE: Google's groups of devices and commands, as each device's own list.

use std::collections::BTreeMap;

use sayso_failure::{Failure, Verification};
use sayso_home::{Command, Orders};
use serde::Deserialize;

use crate::report_state::Promise;
use crate::request::{DeviceId, Unread, ensure_few_devices, malformed};
use crate::traits;

/// A group multiplies its devices by its commands, so a small request could ask for millions.
const MOST_COMMANDS: usize = 10_000;

#[derive(Deserialize)]
struct Payload<'a> {
    #[serde(borrow)]
    commands: Vec<Group<'a>>,
}

#[derive(Deserialize)]
struct Group<'a> {
    devices: Vec<DeviceId>,
    #[serde(borrow)]
    execution: Vec<Unread<'a>>,
}

#[derive(Deserialize)]
struct Execution<'a> {
    command: String,
    #[serde(borrow, default)]
    params: Unread<'a>,
    challenge: Option<Challenge>,
}

#[derive(Default, Deserialize)]
struct Challenge {
    pin: Option<String>,
    ack: Option<bool>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct FollowUp {
    follow_up_token: String,
}

#[derive(Default)]
pub(crate) struct Asked {
    pub(crate) orders: Orders,
    /// By device.
    pub(crate) promises: BTreeMap<String, Promise>,
}

pub(crate) fn read(payload: Unread) -> Result<Asked, Failure> {
    let Payload { commands: groups } = payload.read()?;
    let size = |group: &Group| group.devices.len().saturating_mul(group.execution.len());
    if groups.iter().map(size).fold(0, usize::saturating_add) > MOST_COMMANDS {
        let why = format!("The request has more than {MOST_COMMANDS} commands.");
        return Err(malformed(why));
    }
    let mut asked = Asked::default();
    for group in &groups {
        group.add_to(&mut asked);
    }
    ensure_few_devices(asked.orders.device_count())?;
    Ok(asked)
}

impl Group<'_> {
    fn add_to(&self, asked: &mut Asked) {
        let mut commands =
            Vec::from_iter(self.execution.iter().map(|&each| self.command(each, asked)));
        if commands.is_empty() {
            commands.push(Err(malformed("The device is given no command.")));
        }
        asked
            .orders
            .add(self.devices.iter().map(|device| &*device.id), commands);
    }

    fn command(&self, execution: Unread, asked: &mut Asked) -> Result<Command, Failure> {
        let execution: Execution = execution.read()?;
        let challenge = execution.challenge.unwrap_or_default();
        if challenge.ack == Some(false) {
            return Err(Verification::Declined.into());
        }
        if let Some(pin) = &challenge.pin {
            asked.orders.give_pin(pin);
        }
        let command = traits::command(&execution.command, execution.params)?;
        if let Ok(FollowUp { follow_up_token }) = execution.params.read()
            && let Some(promise) = Promise::new(&command, follow_up_token)
        {
            let each = self
                .devices
                .iter()
                .map(|device| (device.id.clone(), promise.clone()));
            asked.promises.extend(each);
        }
        Ok(command)
    }
}
