//! The feeds' datagrams, as the kernel's UDP sees them.

use std::net::{Ipv4Addr, SocketAddr, UdpSocket};

use cedola_bypass::{Outlet, Settings};
use cedola_gateway::feed::{Link as _, Network};
use cedola_gateway::transport::Transport;
use cedola_link::Link;

use crate::heap;
use crate::rig::*;

fn subscribe(link: &Link, outlet: &Outlet) -> UdpSocket {
    let group = outlet.destination();
    let socket = link.members.run(|| UdpSocket::bind(group)).unwrap();
    socket.join_multicast_v4(group.ip(), &Link::MEMBERS_ADDRESS).unwrap();
    rustix::net::sockopt::set_socket_recv_buffer_size_force(&socket, 16 << 20).unwrap();
    socket.set_read_timeout(Some(PATIENCE)).unwrap();
    socket
}

fn next(socket: &UdpSocket) -> (Vec<u8>, SocketAddr) {
    let mut bytes = [0; 2_000];
    let (len, from) = socket.recv_from(&mut bytes).unwrap();
    (bytes[..len].to_vec(), from)
}

#[test]
fn bursts_beyond_the_rings_arrive_whole_and_in_order_before_the_port_is_drained() {
    let Some(link) = link(2) else { return };
    let mut rig = Rig::new(&link, &settings(|it| it.frames = 64));
    let mut outlets = std::mem::take(&mut rig.bypass.outlets);
    let subscribers: Vec<_> = outlets.iter().map(|outlet| subscribe(&link, outlet)).collect();
    let packet = |feed: usize, number: usize| noise((2 * number + feed) as u64, 1 + 37 * number % 1_400);
    for (feed, outlet) in outlets.iter_mut().enumerate() {
        (0..2_000).for_each(|number| outlet.publish(&packet(feed, number)));
        assert!(outlet.is_backlogged() && !rig.bypass.port.is_drained());
    }
    rig.serve_until(|rig| {
        outlets.retain_mut(|outlet| !outlet.flush());
        rig.bypass.port.is_drained()
    });
    drop(rig);
    for (feed, subscriber) in subscribers.iter().enumerate() {
        (0..2_000).for_each(|number| assert!(next(subscriber).0 == packet(feed, number), "{feed} {number}"));
    }
}

#[test]
fn a_request_from_behind_a_router_wakes_its_own_feed_which_answers_it() {
    let Some(link) = link(2) else { return };
    let remote = link.add_remote_host().unwrap();
    let mut rig = Rig::new(&link, &Settings::default());
    let mut outlets = std::mem::take(&mut rig.bypass.outlets);
    rig.serve(&remote, |_| {
        let (asker, mut buffer) = (UdpSocket::bind((Ipv4Addr::UNSPECIFIED, 0)).unwrap(), [0; 100]);
        asker.set_read_timeout(Some(PATIENCE)).unwrap();
        for outlet in [1, 0, 1] {
            let outlet = &mut outlets[outlet];
            assert!(!is_readable(outlet, Default::default()));
            asker.send_to(b"again", outlet.requests()).unwrap();
            assert!(is_readable(outlet, PATIENCE));
            let (len, SocketAddr::V4(from)) = outlet.receive(&mut buffer).unwrap() else { panic!() };
            assert!(buffer[..len] == *b"again" && outlet.receive(&mut buffer).is_err());
            let before = heap::CALLS.get();
            outlet.answer(from, b"here");
            outlet.publish(b"live");
            assert_eq!((heap::CALLS.get(), outlet.failures()), (before, 0));
            assert_eq!(next(&asker), (b"here".to_vec(), outlet.requests().into()));
        }
    });
}

#[test]
fn a_card_that_is_down_holds_up_neither_a_feed_nor_a_stop() {
    let Some(link) = link(1) else { return };
    let mut rig = Rig::new(&link, &settings(|it| it.frames = 64));
    let mut outlets = std::mem::take(&mut rig.bypass.outlets);
    link.venue.execute(&format!("ip link set {} down", Link::VENUE_INTERFACE)).unwrap();
    (0..2_000).for_each(|_| outlets[0].publish(&[0; 1_400]));
    rig.serve_until(|rig| {
        rig.skip_ns += 100_000_000;
        outlets.retain_mut(|outlet| !outlet.flush());
        rig.bypass.port.is_drained()
    });
    assert!(outlets.is_empty());
}
