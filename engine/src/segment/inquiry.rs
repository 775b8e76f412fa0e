//! The tables that a participant may ask for (Italy Rules 24, 46; Domestic 6.1).

use cedola_protocol::commands::Inquire;
use cedola_protocol::events::{
    ExposureRow, InquiryEnded, InstrumentRow, ParticipantRow, QuoteRow, Timed, TradeRow,
};
use cedola_protocol::record::Stamp;
use cedola_protocol::state::RestingSide;
use cedola_protocol::{InstrumentState, Method, Qty, QuoteSide, Reason, Standing, Topic};

use super::{Echo, Segment};
use crate::instrument::{Instrument, InstrumentId};
use crate::output::Output;
use crate::participant::ParticipantId;
use crate::quotes::SIDES;
use crate::refusal::require;
use crate::register::Registered;

/// The most entries that one answer looks at, so that no inquiry holds up the market. It may then end
/// with few rows or none, and a place to go on from.
const MAX_LOOKED_AT: usize = 10_000;

/// Emits a page of the entries that have a row, and returns the place of the first that it leaves.
fn page<'a>(
    entries: impl Iterator<Item = (u64, Option<impl Timed<'a>>)>,
    out: &mut Output<'_>,
) -> Option<u64> {
    let mut rows = 0;
    for (looked_at, (place, row)) in entries.enumerate() {
        if looked_at == MAX_LOOKED_AT || (rows == Inquire::MAX_ROWS && row.is_some()) {
            return Some(place);
        }
        rows += row.map(|row| out.emit(row)).iter().count();
    }
    None
}

fn from_place<T>(entries: impl Iterator<Item = T>, from: u64) -> impl Iterator<Item = (u64, T)> {
    (from..).zip(entries.skip(usize::try_from(from).unwrap_or(usize::MAX)))
}

impl Segment {
    pub(super) fn inquire(&mut self, stamp: &Stamp, inquire: &Inquire, out: &mut Output<'_>) {
        let Inquire { request, topic, instrument, .. } = *inquire;
        let Some(sender) = self.receive(stamp, request, out) else { return };
        let checked = sender.and_then(|sender| {
            // Someone who has left may still ask about its own trades.
            let is_admitted = self.participant(sender.participant).membership.standing == Standing::Admitted;
            require(
                is_admitted || !matches!(topic, Topic::Instruments | Topic::Participants),
                Reason::NotAdmitted,
            )?;
            Ok((sender.participant, instrument.map(|symbol| self.find_instrument(&symbol)).transpose()?))
        });
        let Some((asker, only)) = (Echo { request, instrument, id: 0 }).answer(checked, out) else { return };
        let (from, is_wanted) = (inquire.from.min(1 << 62), |id| only.is_none_or(|only| only == id));
        let next = match topic {
            Topic::Quotes => {
                page(from_place(self.quote_rows(request, asker, is_wanted).into_iter().map(Some), from), out)
            }
            Topic::Trades | Topic::Repos => {
                let today = self.today();
                let row = |trade: &Registered| {
                    let is_open =
                        !trade.cancelled && trade.funding.is_some_and(|funding| funding.end > today);
                    let is_asked_for = is_wanted(trade.instrument) && (is_open || topic == Topic::Trades);
                    self.trade_row(request, asker, trade).filter(|_| is_asked_for)
                };
                page(self.floor.register.from(from).iter().map(|trade| (trade.number, row(trade))), out)
            }
            Topic::Instruments => {
                let all =
                    only.map_or(&self.instruments[..], |only| std::slice::from_ref(self.instrument(only)));
                page(
                    from_place(all.iter(), from).map(|(place, it)| (place, self.instrument_row(request, it))),
                    out,
                )
            }
            Topic::Exposures => {
                let others = from_place(self.all_participants(), from);
                page(others.map(|(place, other)| (place, self.exposure_row(request, asker, other))), out)
            }
            _ => page(
                from_place(self.all_participants(), from)
                    .map(|(place, id)| (place, self.participant_row(request, id))),
                out,
            ),
        };
        out.emit(InquiryEnded { request, next, ..Default::default() });
    }

