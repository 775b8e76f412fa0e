//! Reading text files however an editor saved them.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use serde::de::DeserializeOwned;

use crate::Error;

/// The longest line: room for a whole profile, or thousands of quotes, in one scenario line.
const MAX_LINE_BYTES: usize = 1 << 20;
/// The largest file that is read whole.
const MAX_FILE_BYTES: usize = 64 << 20;

/// The lines of a text, one at a time and without their endings.
///
/// It takes UTF-8 and UTF-16, with or without a byte-order mark, and lines that end in LF, CRLF or CR.
/// A line that is not UTF-8 is read as Windows-1252.
pub struct Lines {
    source: Box<dyn BufRead>,
    name: PathBuf,
    number: usize,
    after_carriage_return: bool,
}

impl std::fmt::Debug for Lines {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Lines").field("name", &self.name).field("number", &self.number).finish()
    }
}

impl Lines {
    /// The lines of a file.
    pub fn open(path: &Path) -> Result<Self, Error> {
        Self::new(File::open(path).map_err(unreadable(path))?, path)
    }

    /// The lines of any source. Errors call it `name`.
    pub fn new(source: impl Read + 'static, name: &Path) -> Result<Self, Error> {
        let mut source = BufReader::new(source);
        let unmarked = match source.fill_buf().map_err(unreadable(name))? {
            [1..0x80, 0, ..] => Some(UTF_16LE),
            [0, 1..0x80, ..] => Some(UTF_16BE),
            _ => None,
        };
        let decoder = DecodeReaderBytesBuilder::new()
            .encoding(unmarked)
            .utf8_passthru(true)
            .strip_bom(true)
            .build(source);
        Ok(Self {
            source: Box::new(BufReader::new(decoder)),
            name: name.into(),
            number: 0,
            after_carriage_return: false,
        })
    }

    /// An error at the line last read.
    pub fn error(&self, cause: impl ToString) -> Error {
        Error::invalid(&self.name, self.number, cause)
    }

    fn read_line(&mut self) -> Result<Option<String>, Error> {
        self.number += 1;
        let mut line = Vec::new();
        loop {
            let buffer = self.source.fill_buf().map_err(unreadable(&self.name))?;
            if buffer.is_empty() && line.is_empty() {
                return Ok(None);
            }
            if std::mem::take(&mut self.after_carriage_return) && buffer.first() == Some(&b'\n') {
                self.source.consume(1);
                continue;
            }
            let text = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(buffer.len());
            line.extend_from_slice(&buffer[..text]);
            let ending = buffer.get(text).copied();
            let ended = ending.is_some() || buffer.is_empty();
            self.after_carriage_return = ending == Some(b'\r');
            self.source.consume(text + usize::from(ending.is_some()));
            if line.len() > MAX_LINE_BYTES {
                return Err(self.error(format!("the line is longer than {MAX_LINE_BYTES} bytes")));
            }
            if ended {
                let legacy =
                    |error: std::string::FromUtf8Error| WINDOWS_1252.decode(error.as_bytes()).0.into_owned();
                return Ok(Some(String::from_utf8(line).unwrap_or_else(legacy)));
            }
        }
    }
}

impl Iterator for Lines {
    type Item = Result<String, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read_line().transpose()
    }
}

fn unreadable(path: &Path) -> impl FnOnce(io::Error) -> Error {
    move |cause| Error::io(format!("read {}", path.display()))(cause)
}

/// A whole file, with every line ending in LF.
#[derive(Clone, Debug)]
pub(crate) struct Text {
    pub(crate) path: PathBuf,
    pub(crate) content: String,
}

impl Text {
    pub(crate) fn read(path: &Path) -> Result<Self, Error> {
        let (mut lines, mut content) = (Lines::open(path)?, String::new());
        while let Some(line) = lines.read_line()? {
            content.extend([&line, "\n"]);
            if content.len() > MAX_FILE_BYTES {
                return Err(lines.error(format!("the file is larger than {MAX_FILE_BYTES} bytes")));
            }
        }
        Ok(Self { path: path.into(), content })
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_saving_gives_the_same_lines() {
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        let saved: [Vec<u8>; 7] = [
            "a\n\nperché\n".into(),
            "\u{feff}a\r\n\r\nperché".into(),
            "a\r\rperché\r".into(),
            b"a\r\n\r\nperch\xe9\r\n".into(),
            utf16("\u{feff}a\r\n\r\nperché\r\n", u16::to_le_bytes),
            utf16("\u{feff}a\n\nperché", u16::to_be_bytes),
            utf16("a\n\nperché\n", u16::to_le_bytes),
        ];
        for bytes in saved {
            let lines = Lines::new(io::Cursor::new(bytes.clone()), Path::new("f")).unwrap();
            assert_eq!(lines.collect::<Result<Vec<_>, _>>().unwrap(), ["a", "", "perché"], "{bytes:?}");
        }
    }

    #[test]
    fn an_endless_line_is_refused_by_number() {
        let mut lines = Lines::new(b"ok\n".chain(io::repeat(b'x')), Path::new("f")).unwrap();
        let error = lines.nth(1).unwrap().unwrap_err();
        assert_eq!(error.to_string(), "f, line 2: the line is longer than 1048576 bytes");
    }
}
