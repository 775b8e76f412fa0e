//! SoupBinTCP and MoldUDP64, and the clients behind them.

use cedola_protocol::client::{Place, Session, Subscription};
use cedola_protocol::mold::{self, Packer};
use cedola_protocol::record::{Frames, Messages};
use cedola_protocol::soup::{LoginRequest, Packet};

/// Each packet encodes to one that reads the same, and a client takes the same bytes calmly.
pub(crate) fn soup(input: &[u8]) {
    let mut rest = input;
    while let Ok(Some((packet, len))) = Packet::decode(rest) {
        let mut again = Vec::new();
        packet.encode(&mut again);
        assert_eq!(Packet::decode(&again), Ok(Some((packet, len))));
        rest = &rest[len..];
    }
    let mut session = Session::new("MM1", "secret", Place::STREAM_START, 0).expect("they fit their fields");
    session.begin(0);
    if session.receive(input, 0).is_ok() {
        while let Ok(Some(_)) = session.next_event() {}
    }
}

pub(crate) fn soup_seeds() -> Vec<Vec<u8>> {
    let (mut from_member, mut from_venue, events) = (Vec::new(), Vec::new(), crate::market::events());
    Packet::LoginRequest(LoginRequest::new("MM1", "secret", "1", 1).expect("they fit"))
        .encode(&mut from_member);
    Packet::LoginAccepted { session: "0000000001", sequence: 1 }.encode(&mut from_venue);
    events.iter().for_each(|event| Packet::SequencedData(event).encode(&mut from_venue));
    Packet::EndOfSession.encode(&mut from_venue);
    vec![from_member, from_venue]
}

/// The input is datagrams, each behind its length.
pub(crate) fn mold(input: &[u8]) {
    let mut subscription = Subscription::new();
    for (now_ms, datagram) in (0..).zip(Messages::new(input)) {
        subscription.receive(datagram, now_ms * 1_000_000, |_, _| {});
        if let Some(request) = subscription.next_request(now_ms * 1_000_000) {
            mold::Header::decode(request).expect("a subscriber's request is sound");
        }
    }
}

pub(crate) fn mold_seeds() -> Vec<Vec<u8>> {
    let (mut datagrams, mut packer, events) =
        (Frames::default(), Packer::with_capacity(mold::PACKET_LEN), crate::market::events());
    packer.start_page(mold::Summary { stream: 1, next_seq: 4, entries: 3 }, 1, mold::PACKET_LEN);
    (1..4).zip(events.iter()).for_each(|(seq, event)| assert!(packer.push_entry(seq, event)));
    datagrams.push_encoded(packer.as_bytes());
    for (seq, event) in (1..).zip(events.iter()) {
        packer.start(mold::Session::Stream(1), seq, mold::PACKET_LEN);
        assert!(packer.push(event));
        datagrams.push_encoded(packer.as_bytes());
    }
    vec![datagrams.as_bytes().into()]
}
