//! What waits for the disk, and what a member finds after each kind of ending.

use cedola_journal::{Disk, Durability};

use crate::member::{Member, buy, one, quantity, quote};
use crate::rig::{Machine, PASSWORD, Venue};

#[test]
fn a_clean_stop_logs_members_out_and_skips_no_number() {
    let mut venue = Venue::new();
    let mut member = Member::log_on(&mut venue, "A1");
    venue.begin_stop();
    one(&member.hear(&mut venue), "35=5|34=2|58=the venue is stopping");
    member.ask(&mut venue, "35=5");
    assert!(member.socket.is_at_end());
    let mut venue = venue.stop().cut_power().start();
    let heard = member.resume(&mut venue);
    assert!(heard[0].has("35=A|34=3") && !heard.iter().any(|it| it.has("35=2")), "{heard:?}");
}

#[test]
fn an_order_that_comes_after_the_matcher_has_stopped_is_refused_at_once() {
    let mut venue = Venue::new();
    let mut member = Member::log_on(&mut venue, "B1");
    venue.matcher.commands = None;
    one(&member.ask(&mut venue, &buy(1)), "35=j|379=O1|380=4|58=the venue is stopping");
}

#[test]
fn a_crash_skips_the_reserved_numbers_and_gap_fills_them() {
    let mut venue = Venue::new();
    let mut member = Member::log_on(&mut venue, "A1");
    assert!(member.is_served(&mut venue));
    let mut venue = venue.kill().cut_power().start();
    // The Logon that began the block had number 1, so the new one has 100,001.
    let heard = member.resume(&mut venue);
    assert!(heard[0].has("35=4|34=3|123=Y") && member.session.next_in > 100_001, "{heard:?}");
    assert!(member.is_served(&mut venue));
}

#[test]
fn an_order_and_a_trades_report_wait_for_the_disk_and_a_quote_does_not() {
    let mut venue = Venue::with(|machine| machine.limits.journal_kib = 1_024);
    let [mut maker, mut taker] = ["A1", "B1"].map(|user| Member::log_on(&mut venue, user));
    let turn = |venue: &mut Venue| (0..10).for_each(|_| _ = venue.turn_without_keeper());
    maker.send(&venue, &quote(1));
    turn(&mut venue);
    maker.read(&venue);
    one(&maker.taken, "35=AI|297=0");

    taker.send(&venue, &buy(1));
    for trades in [0, 1] {
        turn(&mut venue);
        assert_eq!(venue.matcher.segment.status().trades, trades);
        assert!(!maker.read(&venue) && !taker.read(&venue));
        while venue.keeper.poll().unwrap() {}
    }
    one(&maker.hear(&mut venue), "150=F");
}

#[test]
fn a_report_that_was_missed_comes_once_after_each_kind_of_ending() {
    let endings: [fn(Venue) -> Machine; 3] = [Venue::stop, Venue::kill, |venue| venue.kill().cut_power()];
    for end in endings {
        let mut venue = Venue::with(|machine| machine.logins[0].cancel_on_disconnect = false);
        let [mut maker, mut taker] = ["A1", "B1"].map(|user| Member::log_on(&mut venue, user));
        maker.ask(&mut venue, &quote(1));
        maker.socket.reset();
        one(&taker.ask(&mut venue, &buy(1)), "150=F");
        for _ in 0..2 {
            venue = end(venue).start();
        }
        for mut member in [maker, taker] {
            member.resume(&mut venue);
            assert_eq!(member.fills(), [quantity(1)]);
        }
    }
}

#[test]
fn a_quote_from_before_a_restart_is_refused_even_after_a_logon_that_failed() {
    let mut venue = Venue::new();
    let mut maker = Member::log_on(&mut venue, "A1");
    maker.send(&venue, &quote(1));
    let mut venue = venue.kill().start();
    let mut confused = Member::connect(&venue, "A1");
    confused.ask(&mut venue, &confused.session.logon(PASSWORD));
    assert!(confused.socket.is_at_end());
    one(&maker.resume(&mut venue), "35=j|379=Q1|380=4");
    assert_eq!(venue.matcher.segment.status().quotes, 0);
    one(&maker.ask(&mut venue, &quote(2)), "35=AI|117=Q2|297=0");
}

#[test]
fn an_order_from_before_a_restart_is_applied_only_if_it_cannot_have_been() {
    for (durability, answer) in [(Durability::Trades, "150=F"), (Durability::Process, "35=j|379=O1|380=4")] {
        let mut venue = Venue::with(|machine| machine.durability = durability);
        let mut taker = Member::log_on(&mut venue, "B1");
        taker.send(&venue, &buy(1));
        let mut venue = venue.kill().start();
        Member::log_on(&mut venue, "A1").ask(&mut venue, &quote(1));
        one(&taker.resume(&mut venue), answer);
    }
}

#[test]
fn a_failed_sync_stops_the_keeper_and_lets_nothing_out() {
    let mut venue = Venue::new();
    venue.machine.fix_disks.iter().for_each(|disk| disk.fail_syncs(true));
    let mut member = Member::connect(&venue, "A1");
    member.send(&venue, &member.session.logon(PASSWORD));
    (0..10).for_each(|_| _ = venue.turn_without_keeper());
    assert_eq!(venue.users(), ["A1"]);
    assert!(venue.keeper.poll().unwrap_err().to_string().contains("simulated sync error"));
    let _ = venue.acceptor.poll_output(venue.now());
    assert!(!member.read(&venue));
}

#[test]
fn a_journal_that_has_lost_a_file_stops_the_start_rather_than_use_numbers_again() {
    let mut venue = Venue::new();
    Member::log_on(&mut venue, "A1");
    let machine = venue.stop();
    machine.fix_disks.iter().for_each(|disk| drop(disk.remove("0000000001.journal")));
    let error = machine.try_start().err().unwrap().to_string();
    assert!(error.contains("0000000001.journal"), "{error}");
}
