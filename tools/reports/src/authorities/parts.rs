//! One report as numbered XML files.

use std::path::{Path, PathBuf};

use crate::files::{WholeFile, Xml};
use crate::{Error, Job, Written};

/// More than any entry with the end of its document.
const ENTRY_BYTES: u64 = 8_000;

/// Writes what comes before the entries of the part with this number.
type Head<'a> = Box<dyn Fn(&mut Xml<'_>, usize) + 'a>;

/// Dropping it unfinished takes its files back.
pub(super) struct Parts<'a> {
    job: &'a Job,
    name: &'static str,
    message: &'static str,
    /// The elements around the entries, which `head` opens.
    around: &'static str,
    head: Head<'a>,
    open: Option<WholeFile>,
    bytes: u64,
    done: Vec<PathBuf>,
}

impl<'a> Parts<'a> {
    pub(super) fn new(
        job: &'a Job,
        [name, message, around]: [&'static str; 3],
        head: impl Fn(&mut Xml<'_>, usize) + 'a,
    ) -> Self {
        Self { job, name, message, around, head: Box::new(head), open: None, bytes: 0, done: Vec::new() }
    }

    #[inline]
    pub(super) fn entry(&mut self, write: impl FnOnce(&mut Vec<u8>)) -> Result<(), Error> {
        if self.open.is_none() || self.bytes + ENTRY_BYTES > self.job.settings.authorities.file_bytes {
            self.begin_part()?;
        }
        let file = self.open.as_mut().expect("a part has begun");
        let start = file.buffer.len();
        write(&mut file.buffer);
        file.buffer.push(b'\n');
        self.bytes += (file.buffer.len() - start) as u64;
        file.spill()
    }

    #[cold]
    fn begin_part(&mut self) -> Result<(), Error> {
        self.end_part()?;
        let number = self.done.len() + 1;
        let mut file = WholeFile::create(self.job.out.join(format!("{}-{number:04}.xml", self.name)))?;
        let xml = &mut Xml(&mut file.buffer);
        xml.begin(self.message);
        (self.head)(xml, number);
        xml.raw(&["\n"]);
        (self.bytes, self.open) = (file.buffer.len() as u64, Some(file));
        Ok(())
    }

    fn end_part(&mut self) -> Result<(), Error> {
        let Some(mut file) = self.open.take() else { return Ok(()) };
        Xml(&mut file.buffer).close(&format!("Document/{}", self.around));
        file.buffer.push(b'\n');
        if self.done.is_empty() {
            self.remove_earlier()?;
        }
        self.done.push(file.finish()?);
        Ok(())
    }

    fn remove_earlier(&self) -> Result<(), Error> {
        remove_files(&self.job.out, |file| {
            let number =
                file.strip_prefix(self.name).and_then(|it| it.strip_prefix('-')?.strip_suffix(".xml"));
            number.is_some_and(|it| it.len() >= 4 && it.bytes().all(|byte| byte.is_ascii_digit()))
        })
    }

    /// None of the schemas has a form for a day without entries, so such a day has only a note.
    pub(super) fn finish(mut self, nothing: &str) -> Result<Written, Error> {
        self.end_part()?;
        let mut written = Written::default();
        if self.done.is_empty() {
            self.remove_earlier()?;
            written.notes.push(format!("{nothing} on {}, so there is no XML file.", self.job.date));
        }
        written.files.append(&mut self.done);
        Ok(written)
    }
}

impl Drop for Parts<'_> {
    fn drop(&mut self) {
        self.done.iter().for_each(|file| drop(std::fs::remove_file(file)));
    }
}

pub(super) fn remove_files(folder: &Path, which: impl Fn(&str) -> bool) -> Result<(), Error> {
    std::fs::create_dir_all(folder).map_err(Error::io("make", folder))?;
    for entry in std::fs::read_dir(folder).map_err(Error::io("read", folder))? {
        let entry = entry.map_err(Error::io("read", folder))?;
        if entry.file_name().to_str().is_some_and(&which) {
            std::fs::remove_file(entry.path()).map_err(Error::io("remove", &entry.path()))?;
        }
    }
    Ok(())
}

/// The header of auth.113 and auth.017.
pub(super) fn header(xml: &mut Xml<'_>, job: &Job) {
    xml.within("RptHdr", |xml| {
        xml.text("RptgNtty/MktIdCd", &job.settings.venue.mic);
        xml.text("RptgPrd/Dt", job.date);
    });
}
