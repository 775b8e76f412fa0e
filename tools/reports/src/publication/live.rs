//! The tape's files while the venue runs.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use cedola_protocol::{Date, Timestamp};

use super::sheets::{NAMES, Sheets};
use super::{DELAY_NS, PIECE_BYTES, Tape, paths};
use crate::{Error, Settings, Step};

/// One sheet's two files. The delayed one is copied from the other, so the delay costs no memory.
#[derive(Debug)]
struct Pair {
    path: PathBuf,
    whole: File,
    source: File,
    delayed: File,
    copied: u64,
}

#[derive(Debug)]
struct Day {
    /// The first instant after it.
    end: Timestamp,
    sheets: Sheets,
    files: Vec<Pair>,
}

impl Day {
    fn create(folder: &Path, end: Timestamp) -> Result<Self, Error> {
        fs::create_dir_all(folder).map_err(Error::io("make", folder))?;
        let open = |[path, delayed]: [PathBuf; 2]| {
            let whole = File::create(&path)?;
            Ok(Pair { whole, source: File::open(&path)?, delayed: File::create(delayed)?, copied: 0, path })
        };
        let files: io::Result<_> = NAMES.into_iter().map(|name| open(paths(folder, name))).collect();
        Ok(Self { end, sheets: Sheets::new(), files: files.map_err(Error::io("write in", folder))? })
    }

    fn flush(&mut self, now: Timestamp) -> Result<(), Error> {
        for (sheet, pair) in self.sheets.all.iter_mut().zip(&mut self.files) {
            let mut text = Vec::new();
            sheet.move_to(&mut text);
            pair.whole.write_all(&text).map_err(Error::io("write", &pair.path))?;
            let mut old = (&pair.source).take(sheet.old_bytes(now) - pair.copied);
            pair.copied += io::copy(&mut old, &mut pair.delayed).map_err(Error::io("copy", &pair.path))?;
        }
        Ok(())
    }
}

/// Appends to the files of the `tape` report as records come, in a folder for each day, such as `2027-03-01`.
///
/// A day's files are made anew with its first row. So after a restart, feed it from that day's first record.
#[derive(Debug)]
pub struct LiveTape {
    tape: Tape,
    folder: PathBuf,
    first: Date,
    /// The day before stays until its last row is old enough.
    days: Vec<Day>,
    now: Timestamp,
}

impl LiveTape {
    /// Writes under `folder`, and leaves the days before `first` alone.
    pub fn new(settings: &Settings, folder: &Path, first: Date) -> Self {
        Self {
            tape: Tape::new(settings),
            folder: folder.into(),
            first,
            days: Vec::new(),
            now: Timestamp::UNSET,
        }
    }

    /// Takes the next record. Its rows are in the files after [`LiveTape::flush`] at the latest.
    pub fn take(&mut self, step: &Step<'_>) -> Result<(), Error> {
        let (Self { tape, folder, first, days, .. }, mut failure) = (&mut *self, None);
        tape.take(step, |row| {
            let at = row.published_at();
            if days.last().is_none_or(|day| at >= day.end) {
                let Some(date) = step.market.date_at(at).filter(|date| date >= first) else { return };
                let Some(timetable) = step.market.timetable() else { return };
                match Day::create(&folder.join(date.to_string()), timetable.end_of(date)) {
                    Ok(day) => days.push(day),
                    Err(error) => return failure = Some(error),
                }
            }
            days.last_mut().into_iter().for_each(|day| day.sheets.add(&row));
        })?;
        failure.map_or(Ok(()), Err)?;
        let is_full = |day: &Day| day.sheets.all.iter().any(|sheet| sheet.waiting() >= PIECE_BYTES);
        if self.days.len() > 2 || self.days.last().is_some_and(is_full) {
            self.flush(step.stamp.at)
        } else {
            Ok(())
        }
    }

    /// Writes every row so far, and in the delayed files those that are 15 minutes old at `now` on the market's
    /// clock. Call it every second or so, whether or not records come.
    pub fn flush(&mut self, now: Timestamp) -> Result<(), Error> {
        self.now = self.now.max(now);
        self.days.iter_mut().try_for_each(|day| day.flush(self.now))?;
        let is_over = |day: &&Day| day.end.0.saturating_add(DELAY_NS) <= self.now.0;
        // The last stays, since the clock may be ahead of the records.
        let over = self.days.iter().rev().skip(1).filter(is_over).count();
        self.days.drain(..over);
        Ok(())
    }
}
