//! Trades that wait for the central counterparty (Italy Rules 41.7).

use cedola_protocol::Reason;
use cedola_protocol::commands::ConfirmClearing;
use cedola_protocol::events::{FillCleared, TradeCleared, TradePublished};
use cedola_protocol::state::WithheldTrade;

use crate::output::Output;
use crate::refusal::require;
use crate::segment::Segment;

impl Segment {
    pub(in crate::segment) fn confirm_clearing(&mut self, confirm: &ConfirmClearing, out: &mut Output<'_>) {
        let number = confirm.trade;
        let checked =
            self.standing_trade(number).and_then(|it| require(it.awaits_ccp, Reason::NotAwaitingClearing));
        if self.echo_trade(0, self.floor.register.get(number)).answer(checked, out).is_none() {
            return;
        }
        let trade = self.floor.register.change(number);
        trade.awaits_ccp = false;
        let trade = *trade;
        let instrument = self.instrument(trade.instrument).symbol();
        out.emit(TradeCleared { trade: number, instrument, ..Default::default() });
        for participant in trade.parties.0.map(|party| self.floor.code(party)) {
            out.emit(FillCleared { participant, instrument, trade: number, ..Default::default() });
        }
        let contract = &self.instruments[trade.instrument.0 as usize];
        if let Some(&held) = self.floor.withheld.trades.get(number) {
            self.watch_withheld(WithheldTrade { awaits_ccp: false, ..held });
            self.publish_due(out);
        } else if contract.is_unpublished() {
            self.floor.register.change(number).withheld =
                self.floor.withheld.consider(contract, &trade, None);
        } else if trade.is_public() {
            out.emit(TradePublished { instrument, ..trade.published() });
            self.recount(&[trade.instrument].into(), out);
        }
    }
}
