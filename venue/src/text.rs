//! The venue's TOML files, with errors that name their line.

use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;

use crate::Error;

/// A whole file, with every line ending in LF.
#[derive(Clone, Debug)]
pub(crate) struct Text {
    pub(crate) path: PathBuf,
    pub(crate) content: String,
}

impl Text {
    pub(crate) fn read(path: &Path) -> Result<Self, Error> {
        // Text copied from a web page has no-break spaces, which TOML refuses and nobody can see.
        Ok(Self { path: path.into(), content: cedola_reference::read_text(path)?.replace('\u{a0}', " ") })
    }

    pub(crate) fn parse_toml<T: DeserializeOwned>(&self) -> Result<T, Error> {
        toml::from_str(&self.content)
            .map_err(|error| self.error(error.span().unwrap_or(0..0), error.message()))
    }

    pub(crate) fn line(&self, span: Range<usize>) -> usize {
        1 + self.content.bytes().take(span.start).filter(|&byte| byte == b'\n').count()
    }

    pub(crate) fn error(&self, span: Range<usize>, cause: impl ToString) -> Error {
        Error::invalid(&self.path, self.line(span), cause)
    }
}

/// Reads a TOML file as a venue reads its own: in any of their encodings, and naming the line of a fault.
pub fn read_toml<T: DeserializeOwned>(path: &Path) -> Result<T, Error> {
    Text::read(path)?.parse_toml()
}

/// The text of a built-in profile, or of the profile at that path, counted from `folder`.
pub fn load_profile(name: &str, folder: &Path) -> Result<String, Error> {
    if let Some(text) = cedola_engine::builtin_profile(name) {
        return Ok(text.into());
    }
    let path = folder.join(name);
    if !path.is_file() {
        let names: Vec<_> = cedola_engine::BUILTIN_PROFILES.iter().map(|(name, _)| *name).collect();
        return Err(Error::Refused(format!("`{name}` is neither a file nor one of {}", names.join(", "))));
    }
    let text = Text::read(&path)?.content;
    cedola_engine::check_profile(&text).map_err(|error| Error::invalid(&path, error.line, error.cause))?;
    Ok(text)
}
