//! One life of the venue: its real stages, polled in any order, as threads might run them.

use std::sync::LazyLock;

use argon2::password_hash::PasswordHasher;
use argon2::{Argon2, Params};
use cedola_gateway::feed::{self, Publisher};
use cedola_gateway::transport::FakeNetwork;
use cedola_gateway::{Authenticator, Login, OrderEntry, Settings};
use cedola_journal::{Chain, Flusher, Journal, Options, Preparer, Reader};
use cedola_venue::simulation::{Desk, Recovery, Stages, waits_for_room};
use cedola_venue::{Clock, Error, Matcher, Snapshotter};

use crate::clock::FakeClock;
use crate::dice::Dice;
use crate::failure::{Checked, Invariant};
use crate::machine::{Hazard, Machine, Outcome};
use crate::oracle::Oracle;
use crate::subscriber::Outbox;
use crate::traffic::{Market, constant};
use crate::{Case, Defect};

pub(crate) const PASSWORD: &str = "simulated";

const OPENING: Hazard = Hazard { case: Case::DeathInStart, odds: 6, operations: 10 };
const STARTING: Hazard = Hazard { case: Case::DeathInStart, odds: 6, operations: 10 };
const CLOSING: Hazard = Hazard { case: Case::DeathInClose, odds: 3, operations: 16 };
const FLUSHING: Hazard = Hazard { case: Case::DeathInFlush, odds: 200, operations: 1 };
const PREPARING: Hazard = Hazard { case: Case::DeathInPreparing, odds: 40, operations: 5 };
const SNAPSHOTTING: Hazard = Hazard { case: Case::DeathInSnapshot, odds: 10, operations: 6 };
const CHAINING: Hazard = Hazard { case: Case::DeathInChain, odds: 20, operations: 3 };

/// The cheapest hash that there is.
static PASSWORD_HASH: LazyLock<String> = LazyLock::new(|| {
    let hasher = Argon2::from(Params::new(Params::MIN_M_COST, 1, 1, None).expect("these are the least"));
    hasher.hash_password(PASSWORD.as_bytes()).expect("the password is short").to_string()
});

#[derive(Clone, Copy, Debug)]
pub(crate) enum Stage {
    Passwords,
    Input,
    Matcher,
    Flusher,
    Output,
    Feed,
    Preparer,
    Snapshotter,
    Chain,
}

impl Stage {
    pub(crate) const ALL: [Self; 9] = [
        Self::Passwords,
        Self::Input,
        Self::Matcher,
        Self::Flusher,
        Self::Output,
        Self::Feed,
        Self::Preparer,
        Self::Snapshotter,
        Self::Chain,
    ];
}

#[derive(Debug)]
pub(crate) struct Process {
    pub(crate) network: FakeNetwork,
    pub(crate) journal: Journal,
    pub(crate) desk: Desk,
    pub(crate) publisher: Publisher,
    pub(crate) outbox: Outbox,
    /// Until it is closed.
    pub(crate) matcher: Option<Matcher<FakeClock>>,
    // As in a venue, a stage that has failed is not polled again.
    flusher: Option<Flusher>,
    preparer: Option<Preparer>,
    snapshotter: Option<Snapshotter>,
    chain: Option<Chain>,
    gateway: OrderEntry,
    authenticator: Authenticator,
    /// The oracle's, which sees unreleased records too.
    reader: Reader,
    /// Whether it has been asked to stop, or a stage has failed.
    pub(crate) must_stop: bool,
    is_stopping: bool,
    is_dead: bool,
}

