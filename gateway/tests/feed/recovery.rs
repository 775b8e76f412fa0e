//! Subscribers on a network that loses, repeats and reorders packets.

use cedola_gateway::feed::Publisher;
use cedola_protocol::client::Subscription;
use cedola_protocol::mold::Header;
use fastrand::Rng;

use crate::fixture::*;

/// One publisher and one subscriber, in steps of a millisecond.
struct Network {
    segment: Segment,
    publisher: Publisher,
    subscription: Subscription,
    /// The events that the subscriber was given, with their numbers.
    given: Vec<(u64, Vec<u8>)>,
    /// Each with its time of arrival, and whether it goes to the publisher.
    in_flight: Vec<(u64, bool, Vec<u8>)>,
    loss_percent: u8,
    rng: Rng,
    now_ns: u64,
}

impl Network {
    fn new(instruments: usize, seed: u64) -> Self {
        let segment = Segment::new(instruments, seed);
        let (publisher, subscription, rng) = (publisher(&segment), Subscription::new(), Rng::with_seed(seed));
        let (given, in_flight) = (Vec::new(), Vec::new());
        Self { segment, publisher, subscription, given, in_flight, loss_percent: 0, rng, now_ns: 0 }
    }

    fn carry(&mut self, is_request: bool, datagram: &[u8]) {
        let copies =
            if self.rng.u8(..100) < self.loss_percent { 0 } else { 1 + u8::from(self.rng.u8(..50) == 0) };
        for _ in 0..copies {
            let delay_ms =
                if self.loss_percent > 0 && self.rng.u8(..20) == 0 { self.rng.u64(..50) } else { 0 };
            self.in_flight.push((self.now_ns + delay_ms * MS, is_request, datagram.to_vec()));
        }
    }

    fn step(&mut self) {
        self.now_ns += MS;
        let now_ns = self.now_ns;
        let mut sent = drain(&mut self.publisher, now_ns);
        for (_, is_request, datagram) in self.in_flight.extract_if(.., |packet| packet.0 <= now_ns) {
            if is_request {
                self.publisher.receive(MEMBER, &datagram, now_ns, &mut sent);
                continue;
            }
            self.subscription.receive(&datagram, now_ns, |seq, event| {
                let mut bytes = Vec::new();
                event.encode(&mut bytes);
                self.given.push((seq, bytes));
            });
        }
        for datagram in sent.live.iter().chain(sent.answers.iter().map(|(_, answer)| answer)) {
            self.carry(false, datagram);
        }
        while let Some(request) = self.subscription.next_request(now_ns).map(Vec::from) {
            self.carry(true, &request);
        }
    }

    fn trade(&mut self, steps: usize) {
        for _ in 0..steps {
            self.segment.trade(10);
            self.step();
        }
    }

    /// Runs until the subscriber has everything of `stream`, and checks what it has.
    fn settle(&mut self, stream: u32) {
        let (end, deadline_ns) = (self.segment.messages.len() as u64 + 1, self.now_ns + 60_000 * MS);
        while (self.subscription.stream(), self.subscription.next_seq()) != (Some(stream), end) {
            assert!(self.now_ns < deadline_ns, "stuck at {} of {end}", self.subscription.next_seq());
            self.step();
        }
        assert!(self.subscription.is_current() && *self.subscription.market() == self.segment.market);
        assert!(self.given.is_sorted_by(|earlier, later| earlier.0 < later.0));
        assert!(self.given.iter().all(|(seq, event)| *event == self.segment.messages[*seq as usize - 1]));
        assert_eq!(self.subscription.counters().malformed, 0);
    }
}

#[test]
fn a_subscriber_gets_every_message_once_and_in_order() {
    for seed in 0..8 {
        println!("seed {seed}");
        let mut network = Network::new(20, seed);
        network.segment.start(1);
        network.settle(1);
        network.loss_percent = 5 + 5 * seed as u8;
        network.trade(200);
        network.settle(1);
        assert_eq!(network.given.len(), network.segment.messages.len());
        assert!(network.subscription.counters().gaps > 0);
    }
}

#[test]
fn a_heartbeat_shows_that_the_last_packets_were_lost() {
    let mut network = Network::new(20, 1);
    network.segment.start(1);
    network.settle(1);
    network.loss_percent = 100;
    network.trade(300);
    network.loss_percent = 0;
    network.settle(1);
    assert_eq!(network.given.len(), network.segment.messages.len());
}

#[test]
fn a_late_joiner_catches_up_with_a_moving_market() {
    for (instruments, history, seed) in (0..12).map(|seed| (30, 500, seed)).chain([(5_000, 30_000, 12)]) {
        println!("seed {seed}");
        let mut network = Network::new(instruments, seed);
        network.segment.start(1);
        network.segment.trade(history);
        drain(&mut network.publisher, 0);
        network.loss_percent = 10;
        while !network.subscription.is_current() {
            assert!(network.now_ns < 10_000 * MS, "it never caught up under load");
            network.trade(1);
        }
        network.settle(1);
        assert_eq!(network.subscription.counters().snapshots, 1);
        assert_eq!(network.subscription.market().instruments().count(), instruments);
    }
}

#[test]
fn a_new_stream_is_followed_and_a_stray_old_packet_is_not() {
    for is_start_lost in [false, true] {
        let mut network = Network::new(20, 3);
        network.segment.start(1);
        network.trade(20);
        network.settle(1);
        network.given.clear();

        network.loss_percent = if is_start_lost { 100 } else { 0 };
        network.segment.start(2);
        network.trade(2);
        network.loss_percent = 0;
        network.settle(2);
        network.carry(false, &Header::end_of_session(1, 9).encode());
        network.trade(2);
        network.settle(2);
        assert!(!network.subscription.has_ended());
        assert_eq!(network.subscription.counters().snapshots, u64::from(is_start_lost));
    }
}

#[test]
fn a_gap_too_long_to_fill_is_bridged_by_a_snapshot() {
    let mut network = Network::new(20, 3);
    network.segment.start(1);
    network.settle(1);
    let far = network.subscription.next_seq() + Subscription::MAX_BEHIND + 1;
    network.subscription.receive(&Header::heartbeat(1, far).encode(), network.now_ns, |_, _| {});
    assert!(network.subscription.next_request(network.now_ns).unwrap().starts_with(b"SNAPSHOT"));
}

#[test]
fn corrupted_packets_panic_neither_end() {
    let mut network = Network::new(20, 4);
    network.segment.start(1);
    for turn in 0..3_000 {
        if turn % 10 == 0 {
            network.subscription = Subscription::new();
        }
        network.segment.trade(1);
        network.step();
        for (_, _, datagram) in &mut network.in_flight {
            let at = network.rng.usize(..datagram.len().min(60));
            match network.rng.u8(..8) {
                0 => datagram.truncate(at + 1),
                1 => datagram[at..].iter_mut().take(8).for_each(|byte| *byte = 0xff),
                2 => datagram[at] = network.rng.u8(..),
                _ => {}
            }
        }
    }
    assert!(network.publisher.counters().bad_requests > 0);
}
