//! TradeCaptureReport: registering a trade, and asking to cancel one.

use cedola_protocol::commands::{Dispute, Register, ReplyToRegistration};
use cedola_protocol::{Reason, Reply};

use super::Inbound;
use crate::application::{Checked, Fault};
use crate::tag;

impl Inbound<'_> {
    pub(super) fn report_trade(&mut self) -> Checked {
        let given = self.fields;
        let mut sides = given.group(tag::NoSides);
        let (Some(own), None) = (sides.next(), sides.next()) else {
            return Err(Fault::field(
                tag::NoSides,
                "must be 1: the sender's side, with the other party as contra firm",
            ));
        };
        let (codes, price, qty) = (own.codes()?, given.needed(tag::LastPx)?, given.needed(tag::LastQty)?);
        let reply = match (given.optional(tag::TradeReportType)?.unwrap_or(0_u32), self.trade_named(given)?) {
            (0, _) => {
                let listing = given.listing(self.market)?;
                given.check_quoting(listing)?;
                self.check_not_resent(tag::TradeReportID)?;
                return self.submit(Register {
                    codes,
                    instrument: listing.instrument,
                    id: self.id(tag::TradeReportID)?,
                    side: own.side()?,
                    price,
                    qty,
                    counterparty: own.firm(self.login.participant)?,
                    agreed_at: own.optional(tag::TransBkdTime)?,
                    start: given.start()?,
                    end: given.date(tag::EndDate)?,
                    ..Default::default()
                });
            }
            (kind @ (3 | 4 | 6), Some(trade)) => {
                let price = (kind == 4).then_some(price);
                return self.submit(Dispute {
                    codes,
                    trade,
                    price,
                    decline: kind == 3,
                    ..Default::default()
                });
            }
            (6, None) => return Err(Fault::missing(tag::ExecID)),
            (2, None) => Reply::Accept,
            (3, None) => Reply::Reject,
            (4, None) => Reply::Counter,
            _ => {
                return Err(Fault::field(
                    tag::TradeReportType,
                    "must be 0, 2, 3 or 4; with an ExecID, 3, 4 or 6",
                ));
            }
        };
        given.required::<&[u8]>(tag::TrdMatchID)?;
        let registration = given.required(tag::TrdMatchID).map_err(|_| Reason::UnknownRegistration)?;
        let (price, qty) = (reply == Reply::Counter).then_some((price, qty)).unzip();
        self.submit(ReplyToRegistration { codes, registration, reply, price, qty, ..Default::default() })
    }
}
