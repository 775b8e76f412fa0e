//! The public tape: quotes and trades, at once and after 15 minutes (Italy Rules 26; RTS 2, Annex II).
//!
//! It is made from public events alone, so it cannot show a trade before the engine has published it.

mod live;
mod rows;
mod sheets;
mod tape;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use cedola_protocol::Timestamp;
pub use live::LiveTape;
pub use rows::{BookRow, ExecutableRow, Row, TradeRow};
use sheets::{NAMES, Sheets};
pub use tape::Tape;

use crate::files::WholeFile;
use crate::{Error, Job, Step, Walk, Written};

/// How old a row is before it is in the delayed files, in nanoseconds.
pub const DELAY_NS: i64 = 15 * 60 * 1_000_000_000;

const PIECE_BYTES: u64 = 128 << 10;

/// A sheet's files, for real time and delayed.
fn paths(folder: &Path, name: &str) -> [PathBuf; 2] {
    ["", "-delayed"].map(|ending| folder.join(format!("tape-{name}{ending}.csv")))
}

pub(crate) fn write_tape(job: &Job) -> Result<Written, Error> {
    let (tape, mut sheets, mut written) = (Tape::new(&job.settings), Sheets::new(), Written::default());
    let paths = NAMES.map(|name| paths(&job.out, name));
    let create = |[path, _]: &[PathBuf; 2]| WholeFile::create(path.clone());
    let mut files = paths.iter().map(create).collect::<Result<Vec<_>, _>>()?;
    let mut walk = Walk::before(job, job.date)?;
    let visit = |step: &Step<'_>| {
        tape.take(step, |row| sheets.add(&row))?;
        let mut full =
            sheets.all.iter_mut().zip(&mut files).filter(|(sheet, _)| sheet.waiting() >= PIECE_BYTES);
        full.try_for_each(|(sheet, file)| {
            sheet.move_to(&mut file.buffer);
            file.spill()
        })
    };
    walk.days((job.date, job.date), visit, |_| Ok(()))?;
    // By then the whole day is old enough.
    let end = Timestamp(walk.timetable()?.end_of(job.date).0.saturating_add(DELAY_NS));
    while walk.now() < end && walk.next()?.is_some() {}
    if !sheets.has_trades {
        written.notes.push(format!("No trade was published on {}.", job.date));
    }
    for ((sheet, mut file), [_, delayed]) in sheets.all.iter_mut().zip(files).zip(paths) {
        sheet.move_to(&mut file.buffer);
        let whole = file.finish()?;
        let delayed = copy_start(&whole, sheet.old_bytes(walk.now()), delayed)?;
        written.files.extend([whole, delayed]);
    }
    Ok(written)
}

fn copy_start(from: &Path, bytes: u64, to: PathBuf) -> Result<PathBuf, Error> {
    let mut source = File::open(from).map_err(Error::io("read", from))?.take(bytes);
    let mut copy = WholeFile::create(to)?;
    while (&mut source).take(PIECE_BYTES).read_to_end(&mut copy.buffer).map_err(Error::io("read", from))? > 0
    {
        copy.spill()?;
    }
    copy.finish()
}
