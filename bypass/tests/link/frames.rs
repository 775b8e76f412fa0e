//! Frames made by hand: which of them the program takes, and what the port makes of bad ones.

use std::io::{Read, Write};
use std::net::{Ipv4Addr, SocketAddrV4, TcpListener, UdpSocket};
use std::os::fd::AsRawFd;

use cedola_bypass::Settings;
use cedola_gateway::feed::Network;
use cedola_gateway::transport::{Activity, Transport};
use cedola_link::{Link, Namespace};
use socket2::{Domain, Socket, Type};

use crate::rig::*;

/// No host on the link has this address, so no kernel answers for it.
const NOBODY: Ipv4Addr = Ipv4Addr::new(198, 18, 0, 9);
const TCP: u8 = 6;
const UDP: u8 = 17;
const SYN: u8 = 0x02;
const ACK: u8 = 0x10;

/// Sends frames on an interface, and sees those that reach its kernel.
fn tap(host: &Namespace, interface: &str) -> Socket {
    host.run(|| {
        let socket = Socket::new(Domain::PACKET, Type::RAW, None).unwrap();
        let address = libc::sockaddr_ll {
            sll_family: libc::AF_PACKET as u16,
            sll_protocol: (libc::ETH_P_ALL as u16).to_be(),
            sll_ifindex: rustix::net::netdevice::name_to_index(&socket, interface).unwrap() as i32,
            sll_hatype: 0,
            sll_pkttype: 0,
            sll_halen: 0,
            sll_addr: [0; 8],
        };
        let len = size_of_val(&address) as u32;
        // SAFETY: the pointer and the length are those of `address`.
        assert_eq!(unsafe { libc::bind(socket.as_raw_fd(), (&raw const address).cast(), len) }, 0);
        socket.set_read_timeout(Some(PATIENCE)).unwrap();
        socket
    })
}

fn next_frame(mut tap: &Socket) -> Vec<u8> {
    let mut frame = vec![0; 2_000];
    let len = tap.read(&mut frame).unwrap();
    frame.truncate(len);
    frame
}

/// RFC 1071.
fn checksum(bytes: &[u8]) -> [u8; 2] {
    let words = bytes.chunks(2).map(|pair| u32::from(pair[0]) << 8 | u32::from(*pair.get(1).unwrap_or(&0)));
    (!(((words.sum::<u32>() - 1) % 0xffff + 1) as u16)).to_be_bytes()
}

/// A frame from [`NOBODY`]. `body` is what follows the two ports, with 0 for its checksum.
fn frame(protocol: u8, from: u16, to: SocketAddrV4, options: usize, body: &[u8]) -> Vec<u8> {
    let mut inner = [&from.to_be_bytes(), &to.port().to_be_bytes(), body].concat();
    let addresses = [NOBODY.octets(), to.ip().octets()].concat();
    let pseudo = [&addresses[..], &[0, protocol], &(inner.len() as u16).to_be_bytes(), &inner].concat();
    inner[if protocol == TCP { 16 } else { 6 }..][..2].copy_from_slice(&checksum(&pseudo));
    let [high, low] = ((20 + options + inner.len()) as u16).to_be_bytes();
    let fixed = [0x45 + options as u8 / 4, 0, high, low, 0, 0, 0x40, 0, 64, protocol, 0, 0];
    let mut ip = [&fixed[..], &addresses, &vec![1; options]].concat();
    let sum = checksum(&ip);
    ip[10..12].copy_from_slice(&sum);
    [&[2, 0, 0, 0, 0, 1, 2, 0, 0, 0, 0, 9, 8, 0][..], &ip, &inner].concat()
}

fn segment(seq: u32, ack: u32, flags: u8, payload: &[u8]) -> Vec<u8> {
    [&seq.to_be_bytes()[..], &ack.to_be_bytes(), &[0x50, flags, 0x40, 0, 0, 0, 0, 0], payload].concat()
}

fn changed(mut frame: Vec<u8>, at: usize, bytes: &[u8]) -> Vec<u8> {
    frame[at..][..bytes.len()].copy_from_slice(bytes);
    frame
}

/// The port that the next segment for [`NOBODY`] is sent to, its flags and its number.
fn next_segment(tap: &Socket) -> (u16, u8, u32) {
    let is_one = |frame: &Vec<u8>| frame.len() >= 54 && frame[23] == TCP && frame[30..34] == NOBODY.octets();
    let frame = std::iter::repeat_with(|| next_frame(tap)).find(is_one).unwrap();
    (
        u16::from_be_bytes([frame[36], frame[37]]),
        frame[47],
        u32::from_be_bytes(frame[38..42].try_into().unwrap()),
    )
}

