//! Cancelling and repricing trades, and putting right all that was built on them (Italy Provisions 8.3, 8.4).

use std::collections::BTreeSet;

use cedola_protocol::commands::{CancelTrade, Incident, NotIssued};
use cedola_protocol::events::{FillChanged, IncidentDeclared, TradeAmended, TradeCancelled, TradeCorrected};
use cedola_protocol::{Group, Method, Price, Reason, Side, TradeCause, TradeNumber};

use super::{Echo, Segment};
use crate::bond::Valuation;
use crate::instrument::InstrumentId;
use crate::output::Output;
use crate::quotes::SIDES;
use crate::refusal::{Checked, Refusal, require};
use crate::register::Registered;

impl Segment {
    /// Italy Rules 11.4.a and 15.2; Italy Provisions 8.4.
    pub(super) fn cancel_by_operator(&mut self, cancel: &CancelTrade, out: &mut Output<'_>) {
        let CancelTrade { trade, instrument, cause, .. } = *cancel;
        let is_own_cause = matches!(cause, TradeCause::UnderIssued | TradeCause::DisorderlyMarket);
        let checked = match (trade, instrument) {
            (Some(number), None) => self.standing_trade(number).and_then(|trade| {
                require(
                    is_own_cause
                        || (matches!(cause, TradeCause::CcpRefused | TradeCause::AgentRejected) && trade.ccp),
                    Reason::CauseNotAllowed,
                )?;
                Ok(vec![number])
            }),
            (None, Some(symbol)) => self.find_instrument(&symbol).and_then(|id| {
                let today = self.today();
                require(is_own_cause, Reason::CauseNotAllowed)?;
                Ok(self.standing_trades(|trade| self.is_in(trade, id) && trade.settlement >= today))
            }),
            _ => Err(Reason::AmbiguousTarget.into()),
        };
        if let Some(numbers) = Echo::of(instrument).answer(checked, out) {
            self.cancel_trades(&numbers, cause, out);
        }
    }

    /// Italy Rules 3.4 and 23.6.
    pub(super) fn not_issued(&mut self, command: &NotIssued, out: &mut Output<'_>) {
        let checked = self.find_instrument(&command.instrument);
        let checked =
            checked.and_then(|id| require(self.instrument(id).terms.grey, Reason::NotGrey).map(|()| id));
        if let Some(id) = Echo::of(Some(command.instrument)).answer(checked, out) {
            self.remove_instrument(id, out);
            self.cancel_trades(
                &self.standing_trades(|trade| self.is_in(trade, id)),
                TradeCause::NotIssued,
                out,
            );
        }
    }

    /// Italy Rules 18; Italy Provisions 8.3.
    pub(super) fn declare_incident(&mut self, incident: &Incident<'_>, out: &mut Output<'_>) {
        if let Some((declared, numbers)) = Echo::default().answer(self.check_incident(incident), out) {
            out.emit(declared);
            self.cancel_trades(&numbers, TradeCause::Incident, out);
        }
    }

