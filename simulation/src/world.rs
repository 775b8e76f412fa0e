//! One run: a storm of traffic and faults, then a calm in which everyone catches up, then an audit.

use std::collections::BTreeMap;

use cedola_journal::{Durability, Options};
use cedola_protocol::{Phase, Side, Timestamp};
use cedola_venue::Clock;

use crate::clock::MS;
use crate::dice::Dice;
use crate::failure::{Checked, Invariant};
use crate::machine::Machine;
use crate::member::Member;
use crate::oracle::{Oracle, check_replay};
use crate::process::{Process, Stage};
use crate::subscriber::Subscriber;
use crate::traffic::{self, Market};
use crate::{Case, Defect, Run};

/// Behind their weights. Most storms are short, and a few leave a long history of streams and files.
const STORM_TURNS: [(u32, u32); 3] = [(12, 100), (7, 250), (1, 800)];
/// Eight minutes on the fake clock: beyond every timeout, and enough for a throttled login to drain its repeats.
const MAX_CALM_TURNS: u32 = 100_000;
/// As long as an outright request lasts.
const SOON_NS: i64 = 90_000 * MS as i64;

#[derive(Debug)]
pub(crate) struct World {
    dice: Dice,
    oracle: Oracle,
    machine: Machine,
    process: Option<Process>,
    /// They come with the first start that succeeds.
    members: Vec<Member>,
    subscribers: [Subscriber; 2],
    /// The percentage of turns that each stage misses, drawn for each process.
    sloth: [u32; Stage::ALL.len()],
}

impl World {
    pub(crate) fn new(seed: u64, defect: Option<Defect>) -> Self {
        let durability = [Durability::Process, Durability::Trades, Durability::All][(seed % 3) as usize];
        let market = Market::of(seed);
        let mut dice = Dice::new(seed, defect);
        Self {
            oracle: Oracle::new(durability, market.rules),
            machine: Machine::new(market, durability, &mut dice),
            process: None,
            members: Vec::new(),
            subscribers: [1, 2].map(Subscriber::new),
            sloth: Default::default(),
            dice,
        }
    }

    pub(crate) fn run(mut self) -> Checked<Run> {
        (0..self.dice.weighted(&STORM_TURNS)).try_for_each(|_| self.turn())?;
        self.dice.calm = true;
        self.turn_until("everyone has caught up", Self::is_settled)?;
        self.audit()?;

        self.process.iter_mut().for_each(|process| process.must_stop = true);
        self.turn_until("the venue has stopped", |world| world.process.is_none())?;
        self.cut_power();
        let opened =
            cedola_journal::open_on(self.machine.disk.clone(), Options::default().with_file_bytes(4_096));
        let opened = opened.map_err(|error| Invariant::Durable.broken(error))?;
        self.oracle.compare(&opened.journal)?;
        opened.writer.close()?;
        self.oracle.tally.add(Case::SnapshotChecked, check_replay(&self.machine.disk)?);
        Ok(Run { market: self.machine.market.name, tally: self.oracle.tally, digest: self.oracle.digest })
    }

    fn turn_until(&mut self, goal: &str, is_reached: fn(&Self) -> bool) -> Checked {
        for _ in 0..MAX_CALM_TURNS {
            self.turn()?;
            if is_reached(self) {
                return Ok(());
            }
        }
        let behind =
            self.members.iter().filter(|it| !it.is_settled(&self.oracle)).map(|it| it.describe(&self.oracle));
        let feeds =
            self.subscribers.iter().filter(|it| !it.is_settled(&self.oracle)).map(|_| "a subscriber".into());
        let behind: Vec<_> = behind.chain(feeds).collect();
        Err(Invariant::KeepsRunning
            .broken(format!("with no more faults, it never comes that {goal}; behind: {behind:?}")))
    }

    fn turn(&mut self) -> Checked {
        self.pass_time();
        self.machine.turn(&mut self.dice);
        let Self { dice, oracle, process, .. } = self;
        let now_ns = self.machine.clock.monotonic_ns();
        for member in &mut self.members {
            member.turn(process.as_ref().map(|process| &process.network), now_ns, dice, oracle)?;
        }
        for subscriber in &mut self.subscribers {
            subscriber.turn(now_ns, dice, oracle)?;
            while let Some(request) = subscriber.requests.next(now_ns) {
                if let Some(Process { publisher, outbox, .. }) = process {
                    publisher.receive(subscriber.address, &request, now_ns, outbox);
                }
            }
        }
        if self.process.is_some() { self.run_process() } else { self.try_start() }
    }

