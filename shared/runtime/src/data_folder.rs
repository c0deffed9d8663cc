use std::fs::DirBuilder;
use std::path::PathBuf;

use crate::{SettingError, Settings};

const SETTING: &str = "SAYSO_DATA_DIR";

/// Finds the folder for the embedded store and the local secret, and makes it if need be.
pub(crate) fn prepare(settings: &Settings) -> Result<PathBuf, SettingError> {
    let chosen = settings.get(SETTING).map(PathBuf::from);
    let folder = chosen.or_else(|| Some(dirs::data_dir()?.join("sayso")));
    let folder =
        folder.ok_or_else(|| SettingError::new(SETTING, "is needed: there is no home folder"))?;
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    match builder.recursive(true).create(&folder) {
        Ok(()) => Ok(folder),
        Err(error) => Err(unusable(&folder, error)),
    }
}

pub(crate) fn unusable(path: &std::path::Path, why: impl std::fmt::Display) -> SettingError {
    SettingError::new(SETTING, format!("cannot use {}: {why}", path.display()))
}
