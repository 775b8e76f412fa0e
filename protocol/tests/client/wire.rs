//! What a scripted venue says, and how it reads what it is told.

use cedola_protocol::Message;
use cedola_protocol::commands::{Cancel, Command};
use cedola_protocol::events::{Accepted, Event, Fill, Pong};
use cedola_protocol::soup::{self, Packet};

pub(crate) fn packet(packet: Packet<'_>) -> Vec<u8> {
    let mut bytes = Vec::new();
    packet.encode(&mut bytes);
    bytes
}

pub(crate) fn login_accepted(stream: u64, sequence: u64) -> Vec<u8> {
    packet(Packet::LoginAccepted { session: &soup::session_name(stream), sequence })
}

pub(crate) fn event<'a>(event: impl Message<'a>) -> Vec<u8> {
    packet(Packet::SequencedData(&event.to_bytes()))
}

pub(crate) fn fills(trades: impl IntoIterator<Item = u64>) -> Vec<u8> {
    trades.into_iter().flat_map(|trade| event(Fill { trade, ..Default::default() })).collect()
}

pub(crate) fn accepted(request: u64) -> Vec<u8> {
    event(Accepted { request, ..Default::default() })
}

/// The answer to the packet of a ping.
pub(crate) fn pong(ping: &[u8], last_request: u64) -> Vec<u8> {
    let Ok(Command::Ping(ping)) = Command::decode(&ping[soup::HEADER_LEN..]) else {
        panic!("not a ping: {ping:?}")
    };
    event(Pong { token: ping.token, last_request, ..Default::default() })
}

/// The stream and the sequence number that the packet of a login asks for.
pub(crate) fn asked(login: &[u8]) -> (u64, u64) {
    let Ok(Some((Packet::LoginRequest(login), _))) = Packet::decode(login) else {
        panic!("not a login: {login:?}")
    };
    (soup::stream_number(login.session).unwrap_or(0), login.sequence)
}

pub(crate) fn cancel(id: u64) -> Cancel {
    Cancel { id, ..Default::default() }
}

pub(crate) fn trade_of(event: &Event<'_>) -> Option<u64> {
    if let Event::Fill(fill) = event { Some(fill.trade) } else { None }
}