#[test]
fn the_program_takes_only_whole_packets_for_its_address_and_ports() {
    let Some(link) = link(1) else { return };
    let bypass = open(&link, &Settings::default()).unwrap();
    let (entry, feed, other_feed) =
        (bypass.address, bypass.outlets[0].requests(), bypass.outlets[1].requests());
    let tcp = |to, options| frame(TCP, 999, to, options, &segment(1, 0, SYN, &[]));
    let udp = |to, options| frame(UDP, 999, to, options, &[0, 8, 0, 0]);
    let at = |port| SocketAddrV4::new(Link::VENUE_ADDRESS, port);
    let tagged = [&tcp(entry, 0)[..12], &[0x81, 0, 0, 7], &tcp(entry, 0)[12..]].concat();
    let taken =
        [tcp(entry, 0), tcp(entry, 4), tcp(entry, 40), udp(feed, 0), udp(feed, 12), udp(other_feed, 0)];
    let passed = [
        ("another TCP port", tcp(at(22), 0)),
        ("another TCP port behind options", tcp(at(22), 8)),
        ("another UDP port", udp(at(53), 0)),
        ("another address", tcp(SocketAddrV4::new(Ipv4Addr::new(198, 18, 0, 3), entry.port()), 0)),
        ("ICMP", changed(tcp(entry, 0), 23, &[1])),
        ("ARP", changed(tcp(entry, 0), 12, &[8, 6])),
        ("IPv6", changed(tcp(entry, 0), 12, &[0x86, 0xdd])),
        ("a VLAN tag", tagged),
        ("a first fragment", changed(tcp(entry, 0), 20, &[0x20, 0])),
        ("a later fragment", changed(udp(feed, 0), 20, &[0, 1])),
        ("too short a header", changed(tcp(entry, 0), 14, &[0x44])),
        ("a frame that ends before its ports", tcp(entry, 0)[..36].to_vec()),
    ];
    let (mut members, kernel) =
        (&tap(&link.members, Link::MEMBERS_INTERFACE), tap(&link.venue, Link::VENUE_INTERFACE));
    for (number, (what, frame)) in (1..).zip(passed) {
        // The last byte of the sender's Ethernet address says which it is.
        taken.iter().for_each(|frame| members.write_all(&changed(frame.clone(), 11, &[0])).unwrap());
        members.write_all(&changed(frame, 11, &[number])).unwrap();
        let seen =
            std::iter::repeat_with(|| next_frame(&kernel)).find(|frame| frame[6..11] == [2, 0, 0, 0, 0]);
        assert_eq!(seen.unwrap()[11], number, "{what}");
    }
}

#[test]
fn the_kernels_own_sockets_work_beside_it_even_on_the_same_port_numbers() {
    let Some(link) = link(2) else { return };
    let mut rig = Rig::new(&link, &Settings::default());
    let (listener, udp) = link.venue.run(|| {
        assert!(TcpListener::bind(rig.bypass.address).is_err(), "the port is reserved");
        (TcpListener::bind(ANY_PORT).unwrap(), UdpSocket::bind(rig.bypass.address))
    });
    rig.serve(&link.members, |address| {
        let mut stream = connect(SocketAddrV4::new(*address.ip(), listener.local_addr().unwrap().port()));
        stream.write_all(b"kernel").unwrap();
        expect(&patient(listener.accept().unwrap().0), b"kernel");
        // By a rare chance a feed has that number.
        if let Ok(udp) = &udp {
            udp.set_read_timeout(Some(PATIENCE)).unwrap();
            UdpSocket::bind((Link::MEMBERS_ADDRESS, 0)).unwrap().send_to(&[1; 4_000], address).unwrap();
            assert_eq!(udp.recv(&mut [0; 5_000]).unwrap(), 4_000);
        }
        round_trip(&connect(address), b"bypass");
    });
}

