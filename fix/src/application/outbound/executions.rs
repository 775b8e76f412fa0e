//! ExecutionReport: fills, and later changes to them.

use cedola_protocol::events::{Fill, FillChanged, FillCleared};
use cedola_protocol::{Method, Qty, Side, Symbol, TradeCause};

use super::Outbound;
use crate::application::handle::TradeId;
use crate::application::rows::{Key, Order, Trade};
use crate::application::writing::price_type;
use crate::{Body, ToField, tag};

impl<'a> Outbound<'a> {
    /// The fields that every report has.
    fn execution(
        &mut self,
        kind: char,
        id: impl ToField,
        order: &Order,
        instrument: Symbol,
        side: Side,
    ) -> &mut Body {
        let names = &order.names;
        let cancelling = self.asked.filter(|asked| kind == '4' && asked.message.msg_type() == "F");
        let original = names.order.as_ref().map(|name| &name.0[..]);
        let cancelling =
            cancelling.map(|it| it.message.fields()).filter(|it| it.raw(tag::OrigClOrdID) == original);
        self.out
            .report("8")
            .field(tag::OrderID, order.id)
            .field(tag::ClOrdID, cancelling.map_or(original, |given| given.raw(tag::ClOrdID)))
            .field(tag::OrigClOrdID, cancelling.and(original))
            .field(tag::SecondaryClOrdID, &names.request)
            .field(tag::QuoteRespID, &names.response)
            .field(tag::Account, &names.account)
            .field(tag::ExecID, id)
            .field(tag::ExecType, kind)
            .field(tag::OrdStatus, order.status())
            .field(tag::ExecRestatementReason, (kind == 'D').then_some(99))
            .instrument(instrument, self.market)
            .field(tag::Side, side)
            .field(tag::OrderQty, order.qty)
            .field(tag::LeavesQty, order.open)
            .field(tag::CumQty, order.filled)
            .field(tag::AvgPx, order.average())
            .field(tag::TransactTime, self.at)
            .field(tag::CopyMsgIndicator, names.order.is_none().then_some(true))
    }

    pub(super) fn order_report(
        &mut self,
        kind: char,
        order: &Order,
        instrument: Symbol,
        side: Side,
    ) -> &mut Body {
        let id = self.report_id();
        self.execution(kind, id, order, instrument, side)
    }

    /// An order that still has something open is only restated.
    pub(super) fn cancellation(&mut self, order: &Order, instrument: Symbol, side: Side) -> &mut Body {
        self.order_report(if order.open == 0 { '4' } else { 'D' }, order, instrument, side)
    }

