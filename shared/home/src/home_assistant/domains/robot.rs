//! Vacuums and lawn mowers.

use serde_json::json;

use super::{Call, Domain, choice};
use crate::abilities::{
    Battery, Dock, DockStatus, Fan, FanAction, Locator, Run, RunCommand, RunStatus, TemperatureUnit,
};
use crate::home_assistant::entity::Entity;
use crate::{Abilities, Action, Device, DeviceKind};

const VACUUM_PAUSE: u32 = 4;
const VACUUM_FAN_SPEED: u32 = 32;
const VACUUM_BATTERY: u32 = 64;
const VACUUM_LOCATE: u32 = 512;
const MOWER_PAUSE: u32 = 2;

pub(super) const VACUUM: Domain = Domain {
    describe: describe_vacuum,
    call: call_vacuum,
};
pub(super) const MOWER: Domain = Domain {
    describe: describe_mower,
    call: call_mower,
};

fn describe_vacuum(entity: &Entity, _: TemperatureUnit, can: &mut Abilities) -> Option<DeviceKind> {
    let shows = &entity.attributes;
    describe_job(entity, VACUUM_PAUSE, can);
    can.locator = entity.has(VACUUM_LOCATE).then(Locator::default);
    can.battery = entity.has(VACUUM_BATTERY).then(Battery::default);
    can.fan = (entity.has(VACUUM_FAN_SPEED) && !shows.fan_speed_list.is_empty()).then(|| Fan {
        speeds: choice(&shows.fan_speed_list, &shows.fan_speed),
        ..Fan::default()
    });
    Some(DeviceKind::Vacuum)
}

fn describe_mower(entity: &Entity, _: TemperatureUnit, can: &mut Abilities) -> Option<DeviceKind> {
    describe_job(entity, MOWER_PAUSE, can);
    Some(DeviceKind::Mower)
}

fn describe_job(entity: &Entity, pause_feature: u32, can: &mut Abilities) {
    let (run, dock) = match entity.state.as_str() {
        "cleaning" | "mowing" => Some((RunStatus::Running, DockStatus::Away)),
        "paused" => Some((RunStatus::Paused, DockStatus::Away)),
        "idle" => Some((RunStatus::Stopped, DockStatus::Away)),
        "returning" => Some((RunStatus::Stopped, DockStatus::Returning)),
        "docked" => Some((RunStatus::Stopped, DockStatus::Docked)),
        "error" => Some((RunStatus::NeedsHelp, DockStatus::Away)),
        _ => None,
    }
    .unzip();
    can.run = Some(Run {
        can_pause: entity.has(pause_feature),
        ..Run::new(run)
    });
    can.dock = Some(Dock::new(dock));
}

fn call_vacuum(action: &Action, _: &Device) -> Option<Call> {
    Some(match action {
        Action::Run(RunCommand::Start(_) | RunCommand::Resume) => Call::to("start"),
        Action::Run(RunCommand::Pause) => Call::to("pause"),
        Action::Run(RunCommand::Stop) => Call::to("stop"),
        Action::Dock(_) => Call::to("return_to_base"),
        Action::Locator(()) => Call::to("locate"),
        Action::Fan(FanAction::Named(speed)) => {
            Call::with("set_fan_speed", json!({"fan_speed": speed}))
        }
        _ => return None,
    })
}

fn call_mower(action: &Action, _: &Device) -> Option<Call> {
    Some(Call::to(match action {
        Action::Run(RunCommand::Start(_) | RunCommand::Resume) => "start_mowing",
        // Pausing is the one way of halting a mower that every version has.
        Action::Run(RunCommand::Pause | RunCommand::Stop) => "pause",
        Action::Dock(_) => "dock",
        _ => return None,
    }))
}
