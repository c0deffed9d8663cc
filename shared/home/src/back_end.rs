//! The back end that `SAYSO_HOME` names.

use std::sync::Arc;

use sayso_accounts::{Account, DemoSignIn, SignIn};
use sayso_runtime::{Environment, Finding, HomeKind, SettingError};

use crate::Home;
use crate::demo::DemoHome;
use crate::home_assistant::{self, HomeAssistant, HomeAssistantSignIn};

/// The home that the settings name.
pub fn home(environment: &Environment) -> Result<Arc<dyn Home>, SettingError> {
    match environment.settings().home() {
        HomeKind::Demo => Ok(Arc::new(DemoHome::new(environment))),
        HomeKind::HomeAssistant => Ok(Arc::new(HomeAssistant::new(environment)?)),
        other => Err(not_supported(other)),
    }
}

/// The sign-in of the home that the settings name.
pub fn sign_in(environment: &Environment) -> Result<Arc<dyn SignIn>, SettingError> {
    match environment.settings().home() {
        HomeKind::Demo => Ok(Arc::new(DemoSignIn::new(environment))),
        HomeKind::HomeAssistant => Ok(Arc::new(HomeAssistantSignIn::new(environment)?)),
        other => Err(not_supported(other)),
    }
}

/// Checks the home that the settings name, and with an account its devices too. It changes nothing.
pub async fn diagnose(environment: &Environment, account: Option<&Account>) -> Vec<Finding> {
    match environment.settings().home() {
        HomeKind::Demo => vec![Finding::fine("home", "The demo home is built in.")],
        HomeKind::HomeAssistant => home_assistant::diagnose(environment, account).await,
        other => vec![Finding::fault(
            "home",
            not_supported(other),
            "Correct that setting.",
        )],
    }
}

fn not_supported(kind: HomeKind) -> SettingError {
    let problem = format!("this release has no {} back end", kind.as_str());
    SettingError::new("SAYSO_HOME", problem)
}