impl Process {
    /// Recovers and starts, with settings that differ from one start to the next.
    pub(crate) fn start(
        machine: &mut Machine,
        dice: &mut Dice,
        oracle: &mut Oracle,
    ) -> Checked<Option<Self>> {
        machine.begin_process();
        let market = machine.market;
        let file_bytes = dice.pick(&[4 << 10, 8 << 10, 32 << 10]);
        let options = Options::default().with_durability(machine.durability).with_file_bytes(file_bytes);
        let open = || cedola_journal::open_on(machine.disk.clone(), options);
        let opened = machine.risk(OPENING, dice, &mut oracle.tally, open)?;
        let Some(opened) = survived(opened, oracle) else { return Ok(None) };
        let records = oracle.compare(&opened.journal)?;
        if dice.shows(Defect::ForgedSnapshot, 2) {
            forge_snapshot(&opened.journal);
        }
        let is_torn = oracle.tally.note_if(Case::TornTail, opened.torn_tail.is_some());
        oracle.tally.note_if(Case::StartFromSnapshot, !opened.journal.snapshots().list()?.is_empty());

        let (clock, snapshot_bytes, mut warnings) = (&machine.clock, dice.u64(1..16 << 10), Vec::new());
        let mut clock_was_behind = false;
        let start = || {
            let recovery = Recovery::new(opened, |warning| warnings.push(warning))?;
            clock_was_behind = clock.now() < recovery.now();
            clock.set(clock.now().max(recovery.now()));
            recovery.start(market.name, &market.setup, clock.clone(), snapshot_bytes)
        };
        let stages = machine.risk(STARTING, dice, &mut oracle.tally, start)?;
        // A crash leaves all of a snapshot or none of it.
        Invariant::Durable.require(warnings.len() == usize::from(is_torn), || format!("{warnings:?}"))?;
        let Some(stages) = survived(stages, oracle) else { return Ok(None) };
        oracle.tally.note(Case::Start);
        oracle.tally.note_if(Case::StartWithClockBehind, clock_was_behind);

        let mut reader = Reader::on(machine.disk.clone())?;
        reader.seek(records + 1)?;
        oracle.follow(&mut reader, stages.journal.written())?;
        Self::assemble(stages, reader, market, dice).map(Some)
    }

    fn assemble(
        stages: Stages<FakeClock>,
        reader: Reader,
        market: &Market,
        dice: &mut Dice,
    ) -> Checked<Self> {
        let Stages { matcher, flusher, preparer, snapshotter, journal, link, desk, first_record } = stages;
        let mut settings = Settings::default();
        (settings.max_connections, settings.stop_limit_ms, settings.linger_ms) = (64, 150, 100);
        settings.stall_limit_ms = dice.pick(&[100, 10_000]);
        let logins = market.seats.iter().map(|seat| {
            let mut login =
                Login::new(constant(seat.user), market.name, constant(seat.participant), &*PASSWORD_HASH);
            login.rate = dice.weighted(&[(1, 40), (3, Login::DEFAULT_RATE)]);
            login.cancel_on_disconnect = dice.bool();
            login
        });
        let parts = cedola_gateway::assemble(settings, vec![link], logins.collect())?;
        let (network, mut feed) = (FakeNetwork::default(), feed::Settings::default());
        (feed.packet_bytes, feed.heartbeat_ms) = (dice.pick(&[512, 1_400]), 100);
        Ok(Self {
            gateway: parts.gateway.start(Box::new(network.clone())),
            authenticator: parts.authenticator,
            publisher: Publisher::new(&feed, &journal, first_record)?,
            outbox: Outbox::default(),
            matcher: Some(matcher),
            flusher: Some(flusher),
            preparer: Some(preparer),
            snapshotter: Some(snapshotter),
            chain: Some(journal.chain()),
            network,
            journal,
            desk,
            reader,
            must_stop: false,
            is_stopping: false,
            is_dead: false,
        })
    }

