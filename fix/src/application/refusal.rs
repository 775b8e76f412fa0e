//! The answer to a message that is not carried out, whether the translator or the segment found the fault.

use cedola_protocol::{Reason, Timestamp};

use super::memory::Memory;
use super::{Fault, Output};
use crate::session::BusinessReason;
use crate::{Fields, Message, tag};

/// The causes that FIX has codes for.
#[derive(Clone, Copy)]
enum Kind {
    Instrument,
    Closed,
    Role,
    Unknown,
    Other,
}

impl Fault {
    /// `codes` are in the order of [`Kind`].
    pub(super) fn code(&self, codes: [u32; 5]) -> u32 {
        use Reason::*;
        let kind = match self.reason {
            Some(UnknownInstrument) => Kind::Instrument,
            Some(MarketClosed | OrderInPreMarket) => Kind::Closed,
            Some(RoleMayNotQuote | RoleMayNotOrder | RoleMayNotRequest | RoleMayNotProvide) => Kind::Role,
            Some(UnknownQuote | UnknownRequest | UnknownTrade) => Kind::Unknown,
            _ => Kind::Other,
        };
        codes[kind as usize]
    }

    /// QuoteRejectReason, or QuoteEntryRejectReason.
    pub(super) fn quote_code(&self) -> u32 {
        self.code([1, 2, 9, 5, 99])
    }
}

pub(super) fn business(message: &Message<'_>, reason: BusinessReason, text: &str, out: &mut Output) {
    let fields = message.fields();
    let reference = [tag::ClOrdID, tag::QuoteID, tag::QuoteReqID, tag::TradeReportID]
        .into_iter()
        .find_map(|tag| fields.raw(tag));
    out.report("j")
        .field(tag::RefSeqNum, fields.raw(tag::MsgSeqNum))
        .field(tag::RefMsgType, message.msg_type())
        .field(tag::BusinessRejectRefID, reference)
        .field(tag::BusinessRejectReason, reason as u32)
        .field(tag::Text, text);
}

pub(super) fn refuse(
    message: &Message<'_>,
    fault: &Fault,
    memory: &Memory,
    now: Timestamp,
    out: &mut Output,
) {
    let given = message.fields();
    let body = match message.msg_type() {
        // To reject it would tell the member that the order which has this name is dead.
        "D" | "AJ" | "R" | "AE" if fault.text.starts_with(super::inbound::TAKEN_BEFORE) => {
            return business(message, BusinessReason::Other, &fault.text, out);
        }
        "D" => out
            .report("8")
            .field(tag::OrderID, "NONE")
            .field(
                tag::ExecID,
                format_args!("X{}-{}", now.0, given.required(tag::MsgSeqNum).unwrap_or(0_u64)),
            )
            .field(tag::ExecType, '8')
            .field(tag::OrdStatus, '8')
            .field(tag::OrdRejReason, fault.code([1, 2, 99, 5, 99]))
            .same(given, &[tag::ClOrdID, tag::Account, tag::Side, tag::OrderQty, tag::Price])
            .same_instrument(given)
            .field(tag::LeavesQty, 0)
            .field(tag::CumQty, 0)
            .field(tag::AvgPx, 0)
            .field(tag::TransactTime, now),
        "F" => {
            let known = given.name(tag::OrigClOrdID).and_then(|name| memory.status_of(&name));
            let body = out.report("9");
            match known {
                Some((id, status)) => body
                    .field(tag::OrderID, id)
                    .field(tag::OrdStatus, status)
                    .field(tag::CxlRejReason, if matches!(status, '2' | '4') { 0 } else { 99 }),
                None => body
                    .field(tag::OrderID, "NONE")
                    .field(tag::OrdStatus, '8')
                    .field(tag::CxlRejReason, fault.code([1, 99, 99, 1, 99])),
            };
            body.same(given, &[tag::ClOrdID, tag::OrigClOrdID]).field(tag::CxlRejResponseTo, '1')
        }
        "q" => out
            .report("r")
            .field(tag::OrderID, "NONE")
            .same(given, &[tag::ClOrdID, tag::MassCancelRequestType])
            .field(tag::MassCancelResponse, '0')
            // FIX 4.4 makes it one character, so its own code 99 for other causes fails validation.
            .field(
                tag::MassCancelRejectReason,
                (fault.reason == Some(Reason::UnknownInstrument)).then_some(1),
            ),
        "R" => {
            let legs = given.group(tag::NoRelatedSym);
            let body = out.report("AG").same(given, &[tag::QuoteReqID]);
            body.field(tag::QuoteRequestRejectReason, fault.code([1, 2, 6, 99, 99]));
            body.field(tag::NoRelatedSym, legs.clone().count());
            legs.fold(body, |body, leg| body.same_instrument(leg).same(leg, &[tag::Side, tag::OrderQty]))
        }
        "S" | "Z" | "AJ" | "AG" => {
            quote_status(given, 5, out).same_instrument(given).field(tag::TransactTime, now)
        }
        "i" => out
            .report("b")
            .same(given, &[tag::QuoteID])
            .field(tag::QuoteStatus, 5)
            .field(tag::QuoteRejectReason, fault.quote_code()),
        "J" => out
            .report("P")
            .same(given, &[tag::AllocID])
            .field(tag::TransactTime, now)
            .field(tag::AllocStatus, 1)
            .field(
                tag::AllocRejCode,
                if fault.reason == Some(Reason::AmountsDoNotAddUp) { 8 } else { fault.code([7, 7, 7, 5, 7]) },
            ),
        "AE" => trade_report_ack(given, false, out)
            .field(tag::TradeReportRejectReason, fault.code([2, 99, 3, 99, 99])),
        "V" => {
            let reason = (fault.reason == Some(Reason::UnknownInstrument)).then_some('0');
            out.transient("Y").same(given, &[tag::MDReqID]).field(tag::MDReqRejReason, reason)
        }
        _ => return business(message, BusinessReason::Other, &fault.text, out),
    };
    body.field(tag::Text, &fault.text);
}

/// The start of a QuoteStatusReport that answers a message.
pub(super) fn quote_status<'a>(given: Fields<'_>, status: u32, out: &'a mut Output) -> &'a mut crate::Body {
    let id = [tag::QuoteID, tag::QuoteReqID, tag::QuoteRespID].into_iter().find_map(|tag| given.raw(tag));
    out.report("AI")
        .field(tag::QuoteID, id)
        .same(given, &[tag::QuoteReqID, tag::QuoteRespID])
        .field(tag::QuoteStatus, status)
}

pub(super) fn trade_report_ack<'a>(
    given: Fields<'_>,
    accepted: bool,
    out: &'a mut Output,
) -> &'a mut crate::Body {
    out.report("AR")
        .same(given, &[tag::TradeReportID, tag::TradeReportType])
        .field(tag::ExecType, if accepted { '0' } else { '8' })
        .field(tag::TrdRptStatus, u32::from(!accepted))
        .same_instrument(given)
}
