//! Connections from the kernel's TCP.

use std::io::{ErrorKind, Read, Write};
use std::net::{SocketAddr, SocketAddrV4, TcpStream};
use std::time::Duration;

use cedola_bypass::{Mode, Settings};
use cedola_gateway::transport::{Activity, Transport};
use cedola_link::Link;
use socket2::{Domain, SockRef, Socket, Type};

use crate::heap;
use crate::rig::*;

#[test]
fn two_hundred_members_on_four_queues_each_get_their_own_bytes_in_every_mode() {
    let Some(link) = link(4) else { return };
    for (mode, busy_poll) in [(Mode::Copy, false), (Mode::Copy, true), (Mode::Generic, false)] {
        let mut rig = Rig::new(&link, &settings(|it| (it.mode, it.busy_poll) = (mode, Some(busy_poll))));
        let got = &rig.bypass.attachment;
        assert_eq!((got.mode, got.queues, got.busy_poll), (mode, 4, busy_poll));
        rig.serve(&link.members, |address| {
            let members: Vec<_> =
                (0..200).map(|seed| (connect(address), noise(seed, 1 + 7 * seed as usize))).collect();
            for _ in 0..3 {
                members.iter().for_each(|(stream, bytes)| (&*stream).write_all(bytes).unwrap());
                members.iter().for_each(|(stream, bytes)| expect(stream, bytes));
            }
        });
        rig.serve_until(|rig| rig.endings.len() == 200);
        assert_eq!(rig.endings, [Ok(()); 200]);
    }
}

#[test]
fn requests_are_reported_in_order_of_arrival_whatever_their_queues() {
    let Some(link) = link(4) else { return };
    let mut rig = Rig::new(&link, &Settings::default());
    let mut members = Vec::new();
    for number in 0..16 {
        members.push((number, rig.serve(&link.members, connect)));
        rig.serve(&link.members, |_| round_trip(&members[number].1, b"?"));
    }
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..50 {
        rng.shuffle(&mut members);
        // On a veth, a packet is in its ring when the write returns.
        members.iter().for_each(|(_, stream)| (&*stream).write_all(b"!").unwrap());
        let mut order = Vec::new();
        while order.len() < members.len() {
            let seen = rig.turn().iter();
            order.extend(
                seen.filter_map(|it| if let Activity::Readable(it) = it { Some(it.0) } else { None }),
            );
        }
        assert_eq!(order, members.iter().map(|(number, _)| *number).collect::<Vec<_>>());
        rig.serve(&link.members, |_| members.iter().for_each(|(_, stream)| expect(stream, b"!")));
    }
}

#[test]
fn a_member_that_stops_reading_is_pushed_back_holds_up_nobody_and_loses_nothing() {
    let Some(link) = link(1) else { return };
    let mut rig = Rig::new(&link, &Settings::default());
    let (slow, bytes) = (rig.serve(&link.members, connect), noise(2, 2 << 20));
    SockRef::from(&slow).set_send_buffer_size(32 << 10).unwrap();
    let taken = rig.serve(&link.members, |address| {
        let (other, mut taken) = (connect(address), 0);
        slow.set_write_timeout(Some(Duration::from_millis(10))).unwrap();
        // The other member's round trips show that the venue has had its turns.
        let mut refusals = 0;
        while refusals < 10 {
            match (&slow).write(&bytes[taken..]) {
                Ok(len) => (taken, refusals) = (taken + len, 0),
                Err(error) if error.kind() == ErrorKind::WouldBlock => refusals += 1,
                Err(error) => panic!("{error}"),
            }
            assert!(taken < bytes.len(), "nothing pushes back");
            round_trip(&other, b"unaffected");
        }
        taken
    });
    assert!(rig.blocked > 0);
    rig.serve(&link.members, |_| {
        expect(&slow, &bytes[..taken]);
        stream_through(&patient(slow), &bytes[taken..]);
    });
}

#[test]
fn streams_are_whole_behind_a_router_that_loses_packets_both_ways() {
    let Some(link) = link(2) else { return };
    let remote = link.add_remote_host().unwrap();
    link.lose_forwarded_packets(13).unwrap();
    let mut rig = Rig::new(&link, &settings(|it| it.retransmit_ms = 10));
    rig.serve(&remote, |address| {
        std::thread::scope(|scope| {
            for seed in 0..4 {
                scope.spawn(move || {
                    let stream = connect(address);
                    (1..10).for_each(|len| round_trip(&stream, &noise(seed, 100 * len)));
                    stream_through(&stream, &noise(seed, 200_000));
                });
            }
        });
    });
    assert!(link.lost_packets().unwrap().iter().all(|&lost| lost > 5));
}

#[test]
fn too_few_frames_slow_streams_and_do_not_break_them() {
    let Some(link) = link(1) else { return };
    let mut rig = Rig::new(&link, &settings(|it| it.frames = 64));
    rig.serve(&link.members, |address| {
        let members = [3, 4, 5].map(|seed| (connect(address), noise(seed, 200_000)));
        std::thread::scope(|scope| {
            members.iter().for_each(|(stream, bytes)| drop(scope.spawn(|| stream_through(stream, bytes))));
        });
    });
}

