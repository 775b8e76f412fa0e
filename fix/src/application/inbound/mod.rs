//! From a member's message to commands. A message is checked whole before its first command is given.

mod allocations;
mod inquiries;
mod orders;
mod quotes;
mod registrations;
mod requests;
mod responses;

use std::collections::BTreeSet;

use cedola_protocol::commands::Request;
use cedola_protocol::soup::MAX_PAYLOAD_LEN;

use super::handle::id_of;
use super::memory::Memory;
use super::outbound::Subscriptions;
use super::{Checked, Fault, Login, Market, Output};
use crate::session::BusinessReason;
use crate::{Fields, Tag, tag};

/// The word that refuses an order whose name is that of one which is open, or was perhaps sent twice.
pub(super) const TAKEN_BEFORE: &str = "duplicate_order";
/// The most instruments in one QuoteCancel or MarketDataRequest.
const MAX_INSTRUMENTS: usize = 1_000;

pub(super) struct Inbound<'a> {
    pub(super) login: Login,
    pub(super) fields: Fields<'a>,
    pub(super) market: &'a Market,
    pub(super) memory: &'a Memory,
    pub(super) subscriptions: &'a mut Subscriptions,
    pub(super) last_request: &'a mut u64,
    pub(super) out: &'a mut Output,
}

impl Inbound<'_> {
    pub(super) fn translate(&mut self, msg_type: &str) -> Checked {
        self.fields.check_names()?;
        match msg_type {
            "S" if self.fields.raw(tag::QuoteReqID).is_some() => self.answer_request(),
            "S" => self.quote(),
            "i" => self.mass_quote(),
            "Z" | "AG" if self.fields.raw(tag::QuoteReqID).is_some() => self.leave_request(),
            "Z" => self.cancel_quotes(),
            "D" => self.order(),
            "F" => self.cancel_order(),
            "q" => self.cancel_orders(),
            "R" => self.request(),
            "AJ" => self.respond(),
            "J" => self.allocate(),
            "AE" => self.report_trade(),
            "V" => self.market_data(),
            "x" => self.list_securities(),
            "g" => self.session_status(),
            _ => {
                let body = self.out.report("j").field(tag::RefSeqNum, self.fields.raw(tag::MsgSeqNum));
                body.field(tag::RefMsgType, msg_type).field(tag::Text, "Unsupported Message Type");
                body.field(tag::BusinessRejectReason, BusinessReason::UnsupportedMessageType as u32);
                Ok(())
            }
        }
    }

    fn submit<'m>(&mut self, command: impl Request<'m>) -> Checked {
        if command.encoded_len() > MAX_PAYLOAD_LEN {
            return Err(Fault::new("invalid_message", "a group has more entries than any segment takes"));
        }
        *self.last_request += 1;
        self.out.commands.push(&command.numbered(*self.last_request));
        Ok(())
    }

    /// The id of what this field names.
    fn id(&self, tag: Tag) -> Checked<u64> {
        Ok(id_of(self.login.user, self.fields.required(tag)?))
    }

    /// The instruments of a group, each once.
    fn instruments(&self, counter: Tag) -> Checked<Vec<cedola_protocol::Symbol>> {
        let entries = self.fields.group(counter);
        if !(1..=MAX_INSTRUMENTS).contains(&entries.clone().count()) {
            return Err(Fault::field(counter, format_args!("must be from 1 to {MAX_INSTRUMENTS}")));
        }
        let mut all =
            entries.map(|it| Ok(it.listing(self.market)?.instrument)).collect::<Checked<Vec<_>>>()?;
        let mut seen = BTreeSet::new();
        all.retain(|&instrument| seen.insert(instrument));
        Ok(all)
    }
}
