//! Who gets in, and how connections end.

use cedola_gateway::{Notice, Refusal};
use cedola_protocol::soup::{LoginRequest, Packet};

use crate::fixture::*;

const NOT_AUTHORISED: [&str; 2] = ["+ the user name, the password or the address is not authorised", "J A"];

#[test]
fn every_failed_login_gets_the_same_words_after_the_same_delay_and_the_log_gets_the_cause() {
    for (peer, user, password, expected) in [
        (HERE, "NOBODY", PASSWORD, Refusal::UnknownUser),
        (HERE, "", "", Refusal::UnknownUser),
        (HERE, "A1", "guess", Refusal::WrongPassword),
        ("192.0.2.1:5000", "A1", PASSWORD, Refusal::AddressNotAllowed),
    ] {
        let mut venue = Venue::new();
        let mut member = venue.connect_from(peer);
        member.send(Packet::LoginRequest(LoginRequest::new(user, password, "", 1).unwrap()));
        member.requote(1);
        venue.wait(490);
        assert!(member.hear(&mut venue).is_empty());
        venue.wait(60);
        assert_eq!(member.hear(&mut venue), NOT_AUTHORISED);
        assert!(member.socket.is_at_end() && venue.matcher.taken.is_empty());
        assert!(matches!(venue.notices.try_recv(), Ok(Notice::Refused { cause, .. }) if cause == expected));
    }
}

#[test]
fn parallel_guesses_are_checked_one_by_one_and_hold_up_no_other_login() {
    let mut venue = Venue::new();
    let _guessers: Vec<_> = (0..20).map(|_| venue.ask("A1", "guess", "", 0)).collect();
    venue.log_in("B1");
    venue.wait(1_200);
    assert_eq!(venue.gateway.status().counters.refusals, 3, "at 0, 500 and 1,000 ms");
}

#[test]
fn requests_sent_behind_the_login_request_wait_for_it() {
    let mut venue = Venue::new();
    let mut member = venue.connect_from(HERE);
    member.send(Packet::LoginRequest(LoginRequest::new("A1", PASSWORD, "", 0).unwrap()));
    member.requote(2);
    assert_eq!(member.hear(&mut venue)[1..], ["connected 0", "accepted 1", "accepted 2"]);
}

#[test]
fn a_connection_that_never_logs_in_is_dropped_whatever_else_it_sends() {
    let mut venue = Venue::new();
    let mut member = venue.connect_from(HERE);
    for _ in 0..10 {
        assert!(member.hear(&mut venue).is_empty());
        member.send(Packet::ClientHeartbeat);
        venue.wait(1_010);
    }
    assert_eq!(member.last_words(&mut venue), "+ no login within 10000 ms");
    venue.wait(2_100);
    assert_eq!((venue.gateway.status().pending, venue.gateway.prepare_to_sleep()), (0, u64::MAX));
}

#[test]
fn heartbeats_go_each_second_and_silence_ends_the_connection_and_its_quotes() {
    let mut venue = Venue::new();
    let mut member = venue.log_in("A1");
    member.requote(1);
    member.hear(&mut venue);
    for _ in 0..20 {
        member.send(Packet::ClientHeartbeat);
        venue.wait(1_000);
        assert!(member.hear(&mut venue).contains(&"H".into()));
    }
    venue.wait(13_900);
    assert_eq!(venue.resting_quotes(), 1);
    venue.wait(200);
    assert_eq!(member.last_words(&mut venue), "+ no packet or heartbeat for 15000 ms");
    assert_eq!(venue.resting_quotes(), 0);
}

#[test]
fn any_end_cancels_that_logins_quotes_unless_it_keeps_them() {
    let ends: [fn(&Member); 3] = [
        |member| member.socket.finish(),
        |member| member.socket.reset(),
        |member| member.send(Packet::LogoutRequest),
    ];
    for (end, cancels) in ends.into_iter().flat_map(|end| [(end, true), (end, false)]) {
        let mut venue = Venue::new();
        let mut terms = login("A1");
        terms.cancel_on_disconnect = cancels;
        venue.control.set_login(terms).unwrap();
        let (first, second) = (venue.log_in("A1"), venue.log_in("A2"));
        first.request(quote(1, 1));
        second.request(quote(1, 2));
        venue.settle();
        assert_eq!(venue.resting_quotes(), 2);
        end(&first);
        venue.settle();
        assert_eq!(venue.resting_quotes(), if cancels { 1 } else { 2 });
    }
}

