//! Bad bytes end their own connection with a reason, and touch no one else.

use cedola_protocol::Message;
use cedola_protocol::commands::{Disconnect, Kill};
use cedola_protocol::events::Accepted;
use cedola_protocol::soup::{LoginRequest, Packet};
use fastrand::Rng;

use crate::fixture::*;

#[test]
fn each_bad_frame_is_named() {
    let good = quote(2, 2).to_bytes();
    let request = |bytes: &[u8]| wire(Packet::UnsequencedData(bytes));
    let with = |at: usize, byte: u8| request(&[&good[..at], &[byte], &good[at + 1..]].concat());
    let login = wire(Packet::LoginRequest(LoginRequest::new("A1", PASSWORD, "", 0).unwrap()));
    for (bytes, reason) in [
        (vec![0, 0], "bad packet: a packet has length 0"),
        (vec![0xff, 0xff], "bad packet: a packet has length 65535, above the limit of 32767"),
        (b"GET / HTTP/1.1".to_vec(), "bad packet: unknown packet type `T`"),
        (login, "a packet of type `L` is out of place"),
        (wire(Packet::SequencedData(&good)), "a packet of type `S` is out of place"),
        (request(b""), "bad message: the message is truncated"),
        (request(&good[..good.len() - 1]), "bad message: the message is truncated"),
        (request(&[&good[..], b"abc"].concat()), "bad message: the message is 3 bytes too long"),
        (with(2, 99), "bad message: unknown template id 99"),
        (with(6, 200), "bad message: schema version 200 is later"),
        (request(&Accepted::default().to_bytes()), "bad message: unknown template id 200"),
        (request(&Kill::default().to_bytes()), "members may not send `kill`"),
        (request(&Disconnect::default().to_bytes()), "members may not send `disconnect`"),
        (request(&good)[..20].to_vec(), "the connection was closed inside a packet"),
    ] {
        let mut venue = Venue::new();
        let (mut bad, mut other) = (venue.log_in("A1"), venue.log_in("B1"));
        bad.requote(1);
        bad.socket.send(&bytes);
        bad.socket.finish();
        other.requote(1);
        let said = bad.last_words(&mut venue);
        assert!(said.starts_with(&format!("+ {reason}")), "{said}");
        assert_eq!((other.hear(&mut venue), venue.resting_quotes()), (accepted([1]), 1));
    }
}

#[test]
fn a_request_before_the_login_is_out_of_place() {
    let mut venue = Venue::new();
    let mut member = venue.connect_from(HERE);
    member.requote(1);
    assert_eq!(member.last_words(&mut venue), "+ a packet of type `U` is out of place");
}

#[test]
fn after_a_burst_with_one_bad_message_no_old_input_touches_the_new_connection() {
    let mut venue = Venue::new();
    let mut old = venue.log_in("A1");
    old.requote(3);
    old.send(Packet::UnsequencedData(b"bad"));
    old.requote(2_000);
    venue.settle();
    let mut new = venue.ask("A1", PASSWORD, "", 0);
    old.requote(5);
    old.socket.finish();
    new.request(quote(4, 1));
    assert_eq!(new.hear(&mut venue)[1..], ["connected 3", "accepted 4"]);
    assert_eq!(venue.resting_quotes(), 1);
    assert_eq!(old.last_words(&mut venue), "+ bad message: the message is truncated");
}

#[test]
fn mangled_requests_never_disturb_a_neighbour() {
    let (mut venue, mut rng) = (Venue::new(), Rng::with_seed(1));
    let (mut bad, mut other) = (venue.log_in("A1"), venue.log_in("B1"));
    for round in 1..=300 {
        let message = if rng.bool() { quote(round, 1).to_bytes() } else { buy(round).to_bytes() };
        let mut bytes = wire(Packet::UnsequencedData(&message));
        let at = rng.usize(..bytes.len());
        bytes[at] = rng.u8(..);
        bad.socket.send(&bytes);
        other.request(cedola_protocol::commands::Ping::default());
        assert_eq!(other.hear(&mut venue), ["pong"]);
        // A mangled length leaves the venue waiting for the rest, which would swallow the later rounds.
        if bad.hear(&mut venue).is_empty() {
            bad.socket.finish();
            bad.hear(&mut venue);
        }
        if bad.socket.is_at_end() {
            bad = venue.log_in("A1");
        }
    }
    assert!(venue.gateway.status().counters.cut_offs > 10);
}
