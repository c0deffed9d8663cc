//! From `SAYSO_LIBRARY` to the back end that it names.

use std::sync::Arc;

use sayso_accounts::{DemoSignIn, SignIn};
use sayso_runtime::{Environment, LibraryKind, SettingError};

use crate::Library;
use crate::ampache::Ampache;
use crate::demo::DemoLibrary;
use crate::subsonic::Subsonic;

/// The library that the settings name.
pub fn library(environment: &Environment) -> Result<Arc<dyn Library>, SettingError> {
    Ok(match environment.settings().library() {
        LibraryKind::Ampache => {
            let library = Ampache::new(environment)?;
            library.server.upstream.connect_early();
            Arc::new(library)
        }
        LibraryKind::Subsonic => {
            let library = Subsonic::new(environment)?;
            library.server.upstream.connect_early();
            Arc::new(library)
        }
        LibraryKind::Demo => Arc::new(DemoLibrary::new(environment)),
        other => return Err(unknown(other)),
    })
}

/// That library's check of a name and password.
pub fn sign_in(environment: &Environment) -> Result<Arc<dyn SignIn>, SettingError> {
    Ok(match environment.settings().library() {
        LibraryKind::Ampache => Arc::new(Ampache::new(environment)?),
        LibraryKind::Subsonic => Arc::new(Subsonic::new(environment)?),
        LibraryKind::Demo => Arc::new(DemoSignIn::new(environment)),
        other => return Err(unknown(other)),
    })
}

fn unknown(kind: LibraryKind) -> SettingError {
    SettingError::new(
        "SAYSO_LIBRARY",
        format!("there is no {} back end", kind.as_str()),
    )
}
