//! Homes of a developer's own, which misbehave.

use std::sync::Arc;
use std::time::Duration;

use async_trait::async_trait;
use sayso_accounts::Account;
use sayso_failure::{Access, Condition, Failure, Notice};
use sayso_google_home::Fulfillment;
use sayso_home::abilities::{Alarm, AlarmStatus, ArmLevel, Lock, LockStatus, Power};
use sayso_home::{Action, Device, DeviceKind, Home, Readings};
use sayso_tests::environment;
use serde_json::json;
use tokio::time::Instant;

use crate::google::{Google, code, command, execute, query, sync, with_pin};

enum Odd {
    Panics,
    Hangs,
    RefusesUs,
    /// Accepts every action and does nothing, as hubs do for a device that they have lost.
    Ignores(Box<Device>),
}

impl Odd {
    async fn device(&self) -> Result<Device, Failure> {
        match self {
            Self::Panics => panic!("on purpose"),
            Self::Hangs => std::future::pending().await,
            Self::RefusesUs => Err(Access::CredentialRefused.into()),
            Self::Ignores(device) => Ok(*device.clone()),
        }
    }

    fn google(self, settings: &[(&str, &str)]) -> Google {
        Google::over(Fulfillment::new(Arc::new(self), &environment(settings)).unwrap())
    }
}

#[async_trait]
impl Home for Odd {
    async fn devices(&self, _: &Account) -> Result<Vec<Device>, Failure> {
        Ok(vec![self.device().await?])
    }

    async fn read(&self, _: &Account, _: &[&str]) -> Result<Readings, Failure> {
        Ok([("it".to_owned(), Ok(self.device().await?))].into())
    }

    async fn act(&self, _: &Account, _: &Device, _: &Action) -> Result<Device, Failure> {
        self.device().await
    }
}

fn ignoring(kind: DeviceKind, equip: impl FnOnce(&mut Device)) -> Odd {
    let mut device = Device::new("it", "It", kind);
    equip(&mut device);
    Odd::Ignores(device.into())
}

#[tokio::test(start_paused = true)]
async fn a_broken_home_gets_a_global_error_within_the_budget() {
    let on = [command("OnOff", json!({"on": true}))];
    for (home, expected) in [
        (Odd::Panics, "hardError"),
        (Odd::Hangs, "transientError"),
        (Odd::RefusesUs, "relinkRequired"),
    ] {
        let google = home.google(&[]);
        for request in [sync(), query(&["it"]), execute(&[(&["it"], &on)])] {
            let start = Instant::now();
            let payload = google.payload(&request).await;
            assert_eq!((code(&payload), payload.get("devices")), (expected, None));
            assert!(start.elapsed() <= Duration::from_secs(4));
        }
    }
}

#[tokio::test(start_paused = true)]
async fn a_command_that_shows_no_effect_is_pending_with_the_true_state() {
    let plug = ignoring(DeviceKind::Outlet, |it| {
        it.abilities.power = Some(Power::new(false))
    });
    let on = command("OnOff", json!({"on": true}));
    assert_eq!(
        plug.google(&[]).tell("it", on).await,
        json!({"ids": ["it"], "status": "PENDING", "states": {"online": true, "on": false}})
    );
}

#[tokio::test(start_paused = true)]
async fn the_demo_pin_opens_no_other_home() {
    let door = ignoring(DeviceKind::Lock, |it| {
        it.abilities.lock = Some(Lock::new(LockStatus::Locked));
    });
    let unlock = with_pin(command("LockUnlock", json!({"lock": false})), "1234");
    let entry = door.google(&[]).tell("it", unlock).await;
    assert_eq!(code(&entry), "challengeFailedNotSetup");
}

#[tokio::test(start_paused = true)]
async fn what_blocks_arming_does_not_block_disarming() {
    let alarm = ignoring(DeviceKind::Alarm, |it| {
        let armed = AlarmStatus::Armed(ArmLevel::Away);
        it.abilities.alarm = Some(Alarm::new([ArmLevel::Away], armed));
        it.notices = vec![Notice::new(Condition::LowBattery, "it").blocking()];
        it.reports_status = true;
    });
    let disarm = with_pin(command("ArmDisarm", json!({"arm": false})), "1");
    let entry = alarm
        .google(&[("SAYSO_HOME_PIN", "1")])
        .tell("it", disarm)
        .await;
    assert_eq!(code(&entry), "PENDING");
    assert_eq!(entry["states"]["exceptionCode"], "lowBattery");
}

#[tokio::test(start_paused = true)]
async fn a_device_that_did_not_declare_status_report_sends_none() {
    let plug = ignoring(DeviceKind::Outlet, |it| {
        it.abilities.power = Some(Power::new(false));
        it.notices = vec![
            Notice::new(Condition::Smoke, "other"),
            Notice::new(Condition::LowBattery, "it").with_priority(2),
            Notice::new(Condition::Tampered, "it")
                .with_priority(1)
                .blocking(),
        ];
    });
    let entry = plug
        .google(&[])
        .tell("it", command("OnOff", json!({"on": true})))
        .await;
    assert_eq!(code(&entry), "actionNotAvailable");
    let states = json!({"online": true, "exceptionCode": "deviceTampered"});
    assert_eq!(entry["states"], states);
}
