//! The venue's TOML files, with errors that name their line.

use std::ops::Range;
use std::path::{Path, PathBuf};

use cedola_gateway::transport::{BadIdentity, Identity};
use serde::de::DeserializeOwned;
use toml::Spanned;

use crate::Error;

/// A whole file, with every line ending in LF.
#[derive(Clone, Debug)]
pub struct Text {
    pub(crate) path: PathBuf,
    pub(crate) content: String,
}

impl Text {
    /// Reads a file in any of the encodings that a venue takes.
    pub fn read(path: &Path) -> Result<Self, Error> {
        // Text copied from a web page has no-break spaces, which TOML refuses and nobody can see.
        Ok(Self { path: path.into(), content: cedola_reference::read_text(path)?.replace('\u{a0}', " ") })
    }

    /// What it holds.
    pub fn parse_toml<T: DeserializeOwned>(&self) -> Result<T, Error> {
        toml::from_str(&self.content)
            .map_err(|error| self.error(error.span().unwrap_or(0..0), error.message()))
    }

    pub(crate) fn line(&self, span: Range<usize>) -> usize {
        1 + self.content.bytes().take(span.start).filter(|&byte| byte == b'\n').count()
    }

    /// A fault in this part of it.
    pub fn error(&self, span: Range<usize>, cause: impl ToString) -> Error {
        Error::invalid(&self.path, self.line(span), cause)
    }

    /// Reads the PEM files that its keys `certificate` and `key` name, counted from `folder`.
    pub fn identity(
        &self,
        folder: &Path,
        certificate: Option<&Spanned<PathBuf>>,
        key: Option<&Spanned<PathBuf>>,
    ) -> Result<Option<Identity>, Error> {
        let (certificate, key) = match (certificate, key) {
            (None, None) => return Ok(None),
            (Some(certificate), Some(key)) => (certificate, key),
            (Some(only), None) | (None, Some(only)) => {
                return Err(self.error(only.span(), "TLS needs both `certificate` and `key`"));
            }
        };
        let fault = |file: &Spanned<PathBuf>, cause: String| {
            self.error(file.span(), format!("{}: {cause}", folder.join(file.get_ref()).display()))
        };
        let read = |file: &Spanned<PathBuf>| {
            Self::read(&folder.join(file.get_ref())).map_err(|error| self.error(file.span(), error))
        };
        match Identity::from_pem(read(certificate)?.content.as_bytes(), read(key)?.content.as_bytes()) {
            Ok(identity) => Ok(Some(identity)),
            Err(BadIdentity::Certificate(cause)) => Err(fault(certificate, cause)),
            Err(other) => Err(fault(key, other.to_string())),
        }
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
