//! From `SAYSO_LIBRARY` to the back end that it names.

use std::sync::Arc;

use sayso_accounts::{DemoSignIn, SignIn};
use sayso_runtime::{Environment, LibraryKind, SettingError};

use crate::Library;
use crate::demo::DemoLibrary;

/// The library that the settings name.
pub fn library(environment: &Environment) -> Result<Arc<dyn Library>, SettingError> {
    match environment.settings().library() {
        LibraryKind::Demo => Ok(Arc::new(DemoLibrary::new(environment))),
        other => Err(unavailable(other)),
    }
}

/// That library's check of a name and password.
pub fn sign_in(environment: &Environment) -> Result<Arc<dyn SignIn>, SettingError> {
    match environment.settings().library() {
        LibraryKind::Demo => Ok(Arc::new(DemoSignIn::new(environment))),
        other => Err(unavailable(other)),
    }
}

fn unavailable(kind: LibraryKind) -> SettingError {
    let problem = format!("this release has no {} back end, only demo", kind.as_str());
    SettingError::new("SAYSO_LIBRARY", problem)
}
