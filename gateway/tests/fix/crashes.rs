//! Members trade while the stages run in a random order and the venue ends at a random moment, over and over.

use cedola_journal::Durability;
use cedola_protocol::Message;
use cedola_protocol::commands::Order;
use cedola_protocol::events::Trade;
use fastrand::Rng;

use crate::member::{Member, buy, quantity, quote};
use crate::rig::{Machine, PASSWORD, Venue};

const LIVES: usize = 6;
const MAX_ORDERS: u64 = 40;

struct Run {
    rng: Rng,
    /// The maker, the taker, the maker's drop copy, and that of a firm that does not trade.
    members: [Member; 4],
    quotes: u64,
    orders: u64,
}

impl Run {
    /// An error is a disk that has stopped.
    fn step(&mut self, venue: &mut Venue) -> Result<(), cedola_gateway::fix::Failure> {
        let now = venue.now();
        match self.rng.u32(..40) {
            0 => {
                self.quotes += 1;
                self.members[0].send(venue, &quote(self.quotes));
            }
            1 if self.orders < MAX_ORDERS => {
                self.orders += 1;
                self.members[1].send(venue, &buy(self.orders));
            }
            2..8 => _ = self.members[self.rng.usize(..4)].read(venue),
            8..16 => _ = venue.acceptor.poll_input(now)?,
            16..22 => _ = venue.acceptor.poll_output(now)?,
            22..28 => _ = venue.matcher.poll(),
            28..31 => _ = venue.matcher.opened.flusher.poll()?,
            31..34 => _ = venue.authenticator.poll(),
            _ => _ = venue.keeper.poll()?,
        }
        Ok(())
    }

    /// Runs the venue for a while, ends it, and starts it again.
    fn live(&mut self, mut venue: Venue, may_cut_power: bool) -> Venue {
        let is_clean = self.rng.u32(..6) == 0;
        if !is_clean && self.rng.bool() {
            self.stop_a_disk_soon(&venue.machine);
        }
        let _ = (0..self.rng.u32(..600)).try_for_each(|_| self.step(&mut venue));
        // What is on the wire may or may not arrive.
        for member in self.members.iter_mut().filter(|_| self.rng.bool()) {
            member.read(&venue);
        }
        let mut machine = if is_clean { venue.stop() } else { venue.kill() };
        loop {
            machine.fix_disks.iter().for_each(|disk| disk.stop_after(None));
            if may_cut_power && self.rng.u32(..4) > 0 {
                machine = machine.cut_power();
            }
            if self.rng.u32(..4) > 0 {
                return machine.start();
            }
            // The start itself is cut short.
            self.stop_a_disk_soon(&machine);
            drop(machine.clone().try_start());
        }
    }

    fn stop_a_disk_soon(&mut self, machine: &Machine) {
        machine.fix_disks[self.rng.usize(..2)].stop_after(Some(self.rng.u64(..60)));
    }
}

/// Gives the number of trades.
fn run(seed: u64, durability: Durability) -> usize {
    println!("seed {seed}");
    let mut venue = Machine { durability, ..Machine::new(seed) }.start();
    let members = ["A1", "B1", "AD", "CD"].map(|user| Member::log_on(&mut venue, user));
    let mut run = Run { rng: Rng::with_seed(seed), members, quotes: 0, orders: 0 };
    for life in 1..=LIVES {
        venue = run.live(venue, durability != Durability::Process);
        for member in &mut run.members {
            member.redial(&venue);
            if life == LIVES || run.rng.u32(..5) > 0 {
                member.send(&venue, &member.session.logon(PASSWORD));
            } else {
                member.socket.reset();
            }
        }
    }
    for index in [0, 1, 2, 3, 0, 1, 2, 3] {
        run.members[index].hear(&mut venue);
        assert!(run.members[index].is_served(&mut venue), "{}", venue.log());
    }

    let trades =
        venue.matcher.history(|entry| entry.events.flat_map(Trade::decode).map(|it| it.qty.0).collect());
    let [maker, taker, copy, stranger] = &run.members;
    for member in [maker, taker, copy] {
        assert_eq!(member.fills(), trades, "{} is told of each trade once", member.session.user);
    }
    assert!(stranger.fills().is_empty());
    let applied =
        venue.matcher.history(|entry| Order::decode(entry.command).iter().map(|it| it.qty.0).collect());
    assert!(applied.is_sorted_by(|a, b| a < b), "an order is applied once, in its turn: {applied:?}");
    for order in 1..=run.orders {
        let ids = [format!("11=O{order}"), format!("379=O{order}")];
        let is_answered = taker.taken.iter().any(|message| ids.iter().any(|id| message.has(id)));
        assert!(is_answered, "order {order}, for {}, has no answer", quantity(order));
    }
    trades.len()
}

fn run_all(seeds: std::ops::Range<u64>, durability: Durability) {
    let trades: usize = seeds.clone().map(|seed| run(seed, durability)).sum();
    assert!(trades > 3 * seeds.count(), "only {trades} trades");
}

#[test]
fn a_number_means_one_thing_and_each_order_and_trade_counts_once_through_power_cuts() {
    run_all(0..40, Durability::Trades);
}

#[test]
fn the_same_holds_when_everything_waits_for_the_disk() {
    run_all(100..110, Durability::All);
}

#[test]
fn the_same_holds_through_kills_when_nothing_waits_for_the_disk() {
    run_all(200..210, Durability::Process);
}
