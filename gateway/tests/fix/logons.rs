//! Who gets in, and what the operator's changes do to them.

use crate::member::{Member, buy, one, quote};
use crate::rig::{PASSWORD, Venue, cheap_hash, login};

/// What a new connection is told in answer to this Logon, which must be refused.
#[track_caller]
fn refusal(venue: &mut Venue, user: &str, credential: &str) -> Option<String> {
    let mut stranger = Member::connect(venue, user);
    stranger.send(venue, &format!("35=A|98=0|108=30{credential}"));
    venue.wait(600);
    let heard = stranger.hear(venue);
    assert!(stranger.socket.is_at_end(), "{heard:?}");
    heard.first().map(|logout| logout.get(58).unwrap().into())
}

#[test]
fn every_wrong_credential_gets_the_same_words_and_the_log_gets_the_cause() {
    let mut venue = Venue::with(|machine| machine.logins[1].allow.clear());
    for (user, credential, cause) in [
        ("A1", "|553=A1|554=wrong", "the password is wrong"),
        ("A1", "|553=AD|554=s3cret", "the password is wrong"),
        ("A1", "|554=s3cret", "the password is wrong"),
        ("NOBODY", "|553=NOBODY|554=s3cret", "there is no such login"),
        ("FAR_TOO_LONG", "|553=FAR_TOO_LONG|554=s3cret", "there is no such login"),
        ("B1", "|553=B1|554=s3cret", "the address is not allowed"),
    ] {
        assert_eq!(refusal(&mut venue, user, credential).as_deref(), Some("not authorised"));
        let log = venue.log();
        assert!(log.contains(cause) && !log.contains("s3cret"), "{log}");
    }
    assert_eq!(refusal(&mut venue, "A1", ""), None);
    // None of that has used a number of the session.
    venue.wait(600);
    assert!(Member::log_on(&mut venue, "A1").is_served(&mut venue));
}

#[test]
fn a_refusal_waits_for_its_delay_and_what_follows_the_logon_is_not_applied() {
    let mut venue = Venue::new();
    let (mut stranger, records) = (Member::connect(&venue, "A1"), venue.matcher.opened.journal.written());
    stranger.send(&venue, &stranger.session.logon("wrong"));
    stranger.send(&venue, &quote(1));
    venue.wait(490);
    assert_eq!(stranger.hear(&mut venue), []);
    venue.wait(70);
    one(&stranger.hear(&mut venue), "35=5|58=not authorised");
    assert_eq!(venue.matcher.opened.journal.written(), records);
}

#[test]
fn a_second_connection_of_a_live_login_is_refused_and_the_first_goes_on() {
    let mut venue = Venue::new();
    let mut first = Member::log_on(&mut venue, "A1");
    assert_eq!(refusal(&mut venue, "A1", "|141=Y|553=A1|554=s3cret"), None);
    assert!(venue.log().contains("logged on already") && first.is_served(&mut venue));
}

#[test]
fn a_connection_that_sends_no_logon_is_closed_at_the_deadline() {
    let mut venue = Venue::with(|machine| machine.settings.login_deadline_ms = 1_000);
    let mute = Member::connect(&venue, "A1");
    venue.wait(990);
    assert!(!mute.socket.is_at_end());
    venue.wait(70);
    assert!(mute.socket.is_at_end() && venue.log().contains("no login within 1000 ms"));
}

#[test]
fn a_lost_connection_takes_its_quotes_unless_the_login_keeps_them() {
    for (cancel, left) in [(true, 0), (false, 1)] {
        let mut venue = Venue::with(|machine| machine.logins[0].cancel_on_disconnect = cancel);
        let mut maker = Member::log_on(&mut venue, "A1");
        one(&maker.ask(&mut venue, &quote(1)), "35=AI|117=Q1|297=0");
        maker.socket.reset();
        venue.settle();
        assert_eq!(venue.matcher.segment.status().quotes, left);
    }
}

#[test]
fn a_new_password_spares_the_connection_and_binds_the_next() {
    let mut venue = Venue::new();
    let (mut member, mut terms) = (Member::log_on(&mut venue, "A1"), login("A1"));
    terms.password_hash = cheap_hash("fresh");
    venue.control.set_login(terms).unwrap();
    assert!(member.is_served(&mut venue));
    one(&member.ask(&mut venue, "35=5"), "35=5");
    assert!(refusal(&mut venue, "A1", &format!("|553=A1|554={PASSWORD}")).is_some());
    member.redial(&venue);
    one(&member.ask(&mut venue, &member.session.logon("fresh")), "35=A|34=4");
}

#[test]
fn a_revoked_login_is_logged_out_and_the_others_keep_their_sessions() {
    let mut venue = Venue::new();
    let [mut first, mut last] = ["A1", "B1"].map(|user| Member::log_on(&mut venue, user));
    venue.control.revoke("A1".parse().unwrap()).unwrap();
    one(&first.hear(&mut venue), "35=5|58=the login was revoked");
    assert!(first.socket.is_at_end() && last.is_served(&mut venue));
    assert!(refusal(&mut venue, "A1", "|553=A1|554=s3cret").is_some());
    assert_eq!(venue.users(), ["B1"]);
}

#[test]
fn a_name_that_passes_to_another_firm_brings_none_of_its_messages_along() {
    for while_running in [true, false] {
        let mut venue = Venue::new();
        let [mut maker, mut taker, mut copy] =
            ["A1", "B1", "AD"].map(|user| Member::log_on(&mut venue, user));
        maker.ask(&mut venue, &quote(1));
        taker.ask(&mut venue, &buy(1));
        one(&copy.hear(&mut venue), "150=F");
        venue.machine.logins[2].participant = "C".parse().unwrap();
        if while_running {
            venue.control.set_login(venue.machine.logins[2].clone()).unwrap();
        } else {
            venue = venue.kill().start();
        }
        let mut heir = Member::log_on(&mut venue, "AD");
        heir.session.next_in = 1;
        heir.ask(&mut venue, "35=2|7=1|16=0");
        assert!(heir.is_served(&mut venue) && heir.fills().is_empty());
    }
}
