//! Reading files as people save them.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use encoding_rs_io::DecodeReaderBytesBuilder;

/// A file, or standard input for `-`, as UTF-8. A byte-order mark is followed and dropped, so what
/// PowerShell or Notepad wrote reads like any other file.
pub(crate) fn open(path: &Path) -> Result<impl BufRead> {
    let bytes: Box<dyn Read> = if path == "-" {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path).with_context(|| name(path))?)
    };
    let mut decoder = DecodeReaderBytesBuilder::new();
    Ok(BufReader::new(
        decoder.utf8_passthru(true).strip_bom(true).build(bytes),
    ))
}

pub(crate) fn read(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    open(path)?
        .read_to_end(&mut bytes)
        .with_context(|| name(path))?;
    Ok(bytes)
}

pub(crate) fn name(path: &Path) -> String {
    if path == "-" {
        "standard input".to_owned()
    } else {
        path.display().to_string()
    }
}

/// Says where a file's JSON is broken, in the form that editors can jump to.
pub(crate) fn json_error(path: &Path, error: &serde_json::Error) -> anyhow::Error {
    let (name, line, column) = (name(path), error.line(), error.column());
    // A file of the wrong shape has no one place that is wrong.
    if error.is_io() || line == 0 {
        return anyhow!("{name}: {error}");
    }
    let problem = error
        .to_string()
        .replace(&format!(" at line {line} column {column}"), "");
    let hint = if problem.contains("unicode code point") {
        "; save the file as UTF-8"
    } else {
        ""
    };
    anyhow!("{name}:{line}:{column}: {problem}{hint}")
}