#[test]
fn a_damaged_request_is_ignored_and_one_with_ip_options_is_answered() {
    let Some(link) = link(1) else { return };
    let mut rig = Rig::new(&link, &Settings::default());
    let mut members = &tap(&link.members, Link::MEMBERS_INTERFACE);
    rig.serve(&link.members, |address| {
        let syn = |from, options| frame(TCP, from, address, options, &segment(1, 0, SYN, &[]));
        let bad = [
            changed(syn(1, 0), 41, &[2]),
            changed(syn(2, 0), 22, &[63]),
            syn(0, 0),
            syn(3, 0)[..50].to_vec(),
        ];
        bad.iter().chain([&syn(4, 8)]).for_each(|frame| members.write_all(frame).unwrap());
        let (port, flags, _) = next_segment(members);
        assert_eq!((port, flags), (4, SYN | ACK));
    });
}

#[test]
fn frames_leave_with_the_cards_present_address() {
    let Some(link) = link(1) else { return };
    let mut rig = Rig::new(&link, &Settings::default());
    let mut members = &tap(&link.members, Link::MEMBERS_INTERFACE);
    link.venue.execute(&format!("ip link set {} address 02:01:02:03:04:05", Link::VENUE_INTERFACE)).unwrap();
    assert_eq!(rig.bypass.monitor.look(0), None);
    rig.serve(&link.members, |address| {
        members.write_all(&frame(TCP, 1, address, 0, &segment(1, 0, SYN, &[]))).unwrap();
        let answer = std::iter::repeat_with(|| next_frame(members)).find(|frame| frame[12..14] == [8, 0]);
        assert_eq!(answer.unwrap()[..12], [2, 0, 0, 0, 0, 9, 2, 1, 2, 3, 4, 5]);
    });
}

#[test]
fn handshakes_that_never_end_take_bounded_room_and_time_and_keep_nobody_out() {
    let Some(link) = link(1) else { return };
    let mut rig = Rig::new(&link, &settings(|it| it.max_half_open = 4));
    let (mut members, address) = (&tap(&link.members, Link::MEMBERS_INTERFACE), rig.bypass.address);
    for from in 1..=600 {
        members.write_all(&frame(TCP, from, address, 0, &segment(1, 0, SYN, &[]))).unwrap();
        assert!(rig.turn().is_empty());
    }
    let stream =
        rig.serve(&link.members, |address| Some(connect(address)).inspect(|it| round_trip(it, b"in")));
    stream.as_ref().unwrap().write_all(b"!").unwrap();
    let number = loop {
        if let [Activity::Readable(socket), ..] = rig.turn() {
            break socket.0;
        }
    };
    assert!(number < 4, "{number}");
    rig.serve(&link.members, |_| expect(stream.as_ref().unwrap(), b"!"));
    rig.skip_ns += 5_000_000_000;
    rig.serve_until(|rig| rig.bypass.port.prepare_to_sleep() == u64::MAX);
}

#[test]
fn segments_out_of_all_order_harm_no_other_member() {
    let Some(link) = link(1) else { return };
    let mut rig = Rig::new(&link, &Settings::default());
    let mut rng = fastrand::Rng::with_seed(4);
    rig.serve(&link.members, |address| {
        let honest = connect(address);
        for from in 1..=40 {
            let members = &tap(&link.members, Link::MEMBERS_INTERFACE);
            let send = |body: &[u8]| { members }.write_all(&frame(TCP, from, address, 0, body)).unwrap();
            // Close to where the numbers wrap, signed and unsigned.
            let mut seq = [u32::MAX, i32::MAX as u32][usize::from(from % 2)] - 2_000;
            send(&segment(seq, 0, SYN, &[]));
            let ack = std::iter::repeat_with(|| next_segment(members)).find(|it| it.0 == from).unwrap().2;
            send(&segment(seq + 1, ack.wrapping_add(1), ACK, &[]));
            for _ in 0..100 {
                let mut near = |number: u32| match rng.u8(..8) {
                    0 => rng.u32(..),
                    1 => number.wrapping_add_signed(rng.i32(-70_000..70_000)),
                    2 | 3 => number.wrapping_add_signed(rng.i32(-2_000..2_000)),
                    _ => number.wrapping_add(1),
                };
                let (at, acked) = (near(seq), near(ack));
                let (flags, len) = (if rng.u8(..30) == 0 { rng.u8(..64) } else { ACK }, rng.usize(..1_400));
                send(&changed(segment(at, acked, flags, &vec![0; len]), 10, &rng.u16(..).to_be_bytes()));
                if at == seq.wrapping_add(1) && acked == ack.wrapping_add(1) {
                    seq = seq.wrapping_add(len as u32);
                }
            }
            round_trip(&honest, &from.to_be_bytes());
        }
    });
}
