//! Once warm, a message costs neither end an allocation.

use std::net::SocketAddrV4;

use cedola_gateway::feed::Link;
use cedola_journal::{Durability, Options};
use cedola_protocol::client::Subscription;
use cedola_protocol::mold::{Header, Session};

use crate::fixture::*;
use crate::heap::CALLS;

struct Direct(Subscription);

impl Link for Direct {
    fn publish(&mut self, packet: &[u8]) {
        self.0.receive(packet, 0, |_, _| {});
    }

    fn answer(&mut self, _: SocketAddrV4, packet: &[u8]) {
        self.publish(packet);
    }
}

#[test]
fn publishing_answering_and_subscribing_leave_the_heap_alone() {
    let mut segment = Segment::with(Options::default().with_durability(Durability::Process), 5, 1);
    let (mut publisher, mut link) = (publisher(&segment), Direct(Subscription::new()));
    let requests =
        [request(1, 100, 9), Header { session: Session::Snapshot, seq: 1, count: 9 }.encode().into()];
    segment.start(1);
    for is_warm in [false, true] {
        segment.trade(2_000);
        let before = CALLS.get();
        requests.iter().for_each(|request| publisher.receive(MEMBER, request, 0, &mut link));
        while publisher.poll(0, &mut link).unwrap() {}
        assert_eq!(CALLS.get() == before, is_warm);
    }
    assert!(*link.0.market() == segment.market && publisher.counters().rerequests == 1);
}
