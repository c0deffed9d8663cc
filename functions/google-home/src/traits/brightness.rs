//! <https://developers.home.google.com/cloud-to-cloud/traits/brightness>

use sayso_failure::Failure;
use sayso_home::abilities::BrightnessCommand;
use sayso_home::{Command, Device};
use serde::Deserialize;
use serde_json::{Value, json};

use super::Trait;
use crate::request::{Unread, malformed};

/// "A little" is a weight of 1, and "a lot" is 5.
const POINTS_PER_WEIGHT: i64 = 10;

pub(super) const TRAIT: Trait = Trait {
    name: "action.devices.traits.Brightness",
    attributes: |device| device.abilities.brightness.as_ref().map(|_| json!({})),
    states,
    commands: &[
        ("BrightnessAbsolute", absolute),
        ("BrightnessRelative", relative),
    ],
};

fn states(device: &Device) -> Option<Value> {
    Some(json!({"brightness": device.abilities.brightness.as_ref()?.percent}))
}

fn absolute(params: Unread) -> Result<Command, Failure> {
    #[derive(Deserialize)]
    struct Params {
        brightness: i64,
    }
    let Params { brightness } = params.read()?;
    Ok(Command::Brightness(BrightnessCommand::Set(brightness)))
}

fn relative(params: Unread) -> Result<Command, Failure> {
    #[derive(Deserialize)]
    struct Params {
        #[serde(rename = "brightnessRelativePercent")]
        percent: Option<i64>,
        #[serde(rename = "brightnessRelativeWeight")]
        weight: Option<i8>,
    }
    let Params { percent, weight } = params.read()?;
    let points = percent.or(weight.map(|weight| i64::from(weight) * POINTS_PER_WEIGHT));
    let points = points.ok_or_else(|| malformed("The command has no percent and no weight."))?;
    Ok(Command::Brightness(BrightnessCommand::ChangeBy(points)))
}
