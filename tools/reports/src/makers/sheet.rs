//! Who gets which files: a maker sees only its own rows (Italy Provisions 10.1 and 10.5).

use std::path::PathBuf;

use crate::files::{Table, WholeFile, file_part};
use crate::{Error, Job, Written};

/// A folder, and the participant that it is for unless it is the operator's.
pub(super) struct View {
    pub(super) folder: PathBuf,
    pub(super) participant: Option<String>,
}

impl View {
    /// The job's participant alone; or the operator, and each maker in a folder of its own.
    pub(super) fn all<'a>(job: &Job, makers: impl IntoIterator<Item = &'a String>) -> Vec<Self> {
        let mut views =
            vec![Self { folder: job.out.clone(), participant: job.participant.map(|it| it.to_string()) }];
        views.extend(makers.into_iter().filter(|_| job.participant.is_none()).map(|maker| Self {
            folder: job.out.join("makers").join(file_part(maker)),
            participant: Some(maker.clone()),
        }));
        views
    }

    pub(super) fn shows(&self, participant: &str) -> bool {
        self.participant.as_deref().is_none_or(|own| own == participant)
    }

    /// Writes a table and its page. `columns` has spaces between the names.
    pub(super) fn table(
        &self,
        (name, title, columns): (&str, &str, &str),
        written: &mut Written,
        fill: impl FnOnce(&mut Table) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut table = Table::with_page(&self.folder, name, title, &Vec::from_iter(columns.split(' ')))?;
        fill(&mut table)?;
        table.finish(written)
    }
}

/// Writes scenario lines for the operator.
pub(super) fn write_commands(
    job: &Job,
    name: &str,
    lines: impl Iterator<Item = impl std::fmt::Display>,
) -> Result<PathBuf, Error> {
    let mut file = WholeFile::create(job.out.join(format!("{name}.jsonl")))?;
    file.buffer.extend(lines.flat_map(|line| format!("{line}\n").into_bytes()));
    file.finish()
}