#[test]
fn a_member_comes_back_from_the_same_port_after_each_reset() {
    let Some(link) = link(2) else { return };
    let mut rig = Rig::new(&link, &Settings::default());
    rig.serve(&link.members, |address| {
        // More times than there are places, so none may leak.
        for number in 0..2_000_u32 {
            let socket = Socket::new(Domain::IPV4, Type::STREAM, None).unwrap();
            socket.set_reuse_address(true).unwrap();
            socket.bind(&SocketAddr::from((Link::MEMBERS_ADDRESS, 20_000)).into()).unwrap();
            socket.set_linger(Some(Duration::ZERO)).unwrap();
            socket.connect_timeout(&address.into(), PATIENCE).unwrap();
            let stream = patient(socket.into());
            round_trip(&stream, &number.to_be_bytes());
            // Another test's child process may hold the descriptor for a moment, so closing it is not enough.
            rustix::net::connect_unspec(&stream).unwrap();
        }
    });
    rig.serve_until(|rig| rig.endings.len() == 2_000);
    assert!(rig.endings.iter().all(|&ending| ending == Err(ErrorKind::ConnectionReset)));
}

#[test]
fn a_connection_outlives_a_change_of_its_neighbour_and_a_card_that_goes_down() {
    let Some(link) = link(1) else { return };
    let mut rig = Rig::new(&link, &Settings::default());
    rig.serve(&link.members, |address| {
        let stream = connect(address);
        round_trip(&stream, b"before");
        link.members
            .execute(&format!("ip link set {} address 02:00:00:00:00:99", Link::MEMBERS_INTERFACE))
            .unwrap();
        round_trip(&stream, b"after");
        for state in ["down", "up"] {
            link.venue.execute(&format!("ip link set {} {state}", Link::VENUE_INTERFACE)).unwrap();
        }
        round_trip(&stream, b"again");
    });
}

#[test]
fn round_trips_allocate_nothing_and_idle_connections_set_no_timer() {
    let Some(link) = link(2) else { return };
    let mut rig = Rig::new(&link, &Settings::default());
    let members: Vec<_> = rig.serve(&link.members, |address| {
        (0..20).map(|_| connect(address)).inspect(|stream| round_trip(stream, b"warm")).collect()
    });
    let (mut stream, before) = (&members[7], heap::CALLS.get());
    stream.set_nonblocking(true).unwrap();
    for _ in 0..5_000 {
        stream.write_all(&[7; 100]).unwrap();
        let mut left = 100;
        rig.serve_until(|_| {
            left -= stream.read(&mut [0; 100]).unwrap_or(0);
            left == 0
        });
    }
    assert_eq!(heap::CALLS.get(), before);
    rig.serve_until(|rig| rig.bypass.port.prepare_to_sleep() == u64::MAX);
}

#[test]
fn a_port_that_has_been_spinning_is_woken_once_it_sleeps_again() {
    let Some(link) = link(2) else { return };
    let mut rig = Rig::new(&link, &Settings::default());
    let mut stream = &rig.serve(&link.members, connect);
    for _ in 0..3 {
        for _ in 0..3 {
            rig.skip_ns += 10_000_000;
            rig.turn();
        }
        rig.serve_until(|rig| rig.bypass.port.prepare_to_sleep() == u64::MAX);
        stream.write_all(b"!").unwrap();
        assert!(is_readable(&rig.bypass.port.wake_fd().unwrap(), PATIENCE));
        rig.serve(&link.members, |_| expect(stream, b"!"));
    }
}

#[test]
fn a_dropped_port_resets_its_members_and_a_new_one_resets_strangers() {
    let Some(link) = link(1) else { return };
    let mut rig = Rig::new(&link, &Settings::default());
    let opened = |address| Some(connect(address)).inspect(|stream| round_trip(stream, b"up")).unwrap();
    let (address, [told, stranger]): (SocketAddrV4, [TcpStream; 2]) =
        rig.serve(&link.members, |address| (address, [opened(address), opened(address)]));
    let port = stranger.local_addr().unwrap().port();
    let deaf = format!(
        "nft table ip deaf {{ chain deaf {{ type filter hook input priority 0 ; tcp dport {port} drop ; }} ; }}"
    );
    link.members.execute(&deaf).unwrap();
    drop(rig);
    assert_eq!((&told).read(&mut [0]).unwrap_err().kind(), ErrorKind::ConnectionReset);

    link.members.execute("nft delete table ip deaf").unwrap();
    let mut rig = Rig::with(
        link.venue.run(|| cedola_bypass::Bypass::open(&Settings::default(), address, &[], 1)).unwrap(),
    );
    rig.serve(&link.members, |_| {
        (&stranger).write_all(b"anyone?").unwrap();
        assert_eq!((&stranger).read(&mut [0]).unwrap_err().kind(), ErrorKind::ConnectionReset);
    });
}