    fn check_incident(&self, incident: &Incident<'_>) -> Checked<(IncidentDeclared, Vec<u64>)> {
        let Incident { from, until, note, additions, exceptions, .. } = *incident;
        let until = until.unwrap_or(self.now);
        require(from <= until && until <= self.now, Reason::InvalidPeriod)?;
        let is_inside = |trade: &Registered| (from..=until).contains(&trade.at);
        let checked = |list: Group<'_, TradeNumber>, inside: bool| {
            let check = |TradeNumber { trade }| {
                let at_fault = |reason| Refusal::qty(reason, trade, 0);
                let found = self.standing_trade(trade).map_err(|refusal| at_fault(refusal.reason))?;
                if is_inside(&found) == inside { Ok(trade) } else { Err(at_fault(Reason::WrongSideOfPeriod)) }
            };
            list.iter().map(check).collect::<Checked<BTreeSet<_>>>()
        };
        let (added, excepted) = (checked(additions, false)?, checked(exceptions, true)?);
        let is_affected = |trade: &Registered| {
            added.contains(&trade.number) || (is_inside(trade) && !excepted.contains(&trade.number))
        };
        let numbers = self.standing_trades(is_affected);
        let [added, excepted] = [added, excepted].map(|set| set.len() as u64);
        let in_period = numbers.len() as u64 - added + excepted;
        Ok((
            IncidentDeclared { from, until, in_period, excepted, added, note, ..Default::default() },
            numbers,
        ))
    }

    /// Whether it is a trade in the instrument, or in a special on it (Italy Rules 45.5).
    fn is_in(&self, trade: &Registered, id: InstrumentId) -> bool {
        trade.instrument == id || self.specials.contains(&(id, trade.instrument))
    }

    fn standing_trades(&self, which: impl Fn(&Registered) -> bool) -> Vec<u64> {
        self.floor
            .register
            .all()
            .iter()
            .filter(|trade| !trade.cancelled && which(trade))
            .map(|trade| trade.number)
            .collect()
    }

    /// The trades stay in the register, marked.
    pub(super) fn cancel_trades(&mut self, numbers: &[u64], cause: TradeCause, out: &mut Output<'_>) {
        let mut instruments = BTreeSet::new();
        for &number in numbers {
            let trade = self.floor.register.change(number);
            trade.cancelled = true;
            let trade @ Registered { price, qty, parties, .. } = *trade;
            let (instrument, [buyer, seller]) =
                (self.instrument(trade.instrument).symbol(), parties.0.map(|party| self.floor.code(party)));
            out.emit(TradeCancelled {
                trade: number,
                instrument,
                buyer,
                seller,
                price,
                qty,
                cause,
                ..Default::default()
            });
            self.announce_change(&trade, cause, None, Valuation::default(), out);
            if trade.withheld {
                self.recall_last_trade(trade.instrument);
            }
            instruments.extend(trade.is_public().then_some(trade.instrument));
            if self.breached_allocation(number).is_none() {
                self.floor.allocations.remove(number);
            }
        }
        if numbers.is_empty() {
            return;
        }
        self.floor.recount_exposures();
        self.recount(&instruments, out);
    }

    pub(super) fn reprice_trade(&mut self, number: u64, price: Price, out: &mut Output<'_>) {
        let trade = self.floor.register.change(number);
        let old_price = std::mem::replace(&mut trade.price, price);
        let trade @ Registered { qty, parties, .. } = *trade;
        let bond = self.instrument(trade.instrument);
        let valuation @ Valuation { yield_pct, cash, end_cash, .. } = match trade.funding {
            Some(funding) => {
                Valuation { cash: Some(funding.start_cash), end_cash: trade.end_cash(), ..Default::default() }
            }
            None => self.valuer_on(trade.instrument, trade.settlement).value(price, qty),
        };
        let (instrument, buyer, seller) =
            (bond.symbol(), self.floor.code(parties[Side::Buy]), self.floor.code(parties[Side::Sell]));
        out.emit(TradeAmended {
            trade: number,
            instrument,
            buyer,
            seller,
            old_price,
            price,
            qty,
            yield_pct,
            cash,
            end_cash,
            ..Default::default()
        });
        self.announce_change(&trade, TradeCause::Amended, Some(old_price), valuation, out);
        if trade.withheld {
            self.recall_last_trade(trade.instrument);
        }
        self.recount(&trade.is_public().then_some(trade.instrument).into_iter().collect(), out);
    }

    /// Tells both parties and the feed, and ends any dispute.
    fn announce_change(
        &mut self,
        trade: &Registered,
        cause: TradeCause,
        old_price: Option<Price>,
        valuation: Valuation,
        out: &mut Output<'_>,
    ) {
        let Registered { number, price, qty, at: traded_at, cancelled, .. } = *trade;
        let (instrument, Valuation { yield_pct, accrued, cash, end_cash, unvalued }) =
            (self.instrument(trade.instrument).symbol(), valuation);
        self.disputes.remove(number);
        for side in SIDES {
            out.emit(FillChanged {
                participant: self.floor.code(trade.parties[side]),
                instrument,
                id: trade.ids[side],
                trade: number,
                cause,
                side,
                price,
                qty,
                yield_pct,
                accrued,
                cash,
                unvalued,
                end_cash,
                ..Default::default()
            });
        }
        if !trade.is_public() {
            return self.correct_withheld(trade, out);
        }
        out.emit(TradeCorrected {
            method: trade.method,
            old_price,
            instrument,
            trade: number,
            cancelled,
            price,
            qty,
            traded_at,
            ..Default::default()
        });
    }

    /// Puts the circuit breaker right after a correction that the public does not hear of.
    fn recall_last_trade(&mut self, id: InstrumentId) {
        let counts = |it: &&Registered| it.instrument == id && it.method == Method::Book && !it.cancelled;
        let last = self.floor.register.all().iter().rfind(counts);
        self.instruments[id.0 as usize].last_trade = last.map(|trade| (trade.price, trade.at));
    }

    /// Works out the statistics and the circuit breaker's references again, from the trades that stand.
    pub(super) fn recount(&mut self, instruments: &BTreeSet<InstrumentId>, out: &mut Output<'_>) {
        for id in instruments {
            let instrument = &mut self.instruments[id.0 as usize];
            instrument.tally.begin_recount();
            // Only a trade that was published late makes the two differ on a bond's own day.
            let (base, is_bond) = (instrument.base_reference, instrument.contract.is_none());
            let late = (is_bond && base != instrument.terms.reference_price).then_some(base);
            (instrument.last_trade, instrument.next_reference) = (None, late);
        }
        for trade in self.floor.register.all().iter().filter(|trade| {
            !trade.cancelled && trade.is_publishable() && instruments.contains(&trade.instrument)
        }) {
            let instrument = &mut self.instruments[trade.instrument.0 as usize];
            if trade.method == Method::Book {
                instrument.last_trade = Some((trade.price, trade.at));
            }
            if !trade.withheld {
                instrument.tally.recount(&trade.published(), trade.trade_date);
                if trade.method == Method::Book && trade.number > instrument.traded_from {
                    instrument.next_reference = Some(trade.price);
                }
            }
        }
        for &id in instruments {
            let instrument = &mut self.instruments[id.0 as usize];
            out.emit(instrument.tally.statistics(instrument.symbol()));
            // After the close, the next day's reference price has been taken from these trades already.
            if instrument.tally.date() != self.floor.period.trade_date {
                let reference = instrument.next_reference.take().unwrap_or(instrument.base_reference);
                if std::mem::replace(&mut instrument.terms.reference_price, reference) != reference {
                    self.refresh_instrument(id);
                    out.emit(self.instrument(id).listing());
                }
            }
        }
    }

    /// Lets go of the trades that have settled or ended, are in no statistics and are not in dispute.
    pub(super) fn retire_trades(&mut self) {
        let Self { floor, instruments, disputes, .. } = self;
        let today = floor.period.trade_date;
        floor.register.retain(|trade| {
            let tally = &mut instruments[trade.instrument.0 as usize].tally;
            let is_disputed = disputes.get(trade.number).is_some_and(|dispute| dispute.open);
            let stays = trade.last_day() >= today || tally.covers(trade.trade_date) || is_disputed;
            if !stays {
                disputes.remove(trade.number);
                floor.allocations.remove(trade.number);
                if trade.awaits_ccp {
                    floor.withheld.trades.remove(trade.number);
                }
                if !trade.cancelled && trade.is_public() {
                    tally.retire(&trade.published());
                }
            }
            stays
        });
    }
}