    pub(crate) fn poll(
        &mut self,
        stage: Stage,
        machine: &Machine,
        dice: &mut Dice,
        oracle: &mut Oracle,
    ) -> Checked {
        let (now_ns, tally) = (machine.clock.monotonic_ns(), &mut oracle.tally);
        let outcome = match stage {
            Stage::Passwords => Outcome::Done(self.authenticator.poll()),
            Stage::Input => Outcome::Done(self.gateway.poll_input(now_ns)),
            Stage::Output => {
                tally.note_if(Case::HeldBack, self.journal.released() < self.journal.written());
                Outcome::Done(self.gateway.poll_output(now_ns))
            }
            Stage::Feed => Outcome::Done(self.publisher.poll(now_ns, &mut self.outbox)?),
            Stage::Matcher if self.must_stop && dice.one_in(3) && self.may_close(dice) => {
                return self.wind_down(machine, dice, oracle);
            }
            Stage::Matcher => return self.poll_matcher(now_ns, oracle),
            Stage::Flusher if let Some(it) = &mut self.flusher => {
                machine.risk(FLUSHING, dice, tally, || it.poll())?
            }
            Stage::Preparer if let Some(it) = &mut self.preparer => {
                machine.risk(PREPARING, dice, tally, || it.poll())?
            }
            Stage::Snapshotter if let Some(it) = &mut self.snapshotter => {
                machine.risk(SNAPSHOTTING, dice, tally, || it.poll())?
            }
            Stage::Chain if let Some(it) = &self.chain => {
                machine.risk(CHAINING, dice, tally, || it.extend())?
            }
            _ => return Ok(()),
        };
        match outcome {
            Outcome::Done(_) => {}
            Outcome::Died => self.is_dead = true,
            Outcome::Failed(Error::NoSnapshot(_)) => tally.note(Case::FailedSnapshot),
            Outcome::Failed(_) if matches!(stage, Stage::Chain) => self.chain = None,
            Outcome::Failed(error) => {
                use cedola_journal::Error::{DiskFull, Io, SyncFailed};
                tally.note_if(Case::FullDisk, matches!(error, Error::Journal(DiskFull { .. })));
                tally.note_if(Case::FailedSync, matches!(error, Error::Journal(SyncFailed { .. })));
                tally.note_if(Case::FailedWrite, matches!(error, Error::Journal(Io { .. })));
                match stage {
                    Stage::Flusher => self.flusher = None,
                    Stage::Preparer => self.preparer = None,
                    _ => return Err(error.into()),
                }
                self.must_stop = true;
            }
        }
        Ok(())
    }

    fn poll_matcher(&mut self, now_ns: u64, oracle: &mut Oracle) -> Checked {
        let Some(matcher) = &mut self.matcher else { return Ok(()) };
        match matcher.poll(now_ns) {
            Ok(_) => {
                oracle.tally.note_if(Case::WaitForRoom, waits_for_room(matcher));
            }
            // Only a failed stage halts the journal.
            Err(Error::Append(cedola_journal::AppendError::Halted)) if self.must_stop => self.matcher = None,
            Err(error) => return Err(error.into()),
        }
        oracle.follow(&mut self.reader, self.journal.written())
    }

    /// A close with a record waiting for room takes no snapshot, and the last audit needs one.
    fn may_close(&self, dice: &Dice) -> bool {
        !(dice.calm && self.preparer.is_some() && self.matcher.as_ref().is_some_and(waits_for_room))
    }

    /// Takes the next step of a stop: first the journal is closed, and then the connections.
    fn wind_down(&mut self, machine: &Machine, dice: &mut Dice, oracle: &mut Oracle) -> Checked {
        self.snapshotter = None;
        if let Some(matcher) = self.matcher.take() {
            match machine.risk(CLOSING, dice, &mut oracle.tally, || matcher.close())? {
                Outcome::Done(()) => {
                    oracle.tally.note(Case::CleanStop);
                    oracle.note_close();
                }
                Outcome::Failed(_) => {}
                Outcome::Died => self.is_dead = true,
            }
        } else if !std::mem::replace(&mut self.is_stopping, true) {
            let now_ns = machine.clock.monotonic_ns();
            self.gateway.begin_stop(now_ns);
            self.publisher.stop(now_ns, &mut self.outbox)?;
        }
        Ok(())
    }

    pub(crate) fn has_ended(&self) -> bool {
        self.is_dead || (self.is_stopping && self.gateway.is_stopped())
    }
}

fn survived<T>(outcome: Outcome<T>, oracle: &mut Oracle) -> Option<T> {
    oracle.tally.note_if(Case::FailedStart, matches!(outcome, Outcome::Failed(_)));
    if let Outcome::Done(done) = outcome { Some(done) } else { None }
}

/// Stores the latest snapshot's state in the one before, if there are two and the disk allows.
fn forge_snapshot(journal: &Journal) -> Option<()> {
    let snapshots = journal.snapshots();
    let &[older, latest] = snapshots.list().ok()?.last_chunk()?;
    snapshots.write(older, journal.tail(older).next().ok()??.time, &snapshots.read(latest).ok()?).ok()
}
