//! What the acceptor keeps for each connection.

use std::collections::VecDeque;
use std::net::SocketAddr;

use cedola_fix::MAX_MESSAGE_BYTES;

use super::admission::Attempt;
use crate::connections::Input;
use crate::throttle::Throttle;

#[derive(Debug)]
pub(super) struct Connection {
    pub(super) peer: SocketAddr,
    pub(super) state: State,
    pub(super) input: Input,
    pub(super) gate: Gate,
    pub(super) opened_ns: u64,
    /// Since when its socket has taken none of the bytes that may go.
    pub(super) stalled_ns: Option<u64>,
}

#[derive(Debug)]
pub(super) enum State {
    /// Waiting for the Logon.
    Greeting,
    /// Whatever follows the Logon is left unread meanwhile.
    LoggingOn(Box<Attempt>),
    Serving(Serving),
    /// Sending its last bytes. Input is read and dropped, because closing a socket with unread input
    /// resets it, and the member might never see why it was cut off.
    Closing {
        farewell: Vec<u8>,
        until_ns: u64,
        input_ended: bool,
        output_ended: bool,
    },
}

/// A connection that has logged on.
#[derive(Debug)]
pub(super) struct Serving {
    pub(super) member: usize,
    pub(super) rate: u32,
    pub(super) cancel_on_disconnect: bool,
    pub(super) throttle: Throttle,
    /// Whether its next message has been held back already.
    pub(super) held: bool,
    pub(super) is_logging_out: bool,
    pub(super) requests: u64,
}

impl Connection {
    pub(super) fn new(peer: SocketAddr, now_ns: u64) -> Self {
        let input = Input::new(MAX_MESSAGE_BYTES);
        Self {
            peer,
            state: State::Greeting,
            input,
            gate: Gate::default(),
            opened_ns: now_ns,
            stalled_ns: None,
        }
    }

    pub(super) fn serving(&self) -> Option<&Serving> {
        if let State::Serving(serving) = &self.state { Some(serving) } else { None }
    }
}

/// Holds a connection's output back until the FIX journal has released the records that led to it.
#[derive(Debug, Default)]
pub(super) struct Gate {
    /// How many bytes at the front may go.
    open: usize,
    /// The bytes behind them in runs, each with the record that it waits for; and their sum.
    runs: VecDeque<(u64, usize)>,
    held: usize,
}

impl Gate {
    /// How much of `len` bytes of output may go. Those that are new wait for record `mark`.
    #[inline]
    pub(super) fn admit(&mut self, len: usize, mark: u64, released: u64) -> usize {
        // A session that gives up on a member drops all of its output.
        if len < self.open + self.held {
            *self = Self::default();
        }
        let new = len - self.open - self.held;
        match self.runs.back_mut() {
            _ if new == 0 => {}
            Some((last, run)) if *last == mark => *run += new,
            _ => self.runs.push_back((mark, new)),
        }
        self.held += new;
        while let Some((_, run)) = self.runs.pop_front_if(|(mark, _)| *mark <= released) {
            (self.open, self.held) = (self.open + run, self.held - run);
        }
        self.open
    }

    #[inline]
    pub(super) fn is_holding(&self) -> bool {
        self.held > 0
    }

    #[inline]
    pub(super) fn sent(&mut self, len: usize) {
        self.open -= len;
    }
}
