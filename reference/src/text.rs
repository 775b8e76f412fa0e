//! Reading text files however an editor saved them.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::Problem;

/// The longest line: room for a whole profile, or thousands of quotes, in one scenario line.
const MAX_LINE_BYTES: usize = 1 << 20;
/// The largest file that is read whole.
const MAX_FILE_BYTES: u64 = 64 << 20;

/// The lines of a text, one at a time and without their endings.
///
/// It takes UTF-8 and UTF-16, with or without a byte-order mark, and lines that end in LF, CRLF or CR.
/// A line that is not UTF-8 is read as Windows-1252.
pub struct Lines {
    source: Box<dyn BufRead>,
    name: PathBuf,
    number: usize,
    legacy: &'static Encoding,
    after_carriage_return: bool,
}

impl std::fmt::Debug for Lines {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Lines").field("name", &self.name).field("number", &self.number).finish()
    }
}

impl Lines {
    /// The lines of a file.
    pub fn open(path: &Path) -> Result<Self, Problem> {
        Self::new(File::open(path).map_err(Problem::unreadable(path))?, path)
    }

    /// The lines of any source. Errors call it `name`.
    pub fn new(source: impl Read + 'static, name: &Path) -> Result<Self, Problem> {
        Ok(Self {
            source: Box::new(without_utf16(source).map_err(Problem::unreadable(name))?),
            name: name.into(),
            number: 0,
            legacy: WINDOWS_1252,
            after_carriage_return: false,
        })
    }

    /// An error at the line last read.
    pub fn error(&self, cause: impl ToString) -> Problem {
        Problem::new(&self.name, self.number, cause)
    }

    /// A line that is not sound UTF-8.
    fn mend(&self, line: &[u8]) -> String {
        if is_legacy(line) {
            return self.legacy.decode(line).0.into_owned();
        }
        let chunks = line.utf8_chunks();
        chunks.flat_map(|it| [it.valid().into(), WINDOWS_1252.decode(it.invalid()).0]).collect()
    }

    fn read_line(&mut self) -> Result<Option<String>, Problem> {
        self.number += 1;
        let mut line = Vec::new();
        loop {
            let buffer = self.source.fill_buf().map_err(Problem::unreadable(&self.name))?;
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
                return Ok(Some(String::from_utf8(line).unwrap_or_else(|it| self.mend(it.as_bytes()))));
            }
        }
    }
}

impl Iterator for Lines {
    type Item = Result<String, Problem>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read_line().transpose()
    }
}

/// A whole file, with every line ending in LF. Lines that are not Unicode are read in the code page that
/// suits them best.
pub fn read_text(path: &Path) -> Result<String, Problem> {
    decode(read_bytes(path)?, path, None).map(|(text, _)| text)
}

/// UTF-16 becomes UTF-8, and loses its byte-order mark as UTF-8 does. Anything else passes.
pub(crate) fn without_utf16(source: impl Read) -> io::Result<impl BufRead> {
    let mut source = BufReader::new(source);
    let unmarked = unmarked_utf16(source.fill_buf()?);
    let decoder =
        DecodeReaderBytesBuilder::new().encoding(unmarked).utf8_passthru(true).strip_bom(true).build(source);
    Ok(BufReader::new(decoder))
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, Problem> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(Problem::unreadable(path))?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        return Err(Problem::new(path, None, format!("is larger than {MAX_FILE_BYTES} bytes")));
    }
    Ok(bytes)
}

/// The text, and the code page if that had to be guessed.
pub(crate) fn decode(
    bytes: Vec<u8>,
    name: &Path,
    given: Option<&'static Encoding>,
) -> Result<(String, Option<&'static Encoding>), Problem> {
    let guessed = if given.is_none() { guess_code_page(&bytes) } else { None };
    let legacy = given.or(guessed).unwrap_or(WINDOWS_1252);
    let lines = Lines { legacy, ..Lines::new(io::Cursor::new(bytes), name)? };
    Ok((lines.map(|line| Ok(line? + "\n")).collect::<Result<_, Problem>>()?, guessed))
}

fn guess_code_page(bytes: &[u8]) -> Option<&'static Encoding> {
    const ENOUGH_LINES: usize = 1000;
    if Encoding::for_bom(bytes).is_some() || unmarked_utf16(bytes).is_some() {
        return None;
    }
    let lines = bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r'));
    let legacy = lines.filter(|line| is_legacy(line)).take(ENOUGH_LINES);
    let sample: Vec<u8> = legacy.flatten().copied().collect();
    // A euro sign or a no-break space says nothing of a language, and would mislead the detector.
    if sample.iter().all(|byte| matches!(byte, 0..=0x80 | 0xa0)) {
        return None;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, true);
    Some(detector.guess(None, Utf8Detection::Deny))
}

/// Whether a line is in a code page, rather than in UTF-8 with at most a stray byte here and there.
fn is_legacy(line: &[u8]) -> bool {
    let stray: usize = line.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    stray > line.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|it| !it.is_ascii()).count()
}

fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [1..0x80, 0, ..] => Some(UTF_16LE),
        [0, 1..0x80, ..] => Some(UTF_16BE),
        _ => None,
    }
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
    fn a_stray_byte_does_not_spoil_the_rest_of_its_line() {
        let mut lines = Lines::new(&b"perch\xe9 cos\xc3\xac"[..], Path::new("f")).unwrap();
        assert_eq!(lines.next().unwrap().unwrap(), "perché così");
    }

    #[test]
    fn an_endless_line_is_refused_by_number() {
        let mut lines = Lines::new(b"ok\n".chain(io::repeat(b'x')), Path::new("f")).unwrap();
        let error = lines.nth(1).unwrap().unwrap_err();
        assert_eq!(error.to_string(), "f, line 2: the line is longer than 1048576 bytes");
    }
}
