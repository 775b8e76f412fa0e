//! What goes to every subscriber.

use cedola_gateway::feed::{Publisher, Settings};
use cedola_journal::Options;
use cedola_protocol::events::{Accepted, Trade, TradePublished};
use cedola_protocol::mold::{Header, PACKET_LEN, Packet, Session};

use crate::fixture::*;

#[test]
fn public_events_and_no_others_are_numbered_and_packed() {
    let mut segment = Segment::new(50, 1);
    segment.start(7);
    segment.trade(2_000);
    let sent = drain(&mut publisher(&segment), 0).live;

    assert_eq!(&sent[0][..18], b"0000000007\0\0\0\0\0\0\0\x01");
    let mut next_seq = 1;
    for datagram in &sent {
        let packet = Packet::decode(datagram).unwrap();
        assert_eq!((packet.session(), packet.seqs().start), (Session::Stream(7), next_seq));
        assert!(datagram.len() <= PACKET_LEN);
        next_seq = packet.seqs().end;
    }
    assert!(sent.iter().flat_map(|datagram| messages(datagram)).eq(segment.messages));
    assert!(sent.concat().len() / sent.len() > PACKET_LEN * 4 / 5, "a backlog fills its packets");
}

#[test]
fn a_feed_keeps_up_with_a_matcher_that_writes_much_between_two_polls() {
    let (mut segment, mut sent) = (Segment::new(50, 1), Sent::default());
    let mut publisher = publisher(&segment);
    segment.start(1);
    for _ in 0..12 {
        segment.trade(1_000);
        publisher.poll(0, &mut sent).unwrap();
    }
    assert!(segment.messages.concat().len() > 12 * (48 << 10), "more than a poll reads at first");
    assert_eq!(publisher.counters().messages, segment.messages.len() as u64);
}

#[test]
fn a_trade_waits_for_the_disk() {
    let mut segment = Segment::with(Options::default().with_file_bytes(1 << 20), 1, 1);
    let mut publisher = publisher(&segment);
    segment.start(1);
    drain(&mut publisher, 0);
    segment.emit(&[Trade::default().into(), TradePublished::default().into()]);
    assert!(drain(&mut publisher, 0).live.is_empty());
    segment.opened.flusher.poll().unwrap();
    assert_eq!(drain(&mut publisher, 0).live.len(), 1);
}

#[test]
fn heartbeats_follow_data_closely_then_slow_to_one_a_second() {
    let mut segment = Segment::new(1, 1);
    let mut publisher = publisher(&segment);
    assert!(drain(&mut publisher, 0).live.is_empty(), "there is no stream to name yet");
    segment.start(1);
    drain(&mut publisher, 0);

    let mut now_ns = 0;
    for wait_ms in [10, 20, 40, 80, 160, 320, 640, 1_000, 1_000] {
        now_ns += wait_ms * MS;
        assert_eq!(publisher.next_due_ns(), now_ns);
        segment.emit(&[Accepted::default().into()]);
        assert!(drain(&mut publisher, now_ns - 1).live.is_empty());
        assert_eq!(drain(&mut publisher, now_ns).live, [Header::heartbeat(1, 4).encode()]);
    }
}

#[test]
fn a_stop_sends_the_rest_and_then_end_of_session() {
    let mut segment = Segment::new(5, 1);
    let (mut publisher, mut sent) = (publisher(&segment), Sent::default());
    segment.start(1);
    segment.trade(1_000);
    publisher.stop(0, &mut sent).unwrap();

    let end = Header::end_of_session(1, segment.messages.len() as u64 + 1).encode();
    assert_eq!((&sent.live.last().unwrap()[..], &end[18..]), (&end[..], &[0xff; 2][..]));
    assert!(sent.live.iter().flat_map(|datagram| messages(datagram)).eq(segment.messages.clone()));
    segment.trade(10);
    assert_eq!(drain(&mut publisher, 1_000 * MS).live, [end]);
}

#[test]
fn an_earlier_stream_is_not_sent() {
    let mut segment = Segment::new(5, 1);
    segment.start(1);
    let first_record = segment.opened.writer.next_seq();
    segment.trade(100);
    segment.start(2);
    let mut publisher = Publisher::new(&Settings::default(), &segment.opened.journal, first_record).unwrap();
    assert!(
        drain(&mut publisher, 0).live.iter().flat_map(|datagram| messages(datagram)).eq(segment.messages)
    );
}

#[test]
fn a_record_that_is_not_an_entry_is_named() {
    let mut segment = Segment::new(1, 1);
    segment.opened.writer.append(0, &[b"?"], false).unwrap();
    let error = publisher(&segment).poll(0, &mut Sent::default()).unwrap_err();
    assert_eq!(error.to_string(), "the feed cannot decode journal record 1: the message is truncated");
}
