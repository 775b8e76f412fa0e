//! A member that goes past a limit is slowed or cut off, and nobody else notices.

use cedola_fix::MAX_MESSAGE_BYTES;

use crate::member::{Member, one, quote};
use crate::rig::Venue;

#[track_caller]
fn ends_alone(venue: &mut Venue, other: &mut Member, cause: &str) {
    let log = venue.log();
    assert!(log.lines().any(|line| line.starts_with("A1 at") && line.contains(cause)), "{log}");
    assert_eq!(venue.users(), ["B1"]);
    assert!(other.is_served(venue));
}

fn echo(bytes: usize) -> String {
    format!("35=1|112={}", "x".repeat(bytes))
}

#[test]
fn the_longest_message_is_taken_and_one_byte_more_ends_that_connection() {
    let mut venue = Venue::new();
    let [mut member, mut other] = ["A1", "B1"].map(|user| Member::log_on(&mut venue, user));
    let sample = MAX_MESSAGE_BYTES - 1_000;
    let most = sample + MAX_MESSAGE_BYTES - member.session.encode_as(2, &echo(sample), &venue.time()).len();
    one(&member.ask(&mut venue, &echo(most)), "35=0");
    one(&member.ask(&mut venue, &echo(most + 1)), "35=5");
    assert!(member.socket.is_at_end());
    ends_alone(&mut venue, &mut other, &MAX_MESSAGE_BYTES.to_string());
}

#[test]
fn a_backlog_past_the_limit_ends_that_connection_and_it_can_come_back() {
    let mut venue = Venue::with(|machine| machine.limits.backlog_kib = 256);
    let [mut member, mut other] = ["A1", "B1"].map(|user| Member::log_on(&mut venue, user));
    member.socket.set_window(0);
    // 25 answers of a little over 10,000 bytes fit in 262,144, and 27 do not.
    for (count, users) in [(25, 2), (2, 1)] {
        (0..count).for_each(|_| member.send(&venue, &echo(10_000)));
        venue.settle();
        assert_eq!(venue.users().len(), users);
    }
    ends_alone(&mut venue, &mut other, "262144");
    member.resume(&mut venue);
    assert!(member.is_served(&mut venue));
}

#[test]
fn a_slow_reader_gets_everything_and_one_that_stops_is_cut_off() {
    let mut venue = Venue::with(|machine| machine.settings.stall_limit_ms = 1_000);
    let [mut member, mut other] = ["A1", "B1"].map(|user| Member::log_on(&mut venue, user));
    member.socket.set_window(100);
    member.send(&venue, &echo(400));
    for _ in 0..6 {
        venue.wait(900);
        member.read(&venue);
    }
    one(&member.taken, "35=0");
    member.send(&venue, &echo(400));
    venue.wait(990);
    assert_eq!(venue.users().len(), 2);
    venue.wait(70);
    ends_alone(&mut venue, &mut other, "slow reader: nothing read for 1000 ms");
}

#[test]
fn a_flood_is_held_to_the_logins_rate_in_order_and_nothing_is_dropped() {
    let mut venue = Venue::with(|machine| machine.logins[0].rate = 10);
    let [mut member, mut other] = ["A1", "B1"].map(|user| Member::log_on(&mut venue, user));
    (0..30).for_each(|id| member.send(&venue, &quote(id)));
    let mut ids = Vec::new();
    // A second's worth goes at once, and then one in each 100 ms.
    for (wait_ms, answered) in [(0, 10), (1_000, 20), (1_000, 30)] {
        venue.wait(wait_ms);
        let answers = member.hear(&mut venue).into_iter().filter(|answer| answer.has("35=AI|297=0"));
        ids.extend(answers.map(|answer| answer.get(117).unwrap().to_owned()));
        assert_eq!(ids, (0..answered).map(|id| format!("Q{id}")).collect::<Vec<_>>());
        assert!(other.is_served(&mut venue));
    }
    assert!(venue.acceptor.status().counters.throttled > 0);
}

#[test]
fn the_journal_stays_bounded_however_much_is_sent_and_trades_outlast_the_flood() {
    let mut venue = Venue::with(|machine| machine.limits.resend_other_kib = 4);
    let [mut maker, mut taker] = ["A1", "B1"].map(|user| Member::log_on(&mut venue, user));
    maker.ask(&mut venue, &quote(0));
    taker.ask(&mut venue, &crate::member::buy(1));
    let mut most = 0;
    for id in 1..=2_000 {
        maker.send(&venue, &quote(id));
        if id % 10 == 0 {
            maker.hear(&mut venue);
            most = most.max(venue.machine.fix_disks.iter().map(|disk| disk.used_bytes()).sum());
        }
    }
    one(&maker.taken, "35=AI|117=Q2000|297=0");
    // Two generations of an opening and a term each, with spare files. The answers alone are over 200 KB.
    assert!(most < 100_000, "{most} bytes");

    let mut venue = venue.kill().cut_power().start();
    (maker.session.next_in, maker.taken) = (1, Vec::new());
    let again = maker.resume(&mut venue);
    one(&again, "150=F|43=Y");
    assert!(!again.iter().any(|message| message.has("117=Q1000")));
}

#[test]
fn connections_beyond_the_limit_are_turned_away() {
    let mut venue = Venue::with(|machine| machine.settings.max_connections = 1);
    let mut member = Member::log_on(&mut venue, "A1");
    let late = Member::connect(&venue, "B1");
    assert!(member.is_served(&mut venue) && late.socket.is_at_end());
    assert!(venue.log().contains("the limit of 1 connections is reached"));
}

#[test]
fn a_matcher_that_does_not_answer_pushes_back_on_the_socket_and_nothing_is_lost() {
    let mut venue = Venue::with(|machine| machine.limits.journal_kib = 1_024);
    let [mut member, mut other] = ["A1", "B1"].map(|user| Member::log_on(&mut venue, user));
    let paused = venue.matcher.commands.take();
    // 256 KiB may be unanswered and 64 KiB read ahead, of more than 400 KB.
    (0..400).for_each(|id| member.send(&venue, &format!("{}|58={}", quote(id), "x".repeat(1_000))));
    assert!(other.is_served(&mut venue) && member.socket.unread_bytes() > 70_000);
    venue.matcher.commands = paused;
    assert_eq!(member.hear(&mut venue).iter().filter(|answer| answer.has("35=AI|297=0")).count(), 400);
}
