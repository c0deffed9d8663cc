//! `sayso setup`

mod alexa;
mod google;
mod home_assistant;
mod sonos;
mod stack;

use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result};

#[derive(clap::Subcommand)]
pub(crate) enum Console {
    /// Write the skill's manifest and its account-linking request
    Alexa(alexa::Arguments),
    /// Print the fields of the Google Home Developer Console
    Google(google::Arguments),
    /// Write the strings files and the presentation map, and print the portal's fields
    Sonos(sonos::Arguments),
    /// Print the automation with which Home Assistant pushes changes, for Report State
    HomeAssistant(home_assistant::Arguments),
}

pub(crate) async fn run(console: Console) -> Result<()> {
    match console {
        Console::Alexa(arguments) => alexa::run(arguments).await,
        Console::Google(arguments) => google::run(arguments).await,
        Console::Sonos(arguments) => sonos::run(arguments).await,
        Console::HomeAssistant(arguments) => home_assistant::run(arguments).await,
    }
}

/// Replaces a file whole or not at all. Only its owner can read it, since it may hold a secret.
fn write_privately(path: &Path, content: &str) -> Result<()> {
    let write = || -> std::io::Result<()> {
        let folder = path.parent().unwrap_or(path);
        std::fs::create_dir_all(folder)?;
        let mut draft = tempfile::NamedTempFile::new_in(folder)?;
        writeln!(draft, "{content}")?;
        draft.persist(path).map(drop).map_err(Into::into)
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}