#[test]
fn a_second_login_takes_over_and_the_first_ones_waiting_input_is_dropped() {
    let mut venue = Venue::new();
    let mut first = venue.log_in("A1");
    venue.appetite = 0;
    first.requote(5_000);
    let mut second = venue.ask("A1", PASSWORD, "", 0);
    assert_eq!(first.last_words(&mut venue), "+ the login has connected again");
    second.request(quote(9_000, 1));
    venue.appetite = 64;
    let heard = second.hear(&mut venue);

    let taken = &venue.matcher.taken;
    assert_eq!(taken[taken.len() - 3..], ["A1 disconnect", "A1 connect", "A1 quote"]);
    let applied = taken.len() - 4;
    assert!(applied < 5_000 && venue.resting_quotes() == 1);
    assert_eq!(heard[heard.len() - 2..], [format!("connected {applied}"), "accepted 9000".into()]);
}

#[test]
fn the_operator_rotates_narrows_and_revokes() {
    let mut venue = Venue::new();
    let [mut rotated, mut narrowed, mut revoked] = ["A1", "A2", "B1"].map(|user| venue.log_in(user));
    let (mut new_password, mut elsewhere) = (login("A1"), login("A2"));
    new_password.password_hash = cedola_gateway::hash_password("other").unwrap();
    elsewhere.allow = vec!["192.0.2.0/24".parse().unwrap()];
    venue.control.set_login(new_password).unwrap();
    venue.control.set_login(elsewhere).unwrap();
    venue.control.revoke("B1".parse().unwrap()).unwrap();
    rotated.requote(1);
    assert_eq!(rotated.hear(&mut venue), accepted([1]));
    for member in [&mut narrowed, &mut revoked] {
        assert_eq!(member.last_words(&mut venue), "+ the login was revoked");
    }
    for user in ["A1", "A2", "B1"] {
        let mut member = venue.ask(user, PASSWORD, "", 0);
        venue.wait(600);
        assert_eq!(member.hear(&mut venue), NOT_AUTHORISED);
    }
    assert!(venue.ask("A1", "other", "", 0).hear(&mut venue)[0].starts_with("A 1 "));
}

#[test]
fn a_credential_must_agree_with_the_journal() {
    let mut venue = Venue::new();
    let mut borrowed = login("A1");
    borrowed.participant = "B".parse().unwrap();
    venue.control.set_login(borrowed).unwrap();
    venue.control.set_login(login("B2")).unwrap();
    assert_eq!(
        venue.ask("A1", PASSWORD, "", 0).hear(&mut venue),
        ["+ the login was opened for another participant", "J A"]
    );
    assert_eq!(
        venue.ask("B2", PASSWORD, "", 0).hear(&mut venue),
        ["+ the login was not opened in that session", "J S"]
    );
}

#[test]
fn connections_beyond_the_limits_are_turned_away_with_the_reason() {
    let mut venue = Venue::with(|limits| (limits.max_connections, limits.max_pending_per_address) = (4, 2));
    let mut member = venue.log_in("A1");
    let mut idle = [HERE, HERE, HERE, "127.0.0.2:1", "127.0.0.3:1"].map(|peer| venue.connect_from(peer));
    assert!(idle[2].last_words(&mut venue).contains("limit of 2 connections from one address"));
    assert_eq!(idle[4].last_words(&mut venue), "+ the limit of 4 connections is reached");
    member.requote(1);
    assert_eq!((member.hear(&mut venue), venue.gateway.status().pending), (accepted([1]), 3));
}

#[test]
fn a_stop_sends_the_answer_to_every_request_taken_and_then_end_of_session() {
    let mut venue = Venue::new();
    let (mut member, mut deaf) = (venue.log_in("A1"), venue.log_in("B1"));
    deaf.socket.set_window(0);
    deaf.requote(5_000);
    venue.settle();
    venue.appetite = 0;
    member.requote(100);
    venue.settle();
    venue.gateway.begin_stop(venue.now_ns);
    member.requote(1);
    assert!(member.hear(&mut venue).is_empty());
    venue.appetite = 64;
    let heard = member.hear(&mut venue);
    assert_eq!(heard[..100], accepted(1..=100));
    assert_eq!(heard[100..], ["+ the venue is stopping", "Z"]);
    assert_eq!(venue.connect_from(HERE).last_words(&mut venue), "+ the venue is stopping");

    venue.wait(3_100);
    deaf.socket.set_window(1 << 20);
    assert_eq!(deaf.last_words(&mut venue), "+ the venue is stopping", "it has not had its whole stream");
    assert!(!venue.gateway.is_stopped());
    deaf.socket.finish();
    venue.settle();
    assert!(venue.gateway.is_stopped());
}

#[test]
fn a_pause_of_the_venue_does_not_refuse_a_right_password_that_waits_for_another_check() {
    let mut venue = Venue::new();
    let [_abandoned, mut member] = [(); 2].map(|()| {
        let member = venue.connect_from(HERE);
        member.send(Packet::LoginRequest(LoginRequest::new("A1", PASSWORD, "", 0).unwrap()));
        venue.gateway.poll_input(venue.now_ns);
        member
    });
    venue.now_ns += 11_000_000_000;
    venue.gateway.poll_output(venue.now_ns);
    venue.wait(100);
    assert!(member.hear(&mut venue)[0].starts_with("A "));
}