    pub(super) fn quote_rows(
        &self,
        request: u64,
        asker: ParticipantId,
        is_wanted: impl Fn(InstrumentId) -> bool,
    ) -> Vec<QuoteRow> {
        let slots = self
            .participant(asker)
            .quotes_in_order()
            .into_iter()
            .filter(|&slot| is_wanted(self.floor.quotes[slot].instrument));
        let sides = slots.flat_map(|slot| SIDES.map(|side| (slot, side)));
        let quotes = sides.filter_map(|(slot, side)| {
            let RestingSide { instrument, id, price, qty, displayed, hidden, .. } =
                self.describe_side(slot, side)?;
            Some(QuoteRow {
                request,
                instrument,
                id,
                method: Method::Book,
                side,
                price,
                qty,
                displayed: if hidden { Qty(0) } else { displayed },
                reserved: self.floor.reserved(
                    self.instrument(self.floor.quotes[slot].instrument),
                    slot,
                    side,
                ),
                ..Default::default()
            })
        });
        let orders = self.instruments.iter().filter(|it| is_wanted(it.id)).flat_map(|it| {
            it.mid_orders.iter().filter(|order| order.owner == asker).map(|order| QuoteRow {
                request,
                instrument: it.symbol(),
                id: order.id,
                method: Method::MidPrice,
                side: order.side,
                price: order.limit,
                qty: Qty(order.open),
                ..Default::default()
            })
        });
        let indications = self.all_instruments().filter(|&id| is_wanted(id));
        quotes
            .chain(orders)
            .chain(indications.flat_map(|id| self.indication_rows(request, asker, id)))
            .collect()
    }

    /// BV Europe 4.3 and 6.2.1.a.
    fn indication_rows(
        &self,
        request: u64,
        owner: ParticipantId,
        id: InstrumentId,
    ) -> impl Iterator<Item = QuoteRow> {
        let has_clicks = self.rfq_rules().is_ok_and(|rules| rules.click_seconds.is_some());
        let row = QuoteRow {
            request,
            method: if has_clicks { Method::Click } else { Method::Rfq },
            ..Default::default()
        };
        self.indications.of(id, owner).flat_map(move |(&(.., id), it)| {
            SIDES.into_iter().filter_map(move |side| {
                let QuoteSide { price, qty, .. } = it.sides[side]?;
                Some(QuoteRow { instrument: it.symbol, id, side, price, qty, displayed: qty, ..row })
            })
        })
    }

    fn trade_row(&self, request: u64, asker: ParticipantId, trade: &Registered) -> Option<TradeRow> {
        let (side, Registered { number, at, price, qty, settlement, method, cancelled, .. }) =
            (trade.side_of(asker)?, *trade);
        Some(TradeRow {
            request,
            instrument: self.instrument(trade.instrument).symbol(),
            id: trade.ids[side],
            trade: number,
            method,
            traded_at: at,
            side,
            price,
            qty,
            settlement,
            counterparty: (!trade.ccp).then(|| self.floor.code(trade.parties[side.opposite()])),
            cancelled,
            cash: trade.funding.map(|funding| funding.start_cash),
            end: trade.funding.map(|funding| funding.end),
            end_cash: trade.end_cash(),
            awaits_ccp: trade.awaits_ccp,
            awaits_collateral: !cancelled && self.floor.allocations.get(number).is_some(),
            ..Default::default()
        })
    }

    fn exposure_row(&self, request: u64, asker: ParticipantId, other: ParticipantId) -> Option<ExposureRow> {
        let (line, exposure) =
            (self.floor.credit.lines.get(&[asker, other]), self.floor.credit.exposure([asker, other]));
        let [pending, open] =
            [exposure.pending, exposure.open].map(|qty| Qty(qty.min(u128::from(u64::MAX - 1)) as u64));
        (line.is_some() || pending.0 > 0 || open.0 > 0).then(|| ExposureRow {
            request,
            counterparty: self.floor.code(other),
            pending,
            open,
            limit: line.and_then(|line| line.limit),
            blocked: line.is_some_and(|line| line.blocked),
            ..Default::default()
        })
    }

    fn instrument_row(&self, request: u64, it: &Instrument) -> Option<InstrumentRow> {
        let statistics = it.tally.statistics(it.symbol());
        let last = (statistics.last_qty.0 > 0).then_some(statistics);
        (it.state != InstrumentState::Removed).then(|| InstrumentRow {
            request,
            instrument: it.symbol(),
            class: it.rules.class.class,
            coupon: it.terms.coupon,
            maturity: it.contract.as_ref().map_or(it.terms.maturity, |contract| contract.today.end),
            quoting: it.rules.class.quoting,
            state: it.state,
            mid: it.mid(self.floor.period.phase),
            last_price: last.map(|last| last.last_price),
            last_qty: last.map(|last| last.last_qty),
            last_at: last.map(|last| last.last_at),
            today: statistics.today,
            previous: statistics.previous,
            ..Default::default()
        })
    }

    fn participant_row(&self, request: u64, id: ParticipantId) -> Option<ParticipantRow> {
        let (it, lei) = (&self.participant(id).membership, self.participant(id).admission.lei);
        let (participant, role, suspended) = (it.participant, it.role, it.suspended);
        (it.standing == Standing::Admitted).then(|| ParticipantRow {
            request,
            participant,
            role,
            lei,
            suspended,
            ..Default::default()
        })
    }
}
