//! Each login's stream: what is in it, and reading it again.

use cedola_gateway::Settings;
use cedola_journal::Options;
use cedola_protocol::commands::Ping;
use fastrand::Rng;

use crate::fixture::*;

#[test]
fn answers_go_to_the_sender_and_fills_to_every_login_of_the_participant() {
    let mut venue = Venue::new();
    let [mut maker, mut colleague, mut taker] = ["A1", "A2", "B1"].map(|user| venue.log_in(user));
    maker.requote(1);
    venue.settle();
    taker.request(buy(1));
    assert_eq!(maker.hear(&mut venue), ["accepted 1", "fill"]);
    assert_eq!(colleague.hear(&mut venue), ["fill"]);
    assert_eq!(taker.hear(&mut venue), ["accepted 1", "fill", "order_ended"]);
}

#[test]
fn nothing_leaves_from_a_trade_onward_until_it_is_on_the_disk() {
    let mut venue = Venue::start(Matcher::with(Options::default()), Settings::default(), None);
    let (mut maker, mut taker) = (venue.log_in("A1"), venue.log_in("B1"));
    maker.requote(1);
    assert_eq!(maker.hear(&mut venue), accepted([1]));
    taker.request(buy(1));
    venue.settle();
    maker.requote(1);
    assert!(maker.hear(&mut venue).is_empty() && taker.hear(&mut venue).is_empty());
    venue.matcher.opened.flusher.poll().unwrap();
    assert_eq!(maker.hear(&mut venue), ["fill", "accepted 2"]);
}

#[test]
fn an_order_sent_again_on_a_new_connection_trades_once() {
    let mut venue = Venue::new();
    venue.log_in("A1").requote(1);
    for expected in [&["accepted 7", "fill", "order_ended"][..], &["repeated"]] {
        let mut taker = venue.log_in("B1");
        taker.request(buy(7));
        assert_eq!(taker.hear(&mut venue), expected);
    }
    assert_eq!(venue.matcher.segment.status().trades, 1);
}

#[test]
fn what_was_missed_arrives_once_and_in_order_however_often_the_link_drops() {
    let (mut venue, mut rng) = (Venue::new(), Rng::with_seed(2));
    let (mut sender, mut other) = (venue.log_in("A1"), venue.log_in("B1"));
    for _ in 0..40 {
        sender.requote(rng.u64(..500));
        other.requote(rng.u64(..2_000));
        sender.hear(&mut venue);
        other.hear(&mut venue);
    }
    let mut heard = Vec::new();
    while heard.last() != Some(&format!("accepted {}", sender.request)) {
        let mut member = venue.ask("A1", PASSWORD, "", heard.len() as u64 + 1);
        let mut packets = member.read(rng.usize(40..60_000));
        assert_eq!(packets.remove(0), format!("A 1 {}", heard.len() + 1));
        heard.extend(packets.into_iter().take_while(|packet| !packet.starts_with("cancelled")));
        member.socket.reset();
    }
    assert_eq!(heard[0], "login_opened");
    heard.retain(|packet| packet.starts_with("accepted"));
    assert_eq!(heard, accepted(1..=sender.request));
}

#[test]
fn a_resend_runs_into_the_live_stream_without_gap_or_repeat() {
    let (mut venue, mut rng) = (Venue::new(), Rng::with_seed(3));
    let mut member = venue.log_in("A1");
    let mut heard = Vec::new();
    for round in 0..600 {
        member.socket.set_window(rng.usize(1..30_000));
        member.requote(rng.u64(..100));
        venue.settle();
        if round % 200 >= 100 {
            heard.extend(member.read(rng.usize(..60_000)));
        }
    }
    heard.extend(member.hear(&mut venue));
    assert_eq!(heard, accepted(1..=member.request));
    let counters = venue.gateway.status().counters;
    assert!(counters.messages_resent > 1_000 && counters.messages_live > 1_000, "{counters:?}");
}

#[test]
fn a_number_beyond_the_end_is_answered_with_the_end() {
    let mut venue = Venue::new();
    let all = venue.ask("A1", PASSWORD, "", 1).hear(&mut venue);
    let heard = venue.ask("A1", PASSWORD, "0000000001", u64::MAX).hear(&mut venue);
    assert_eq!(heard, [format!("A 1 {}", all.len()), "connected 0".into()]);
}

#[test]
fn older_streams_read_as_they_were_sent_and_then_end() {
    let (mut venue, mut sent) = (Venue::new(), Vec::new());
    for stream in 1..=7 {
        let mut member = venue.ask("A1", PASSWORD, "", 1);
        member.request = 1_000 * stream;
        member.requote(100 * stream);
        sent.push(member.hear(&mut venue));
        venue = venue.restart();
    }
    let mut live = venue.log_in("A1");
    for stream in (1..=7).chain([1]) {
        let mut member = venue.ask("A1", PASSWORD, &stream.to_string(), 1);
        member.request(Ping::default());
        let expected = [&sent[stream - 1][..], &["+ the session is over".into(), "Z".into()]].concat();
        assert_eq!(member.hear(&mut venue), expected);
    }
    assert_eq!(venue.ask("A1", PASSWORD, "3", 0).hear(&mut venue)[1..], ["+ the session is over", "Z"]);
    for unknown in ["9", "0", "TODAY"] {
        assert_eq!(
            venue.ask("A1", PASSWORD, unknown, 1).hear(&mut venue),
            ["+ there is no such session", "J S"]
        );
    }
    live.request(quote(9_000, 1));
    assert_eq!(live.hear(&mut venue), accepted([9_000]), "reading the past takes over nothing");
}

#[test]
fn an_older_stream_takes_no_request() {
    let mut venue = Venue::new();
    venue.log_in("A1").requote(10_000);
    venue.settle();
    let mut venue = venue.restart();
    let mut member = venue.ask("A1", PASSWORD, "1", 1);
    member.request(quote(20_000, 1));
    assert_eq!(member.last_words(&mut venue), "+ the session has ended, and takes no requests");
    assert_eq!(venue.resting_quotes(), 0);
}
