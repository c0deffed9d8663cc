//! The back end that `SAYSO_HOME` names.

use std::sync::Arc;

use sayso_accounts::{DemoSignIn, SignIn};
use sayso_runtime::{Environment, HomeKind, SettingError};

use crate::Home;
use crate::demo::DemoHome;

/// The home that the settings name.
pub fn home(environment: &Environment) -> Result<Arc<dyn Home>, SettingError> {
    match environment.settings().home() {
        HomeKind::Demo => Ok(Arc::new(DemoHome::new(environment))),
        other => Err(not_supported(other)),
    }
}

/// The sign-in of the home that the settings name.
pub fn sign_in(environment: &Environment) -> Result<Arc<dyn SignIn>, SettingError> {
    match environment.settings().home() {
        HomeKind::Demo => Ok(Arc::new(DemoSignIn::new(environment))),
        other => Err(not_supported(other)),
    }
}

fn not_supported(kind: HomeKind) -> SettingError {
    let problem = format!("this release has no {} back end", kind.as_str());
    SettingError::new("SAYSO_HOME", problem)
}
