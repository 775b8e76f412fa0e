//! What a report should have said and could not.

use std::collections::BTreeMap;

use cedola_protocol::Code;

use crate::files::{Table, row};
use crate::{Error, Job, Written};

/// Rejected messages can carry any code and symbol, so the list needs an end.
const MAX_GAPS: usize = 200_000;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Gap {
    pub(super) participant: Option<Code>,
    pub(super) kind: &'static str,
    pub(super) code: String,
}

impl Gap {
    pub(super) fn new(participant: impl Into<Option<Code>>, kind: &'static str, code: impl ToString) -> Self {
        Self { participant: participant.into(), kind, code: code.to_string() }
    }
}

/// Each with its first record and its count.
#[derive(Default)]
pub(super) struct Gaps(BTreeMap<Gap, (u64, u64)>);

impl Gaps {
    pub(super) fn add(&mut self, gaps: Vec<Gap>, record: u64, count: u64) {
        for gap in gaps {
            if self.0.len() < MAX_GAPS || self.0.contains_key(&gap) {
                let seen = self.0.entry(gap).or_insert((record, 0));
                *seen = (seen.0.min(record), seen.1 + count);
            }
        }
    }

    pub(super) fn write(self, job: &Job, report: &str, written: &mut Written) -> Result<(), Error> {
        let name = format!("{report}-missing");
        let mut table =
            Table::csv(&job.out, &name, &["participant", "kind", "code", "first_record", "count"])?;
        for (gap, (record, count)) in &self.0 {
            let number = gap.code.parse::<u64>().ok().filter(|_| gap.kind != "isin");
            let mut cells = row![gap.participant, gap.kind, gap.code, *record, *count];
            if number.is_some() {
                cells[2] = (&number).into();
            }
            table.row(&cells)?;
        }
        if !table.is_empty() {
            let more = if self.0.len() == MAX_GAPS { " or more" } else { "" };
            written.notes.push(format!("Details missing: {}{more}. See {name}.csv.", self.0.len()));
        }
        table.finish(written)
    }
}
