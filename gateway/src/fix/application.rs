//! What gives a login's application messages their meaning.

use std::fmt::Debug;

use cedola_fix::Message;
use cedola_fix::application::{Market, Output, Translator};
use cedola_fix::session::{Config, Logon, Refusal};
use cedola_protocol::Timestamp;
use cedola_protocol::record::Entry;

use crate::Login;

/// One for each login that has ever logged on. The venue's is the [`Translator`].
pub trait Application: Debug + Sized {
    /// The acceptor's CompID.
    const COMP_ID: &str = "CEDOLA";

    /// That of a login which has no past, or whose past is about to be restored.
    fn new(login: &Login) -> Self;

    /// Changes the settings of a login's session.
    fn configure(_config: &mut Config) {}

    /// The password that a Logon gives for its SenderCompID.
    fn password(logon: &Logon) -> Option<&str> {
        logon.password().filter(|_| logon.username() == Some(logon.sender()))
    }

    /// Whether it can take another message. While it cannot, the member's input waits.
    fn has_room(&self) -> bool {
        true
    }

    /// Takes a member's message, at the market's time. A drop copy has no market.
    fn on_message(
        &mut self,
        message: &Message<'_>,
        market: Option<&Market>,
        now: Timestamp,
        out: &mut Output,
    ) -> Result<(), Refusal>;

    /// Takes record `seq` of a segment, which `market` has seen.
    fn on_record(&mut self, _market: &Market, _seq: u64, _entry: &Entry<'_>, _out: &mut Output) {}

    /// The login's connection has ended.
    fn on_disconnect(&mut self) {}

    /// All of its state.
    fn save(&mut self) -> Vec<u8> {
        Vec::new()
    }

    /// What has changed since either kind of saving, if anything has.
    fn save_changes(&mut self) -> Option<Vec<u8>> {
        None
    }

    /// Takes a whole state, and then each later change in order.
    fn restore(&mut self, _saved: &[u8]) -> Result<(), String> {
        Ok(())
    }
}

impl Application for Translator {
    fn new(login: &Login) -> Self {
        let make = if login.is_drop_copy() { Self::drop_copy } else { Self::new };
        make(login.user, login.participant)
    }

    #[inline]
    fn has_room(&self) -> bool {
        self.has_room()
    }

    #[inline]
    fn on_message(
        &mut self,
        message: &Message<'_>,
        market: Option<&Market>,
        now: Timestamp,
        out: &mut Output,
    ) -> Result<(), Refusal> {
        self.on_message(message, market, now, out);
        Ok(())
    }

    #[inline]
    fn on_record(&mut self, market: &Market, seq: u64, entry: &Entry<'_>, out: &mut Output) {
        self.on_record(market, seq, entry, out);
    }

    fn on_disconnect(&mut self) {
        self.on_disconnect();
    }

    fn save(&mut self) -> Vec<u8> {
        self.save()
    }

    #[inline]
    fn save_changes(&mut self) -> Option<Vec<u8>> {
        self.save_changes()
    }

    fn restore(&mut self, saved: &[u8]) -> Result<(), String> {
        self.restore(saved).map_err(|error| error.to_string())
    }
}
