//! An invariant that keeps its own account of the records, and never sees the engine.

use std::fmt::Debug;

use cedola_protocol::commands::Command;
use cedola_protocol::events::Event;
use cedola_protocol::{Code, Timestamp};

use super::privacy::Privacy;
use super::quantities::Quantities;
use crate::Tally;
use crate::failure::{Checked, Invariant};

pub(crate) type Rules = Vec<Box<dyn Rule>>;
/// An error says what is wrong.
pub(super) type Verdict = Result<(), &'static str>;

/// Those of every market.
pub(crate) fn common_rules() -> Rules {
    vec![Box::<Quantities>::default(), Box::<Privacy>::default()]
}

#[derive(Debug)]
pub(crate) struct Record<'a> {
    pub(super) seq: u64,
    /// The latest time of any record so far.
    pub(super) now: Timestamp,
    /// The participant behind a request.
    pub(super) sender: Code,
    pub(super) command: Command<'a>,
    pub(super) events: &'a [Event<'a>],
}

pub(crate) trait Rule: Debug {
    fn invariant(&self) -> Invariant;

    fn take(&mut self, record: &Record<'_>, event: &Event<'_>, tally: &mut Tally) -> Verdict;

    /// After the record's last event.
    fn finish(&mut self, _record: &Record<'_>) -> Verdict {
        Ok(())
    }
}

impl Record<'_> {
    pub(super) fn check(&self, rule: &mut dyn Rule, tally: &mut Tally) -> Checked {
        let (Self { seq, command, .. }, invariant) = (self, rule.invariant());
        for event in self.events {
            let verdict = rule.take(self, event, tally);
            verdict.map_err(|fault| invariant.broken(format!("{fault}: record {seq} holds {event:?}")))?;
        }
        rule.finish(self)
            .map_err(|fault| invariant.broken(format!("{fault}: after record {seq}, {command:?}")))
    }

    pub(super) fn is_restart(&self) -> bool {
        matches!(self.command, Command::Restart(_))
    }
}

pub(super) fn ensure(holds: bool, fault: &'static str) -> Verdict {
    if holds { Ok(()) } else { Err(fault) }
}

pub(super) fn after_seconds(at: Timestamp, seconds: u32) -> Timestamp {
    Timestamp(at.0 + i64::from(seconds) * 1_000_000_000)
}