    fn pass_time(&mut self) {
        let (dice, clock) = (&mut self.dice, &self.machine.clock);
        let is_frozen = self.oracle.tally.note_if(Case::Freeze, dice.fault(1_000));
        clock.advance(dice.u64(..if is_frozen { 20_000 * MS } else { 10 * MS }));
        let Some(matcher) = self.process.as_ref().and_then(|process| process.matcher.as_ref()) else {
            return;
        };
        // The market's clock skips to just before whatever is next due, and dwells on the open hours.
        let segment = matcher.recorder().segment();
        let (Some(due), market) = (segment.next_due(), self.machine.market) else { return };
        let is_soon = due.0 - clock.now().0 < SOON_NS;
        if (market.hurries && is_soon && dice.fault(6))
            || (dice.fault(25) && (segment.status().phase.phase != Phase::Open || dice.one_in(market.dwell)))
        {
            clock.set(clock.now().max(Timestamp(due.0 - dice.u64(..100 * MS) as i64)));
        }
    }

    fn try_start(&mut self) -> Checked {
        if !self.dice.one_in(3) {
            return Ok(());
        }
        if self.dice.fault(2) {
            let minutes = self.dice.pick(&[-10, 20, 20, 60, 24 * 60]);
            self.machine.clock.set(Timestamp(self.machine.clock.now().0 + minutes * 60_000 * MS as i64));
        }
        self.process = Process::start(&mut self.machine, &mut self.dice, &mut self.oracle)?;
        self.sloth = self.sloth.map(|_| self.dice.weighted(&[(12, 10), (3, 50), (1, 90)]));
        if self.process.is_none() && self.dice.fault(2) {
            self.cut_power();
        } else if self.process.is_some() && self.members.is_empty() {
            let market = self.machine.market;
            self.members = market.seats.iter().map(|&seat| Member::new(market, seat, &self.oracle)).collect();
        }
        Ok(())
    }

    fn run_process(&mut self) -> Checked {
        let Self { dice, oracle, machine, process: Some(process), .. } = self else { return Ok(()) };
        process.must_stop |= dice.fault(700);
        if let Some(matcher) = process.matcher.as_ref().filter(|_| dice.fault(12)) {
            let instruction = machine.market.instruction(dice, &matcher.recorder().segment().status());
            process.desk.submit(traffic::constant("OPS"), instruction);
        }
        let mut stages = Stage::ALL;
        if dice.one_in(4) {
            dice.shuffle(&mut stages);
        }
        for stage in stages {
            if dice.u32(..100) >= self.sloth[stage as usize] {
                process.poll(stage, machine, dice, oracle)?;
            }
            let (journal, now_ns) = (&process.journal, machine.clock.monotonic_ns());
            process.outbox.send(journal, &mut self.subscribers, now_ns, dice, oracle)?;
            let mut wires = self.members.iter_mut().flat_map(|member| &mut member.wire);
            if process.has_ended() || oracle.tally.note_if(Case::Kill, dice.fault(2_000)) {
                wires.try_for_each(|wire| wire.orphan(journal, dice, oracle))?;
                self.process = None;
                if self.dice.fault(2) {
                    self.cut_power();
                }
                return Ok(());
            } else if matches!(stage, Stage::Input | Stage::Output) {
                wires.try_for_each(|wire| wire.tap(journal, dice, oracle))?;
            }
        }
        Ok(())
    }

    fn cut_power(&mut self) {
        self.machine.disk.cut_power();
        self.oracle.note_power_cut();
    }

    fn is_settled(&self) -> bool {
        self.process.as_ref().is_some_and(|process| !process.must_stop)
            && self.members.iter().all(|member| member.is_settled(&self.oracle))
            && self.subscribers.iter().all(|subscriber| subscriber.is_settled(&self.oracle))
    }

    /// Goes by what members saw: all logins of a participant agree, and the participants' fills cancel out.
    fn audit(&mut self) -> Checked {
        self.subscribers.iter().try_for_each(|subscriber| subscriber.audit(&self.oracle))?;
        let (mut books, mut net) = (BTreeMap::new(), BTreeMap::new());
        for member in &self.members {
            let (participant, fills) = (member.seat.participant, member.audit(&mut self.oracle)?);
            let agrees = *books.entry(participant).or_insert_with(|| fills.clone()) == fills;
            Invariant::BuysEqualSells
                .require(agrees, || format!("the logins of {participant} saw other fills"))?;
        }
        for fill in books.values().flatten() {
            let sign = if fill.side == Side::Buy { 1 } else { -1 };
            *net.entry((fill.trade, fill.instrument, fill.price)).or_insert(0) += sign * fill.qty.0 as i64;
        }
        net.retain(|_, qty| *qty != 0);
        Invariant::BuysEqualSells.require(net.is_empty(), || format!("members' fills leave {net:?}"))
    }
}
