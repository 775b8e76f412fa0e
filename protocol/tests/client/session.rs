//! The logic, on a virtual clock.

use cedola_protocol::client::{Error, Place, Session};
use cedola_protocol::commands::{AskDepth, AskLadder, AskPage, Command, MassQuote, Ping, Request};
use cedola_protocol::events::{Depth, Fill, Ladder, Page, Pong};
use cedola_protocol::soup::{self, Packet, RejectCode};
use cedola_protocol::{Group, Message, QuoteEntry};

use crate::wire::*;

const SECOND: u64 = 1_000_000_000;

struct Member {
    session: Session,
    trades: Vec<u64>,
}

impl Member {
    fn at(stream: u64, seq: u64) -> Self {
        Self {
            session: Session::new("MM1", "secret", Place { stream, seq }, 1_000).unwrap(),
            trades: Vec::new(),
        }
    }

    /// Logged in to stream 1, whose first event was the pong.
    fn ready(last_request: u64) -> Self {
        let mut member = Self::at(0, 0);
        let ping = member.log_in((0, 0), (1, 1));
        member.hear(&pong(&ping, last_request)).unwrap();
        member
    }

    fn said(&mut self) -> Vec<u8> {
        let bytes = self.session.output().to_vec();
        self.session.wrote(bytes.len(), 0);
        bytes
    }

    /// Bytes arrive one at a time.
    fn hear(&mut self, bytes: &[u8]) -> Result<(), Error> {
        for &byte in bytes {
            self.session.receive(&[byte], 0)?;
            while let Some(event) = self.session.next_event()? {
                self.trades.extend(trade_of(&event));
            }
        }
        Ok(())
    }

    #[track_caller]
    fn begin(&mut self, expected: (u64, u64)) {
        self.session.begin(0);
        assert_eq!(asked(&self.said()), expected);
    }

    /// Returns the ping.
    #[track_caller]
    fn log_in(&mut self, expected: (u64, u64), granted: (u64, u64)) -> Vec<u8> {
        self.begin(expected);
        self.hear(&login_accepted(granted.0, granted.1)).unwrap();
        self.said()
    }

    #[track_caller]
    fn hear_the_end(&mut self) {
        assert!(matches!(self.hear(&packet(Packet::EndOfSession)), Err(Error::StreamEnded)));
    }
}

#[test]
fn a_view_of_the_market_answers_its_request() {
    let mut member = Member::ready(0);
    let session = &mut member.session;
    let answers = [
        event(Depth { request: session.queue(AskDepth::default()).unwrap(), ..Default::default() }),
        event(Ladder { request: session.queue(AskLadder::default()).unwrap(), ..Default::default() }),
        event(Page { request: session.queue(AskPage::default()).unwrap(), ..Default::default() }),
    ];
    for (answer, left) in answers.iter().zip([2, 1, 0]) {
        member.hear(answer).unwrap();
        assert_eq!(member.session.unanswered().count(), left);
    }
}

#[test]
fn requests_are_numbered_from_this_connections_pong() {
    let mut member = Member::at(0, 1);
    let ping = member.log_in((0, 1), (3, 1));
    member.hear(&event(Pong { token: 5, last_request: 2, ..Default::default() })).unwrap();
    assert!(matches!(member.session.queue(cancel(1)), Err(Error::NotReady)));

    member.hear(&pong(&ping, 41)).unwrap();
    assert_eq!([1, 2].map(|id| member.session.queue(cancel(id)).unwrap()), [42, 43]);
    let sent = [(1, 42), (2, 43)].map(|(id, number)| cancel(id).numbered(number).to_bytes());
    assert_eq!(member.said(), sent.map(|request| packet(Packet::UnsequencedData(&request))).concat());
    assert_eq!(member.session.place(), Place { stream: 3, seq: 3 });
}

#[test]
fn missed_events_arrive_once_though_the_link_drops_again_during_recovery() {
    let recovery = fills(5..=9);
    for cut in 0..recovery.len() {
        let mut member = Member::ready(0);
        member.hear(&fills(2..=4)).unwrap();
        member.log_in((1, 5), (1, 5));
        member.hear(&recovery[..cut]).unwrap();

        let next = 5 + (5 * cut / recovery.len()) as u64;
        let ping = member.log_in((1, next), (1, next));
        member.hear(&[fills(next..=9), pong(&ping, 0)].concat()).unwrap();
        assert!(member.session.is_ready() && member.trades.iter().copied().eq(2..=9));
    }
}

#[test]
fn old_streams_are_read_to_their_ends_in_turn() {
    let mut member = Member::ready(0);
    member.hear_the_end();
    // The venue journaled one more event as it stopped.
    member.log_in((1, 2), (1, 2));
    member.hear(&fills([1])).unwrap();
    member.hear_the_end();
    member.log_in((1, 3), (1, 3));
    member.hear_the_end();
    member.log_in((2, 1), (2, 1));
    member.hear_the_end();
    let ping = member.log_in((3, 1), (3, 1));
    member.hear(&[fills([2]), pong(&ping, 0)].concat()).unwrap();
    assert!(member.session.is_ready() && member.trades == [1, 2]);
}

