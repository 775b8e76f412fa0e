//! Reading the last whole generation, and beginning the next.

use cedola_journal::{Disk, Journal, Options};

use super::keeper::{Generation, Keeper, Slot};
use super::note::{Note, VERSION};
use super::{Log, Turnover};
use crate::fix::Failure;

/// A generation is spread over about this many files.
const FILES: u64 = 16;
const FILE_BYTES: std::ops::RangeInclusive<u64> = 4 << 10..=32 << 20;

/// Gives `take` every note that counts. The caller then writes the new generation's opening.
pub(in crate::fix) fn open(
    disks: [impl Disk + Clone; 2],
    term_bytes: u64,
    mut take: impl FnMut(Note<'_>) -> Result<(), String>,
) -> Result<(Log, Keeper), Failure> {
    let file_bytes = (term_bytes / FILES).clamp(*FILE_BYTES.start(), *FILE_BYTES.end());
    let slots = disks.map(|disk| Slot::new(disk, Options::default().with_file_bytes(file_bytes)));
    let mut found = Vec::new();
    for slot in &slots {
        if let Some(opened) = slot.find()?
            && let (Some(generation), is_whole) = survey(slot, &opened.journal)?
        {
            found.push((is_whole, generation, slot, opened));
        }
    }
    let generation = match found.into_iter().max_by_key(|&(is_whole, generation, ..)| (is_whole, generation))
    {
        Some((true, generation, slot, opened)) => {
            read(slot, &opened.journal, |note| take(note).map(|()| true))?;
            generation + 1
        }
        None | Some((false, 1, ..)) => 1,
        Some((false, generation, slot, _)) => {
            return Err(
                slot.damaged(format!("generation {generation} is unfinished, and the one before is missing"))
            );
        }
    };

    let ((chores, chores_out), (prepared_in, prepared)) =
        (crossbeam_channel::unbounded(), crossbeam_channel::unbounded());
    let mut keeper = Keeper { slots, chores: chores_out, prepared: prepared_in };
    let Generation { writer, journal } = keeper.slot(generation).begin()?;
    let (draft, is_lasting, waiting, committed, released, opening, bytes, full_bytes) = Default::default();
    let mut log = Log {
        writer,
        journal,
        generation,
        draft,
        is_lasting,
        waiting,
        committed,
        released,
        opening,
        bytes,
        term_bytes,
        full_bytes,
        turnover: Turnover::NotDue,
        chores,
        prepared,
    };
    log.begin_opening(None);
    Ok((log, keeper))
}

/// Which generation a journal is, and whether its opening is whole.
fn survey(slot: &Slot, journal: &Journal) -> Result<(Option<u64>, bool), Failure> {
    let (mut number, mut is_whole) = (None, false);
    read(slot, journal, |note| {
        match note {
            Note::Begin { version: VERSION, generation } => number = Some(generation),
            Note::Begin { version, .. } => {
                return Err(format!("it has format {version}, and this program reads format {VERSION}"));
            }
            note => is_whole = note == Note::Whole,
        }
        Ok(!is_whole)
    })?;
    Ok((number, is_whole))
}

/// Visits notes for as long as `visit` gives true.
fn read(
    slot: &Slot,
    journal: &Journal,
    mut visit: impl FnMut(Note<'_>) -> Result<bool, String>,
) -> Result<(), Failure> {
    let mut tail = journal.tail(1);
    while let Some(record) = tail.next()? {
        let mut notes = record.payload;
        while !notes.is_empty() {
            let note = Note::decode(&mut notes).ok_or_else(|| "it is no record of a FIX journal".into());
            if !note
                .and_then(&mut visit)
                .map_err(|cause| slot.damaged(format!("record {}: {cause}", record.seq)))?
            {
                return Ok(());
            }
        }
    }
    Ok(())
}
