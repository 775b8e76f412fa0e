//! The same over loopback.

use std::net::{Ipv4Addr, SocketAddr, SocketAddrV4, UdpSocket};
use std::time::{Duration, Instant};

use cedola_gateway::feed::{Feed, Settings};
use cedola_protocol::client::{Subscriber, Subscription};

use crate::fixture::*;

const PATIENCE: Duration = Duration::from_secs(120);

fn free_ports() -> Settings {
    let mut settings = Settings::default();
    settings.destination.set_port(0);
    settings.requests.set_port(0);
    settings
}

fn join(feed: &Feed) -> Subscriber {
    Subscriber::join(feed.destination(), feed.requests(), Ipv4Addr::LOCALHOST).unwrap()
}

fn run_until(
    feed: &mut Feed,
    subscriber: &mut Subscriber,
    start: Instant,
    done: impl Fn(&Subscription) -> bool,
) {
    while !done(subscriber.subscription()) {
        assert!(start.elapsed() < PATIENCE, "{:?}", subscriber.subscription().counters());
        while feed.poll(start.elapsed().as_nanos() as u64).unwrap() {}
        subscriber.receive(Duration::from_millis(1), |_, _| {}).unwrap();
    }
}

#[test]
fn an_early_and_a_late_subscriber_follow_a_multicast_feed_to_its_end() {
    let (mut segment, start) = (Segment::new(500, 1), Instant::now());
    let mut feed = Feed::open(&free_ports(), &segment.opened.journal, 1).unwrap();
    let mut early = join(&feed);
    segment.start(1);
    segment.trade(3_000);
    let end = segment.messages.len() as u64 + 1;
    run_until(&mut feed, &mut early, start, |it| it.next_seq() == end);
    let mut late = join(&feed);
    run_until(&mut feed, &mut late, start, Subscription::is_current);

    segment.trade(10);
    feed.stop(start.elapsed().as_nanos() as u64).unwrap();
    for subscriber in [&mut early, &mut late] {
        run_until(&mut feed, subscriber, start, |it| it.has_ended() && it.is_current());
        assert!(*subscriber.market() == segment.market);
    }
    assert_eq!(feed.counters().send_failures, 0);
}

#[test]
fn a_unicast_destination_works() {
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    socket.set_read_timeout(Some(PATIENCE)).unwrap();
    let mut settings = free_ports();
    settings.destination.set_ip(Ipv4Addr::LOCALHOST);
    settings.destination.set_port(socket.local_addr().unwrap().port());
    let mut segment = Segment::new(1, 1);
    segment.start(1);
    assert!(Feed::open(&settings, &segment.opened.journal, 1).unwrap().poll(0).unwrap());

    let mut datagram = [0; 2_000];
    let len = socket.recv(&mut datagram).unwrap();
    assert_eq!(messages(&datagram[..len]), segment.messages);
}

#[test]
fn a_bad_setting_is_named() {
    let segment = Segment::new(1, 1);
    let refusal = |change: &dyn Fn(&mut Settings)| {
        let mut settings = free_ports();
        change(&mut settings);
        Feed::open(&settings, &segment.opened.journal, 1).unwrap_err().to_string()
    };
    assert_eq!(refusal(&|it| it.packet_bytes = 9), "the feed's `packet_bytes` is 9, not from 512 to 8972");
    assert!(refusal(&|it| it.requests_per_second = 0).contains("`requests_per_second` is 0"));
    assert!(
        refusal(&|it| it.destination = SocketAddrV4::new(Ipv4Addr::LOCALHOST, 0)).contains("`destination`")
    );

    let taken = UdpSocket::bind("127.0.0.1:0").unwrap();
    let SocketAddr::V4(address) = taken.local_addr().unwrap() else { unreachable!() };
    assert!(
        refusal(&|it| it.requests = address).starts_with(&format!("the feed cannot listen on {address}: "))
    );
}