#[test]
fn a_venue_that_stops_during_a_login_is_asked_for_the_same_stream_again() {
    let mut member = Member::at(1, 5);
    member.log_in((1, 5), (1, 5));
    member.hear_the_end();
    member.begin((2, 1));
    let rejection = packet(Packet::LoginRejected(RejectCode::SessionNotAvailable));
    assert!(member.hear(&rejection).unwrap_err().is_link_down());
    member.log_in((1, 5), (1, 5));
    member.hear_the_end();
    // This time no connection can be made.
    member.begin((2, 1));
    member.begin((1, 5));
}

#[test]
fn a_stream_cut_short_by_a_power_cut_is_left_for_the_next() {
    let mut member = Member::at(1, 50);
    member.log_in((1, 50), (1, 40));
    member.hear_the_end();
    member.begin((2, 1));
}

#[test]
fn requests_that_were_never_applied_can_be_seen_and_sent_again() {
    let mut member = Member::ready(10);
    assert_eq!([1, 2, 3, 4].map(|id| member.session.queue(cancel(id)).unwrap()), [11, 12, 13, 14]);
    member.session.queue(Ping::default()).unwrap();
    member.hear(&accepted(11)).unwrap();
    assert_eq!(member.session.unanswered().count(), 3);

    let ping = member.log_in((1, 3), (1, 3));
    member.hear(&[accepted(12), pong(&ping, 12)].concat()).unwrap();
    let lost = [cancel(3).numbered(13), cancel(4).numbered(14)];
    assert!(member.session.unanswered().eq(lost.map(Command::from)));
    member.session.queue_unanswered().unwrap();
    assert_eq!(
        member.said(),
        lost.map(|request| packet(Packet::UnsequencedData(&request.to_bytes()))).concat()
    );
    member.hear(&accepted(14)).unwrap();
    assert_eq!((member.session.unanswered().count(), member.session.queue(cancel(5)).unwrap()), (0, 16));
}

#[test]
fn an_event_from_a_later_version_is_counted_and_skipped() {
    let mut member = Member::ready(0);
    let mut later = Fill::default().to_bytes();
    later[2..4].copy_from_slice(&60_000_u16.to_le_bytes());
    member.hear(&[packet(Packet::SequencedData(&later)), fills([1])].concat()).unwrap();
    assert_eq!((member.session.place().seq, &member.trades[..]), (4, &[1][..]));

    assert!(matches!(member.hear(&packet(Packet::SequencedData(b"?"))), Err(Error::BadEvent(_))));
    member.hear(&fills([2])).unwrap();
    assert_eq!((member.session.place().seq, &member.trades[..]), (6, &[1, 2][..]));
}

#[test]
fn a_failed_login_says_why() {
    let rejected = |code| packet(Packet::LoginRejected(code));
    for (answer, expected) in [
        (
            [packet(Packet::Debug(b"this login\nis revoked")), rejected(RejectCode::NotAuthorised)].concat(),
            "the venue refused the login: this login is revoked",
        ),
        (rejected(RejectCode::NotAuthorised), "the venue refused the login: the user name, the password or"),
        (rejected(RejectCode::SessionNotAvailable), "the venue has no stream 2: "),
        (login_accepted(2, 9), "the venue offers event 9 of stream 2 in place of event 5 of stream 2"),
        (login_accepted(3, 1), "the venue offers event 1 of stream 3"),
        (fills([1]), "the venue sent an unexpected packet of type `S`"),
        (b"HTTP/1.1 400".to_vec(), "the venue sent a bad packet: unknown packet type `T`"),
    ] {
        let mut member = Member::at(2, 5);
        member.begin((2, 5));
        let error = member.hear(&answer).unwrap_err();
        assert!(error.to_string().starts_with(expected) && !error.is_link_down(), "{error}");
    }
    let error = Session::new("MM1", "elevenchars", Place::NOW, 0).unwrap_err();
    assert_eq!(error.to_string(), "cannot log in: the password is longer than 10 characters");
    assert!(!format!("{:?}", Member::ready(0).session).contains("secret"));
}

#[test]
fn an_idle_session_sends_heartbeats_and_gives_up_on_a_silent_venue() {
    let mut session = Member::ready(0).session;
    assert_eq!(session.next_due_ns(), SECOND);
    session.keep_alive(SECOND - 1);
    assert!(session.output().is_empty());
    [SECOND, 2 * SECOND].into_iter().for_each(|now_ns| session.keep_alive(now_ns));
    assert_eq!(session.output(), packet(Packet::ClientHeartbeat));

    session.receive(&packet(Packet::ServerHeartbeat), SECOND).unwrap();
    session.check_silence(16 * SECOND - 1).unwrap();
    assert!(session.check_silence(16 * SECOND).unwrap_err().to_string().ends_with("silent for 15 seconds"));
}

#[test]
fn sizes_and_numbers_have_limits() {
    let mut session = Member::ready(0).session;
    let entries = [QuoteEntry::default(); 2 * MassQuote::MAX_QUOTES];
    let many = |count| MassQuote { quotes: Group::new(&entries[..count]), ..Default::default() };
    assert!(matches!(session.queue(many(entries.len())), Err(Error::RequestTooLong { .. })));
    let fullest = many(MassQuote::MAX_QUOTES);
    let queued = std::iter::from_fn(|| session.queue(fullest).ok()).count();
    assert_eq!(queued, Session::MAX_UNANSWERED_BYTES / (soup::HEADER_LEN + fullest.encoded_len()));
    assert!(matches!(session.queue(fullest), Err(Error::Backlog { .. })));
    assert!(matches!(Member::ready(u64::MAX).session.queue(cancel(1)), Err(Error::OutOfRequestNumbers)));
}
