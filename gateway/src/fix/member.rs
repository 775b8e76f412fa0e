//! A login that has logged on over FIX at some time. It is translated for from then on, connected or not.

use cedola_fix::application::Outgoing;
use cedola_fix::session::{Config, Numbers, Session, Store};
use cedola_protocol::{Code, Timestamp, User};

use super::log::{Log, Note};
use super::sent::Sent;
use super::{Application, Limits};
use crate::Login;
use crate::accounts::Account;
use crate::transport::SocketId;

/// Each reservation holds up all output for a sync, and a crash skips at most this many numbers.
const RESERVE_BLOCK: u64 = 100_000;

#[derive(Debug)]
pub(super) struct Member<A> {
    pub(super) user: User,
    pub(super) participant: Code,
    /// A drop copy has none.
    pub(super) lane: Option<usize>,
    pub(super) terms: String,
    pub(super) session: Session,
    pub(super) ledger: Ledger,
    pub(super) application: A,
    pub(super) socket: Option<SocketId>,
    /// Until the matcher has answered its `Connect`: the last record from before that.
    pub(super) connecting: Option<u64>,
}

/// What a session keeps.
#[derive(Debug)]
pub(super) struct Ledger {
    pub(super) name: String,
    pub(super) sent: Sent,
    pub(super) reserved: u64,
    pub(super) next_in: u64,
    /// The number of its first Logon since the venue started. What it sent before may have been applied.
    pub(super) first_logon: Option<u64>,
}

/// A login with other terms is another firm's, or another market's, and must see nothing of this one's.
pub(super) fn terms_of(login: &Login) -> String {
    format!("{} {}", login.segment, login.participant)
}

impl<A: Application> Member<A> {
    pub(super) fn new(Account { login, lane, .. }: &Account, limits: &Limits) -> Self {
        let sent =
            Sent::new([limits.resend_other_kib, limits.resend_trades_kib].map(|kib| (kib << 10) as usize));
        let ledger =
            Ledger { name: login.user.to_string(), sent, reserved: 1, next_in: 1, first_logon: None };
        Self {
            user: login.user,
            participant: login.participant,
            lane: *lane,
            terms: terms_of(login),
            session: ledger.resume::<A>(limits),
            ledger,
            application: A::new(login),
            socket: None,
            connecting: None,
        }
    }

    /// Numbers a message, and sends it if the member is connected.
    #[inline]
    pub(super) fn send(&mut self, message: &Outgoing, lasting: bool, log: &mut Log, now: Timestamp) {
        let mut store = self.ledger.with(log, lasting);
        if message.lasting {
            self.session.send(&message.body, now, &mut store);
        } else {
            self.session.send_transient(&message.body, now, &mut store);
        }
    }

    /// Whether its session has something to do besides reading.
    #[inline]
    pub(super) fn is_due(&self, now: Timestamp) -> bool {
        self.session.is_due(now)
    }

    #[inline]
    pub(super) fn note_changes(&mut self, log: &mut Log) {
        if let Some(state) = self.application.save_changes() {
            log.put(Note::State { user: &self.ledger.name, state: &state });
        }
    }
}

impl Ledger {
    /// A session that goes on from here. Any number below the reserved limit may have been used.
    pub(super) fn resume<A: Application>(&self, limits: &Limits) -> Session {
        let mut config = Config::new(A::COMP_ID, &self.name);
        config.max_backlog_bytes = (limits.backlog_kib << 10) as usize;
        config.reserve_block = RESERVE_BLOCK;
        A::configure(&mut config);
        Session::new(config, Numbers { next_in: self.next_in, next_out: self.reserved })
    }

    /// A store whose messages are all `lasting`, or none.
    #[inline]
    pub(super) fn with<'a>(&'a mut self, log: &'a mut Log, lasting: bool) -> Journaled<'a> {
        Journaled { ledger: self, log, lasting }
    }

    pub(super) fn clear(&mut self) {
        self.sent.clear();
        (self.reserved, self.next_in) = (1, 1);
    }
}

/// A ledger, with every change noted in the FIX journal.
pub(super) struct Journaled<'a> {
    ledger: &'a mut Ledger,
    log: &'a mut Log,
    lasting: bool,
}

impl Store for Journaled<'_> {
    fn reserve(&mut self, limit: u64) {
        self.ledger.reserved = limit;
        self.log.put(Note::Reserved { user: &self.ledger.name, limit });
        self.log.make_lasting();
    }

    /// The acceptor holds all output back until the journal has released what came before it.
    fn reserved(&self) -> u64 {
        u64::MAX
    }

    #[inline]
    fn sent(&mut self, seq: u64, message: &[u8]) {
        self.ledger.sent.put(seq, self.lasting, message);
        self.log.put(Note::Sent { user: &self.ledger.name, seq, lasting: self.lasting, message });
        if self.lasting {
            self.log.make_lasting();
        }
    }

    #[inline]
    fn received(&mut self, next_in: u64) {
        self.ledger.next_in = next_in;
        self.log.put(Note::Received { user: &self.ledger.name, next_in });
    }

    fn reset(&mut self) {
        self.ledger.clear();
        self.ledger.first_logon = Some(0);
        self.log.put(Note::Reset { user: &self.ledger.name });
        self.log.make_lasting();
    }

    fn first_sent_from(&mut self, seq: u64, out: &mut Vec<u8>) -> Option<u64> {
        self.ledger.sent.first_from(seq, out).map(|(seq, _)| seq)
    }
}
