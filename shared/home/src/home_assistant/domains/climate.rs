use serde_json::json;

use super::{Call, Domain, add_mode, choice, on_unless_off};
use crate::abilities::{
    Band, Fan, FanAction, Mode, Target, TemperatureUnit, Thermostat, ThermostatAction,
};
use crate::home_assistant::entity::Entity;
use crate::home_assistant::units::{celsius, celsius_step, local};
use crate::{Abilities, Action, Device, DeviceKind};

const FAN_MODE: u32 = 8;
const TURN_OFF: u32 = 128;
const TURN_ON: u32 = 256;

/// What Home Assistant takes when an entity names no limits.
const USUAL_LIMITS: Band = Band {
    low: 7.0,
    high: 35.0,
};

const MODES: [(Mode, &str); 7] = [
    (Mode::Off, "off"),
    (Mode::Heat, "heat"),
    (Mode::Cool, "cool"),
    (Mode::HeatCool, "heat_cool"),
    (Mode::Auto, "auto"),
    (Mode::Dry, "dry"),
    (Mode::FanOnly, "fan_only"),
];

pub(super) const DOMAIN: Domain = Domain { describe, call };

fn describe(entity: &Entity, unit: TemperatureUnit, can: &mut Abilities) -> Option<DeviceKind> {
    let shows = &entity.attributes;
    can.thermostat = Some(thermostat(entity, unit));
    can.power = entity
        .has(TURN_ON | TURN_OFF)
        .then(|| on_unless_off(entity));
    can.fan = (entity.has(FAN_MODE) && !shows.fan_modes.is_empty()).then(|| Fan {
        speeds: choice(&shows.fan_modes, &shows.fan_mode),
        ..Fan::default()
    });
    add_mode(
        can,
        "preset",
        choice(&shows.preset_modes, &shows.preset_mode),
    );
    add_mode(can, "swing", choice(&shows.swing_modes, &shows.swing_mode));
    Some(DeviceKind::Thermostat)
}

fn thermostat(entity: &Entity, unit: TemperatureUnit) -> Thermostat {
    let shows = &entity.attributes;
    let degrees = |value: Option<f64>| value.map(|value| celsius(value, unit));
    let band = |low, high| {
        Some(Band {
            low: degrees(low)?,
            high: degrees(high)?,
        })
    };
    let mode = mode_of(&entity.state);
    let point = degrees(shows.temperature).map(Target::Point);
    let range = band(shows.target_temp_low, shows.target_temp_high).map(Target::Band);
    let step = celsius_step(shows.target_temp_step, unit);
    Thermostat {
        modes: shows
            .hvac_modes
            .iter()
            .filter_map(|name| mode_of(name))
            .collect(),
        limits: band(shows.min_temp, shows.max_temp).unwrap_or(USUAL_LIMITS),
        // Home Assistant does not tell it, and no thermostat takes less.
        least_gap: (step * 10.0).floor() / 10.0,
        step,
        unit,
        mode,
        target: if mode == Some(Mode::HeatCool) {
            range.or(point)
        } else {
            point.or(range)
        },
        ambient: degrees(shows.current_temperature),
    }
}

fn mode_of(name: &str) -> Option<Mode> {
    MODES
        .iter()
        .find(|(_, known)| *known == name)
        .map(|&(mode, _)| mode)
}

fn call(action: &Action, device: &Device) -> Option<Call> {
    Some(match action {
        Action::Thermostat(action) => {
            return regulate(*action, device.abilities.thermostat.as_ref()?);
        }
        Action::Fan(FanAction::Named(speed)) => {
            Call::with("set_fan_mode", json!({"fan_mode": speed}))
        }
        Action::Modes(mode) if mode.name == "swing" => {
            Call::with("set_swing_mode", json!({"swing_mode": mode.option}))
        }
        Action::Modes(mode) => Call::with("set_preset_mode", json!({"preset_mode": mode.option})),
        _ => return Call::switching(action),
    })
}

fn regulate(action: ThermostatAction, thermostat: &Thermostat) -> Option<Call> {
    let degrees = |celsius| local(celsius, thermostat.step, thermostat.unit);
    Some(match action {
        ThermostatAction::TurnOn => Call::to("turn_on"),
        ThermostatAction::SetMode(mode) => {
            let (_, name) = MODES.iter().find(|(known, _)| *known == mode)?;
            Call::with("set_hvac_mode", json!({"hvac_mode": name}))
        }
        ThermostatAction::Aim(Target::Point(point)) => {
            Call::with("set_temperature", json!({"temperature": degrees(point)}))
        }
        ThermostatAction::Aim(Target::Band(Band { low, high })) => {
            let band = json!({"target_temp_low": degrees(low), "target_temp_high": degrees(high)});
            Call::with("set_temperature", band)
        }
    })
}
