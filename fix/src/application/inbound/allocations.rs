//! AllocationInstruction: splitting a trade among sub-accounts.

use cedola_protocol::commands::Split;
use cedola_protocol::{Group, Qty, Reason, Share};

use super::Inbound;
use crate::application::handle::TradeId;
use crate::application::{Checked, Fault};
use crate::{Fields, tag};

impl Inbound<'_> {
    pub(super) fn allocate(&mut self) -> Checked {
        let given = self.fields;
        if given.raw(tag::AllocTransType) == Some(b"2") {
            return Err(Fault::field(
                tag::AllocTransType,
                "must be 0 or 1: a split is replaced, never cancelled",
            ));
        }
        let trade = self.trade_to_split()?;
        if let Some(known) = self.memory.trades.get(&trade) {
            if given.side()? != known.side
                || given.listing(self.market).is_ok_and(|it| it.instrument != known.instrument)
            {
                return Err(Fault::field(tag::Side, "or the instrument is not the trade's"));
            }
            if given.needed::<Qty>(tag::Quantity)?.0 != known.qty {
                return Err(Fault::field(tag::Quantity, format_args!("must be the trade's, {}", known.qty)));
            }
        }
        let share = |entry: Fields<'_>| {
            Ok(Share { account: entry.needed(tag::AllocAccount)?, qty: entry.needed(tag::AllocQty)? })
        };
        let shares = given.group(tag::NoAllocs).map(share).collect::<Checked<Vec<_>>>()?;
        if shares.len() > Split::MAX_SHARES {
            return Err(Reason::ShareCount.into());
        }
        self.submit(Split { codes: given.codes()?, trade, shares: Group::new(&shares), ..Default::default() })
    }

    /// The one trade that the executions name, or else the orders.
    fn trade_to_split(&self) -> Checked<u64> {
        let executions =
            self.fields.group(tag::NoExecs).filter_map(|entry| self.trade_named(entry).transpose());
        let mut trades = executions.collect::<Checked<Vec<_>>>()?;
        if let Some(order) = self.fields.group(tag::NoOrders).next().filter(|_| trades.is_empty()) {
            let (name, id) = (order.name(tag::ClOrdID), order.required(tag::OrderID).ok());
            let standing = self.memory.trades.iter().filter(|(_, trade)| !trade.cancelled);
            let named = standing
                .filter(|(_, it)| Some(it.order.id) == id || name.is_some() && it.order.names.order == name);
            let mut named: Vec<_> = named.collect();
            // The legs of a list share a name, and another day's order may have it too.
            if named.len() > 1 {
                let (given, instrument) = (self.fields, self.fields.listing(self.market)?.instrument);
                let terms = (instrument, given.side()?, given.date(tag::TradeDate)?);
                named.retain(|(_, it)| (it.instrument, it.side, Some(it.date)) == terms);
            }
            trades.extend(named.into_iter().map(|(&number, _)| number));
        }
        match trades[..] {
            [trade] if self.fields.group(tag::NoOrders).count() <= 1 => Ok(trade),
            [] => Err(Reason::UnknownTrade.into()),
            _ => Err(Fault::field(tag::NoExecs, "must name one trade, by its ExecID")),
        }
    }

    /// By ExecID, or by its number in SecondaryExecID.
    pub(super) fn trade_named(&self, fields: Fields<'_>) -> Checked<Option<u64>> {
        let number = match fields.raw(tag::ExecID) {
            Some(id) => TradeId::read(self.market.name(), id),
            None if fields.raw(tag::SecondaryExecID).is_some() => fields.required(tag::SecondaryExecID).ok(),
            None => return Ok(None),
        };
        Ok(Some(number.ok_or(Reason::UnknownTrade)?))
    }
}
