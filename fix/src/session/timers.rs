//! What a session does as time passes.

use cedola_protocol::Timestamp;

use super::{Application, End, SECOND_NS, Session, State, Store};
use crate::{Body, tag};

/// How long the member has to answer the venue's Logout.
const LOGOUT_WAIT_NS: i64 = 2 * SECOND_NS;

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
        // A clock that has been set back must not stop the timers until it catches up.
        let link = &mut self.link;
        let starts =
            [&mut link.last_sent, &mut link.last_received, &mut link.gap.moved, &mut link.waiting_since];
        starts.into_iter().for_each(|start| *start = now.min(*start));
        while let Some((_, timer)) = self.next_timer().filter(|&(due, _)| due <= now) {
            match timer {
                Timer::Heartbeat => {
                    self.send_transient(&Body::new("0"), now, store);
                }
                Timer::TestRequest => {
                    (self.link.is_testing, self.link.waiting_since) = (true, now);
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

    /// Whether [`Session::poll`] has something to do: its deadline has come, or the clock has been set back.
    pub fn is_due(&self, now: Timestamp) -> bool {
        let link = &self.link;
        now < link.last_sent.max(link.last_received).max(link.gap.moved).max(link.waiting_since)
            || self.deadline().is_some_and(|due| due <= now)
    }

    /// When [`Session::poll`] next has something to do, if the clock runs on. It is in the past while a resend
    /// can go on, or a queued message waits for the application.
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
            State::LoggingOut(end) => {
                return Some((Timestamp(link.waiting_since.0 + LOGOUT_WAIT_NS), Timer::Close(end.clone())));
            }
            State::Active => {}
        }
        // The interval, and a fifth more for the journey.
        let patience_ns = link.heartbeat_ns + link.heartbeat_ns / 5;
        if link.is_testing {
            return Some((Timestamp(link.waiting_since.0 + patience_ns), Timer::Close(End::Silent)));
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
