//! The socket layer, over loopback.

use std::io::{Read, Write};
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use cedola_protocol::client::{Client, Error, Place};
use cedola_protocol::commands::request_number;
use cedola_protocol::soup::{self, Packet};
use socket2::SockRef;

use crate::wire::*;

const PATIENCE: Duration = Duration::from_secs(120);

/// The venue's end of a connection.
struct Peer(TcpStream);

impl Peer {
    /// Expects a login at this place, accepts it, and returns the ping too.
    fn accept(listener: &TcpListener, stream: u64, seq: u64) -> (Self, Vec<u8>) {
        let mut peer = Self(listener.accept().unwrap().0);
        assert_eq!(asked(&peer.read()), (stream, seq));
        peer.write(&login_accepted(stream.max(1), seq.max(1)));
        let ping = peer.read();
        (peer, ping)
    }

    fn ready(listener: &TcpListener) -> Self {
        let (mut peer, ping) = Self::accept(listener, 0, 0);
        peer.write(&pong(&ping, 0));
        peer
    }

    fn read_any(&mut self) -> Vec<u8> {
        let mut bytes = vec![0; 2];
        self.0.read_exact(&mut bytes).unwrap();
        bytes.resize(2 + usize::from(u16::from_be_bytes([bytes[0], bytes[1]])), 0);
        self.0.read_exact(&mut bytes[2..]).unwrap();
        bytes
    }

    fn read(&mut self) -> Vec<u8> {
        std::iter::repeat_with(|| self.read_any())
            .find(|bytes| *bytes != packet(Packet::ClientHeartbeat))
            .unwrap()
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0.write_all(bytes).unwrap();
    }

    /// Ends the connection so that the client gets all that was written.
    fn finish(mut self, bytes: &[u8]) {
        self.write(bytes);
        self.0.shutdown(Shutdown::Write).unwrap();
        let _ = self.0.read_to_end(&mut Vec::new());
    }
}

fn venue(script: impl FnOnce(&TcpListener) + Send + 'static) -> (SocketAddr, JoinHandle<()>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    (listener.local_addr().unwrap(), thread::spawn(move || script(&listener)))
}

#[test]
fn a_flush_reads_while_both_socket_buffers_are_full() {
    const REQUESTS: u64 = 50_000;
    let (address, venue) = venue(|listener| {
        let mut peer = Peer::ready(listener);
        SockRef::from(&peer.0).set_send_buffer_size(64 << 10).unwrap();
        for number in 1..=REQUESTS {
            assert_eq!(request_number(&peer.read()[soup::HEADER_LEN..]), Ok(number));
            peer.write(&[accepted(number), fills([number])].concat());
        }
        assert_eq!(peer.read(), packet(Packet::LogoutRequest));
    });
    let mut client = Client::connect(address, "MM1", "secret").unwrap();
    let socket = SockRef::from(client.socket().unwrap());
    socket.set_send_buffer_size(64 << 10).and(socket.set_recv_buffer_size(128 << 10)).unwrap();
    (1..=REQUESTS).for_each(|id| assert_eq!(client.queue(cancel(id)).unwrap(), id));
    client.flush().unwrap();

    let events = (0..2 * REQUESTS).map(|_| trade_of(&client.receive(PATIENCE).unwrap().unwrap()));
    assert!(events.flatten().eq(1..=REQUESTS));
    assert_eq!(client.unanswered().count(), 0);
    assert_eq!(client.logout().unwrap(), Place { stream: 1, seq: 2 + 2 * REQUESTS });
    venue.join().unwrap();
}

#[test]
fn the_last_events_come_before_the_reason_for_a_cut_and_reconnecting_gets_the_rest() {
    let (address, venue) = venue(|listener| {
        Peer::ready(listener).finish(&[fills(2..=4), packet(Packet::Debug(b"too slow"))].concat());
        Peer::accept(listener, 1, 5).0.finish(&[&fills(5..=6), &fills([7])[..9]].concat());
        Peer::accept(listener, 1, 7).0.finish(&[fills([7]), packet(Packet::EndOfSession)].concat());
        Peer::accept(listener, 1, 8).0.finish(&packet(Packet::EndOfSession));
        let (peer, ping) = Peer::accept(listener, 2, 1);
        peer.finish(&[fills(8..=9), pong(&ping, 0), fills([10])].concat());
    });
    let mut client = Client::connect(address, "MM1", "secret").unwrap();
    let mut trades = Vec::new();
    let error = loop {
        match client.receive(PATIENCE) {
            Ok(event) => trades.extend(trade_of(&event.unwrap())),
            Err(error) => break error,
        }
    };
    assert_eq!(error.to_string(), "the connection to the venue has ended: too slow");
    assert!(client.send(cancel(1)).unwrap_err().is_link_down());

    client.reconnect(PATIENCE, |event| trades.extend(trade_of(event))).unwrap();
    trades.extend(trade_of(&client.receive(PATIENCE).unwrap().unwrap()));
    assert!(trades.into_iter().eq(2..=10));
    drop(client);
    venue.join().unwrap();
}

#[test]
fn a_waiting_client_sends_heartbeats() {
    let (address, venue) = venue(|listener| {
        let mut peer = Peer::ready(listener);
        peer.read();
        assert_eq!(peer.read_any(), packet(Packet::ClientHeartbeat));
        peer.finish(&fills([1]));
    });
    let mut client = Client::connect(address, "MM1", "secret").unwrap();
    assert!(client.try_receive().unwrap().is_none());
    assert!(client.receive(Duration::from_millis(1)).unwrap().is_none());
    client.send(cancel(1)).unwrap();
    assert!(client.receive(PATIENCE).unwrap().is_some());
    drop(client);
    venue.join().unwrap();
}

#[test]
fn a_venue_that_is_not_there_is_named() {
    // Bound but not listening, so that nothing else can take the port.
    let socket = socket2::Socket::new(socket2::Domain::IPV4, socket2::Type::STREAM, None).unwrap();
    socket.bind(&SocketAddr::from(([127, 0, 0, 1], 0)).into()).unwrap();
    let address = socket.local_addr().unwrap().as_socket().unwrap();
    let error = Client::connect(address, "MM1", "secret").unwrap_err();
    assert!(
        matches!(error, Error::Connect(_)) && error.to_string().contains(&address.to_string()),
        "{error}"
    );
}
