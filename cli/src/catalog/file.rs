//! Files that appear whole or not at all.

use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::Serialize;
use tempfile::NamedTempFile;

/// A file that is being written under another name. If it is dropped, nothing is left of it.
pub(super) struct Draft {
    path: PathBuf,
    pub(super) writer: BufWriter<NamedTempFile>,
}

pub(super) struct Finished(PathBuf, NamedTempFile);

impl Draft {
    pub(super) fn new(path: PathBuf) -> Result<Self> {
        let file = NamedTempFile::new_in(path.parent().unwrap_or(&path))
            .with_context(|| cannot_write(&path))?;
        Ok(Self {
            path,
            writer: BufWriter::new(file),
        })
    }

    pub(super) fn finish(self) -> Result<Finished> {
        let file = self.writer.into_inner().map_err(|error| error.into_error());
        let synced = file.and_then(|file| file.as_file().sync_all().map(|()| file));
        let file = synced.with_context(|| cannot_write(&self.path))?;
        Ok(Finished(self.path, file))
    }
}

impl Finished {
    pub(super) fn put_in_place(self) -> Result<()> {
        self.1
            .persist(&self.0)
            .map(drop)
            .with_context(|| cannot_write(&self.0))
    }
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

/// A catalog, with one entity on each line.
pub(super) struct CatalogFile {
    draft: Draft,
    separator: &'static str,
}

impl CatalogFile {
    pub(super) fn begin(path: PathBuf, amazon_type: &str) -> Result<Self> {
        let mut draft = Draft::new(path)?;
        let locales = r#"[{"country":"US","language":"en"}]"#;
        write!(
            draft.writer,
            r#"{{"type":"AMAZON.{amazon_type}","version":2.0,"locales":{locales},"entities":["#
        )?;
        Ok(Self {
            draft,
            separator: "\n",
        })
    }

    pub(super) fn path(&self) -> &Path {
        &self.draft.path
    }

    pub(super) fn add(&mut self, entity: &impl Serialize) -> Result<()> {
        self.draft
            .writer
            .write_all(std::mem::replace(&mut self.separator, ",\n").as_bytes())?;
        serde_json::to_writer(&mut self.draft.writer, entity)
            .with_context(|| cannot_write(&self.draft.path))
    }

    pub(super) fn finish(mut self) -> Result<Finished> {
        self.draft.writer.write_all(b"\n]}\n")?;
        self.draft.finish()
    }
}
