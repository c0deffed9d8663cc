//! A hub of locks that does as its script says.

use std::collections::{HashMap, VecDeque};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use async_trait::async_trait;
use sayso_accounts::Account;
use sayso_failure::{Failure, Kind};
use sayso_home::abilities::{Lock, LockCommand, LockStatus};
use sayso_home::{
    Action, Command, Controller, Device, DeviceKind, Ending, Home, Orders, Readings, Report,
};
use sayso_runtime::{Deadline, Environment};
use sayso_tests::environment;

pub(crate) const LOCK: Command = Command::Lock(LockCommand::Lock);
pub(crate) const UNLOCK: Command = Command::Lock(LockCommand::Unlock);
pub(crate) const PIN: &str = "2468";
pub(crate) const BUDGET: Duration = Duration::from_secs(4);

/// What a lock does at its next `act` or `watch`. With no move left it hangs.
#[derive(Clone)]
pub(crate) enum Move {
    Shows(LockStatus),
    Fails(Kind),
    Panics,
}

/// Every call takes half a second.
#[derive(Default)]
pub(crate) struct Hub {
    devices: Vec<Device>,
    scripts: Mutex<HashMap<String, VecDeque<Move>>>,
    sent: Mutex<Vec<(String, Action)>>,
}

pub(crate) fn lock(id: &str, status: LockStatus) -> Device {
    let mut device = Device::new(id, id, DeviceKind::Lock);
    device.abilities.lock = Some(Lock::new(status));
    device
}

pub(crate) fn orders(commands: &[(&str, Command)], pins: &[&str]) -> Orders {
    let mut orders = Orders::default();
    for (id, command) in commands {
        orders.add([*id], [Ok(command.clone())]);
    }
    pins.iter().for_each(|pin| orders.give_pin(pin));
    orders
}

pub(crate) fn endings(reports: &[Result<Report, Kind>]) -> Vec<Result<Ending, Kind>> {
    let ending = |report: &Result<Report, Kind>| report.clone().map(|report| report.ending);
    reports.iter().map(ending).collect()
}

impl Hub {
    pub(crate) fn new(devices: impl IntoIterator<Item = (Device, Vec<Move>)>) -> Arc<Self> {
        let mut hub = Self::default();
        for (device, moves) in devices {
            let scripts = hub.scripts.get_mut().unwrap();
            scripts.insert(device.id.clone(), moves.into());
            hub.devices.push(device);
        }
        Arc::new(hub)
    }

    pub(crate) fn sent(&self) -> Vec<(String, Action)> {
        self.sent.lock().unwrap().clone()
    }

    pub(crate) async fn run(self: &Arc<Self>, orders: Orders) -> Vec<Result<Report, Kind>> {
        let environment = environment(&[("SAYSO_HOME_PIN", PIN)]);
        self.run_in(&environment, orders).await
    }

    pub(crate) async fn run_in(
        self: &Arc<Self>,
        environment: &Environment,
        orders: Orders,
    ) -> Vec<Result<Report, Kind>> {
        let controller = Controller::new(self.clone(), environment).unwrap();
        let account = Account::unstored("ada", None);
        let reports = Deadline::after(BUDGET).guard(controller.execute(&account, &orders));
        let kind = |(_, report): (_, Result<_, Failure>)| report.map_err(|failure| failure.kind());
        reports.await.unwrap().into_iter().map(kind).collect()
    }

    async fn next_move(&self, device: &Device) -> Result<Device, Failure> {
        round_trip().await;
        let next = {
            let mut scripts = self.scripts.lock().unwrap();
            scripts.get_mut(&device.id).unwrap().pop_front()
        };
        let mut device = device.clone();
        device.abilities.lock = match next {
            Some(Move::Shows(status)) => Some(Lock::new(status)),
            Some(Move::Fails(kind)) => return Err(kind.into()),
            Some(Move::Panics) => panic!("as scripted"),
            None => std::future::pending().await,
        };
        Ok(device)
    }
}

async fn round_trip() {
    tokio::time::sleep(Duration::from_millis(500)).await;
}

#[async_trait]
impl Home for Hub {
    async fn devices(&self, _: &Account) -> Result<Vec<Device>, Failure> {
        Ok(self.devices.clone())
    }

    async fn read(&self, _: &Account, _: &[&str]) -> Result<Readings, Failure> {
        round_trip().await;
        let reading = |device: &Device| (device.id.clone(), Ok(device.clone()));
        Ok(self.devices.iter().map(reading).collect())
    }

    async fn act(&self, _: &Account, device: &Device, action: &Action) -> Result<Device, Failure> {
        let entry = (device.id.clone(), action.clone());
        self.sent.lock().unwrap().push(entry);
        self.next_move(device).await
    }

    async fn watch(&self, _: &Account, seen: &Device) -> Result<Device, Failure> {
        self.next_move(seen).await
    }
}
