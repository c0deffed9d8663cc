//! Covers, and valves, which have the same features and services under their own name.

use serde_json::json;

use super::{Call, Domain};
use crate::abilities::{Contact, Cover, Motion, Run, RunCommand, RunStatus, TemperatureUnit, Tilt};
use crate::home_assistant::entity::Entity;
use crate::home_assistant::entity::domain_of;
use crate::home_assistant::units::percent;
use crate::{Abilities, Action, Device, DeviceKind};

const OPEN: u32 = 1;
const CLOSE: u32 = 2;
const POSITION: u32 = 4;
const STOP: u32 = 8;
const OPEN_TILT: u32 = 16;
const TILT_POSITION: u32 = 128;

pub(super) const DOMAIN: Domain = Domain { describe, call };

fn describe(entity: &Entity, _: TemperatureUnit, can: &mut Abilities) -> Option<DeviceKind> {
    let cover = cover(entity);
    can.run = entity.has(STOP).then(|| {
        let status = cover
            .motion
            .map_or(RunStatus::Stopped, |_| RunStatus::Running);
        Run::new(entity.known_state().map(|_| status))
    });
    can.tilt = entity.has(OPEN_TILT | TILT_POSITION).then(|| Tilt {
        has_positions: entity.has(TILT_POSITION),
        percent_open: entity.attributes.current_tilt_position.map(percent),
    });
    if entity.has(OPEN | CLOSE | POSITION) {
        can.cover = Some(cover);
    } else {
        can.contact = Some(Contact::new(cover.percent_open.map(|percent| percent > 0)));
    }
    Some(match entity.class() {
        _ if entity.domain() == "valve" => DeviceKind::Valve,
        "awning" => DeviceKind::Awning,
        "curtain" => DeviceKind::Curtain,
        "door" => DeviceKind::Door,
        "garage" => DeviceKind::Garage,
        "gate" => DeviceKind::Gate,
        "shutter" => DeviceKind::Shutter,
        "window" => DeviceKind::Window,
        _ => DeviceKind::Blinds,
    })
}

fn cover(entity: &Entity) -> Cover {
    // Whatever is not shut yet, or no longer, is open.
    let (rough_percent, motion) = match entity.state.as_str() {
        "closed" => (Some(0), None),
        "open" => (Some(100), None),
        "opening" => (Some(100), Some(Motion::Opening)),
        "closing" => (Some(100), Some(Motion::Closing)),
        _ => (None, None),
    };
    Cover {
        has_positions: entity.has(POSITION),
        percent_open: entity
            .attributes
            .current_position
            .map(percent)
            .or(rough_percent),
        motion,
        is_obstructed: entity.attributes.obstruction_detected == Some(true),
    }
}

fn call(action: &Action, device: &Device) -> Option<Call> {
    let (domain, can) = (domain_of(&device.id), &device.abilities);
    Some(match *action {
        Action::Cover(0) => Call::to(format!("close_{domain}")),
        Action::Cover(100) => Call::to(format!("open_{domain}")),
        Action::Cover(position) => Call::with(
            format!("set_{domain}_position"),
            json!({"position": position}),
        ),
        Action::Tilt(position) if can.tilt.as_ref()?.has_positions => Call::with(
            "set_cover_tilt_position",
            json!({"tilt_position": position}),
        ),
        Action::Tilt(0) => Call::to("close_cover_tilt"),
        Action::Tilt(_) => Call::to("open_cover_tilt"),
        Action::Run(RunCommand::Stop) => Call::to(format!("stop_{domain}")),
        Action::Run(RunCommand::Start(_)) => Call::to("toggle"),
        _ => return None,
    })
}
