use std::collections::HashMap;

use sayso_failure::Failure;

use crate::Command;
use crate::pin::Guess;

/// All that one request asks of a home.
#[derive(Debug, Default)]
pub struct Orders {
    pub(crate) by_device: Vec<Order>,
    pub(crate) guess: Guess,
    places: HashMap<String, usize>,
}

/// One device's commands, in the order in which they were given.
#[derive(Debug)]
pub(crate) struct Order {
    pub(crate) id: String,
    pub(crate) commands: Vec<Result<Command, Failure>>,
}

impl Orders {
    /// Adds a command after those that the device already has. `Err` is one that could not be
    /// understood: it fails that device, and none of the device's commands is sent.
    pub fn add(&mut self, id: &str, command: Result<Command, Failure>) {
        let next = self.by_device.len();
        let place = *self.places.entry(id.to_owned()).or_insert(next);
        match self.by_device.get_mut(place) {
            Some(order) => order.commands.push(command),
            None => self.by_device.push(Order {
                id: id.to_owned(),
                commands: vec![command],
            }),
        }
    }

    /// Notes a PIN that came with the request. A request is one guess, so two different PINs in it
    /// are a wrong one.
    pub fn give_pin(&mut self, pin: &str) {
        self.guess.add(pin);
    }

    /// How many different devices are commanded.
    pub fn device_count(&self) -> usize {
        self.by_device.len()
    }

    /// Only then is "it is already on" an answer; "turn off all the lights" just succeeds.
    pub(crate) fn is_one_command(&self) -> bool {
        matches!(self.by_device.as_slice(), [only] if only.commands.len() == 1)
    }
}