    fn trade_id(&self, trade: u64, side: Side, change: Option<u64>) -> TradeId<'a> {
        TradeId { segment: self.market.name(), trade, side, change }
    }

    fn trade_report(
        &mut self,
        kind: char,
        number: u64,
        trade: &Trade,
        other: Option<cedola_protocol::Code>,
    ) -> &mut Body {
        let Trade { ref order, instrument, side, price, qty, date, .. } = *trade;
        let (own, market) = (self.login.participant, self.market);
        let id = self.trade_id(number, side, (kind != 'F').then_some(self.seq));
        self.execution(kind, id, order, instrument, side)
            .field(tag::SecondaryExecID, number)
            .field(tag::TradingSessionID, market.name())
            .parties(Some(own), other)
            .field(tag::LastQty, qty)
            .field(tag::LastPx, price)
            .field(tag::PriceType, price_type(market.is_yield(instrument)))
            .field(tag::Currency, market.listings.get(&instrument).map(|listing| listing.currency))
            .field(tag::TradeDate, date)
    }

    pub(super) fn fill(&mut self, fill: &Fill) {
        let Fill { instrument, id, side, price, qty: Qty(qty), left: Qty(left), .. } = *fill;
        let filling = self.filling.take();
        let key = match fill.method {
            _ if filling.is_some() => None,
            Method::Book if fill.quote => Some(Key::Quote(instrument, id, side)),
            Method::Book => Some(Key::Order(instrument, id)),
            Method::MidPrice => Some(Key::MidOrder(instrument, id, side)),
            _ => None,
        };
        let known = filling.or_else(|| self.memory.orders.remove(key?));
        let mut order =
            known.unwrap_or_else(|| Order::new(Default::default(), self.seq, id, Qty(qty + left)));
        order.count(qty, price);
        // The segment leaves out what waits in pending matches, which for an order is still open.
        order.open =
            if matches!(key, Some(Key::Order(..)) | None) { order.open.saturating_sub(qty) } else { left };
        if let Some(key) = key.filter(|_| order.open > 0) {
            self.memory.orders.insert(key, order.clone());
        }
        let date = self.market.trade_date(self.at);
        let trade = Trade { key, order, instrument, side, price, qty, date, cancelled: false, amended: None };
        let waits = if fill.awaits_ccp { " awaits_ccp" } else { "" };
        let unvalued = fill.unvalued.map(|reason| format!(" unvalued={reason}")).unwrap_or_default();
        self.trade_report('F', fill.trade, &trade, fill.counterparty)
            .field(tag::SettlDate, fill.settlement)
            .financing(Some(fill.settlement), fill.end)
            .field(tag::Yield, fill.yield_pct)
            .field(tag::AccruedInterestRate, fill.accrued)
            .field(tag::NetMoney, fill.cash)
            .field(tag::StartCash, fill.end.and(fill.cash))
            .field(tag::EndCash, fill.end_cash)
            .field(tag::Text, format_args!("{}{waits}{unvalued}", fill.method));
        self.memory.add_trade(fill.trade, trade);
    }

    pub(super) fn change_fill(&mut self, change: &FillChanged) {
        let FillChanged { instrument, id, trade: number, side, price, qty, cause, .. } = *change;
        let is_amended = cause == TradeCause::Amended;
        let mut trade = self.memory.take_trade(number).unwrap_or_else(|| {
            let order = Order { open: 0, ..Order::new(Default::default(), self.seq, id, qty) };
            let (qty, date) = (qty.0, self.market.trade_date(self.at));
            Trade { key: None, order, instrument, side, price, qty, date, cancelled: false, amended: None }
        });
        let refers_to = self.trade_id(number, side, trade.amended);
        (trade.price, trade.cancelled, trade.amended) = (price, !is_amended, Some(self.seq));
        self.recount(&mut trade);
        self.trade_report(if is_amended { 'G' } else { 'H' }, number, &trade, None)
            .field(tag::ExecRefID, refers_to)
            .field(tag::Yield, change.yield_pct)
            .field(tag::AccruedInterestRate, change.accrued)
            .field(tag::NetMoney, change.cash)
            .field(tag::EndCash, change.end_cash)
            .field(tag::Text, cause.as_str());
        self.memory.add_trade(number, trade);
    }

    /// Brings the order of a trade that is out of the table up to date, from all of its standing fills.
    fn recount(&mut self, trade: &mut Trade) {
        let mut order = Order { open: 0, filled: 0, value: 0, ..trade.order.clone() };
        let standing = self.memory.fills_beside(trade).chain([&*trade]).filter(|it| !it.cancelled);
        standing.for_each(|it| order.count(it.qty, it.price));
        if let Some(live) =
            trade.key.and_then(|key| self.memory.orders.change(key)).filter(|it| it.since == order.since)
        {
            order.open = live.open;
            *live = order.clone();
        }
        trade.order = order;
    }

    pub(super) fn clear_fill(&mut self, cleared: &FillCleared) {
        if let Some(trade) = self.memory.trades.get(&cleared.trade).cloned() {
            let refers_to = self.trade_id(cleared.trade, trade.side, trade.amended);
            self.trade_report('D', cleared.trade, &trade, None)
                .field(tag::ExecRefID, refers_to)
                .field(tag::Text, "cleared");
        }
    }
}
