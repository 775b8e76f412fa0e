//! What a session does as time passes.

use cedola_protocol::Timestamp;

use super::{Application, End, SECOND_NS, Session, State, Store};
use crate::{Body, tag};

/// How long the member has to answer the venue's Logout.
pub(super) const LOGOUT_WAIT_NS: i64 = 2 * SECOND_NS;

enum Timer {
    Heartbeat,
    TestRequest,
    AskAgain,
    Close(End),
}

impl Session {
    /// Does what is due: queued messages, the next slice of a resend, heartbeats and time-outs.
    pub fn poll(&mut self, now: Timestamp, store: &mut dyn Store, app: &mut dyn Application) {
        self.drain(now, store, app);
        self.resend_slice(now, store);
        // A clock that has been set back must not silence the session until it catches up.
        self.link.last_sent = self.link.last_sent.min(now);
        self.link.last_received = self.link.last_received.min(now);
        while let Some((_, timer)) = self.next_timer().filter(|&(due, _)| due <= now) {
            match timer {
                Timer::Heartbeat => {
                    self.send_transient(&Body::new("0"), now, store);
                }
                Timer::TestRequest => {
                    self.link.tested = Some(now);
                    self.send_transient(Body::new("1").field(tag::TestReqID, "TEST"), now, store);
                }
                Timer::AskAgain => self.ask(now, store),
                Timer::Close(end) => {
                    self.link.resend = None;
                    self.link.state = State::Ended(end);
                }
            }
        }
    }

    /// When [`Session::poll`] next has something to do. It is in the past while a resend can go on, or a
    /// queued message waits for the application.
    pub fn deadline(&self) -> Option<Timestamp> {
        let queued =
            self.is_logged_on() && self.link.gap.first().is_some_and(|seq| seq <= self.numbers.next_in);
        if queued || self.can_resend() {
            Some(Timestamp::UNSET)
        } else {
            self.next_timer().map(|(due, _)| due)
        }
    }

    fn next_timer(&self) -> Option<(Timestamp, Timer)> {
        let link = &self.link;
        match &link.state {
            State::Disconnected | State::Ended(_) => return None,
            State::LoggingOut { end, until } => return Some((*until, Timer::Close(end.clone()))),
            State::Active => {}
        }
        // The interval, and a fifth more for the journey.
        let patience_ns = link.heartbeat_ns + link.heartbeat_ns / 5;
        if let Some(tested) = link.tested {
            return Some((Timestamp(tested.0 + patience_ns), Timer::Close(End::Silent)));
        }
        let has_gap = link.gap.first().is_some_and(|seq| seq > self.numbers.next_in);
        let timers = [
            Some((link.last_sent.0 + link.heartbeat_ns, Timer::Heartbeat)),
            Some((link.last_received.0 + patience_ns, Timer::TestRequest)),
            has_gap.then(|| (link.gap.moved.0 + 2 * link.heartbeat_ns, Timer::AskAgain)),
        ];
        timers.into_iter().flatten().min_by_key(|&(due, _)| due).map(|(due, timer)| (Timestamp(due), timer))
    }
}
