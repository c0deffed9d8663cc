//! Why Home Assistant refused an action.

use sayso_failure::{Attempt, Device as Fault, Failure, Kind, Quantity, Verification};

use super::wire::Refusal;
use crate::Action;
use crate::abilities::{AlarmAction, LockCommand};

pub(super) fn failure(refusal: &Refusal, action: &Action) -> Failure {
    let kind = refusal.translation_key.as_deref().and_then(by_key);
    refusal.as_cause_of(kind.unwrap_or_else(|| by_code(&refusal.code, action).into()))
}

fn by_key(key: &str) -> Option<Kind> {
    Some(match key {
        "invalid_code" | "add_default_code" => Verification::CodeRefused.into(),
        "code_arm_required" => Verification::PinNotSet.into(),
        "temp_out_of_range" => Fault::OutOfRange(Quantity::Temperature).into(),
        "humidity_out_of_range" => Fault::OutOfRange(Quantity::Humidity).into(),
        "low_temp_higher_than_high_temp" => Fault::RangeTooClose.into(),
        "service_not_found" | "service_not_supported" => Fault::Unsupported.into(),
        _ if key.starts_with("missing_target_temperature") => Fault::Unsupported.into(),
        _ if key.starts_with("not_valid_") => Fault::ModeUnsupported.into(),
        _ => return None,
    })
}

fn by_code(code: &str, action: &Action) -> Fault {
    match code {
        "not_found" | "not_supported" | "unknown_command" => Fault::Unsupported,
        "unauthorized" => Fault::Forbidden,
        "timeout" => Fault::Glitch,
        // The integration crashed, or we sent something that it cannot take.
        "unknown_error" | "invalid_format" => Fault::Broken,
        _ => attempt(action).map_or(Fault::CommandRejected, Fault::Unconfirmed),
    }
}

fn attempt(action: &Action) -> Option<Attempt> {
    Some(match action {
        Action::Alarm(AlarmAction::Arm(_)) => Attempt::Arm,
        Action::Alarm(AlarmAction::Disarm) => Attempt::Disarm,
        Action::Camera(()) => Attempt::Stream,
        Action::Locator(()) => Attempt::Locate,
        Action::Lock(LockCommand::Lock) => Attempt::Lock,
        Action::Lock(LockCommand::Unlock) => Attempt::Unlock,
        Action::Scene(()) => Attempt::ApplyScene,
        Action::Tuner(_) => Attempt::SwitchChannel,
        _ => return None,
    })
}
