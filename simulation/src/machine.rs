//! What outlives the venue's process: its clock, its settings, and a disk that goes wrong.

use cedola_journal::{Durability, FakeDisk};

use crate::clock::FakeClock;
use crate::dice::Dice;
use crate::failure::{Checked, Invariant};
use crate::traffic::Market;
use crate::{Case, Defect, Tally};

/// How a piece of work on the disk ended.
#[derive(Debug)]
pub(crate) enum Outcome<T> {
    Done(T),
    /// The disk is sick, and the process knows.
    Failed(cedola_venue::Error),
    /// The process died in the middle.
    Died,
}

/// A place at which the process may die: its odds, and the most writes and syncs that get through first.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hazard {
    pub(crate) case: Case,
    pub(crate) odds: u32,
    pub(crate) operations: u64,
}

#[derive(Debug)]
pub(crate) struct Machine {
    pub(crate) market: &'static Market,
    pub(crate) disk: FakeDisk,
    pub(crate) clock: FakeClock,
    pub(crate) durability: Durability,
    is_sick: bool,
    /// Whether the disk has been sick at any time in the life of this process.
    was_sick: bool,
}

impl Machine {
    pub(crate) fn new(market: &'static Market, durability: Durability, dice: &mut Dice) -> Self {
        let (disk, clock) = (FakeDisk::new(dice.u64(..)), FakeClock::default());
        disk.ignore_syncs(dice.defect == Some(Defect::IgnoredSyncs));
        clock.set(market.first_time(dice));
        let is_weak = dice.defect == Some(Defect::WeakDurability);
        let durability = if is_weak { Durability::Process } else { durability };
        Self { market, disk, clock, durability, is_sick: false, was_sick: false }
    }

    /// The disk falls sick or gets well. It may get well in a running process, to which a retry would lie.
    pub(crate) fn turn(&mut self, dice: &mut Dice) {
        if self.is_sick && (dice.calm || dice.one_in(20)) {
            self.disk.fail_writes(false);
            self.disk.fail_syncs(false);
            self.disk.limit_space(None);
            self.is_sick = false;
        } else if dice.fault(400) {
            match dice.u8(..3) {
                0 => self.disk.fail_writes(true),
                1 => self.disk.fail_syncs(true),
                _ => self.disk.limit_space(Some(self.disk.used_bytes() + dice.u64(..4_096))),
            }
            (self.is_sick, self.was_sick) = (true, true);
        }
    }

    pub(crate) fn begin_process(&mut self) {
        self.was_sick = self.is_sick;
    }

    /// Does work that uses the disk. It must not fail unless something was done to make it.
    pub(crate) fn risk<T, E: Into<cedola_venue::Error>>(
        &self,
        hazard: Hazard,
        dice: &mut Dice,
        tally: &mut Tally,
        work: impl FnOnce() -> Result<T, E>,
    ) -> Checked<Outcome<T>> {
        let is_doomed = dice.fault(hazard.odds);
        self.disk.stop_after(is_doomed.then(|| dice.u64(..=hazard.operations)));
        let result = work().map_err(E::into);
        self.disk.stop_after(None);
        let error = match result {
            Ok(done) => return Ok(Outcome::Done(done)),
            Err(error) => error,
        };
        let invariant = broken_by(&error);
        if invariant == Invariant::KeepsRunning && tally.note_if(hazard.case, is_doomed) {
            Ok(Outcome::Died)
        } else if invariant == Invariant::KeepsRunning && self.was_sick {
            Ok(Outcome::Failed(error))
        } else {
            Err(invariant.broken(error))
        }
    }
}

/// No fault excuses damage, or a replay that differs.
fn broken_by(error: &cedola_venue::Error) -> Invariant {
    use cedola_journal::Error::{Damaged, MarkLost, MissingFile};
    use cedola_venue::Error::{Diverged, Journal};
    match error {
        Journal(Damaged { .. } | MarkLost { .. } | MissingFile { .. }) => Invariant::Durable,
        Diverged { .. } => Invariant::ReplayAgrees,
        _ => Invariant::KeepsRunning,
    }
}
