//! Re-requests, and their limits.

use std::net::{Ipv4Addr, SocketAddrV4};

use cedola_gateway::feed::Publisher;
use cedola_protocol::events::Accepted;
use cedola_protocol::mold::{Header, PACKET_LEN, Packet, Session};

use crate::fixture::*;

fn traded(records: usize) -> (Segment, Publisher) {
    let mut segment = Segment::new(300, 2);
    segment.start(1);
    segment.trade(records);
    let mut publisher = publisher(&segment);
    drain(&mut publisher, 0);
    (segment, publisher)
}

#[test]
fn any_run_of_the_stream_can_be_had_again() {
    let (segment, mut publisher) = traded(15_000);
    let (mut rng, last) = (fastrand::Rng::with_seed(1), segment.messages.len() as u64);
    let edges = [(1, 1), (1, u16::MAX), (last, 1), (last, 9), (last - 1, 1), (2, 1), (2, 1), (3, 1)];
    let random = std::iter::repeat_with(|| (rng.u64(1..=last), rng.u16(1..30))).take(500);
    for (turn, (seq, count)) in (0..).zip(edges.into_iter().chain(random)) {
        let now_ns = turn * 2 * MS;
        publisher.receive(MEMBER, &request(1, seq, count), now_ns, &mut Sent::default());
        let [(to, answer)] = &drain(&mut publisher, now_ns).answers[..] else {
            panic!("one answer to {seq}")
        };

        let (got, held) = (messages(answer), &segment.messages[seq as usize - 1..]);
        let wanted = &held[..held.len().min(count.into())];
        assert_eq!((*to, Packet::decode(answer).unwrap().seqs().start), (MEMBER, seq));
        assert!(wanted.starts_with(&got) && answer.len() <= PACKET_LEN, "{count} from {seq}");
        assert!(wanted.get(got.len()).is_none_or(|next| answer.len() + 2 + next.len() > PACKET_LEN));
    }
}

#[test]
fn a_long_search_never_holds_up_live_data() {
    let (mut segment, mut publisher) = traded(0);
    let last_listing = segment.messages.len();
    (0..5_000).for_each(|_| segment.emit(&[Accepted::default().into()]));
    segment.trade(20);
    drain(&mut publisher, 0);

    let mut sent = Sent::default();
    publisher.receive(MEMBER, &request(1, last_listing as u64, 2), 0, &mut sent);
    let mut polls = 0;
    while sent.answers.is_empty() {
        segment.trade(20);
        publisher.poll(0, &mut sent).unwrap();
        let published = Packet::decode(sent.live.last().unwrap()).unwrap().seqs().end - 1;
        assert_eq!(published, segment.messages.len() as u64);
        polls += 1;
    }
    assert!(polls > 10, "the search took {polls} polls");
    assert_eq!(messages(&sent.answers[0].1), segment.messages[last_listing - 1..][..2]);
}

/// Makes 20 requests from each address in each millisecond of a second. Gives the bytes asked and answered.
fn flood(datagram: &[u8], addresses: u32) -> (usize, usize, Publisher) {
    let (_segment, mut publisher) = traded(10);
    let (mut asked, mut answered) = (0, 0);
    for now_ns in (0..1_000).map(|ms| ms * MS) {
        let mut sent = Sent::default();
        for address in (0..addresses).flat_map(|address| [address; 20]) {
            let from = SocketAddrV4::new(Ipv4Addr::from_bits(0x7f00_0100 + address), 9);
            publisher.receive(from, datagram, now_ns, &mut sent);
            asked += datagram.len();
        }
        sent.answers.extend(drain(&mut publisher, now_ns).answers);
        answered += sent.answers.iter().map(|(_, answer)| answer.len()).sum::<usize>();
    }
    (asked, answered, publisher)
}

#[test]
fn short_requests_get_few_answers() {
    // A second's allowance and a burst of a tenth.
    let (_, _, publisher) = flood(&request(1, 1, 100), 1);
    assert_eq!(publisher.counters().rerequests, 549);
    let (asked, answered, publisher) =
        flood(&Header { session: Session::Snapshot, seq: 1, count: 100 }.encode(), 20);
    assert_eq!(publisher.counters().snapshot_pages, 2_747);
    assert!(answered < asked);
}

#[test]
fn a_padded_request_gets_no_more_bytes_than_it_brought() {
    let mut datagram = Header { session: Session::Snapshot, seq: 1, count: 100 }.encode().to_vec();
    datagram.resize(600, 0);
    let (_, answered, publisher) = flood(&datagram, 1);
    assert_eq!(publisher.counters().snapshot_pages, 10_990);
    assert!(answered <= 10_990 * 600);
}

#[test]
fn one_address_cannot_use_up_the_allowance_of_another() {
    let (_segment, mut publisher) = traded(10);
    let (greedy, datagram) = (SocketAddrV4::new(Ipv4Addr::new(127, 0, 0, 2), 9), padded(request(1, 1, 1)));
    for from in [greedy; 5_000].into_iter().chain([MEMBER]) {
        publisher.receive(from, &datagram, 0, &mut Sent::default());
    }
    assert_eq!(drain(&mut publisher, 0).answers.last().unwrap().0, MEMBER);
    assert_eq!(publisher.counters().limited_requests, 4_000);
}

#[test]
fn a_request_for_nothing_gets_nothing() {
    let (segment, mut publisher) = traded(10);
    let unsent = segment.messages.len() as u64 + 1;
    let bad = [
        vec![],
        request(1, 1, 1)[..19].to_vec(),
        b"GET / HTTP/1.1\r\nHost: localhost\r\n".to_vec(),
        request(2, 1, 1),
        request(1, 0, 1),
        request(1, 1, 0),
        request(1, unsent, 1),
        request(1, u64::MAX, u16::MAX),
    ];
    let mut sent = Sent::default();
    bad.iter().for_each(|datagram| publisher.receive(MEMBER, datagram, 0, &mut sent));
    assert!(sent.answers.is_empty() && drain(&mut publisher, 0).answers.is_empty());
    assert_eq!(publisher.counters().bad_requests, bad.len() as u64);
}
