use std::io::{self, Write};
use std::path::{Path, PathBuf};

use async_trait::async_trait;
use sayso_failure::{Failure, Service};
use secrecy::SecretString;
use uuid::Uuid;

use super::SecretSource;
use crate::{SettingError, data_folder};

/// `secret.json` in the data folder, which only its owner can read.
pub(crate) struct SecretFile(PathBuf);

impl SecretFile {
    pub(crate) fn open(folder: &Path) -> Result<Self, SettingError> {
        let path = folder.join("secret.json");
        if !path.exists() {
            generate(folder, &path).map_err(|why| data_folder::unusable(&path, why))?;
        }
        Ok(Self(path))
    }
}

/// Of several processes that start at once, one wins, and none sees half a file.
fn generate(folder: &Path, path: &Path) -> io::Result<()> {
    let mut draft = tempfile::NamedTempFile::new_in(folder)?;
    let [high, low] = [Uuid::new_v4().simple(), Uuid::new_v4().simple()];
    writeln!(draft, "{{\n  \"seed\": \"{high}{low}\"\n}}")?;
    draft.as_file().sync_all()?;
    match draft.persist_noclobber(path) {
        Err(lost) if lost.error.kind() != io::ErrorKind::AlreadyExists => Err(lost.error),
        _ => Ok(()),
    }
}

#[async_trait]
impl SecretSource for SecretFile {
    async fn read(&self) -> Result<SecretString, Failure> {
        std::fs::read_to_string(&self.0)
            .map(Into::into)
            .map_err(|error| {
                Failure::new(Service::SecretUnavailable)
                    .caused_by(format!("{}: {error}", self.0.display()))
            })
    }
}
