//! The demo home: `home.json` says what is in it, and the store holds what each account changed.

mod layout;
mod machine;

use std::sync::Arc;

use async_trait::async_trait;
use futures_util::future::join_all;
use sayso_accounts::Account;
use sayso_failure::Failure;
use sayso_runtime::store::Store;
use sayso_runtime::{Environment, unix_now};
use secrecy::SecretString;

use crate::{Action, Device, Home, Readings};
use layout::{Fixture, layout};
use machine::Machine;

pub(crate) struct DemoHome {
    store: Arc<dyn Store>,
}

impl DemoHome {
    pub(crate) fn new(environment: &Environment) -> Self {
        let store = environment.store().clone();
        Self { store }
    }

    async fn read_one(&self, account: &Account, id: &str) -> Result<Device, Failure> {
        let fixture = layout().reach(id)?;
        let stored = self.store.load(&record_id(account, fixture)).await?;
        let machine = Machine::resume(stored, fixture, unix_now());
        Ok(fixture.device(machine.abilities))
    }
}

#[async_trait]
impl Home for DemoHome {
    async fn devices(&self, _: &Account) -> Result<Vec<Device>, Failure> {
        let as_installed = |fixture: &Fixture| fixture.device(fixture.abilities.clone());
        Ok(layout().fixtures().map(as_installed).collect())
    }

    async fn read(&self, account: &Account, ids: &[&str]) -> Result<Readings, Failure> {
        let read = async |id: &str| (id.to_owned(), self.read_one(account, id).await);
        let reads = Vec::from_iter(ids.iter().map(|id| read(id)));
        Ok(join_all(reads).await.into_iter().collect())
    }

    async fn act(
        &self,
        account: &Account,
        device: &Device,
        action: &Action,
    ) -> Result<Device, Failure> {
        let (fixture, now) = (layout().reach(&device.id)?, unix_now());
        let obey = |stored: &mut Option<Machine>| {
            let machine = Machine::resume(stored.take(), fixture, now);
            let shown = stored.insert(machine).obey(action, fixture, now)?;
            Ok(fixture.device(shown))
        };
        self.store.update(&record_id(account, fixture), obey).await
    }

    fn default_pin(&self) -> Option<SecretString> {
        Some(layout().pin.clone())
    }
}

/// An item for each device, so that devices commanded side by side never contend for one.
fn record_id(account: &Account, fixture: &Fixture) -> String {
    format!("{}/{}", account.id(), fixture.id)
}
