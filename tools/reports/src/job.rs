//! What a report is asked for, and what it gives.

use std::path::{Path, PathBuf};

use cedola_protocol::Date;

use crate::{Error, Settings};

/// One segment's journal, a date, and where the files go.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Job {
    /// The journal's folder.
    pub journal: PathBuf,
    /// The segment's name.
    pub segment: String,
    /// The day; for a longer period, any day in it.
    pub date: Date,
    /// The folder for the files. It is made if it is missing.
    pub out: PathBuf,
    /// The venue's folder, which has the control journals, if the journal is in one.
    pub venue: Option<PathBuf>,
    /// The settings.
    pub settings: Settings,
    /// Only what this participant may see, in a report that has a part for each.
    pub participant: Option<cedola_protocol::Code>,
    /// The last record to read. A running venue gives its released position.
    pub last_record: u64,
}

impl Job {
    /// A journal at `DIR/journal/SEGMENT` gets the settings and the control journals of the venue in `DIR`.
    pub fn new(journal: &Path, date: Date, out: &Path) -> Result<Self, Error> {
        cedola_journal::Reader::open(journal)?;
        let whole = std::path::absolute(journal).map_err(Error::io("find", journal))?;
        let venue = whole.parent().filter(|parent| parent.ends_with("journal")).and_then(Path::parent);
        let venue = venue.filter(|folder| folder.join(cedola_venue::CONFIG_FILE).is_file());
        Ok(Self {
            journal: journal.into(),
            segment: whole.file_name().unwrap_or_default().to_string_lossy().into(),
            date,
            out: out.into(),
            settings: venue.map(Settings::of_venue).transpose()?.unwrap_or_default(),
            venue: venue.map(PathBuf::from),
            participant: None,
            last_record: u64::MAX,
        })
    }

    /// For a segment of the venue in `venue`, with settings that have been read. It has yet to be given a date and
    /// a folder for its files.
    pub fn in_venue(venue: &Path, segment: &str, journal: &Path, settings: &Settings) -> Self {
        Self {
            journal: journal.into(),
            segment: segment.into(),
            date: Date::default(),
            out: crate::folder_of(venue, segment),
            venue: Some(venue.into()),
            settings: settings.clone(),
            participant: None,
            last_record: u64::MAX,
        }
    }
}

/// What a report has written.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Written {
    /// The files.
    pub files: Vec<PathBuf>,
    /// What the reader should know, such as that nothing traded that day.
    pub notes: Vec<String>,
}
