//! Seeded lives of a journal: random work, then a kill, a fault or a power cut, again and again.

use cedola_journal::{AppendError, Durability, Error, FakeDisk, Opened, Options, open_on, verify_on};
use fastrand::Rng;

use crate::fixture::MODES;

const SEEDS: u64 = 150;
const LIVES: usize = 8;

/// A broken promise.
type Breach = String;

#[derive(Debug)]
struct Simulation {
    rng: Rng,
    disk: FakeDisk,
    durability: Durability,
    /// The payload of each record, and whether it is lasting.
    appended: Vec<(Vec<u8>, bool)>,
    /// How many records must survive a power cut.
    promised: usize,
    /// Whether the power was cut since the journal was last open.
    power_was_cut: bool,
    torn_tails: usize,
}

impl Simulation {
    fn run(seed: u64, durability: Durability, ignore_syncs: bool) -> Result<Self, Breach> {
        let mut simulation = Self {
            rng: Rng::with_seed(seed),
            disk: FakeDisk::new(seed),
            durability,
            appended: Vec::new(),
            promised: 0,
            power_was_cut: false,
            torn_tails: 0,
        };
        for _ in 0..LIVES {
            simulation.live(ignore_syncs)?;
            simulation.disk.stop_after(None);
            simulation.disk.fail_syncs(false);
            simulation.disk.fail_writes(false);
            if simulation.rng.u8(..3) > 0 {
                simulation.disk.cut_power();
                simulation.power_was_cut = true;
            }
        }
        Ok(simulation)
    }

    fn live(&mut self, ignore_syncs: bool) -> Result<(), Breach> {
        let verified = verify_on(self.disk.clone());
        let stops = self.rng.bool();
        self.disk.stop_after(stops.then(|| self.rng.u64(..60)));
        self.disk.ignore_syncs(false);
        let options = Options::default().with_durability(self.durability);
        let mut opened = match open_on(self.disk.clone(), options.with_file_bytes(self.rng.u64(4096..30_000)))
        {
            Ok(opened) => opened,
            Err(Error::Io { .. } | Error::SyncFailed { .. }) if stops => return Ok(()),
            Err(error) => return Err(format!("refused: {error}")),
        };
        self.check_recovery(&opened)?;
        match verified {
            Ok(summary) => {
                assert_eq!(
                    (summary.records, &summary.torn_tail),
                    (opened.journal.written(), &opened.torn_tail)
                );
            }
            Err(error) => {
                assert!(matches!(error, Error::NoJournal { .. }) && self.appended.is_empty(), "{error}")
            }
        }
        self.disk.ignore_syncs(ignore_syncs);

        let healthy = (0..self.rng.usize(..120)).all(|_| {
            let worked = self.step(&mut opened);
            self.note_promises(&opened);
            worked.is_ok()
        });
        if healthy && self.rng.u8(..4) == 0 && opened.writer.close().is_ok() {
            self.promised = self.appended.len();
        }
        Ok(())
    }

    fn step(&mut self, opened: &mut Opened) -> Result<(), Error> {
        match self.rng.u16(..400) {
            0 => self.disk.fail_syncs(true),
            1 => self.disk.fail_writes(true),
            2..30 => drop(opened.flusher.poll()?),
            30..80 => drop(opened.preparer.poll()?),
            kind => {
                let mut payload = vec![0; self.rng.usize(..if kind < 84 { 40_000 } else { 1_500 })];
                self.rng.fill(&mut payload);
                let lasting = self.rng.u8(..12) == 0;
                match opened.writer.append(0, &[&payload], lasting) {
                    Err(AppendError::NotReady) => drop(opened.preparer.poll()?),
                    seq => {
                        self.appended.push((payload, lasting));
                        assert_eq!(seq, Ok(self.appended.len() as u64));
                    }
                }
            }
        }
        Ok(())
    }

    fn note_promises(&mut self, opened: &Opened) {
        let released = &self.appended[..opened.journal.released() as usize];
        let promised = match self.durability {
            Durability::All => released.len(),
            Durability::Trades => released.iter().rposition(|(_, lasting)| *lasting).map_or(0, |at| at + 1),
            _ => 0,
        };
        self.promised = self.promised.max(promised).max(opened.journal.flushed() as usize);
    }

    fn check_recovery(&mut self, opened: &Opened) -> Result<(), Breach> {
        let found = opened.journal.released() as usize;
        let due = if self.power_was_cut { self.promised } else { self.appended.len() };
        if found < due {
            return Err(format!("{found} records survived of {due} promised"));
        }
        assert!(!opened.closed_cleanly || found == self.appended.len());
        self.appended.truncate(found);
        let mut tail = opened.journal.tail(1);
        for (payload, _) in &self.appended {
            let record = tail.next().map_err(|error| format!("unreadable: {error}"))?;
            assert_eq!(record.unwrap().payload, payload);
        }
        assert_eq!(tail.next().unwrap(), None, "a dropped record came back");
        self.torn_tails += usize::from(opened.torn_tail.is_some());
        (self.promised, self.power_was_cut) = (found, false);
        Ok(())
    }
}

#[test]
fn every_mode_keeps_its_promise() {
    for durability in MODES {
        let mut torn_tails = 0;
        for seed in 0..SEEDS {
            println!("{durability}, seed {seed}");
            torn_tails += Simulation::run(seed, durability, false).unwrap().torn_tails;
        }
        assert!(torn_tails > SEEDS as usize / 2, "only {torn_tails} tails were torn");
    }
}

#[test]
fn a_disk_that_ignores_syncs_is_caught() {
    for durability in [Durability::Trades, Durability::All] {
        let caught = (0..20).filter(|&seed| Simulation::run(seed, durability, true).is_err()).count();
        assert!(caught >= 15, "{durability}: caught only {caught} of 20");
    }
}

#[test]
fn a_seed_repeats_itself() {
    let outcome = || {
        let simulation = Simulation::run(5, Durability::Trades, false).unwrap();
        (simulation.appended, simulation.torn_tails, simulation.disk.syncs())
    };
    assert_eq!(outcome(), outcome());
}
