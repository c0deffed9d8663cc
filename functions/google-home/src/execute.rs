//! EXECUTE: Google's groups of devices and commands, as each device's own list.

use sayso_failure::{Failure, Verification};
use sayso_home::{Command, Orders};
use serde::Deserialize;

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

pub(crate) fn orders(payload: Unread) -> Result<Orders, Failure> {
    let Payload { commands: groups } = payload.read()?;
    let size = |group: &Group| group.devices.len().saturating_mul(group.execution.len());
    if groups.iter().map(size).fold(0, usize::saturating_add) > MOST_COMMANDS {
        let why = format!("The request has more than {MOST_COMMANDS} commands.");
        return Err(malformed(why));
    }
    let mut orders = Orders::default();
    for group in &groups {
        group.add_to(&mut orders);
    }
    ensure_few_devices(orders.device_count())?;
    Ok(orders)
}

impl Group<'_> {
    fn add_to(&self, orders: &mut Orders) {
        let executions = self.execution.iter();
        let mut commands = Vec::from_iter(executions.map(|&each| command(each, orders)));
        if commands.is_empty() {
            commands.push(Err(malformed("The device is given no command.")));
        }
        orders.add(self.devices.iter().map(|device| &*device.id), commands);
    }
}

fn command(execution: Unread, orders: &mut Orders) -> Result<Command, Failure> {
    let execution: Execution = execution.read()?;
    let challenge = execution.challenge.unwrap_or_default();
    if challenge.ack == Some(false) {
        return Err(Verification::Declined.into());
    }
    if let Some(pin) = &challenge.pin {
        orders.give_pin(pin);
    }
    traits::command(&execution.command, execution.params)
}
