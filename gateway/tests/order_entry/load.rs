//! Throttles, fairness, slow readers and the heap.

use cedola_gateway::Settings;
use cedola_journal::{Durability, Options};
use cedola_protocol::commands::MassQuote;
use cedola_protocol::soup::Packet;
use cedola_protocol::{Group, QuoteEntry};

use crate::fixture::*;
use crate::heap::CALLS;

fn throttled(rate: u32) -> Venue {
    let (venue, mut terms) = (Venue::new(), login("A1"));
    terms.rate = rate;
    venue.control.set_login(terms).unwrap();
    venue
}

#[test]
fn a_login_gets_a_seconds_burst_and_then_its_rate_and_loses_nothing() {
    let mut venue = throttled(10);
    let mut member = venue.log_in("A1");
    member.requote(300);
    assert_eq!(member.hear(&mut venue), accepted(1..=10));
    assert!(venue.gateway.prepare_to_sleep() <= venue.now_ns + 100_000_000);
    venue.wait(2_000);
    assert_eq!(member.hear(&mut venue), accepted(11..=30));
    venue.wait(27_000);
    assert_eq!(member.hear(&mut venue), accepted(31..=300), "waiting for the throttle is not silence");
}

#[test]
fn a_mass_quote_costs_its_entries_and_a_new_connection_brings_no_new_burst() {
    let mut venue = throttled(100);
    let one = quote(0, 1);
    let entries = [QuoteEntry { instrument: one.instrument, id: 1, bid: one.bid, ask: one.ask }; 400];
    let mut first = venue.log_in("A1");
    first.request(MassQuote { request: 1, quotes: Group::new(&entries), ..Default::default() });
    assert_eq!(first.hear(&mut venue).len(), 400);
    let mut second = venue.log_in("A1");
    second.request(quote(2, 1));
    venue.wait(2_990);
    assert!(!second.hear(&mut venue).contains(&"accepted 2".into()));
    venue.wait(20);
    assert!(second.hear(&mut venue).contains(&"accepted 2".into()));
}

#[test]
fn a_full_ring_pushes_back_on_the_socket_and_drops_nothing() {
    let mut venue = Venue::new();
    let mut member = venue.log_in("A1");
    venue.appetite = 0;
    member.requote(10_000);
    venue.settle();
    assert!(member.socket.unread_bytes() > 0 && venue.gateway.status().counters.pushed_back == 1);
    venue.appetite = 7;
    assert_eq!(member.hear(&mut venue), accepted(1..=10_000));
}

#[test]
fn two_floods_share_a_slow_matcher_and_cannot_starve_a_quiet_member() {
    let mut venue = Venue::new();
    let [mut first, mut second, mut quiet] = ["A1", "A2", "B1"].map(|user| venue.log_in(user));
    venue.appetite = 0;
    first.requote(10_000);
    second.requote(10_000);
    venue.settle();
    let (queued, before) = (venue.gateway.status().counters.requests as usize, venue.matcher.taken.len());
    quiet.requote(1);
    venue.appetite = 1;
    venue.settle();
    let later = &venue.matcher.taken[before + queued..];
    assert!(later[..3].contains(&"B1 quote".into()), "it waits for one turn of each at most");
    assert!((495..=505).contains(&later[..1_000].iter().filter(|taken| *taken == "A1 quote").count()));
}

#[test]
fn a_member_that_stops_reading_is_cut_off_at_the_limit_and_another_trades_on() {
    let mut venue = Venue::new();
    let (mut deaf, mut other) = (venue.log_in("A1"), venue.log_in("B1"));
    deaf.requote(20_000);
    for second in 1..=11 {
        other.requote(1);
        assert!(other.hear(&mut venue).contains(&format!("accepted {second}")));
        assert_eq!(venue.resting_quotes(), 2);
        deaf.send(Packet::ClientHeartbeat);
        venue.wait(990);
    }
    assert_eq!(venue.resting_quotes(), 1);
    assert_eq!(deaf.last_words(&mut venue), "+ slow reader: nothing read for 10000 ms");
}

#[test]
fn losing_ground_ends_a_connection_but_a_long_resend_does_not() {
    let mut venue = Venue::with(|limits| limits.max_lag_messages = 5_000);
    let mut member = venue.log_in("A1");
    member.requote(20_000);
    venue.wait(100);
    assert_eq!(member.last_words(&mut venue), "+ slow reader: more than 5000 messages behind");
    let mut member = venue.ask("A1", PASSWORD, "", 1);
    venue.wait(100);
    assert_eq!(member.hear(&mut venue).last().unwrap(), "connected 20000");
}

#[test]
fn once_warm_a_quote_costs_the_gateway_no_allocation() {
    let options = Options::default().with_durability(Durability::Process);
    let mut venue = Venue::start(Matcher::with(options), Settings::default(), None);
    let mut member = venue.log_in("A1");
    let mut calls = Vec::new();
    for _ in 0..200 {
        member.requote(10);
        let before = CALLS.get();
        venue.gateway.poll_input(venue.now_ns);
        let between = CALLS.get();
        venue.run_matcher();
        let resumed = CALLS.get();
        venue.gateway.poll_output(venue.now_ns);
        calls.push(between - before + CALLS.get() - resumed);
        assert!(resumed > between, "the counter works: this matcher allocates");
        assert_eq!(member.read(usize::MAX).len(), 10);
        venue.now_ns += 10_000_000;
    }
    assert_eq!(calls[1..], [0; 199]);
}
