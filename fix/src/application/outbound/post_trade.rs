//! Reports of splits and of registrations.

use cedola_protocol::RegistrationStage;
use cedola_protocol::events::{Registration, SplitMade};

use super::Outbound;
use crate::application::handle::TradeId;
use crate::application::rows::{Key, Order};
use crate::application::writing::price_type;
use crate::tag;

impl Outbound<'_> {
    pub(super) fn report_split(&mut self, split: &SplitMade<'_>) {
        let SplitMade { instrument, trade, side, price, shares, .. } = *split;
        let (id, known) = (self.report_id(), self.memory.trades.get(&trade));
        let qty: u64 = shares.iter().map(|share| share.qty.0).sum();
        let body = self.out.report("AS");
        body.field(tag::AllocReportID, id)
            .field(tag::AllocID, self.asked.and_then(|asked| asked.message.fields().raw(tag::AllocID)))
            .field(tag::AllocTransType, '0')
            .field(tag::AllocReportType, 4)
            .field(tag::AllocStatus, 0)
            .field(tag::AllocNoOrdersType, 0)
            .field(tag::NoExecs, 1)
            .field(tag::LastQty, qty)
            .field(tag::ExecID, TradeId { segment: self.market.name(), trade, side, change: None })
            .field(tag::SecondaryExecID, trade)
            .field(tag::LastPx, price)
            .field(tag::Side, side)
            .instrument(instrument, self.market)
            .field(tag::Quantity, qty)
            .field(tag::PriceType, price_type(self.market.is_yield(instrument)))
            .field(tag::AvgPx, price)
            .field(tag::TradeDate, known.map_or(self.market.trade_date(self.at), |known| known.date))
            .field(tag::TransactTime, self.at)
            .field(tag::NoAllocs, shares.len());
        for share in shares.iter() {
            body.field(tag::AllocAccount, share.account)
                .field(tag::AllocQty, share.qty)
                .field(tag::AllocNetMoney, share.cash);
        }
    }

    pub(super) fn report_registration(&mut self, news: &Registration) {
        let Registration { instrument, registration, id, stage, side, price, qty, .. } = *news;
        let key = Key::Registration(registration);
        let known =
            self.memory.orders.remove(key).map(|order| order.names).filter(|names| names.order.is_some());
        let given = self.asked.map(|asked| asked.message.fields().names(&[tag::TradeReportID]));
        let order = Order::new(known.or(given).unwrap_or_default(), self.seq, id, qty);
        let kind = match stage {
            RegistrationStage::Waiting => 0,
            RegistrationStage::YourTurn => 1,
            RegistrationStage::Accepted => 2,
            _ => 3,
        };
        let report_id = self.report_id();
        self.out
            .report("AE")
            .field(tag::TradeReportID, report_id)
            .field(tag::TradeReportType, kind)
            .field(tag::TradeReportRefID, &order.names.order)
            .field(tag::TrdMatchID, registration)
            .field(tag::PreviouslyReported, false)
            .field(tag::PriceType, price_type(self.market.is_yield(instrument)))
            .instrument(instrument, self.market)
            .financing(news.start, news.end)
            .field(tag::LastQty, qty)
            .field(tag::LastPx, price)
            .field(tag::TradeDate, self.market.trade_date(self.at))
            .field(tag::TransactTime, self.at)
            .field(tag::SettlDate, news.start)
            .field(tag::NoSides, 1)
            .field(tag::Side, side)
            .field(tag::OrderID, id)
            .parties(Some(self.login.participant), news.counterparty)
            .field(tag::TransBkdTime, news.agreed_at)
            .field(tag::Text, format_args!("{stage} expires={}", news.expires));
        match kind {
            0 | 1 => self.memory.orders.insert(key, order),
            2 => self.filling = Some(order),
            _ => {}
        }
    }
}
