//! The application that the scripts assume.

use std::collections::BTreeSet;

use cedola_fix::application::{Market, Outgoing, Output};
use cedola_fix::session::{Config, Logon, Refusal};
use cedola_fix::{Body, Message, Tag, tag};
use cedola_gateway::Login;
use cedola_gateway::fix::Application;
use cedola_protocol::Timestamp;

pub(crate) const PASSWORD: &str = "s3cret";

/// The fields of header and trailer that the scripts put in a sound message.
const ENVELOPE: [Tag; 11] = [8, 9, 35, 34, 43, 49, 52, 56, 97, 122, 10];

/// Sends each order and security definition back, with its fields in the order of their numbers.
#[derive(Debug)]
pub(crate) struct Echo {
    orders: BTreeSet<Vec<u8>>,
}

impl Application for Echo {
    const COMP_ID: &str = "ISLD";

    fn new(_: &Login) -> Self {
        Self { orders: BTreeSet::new() }
    }

    fn configure(config: &mut Config) {
        config.reset_on_logon = true;
    }

    /// The scripts send none.
    fn password(_: &Logon) -> Option<&str> {
        Some(PASSWORD)
    }

    fn on_message(
        &mut self,
        message: &Message<'_>,
        _: Option<&Market>,
        _: Timestamp,
        out: &mut Output,
    ) -> Result<(), Refusal> {
        let echoed = ["D", "d"].into_iter().find(|&msg_type| msg_type == message.msg_type());
        let mut body = Body::new(echoed.ok_or_else(Refusal::unsupported)?);
        let is_resent = message.fields().flag(tag::PossResend);
        let is_known = message.fields().raw(tag::ClOrdID).is_some_and(|id| !self.orders.insert(id.into()));
        if is_resent && is_known {
            return Ok(());
        }
        body.header_field(tag::PossResend, is_resent.then_some(true));
        let mut fields: Vec<_> = message.fields().iter().filter(|(tag, _)| !ENVELOPE.contains(tag)).collect();
        fields.sort_by_key(|&(tag, _)| tag);
        for (tag, value) in fields {
            body.field(tag, value);
        }
        out.messages.push(Outgoing::lasting(body));
        Ok(())
    }
}
