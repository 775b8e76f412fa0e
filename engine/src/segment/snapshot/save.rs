//! From a segment to messages. Each comes after all that it names.

use cedola_protocol::commands::{
    LimitRole, SetFixing, SetHoliday, SetIndex, SetProfile, SetPublication, SetShortCode, Suspend,
};
use cedola_protocol::events::ClosingOut;
use cedola_protocol::record::Frames;
use cedola_protocol::state::{
    RestingSide, SavedHours, SavedInstrument, SavedLogin, SavedRestoring, SavedSegment, SavedTrade,
    StoredOrder,
};
use cedola_protocol::{Date, Group, LongText, Qty, Side, Symbol, User};

use super::negotiations::Places;
use crate::instrument::Instrument;
use crate::mid_price::MidOrder;
use crate::participant::{LoginId, Participant};
use crate::profile::Profile;
use crate::quotes::{SIDES, Slot};
use crate::register::Registered;
use crate::schedule::{Hours, Period};
use crate::segment::Segment;

impl Segment {
    /// Appends the messages from which [`Segment::restore`] makes an equal segment.
    pub fn save(&self, out: &mut Frames) {
        let (Period { phase, until, trade_date, settlement }, (closed_date, closed_at)) =
            (self.floor.period, self.closed.unzip());
        out.push(&SavedSegment {
            now: self.now,
            phase,
            until,
            trade_date,
            settlement,
            stream: self.stream,
            trades: self.floor.trades,
            registrations: self.floor.proposals.last_number,
            closed_date,
            closed_at,
            matches: self.floor.matches.last_number,
            indications: self.indications.last_number,
            ..Default::default()
        });
        self.profile.iter().for_each(|profile| save_profile(profile, out));
        for &class in &self.suspended {
            out.push(&Suspend { class, all: class.is_none(), ..Default::default() });
        }
        for (&(instrument, date), &rate) in &self.rates.fixings {
            out.push(&SetFixing { instrument, date, rate, ..Default::default() });
        }
        for (&(index, month), &value) in &self.rates.indices {
            out.push(&SetIndex { index, month, value, ..Default::default() });
        }
        self.floor.participants.iter().for_each(|participant| save_participant(participant, out));
        for login in &self.logins {
            let participant = self.floor.code(login.participant);
            out.push(&SavedLogin {
                login: login.user,
                participant,
                last_request: login.last_request,
                ..Default::default()
            });
        }
        let places = self.places();
        self.instruments.iter().for_each(|instrument| self.save_instrument(instrument, &places, out));
        for member in &self.floor.participants {
            for (&(id, side), &qty) in &member.closing_out {
                let (participant, instrument) = (member.admission.code, self.instrument(id).symbol());
                out.push(&ClosingOut { participant, instrument, side, qty, ..Default::default() });
            }
        }
        self.commitments.save(out);
        for &(instrument, class) in &self.unpublished {
            let all = instrument.is_none() && class.is_none();
            out.push(&SetPublication { instrument, class, all, suspended: true, ..Default::default() });
        }
        self.announced.iter().for_each(|change| out.push(change));
        self.floor.register.all().iter().for_each(|trade| out.push(&self.describe_trade(trade)));
        self.floor.withheld.trades.iter().for_each(|(_, trade)| out.push(trade));
        self.disputes.iter().for_each(|(_, dispute)| out.push(dispute));
        self.save_negotiations(&places, out);
        if self.restoring {
            out.push(&SavedRestoring::default());
        }
    }

    fn save_instrument(&self, instrument: &Instrument, places: &Places, out: &mut Frames) {
        let Instrument {
            own_state,
            last_trade,
            next_reference,
            base_reference,
            traded_from,
            supplied_mid,
            ..
        } = *instrument;
        let (last_price, last_at) = last_trade.unzip();
        match instrument.contract_now() {
            Some(contract) => out.push(&contract),
            None => out.push(&instrument.terms),
        }
        out.push(&SavedInstrument {
            instrument: instrument.symbol(),
            state: own_state,
            last_price,
            last_at: last_at.unwrap_or_default(),
            next_reference,
            base_reference,
            traded_from,
            supplied_mid,
            ..Default::default()
        });
        out.push(&instrument.tally.save(instrument.symbol()));
        for (arrival, slot, side) in self.sides_by_arrival(instrument) {
            let place = places.of(instrument.id, arrival);
            self.describe_side(slot, side)
                .into_iter()
                .for_each(|saved| out.push(&RestingSide { place, ..saved }));
        }
        instrument.mid_orders.iter().for_each(|order| out.push(&self.describe_order(instrument, order)));
    }

    /// A whole book, with owners and hidden size: the bids and then the asks, each in order of priority.
    pub fn resting_sides(&self, instrument: &Symbol) -> Option<Vec<RestingSide>> {
        let instrument = self.instrument(self.find_instrument(instrument).ok()?);
        Some(
            self.sides_by_priority(instrument)
                .filter_map(|(slot, side)| self.describe_side(slot, side))
                .collect(),
        )
    }

    /// An instrument's stored mid-price orders, oldest first.
    pub fn stored_orders(&self, instrument: &Symbol) -> Option<Vec<StoredOrder>> {
        let instrument = self.instrument(self.find_instrument(instrument).ok()?);
        Some(instrument.mid_orders.iter().map(|order| self.describe_order(instrument, order)).collect())
    }

    fn sides_by_priority(&self, instrument: &Instrument) -> impl Iterator<Item = (Slot, Side)> {
        SIDES.into_iter().flat_map(move |side| {
            let queues =
                instrument.book.levels(side).flat_map(move |level| level.queue(side, &self.floor.quotes));
            queues.map(move |slot| (slot, side))
        })
    }

    /// The hidden ones too.
    pub(super) fn sides_by_arrival(&self, instrument: &Instrument) -> Vec<(u64, Slot, Side)> {
        let arrival = |(slot, side): (Slot, Side)| (self.floor.quotes[slot].sides[side].arrival, slot, side);
        let hidden = instrument.hidden_sides().into_iter().map(|(slot, side, it)| (it.arrival, slot, side));
        let mut sides: Vec<_> = self.sides_by_priority(instrument).map(arrival).chain(hidden).collect();
        sides.sort_unstable_by_key(|&(arrival, ..)| arrival);
        sides
    }

    pub(super) fn user(&self, login: Option<LoginId>) -> Option<User> {
        login.map(|id| self.logins[id.0 as usize].user)
    }

    pub(in crate::segment) fn describe_side(&self, slot: Slot, side: Side) -> Option<RestingSide> {
        let quote = &self.floor.quotes[slot];
        let instrument = self.instrument(quote.instrument);
        let resting = self.floor.side(instrument, slot, side)?;
        Some(RestingSide {
            ccp_only: quote.marks.ccp_only,
            named: quote.marks.named,
            hidden: !quote.sides[side].is_there(),
            instrument: instrument.symbol(),
            participant: self.floor.code(quote.owner),
            login: self.user(quote.login),
            id: quote.id,
            side,
            price: instrument.rules.ranking.price(side, resting.rank),
            qty: Qty(resting.size.open),
            displayed: Qty(resting.size.displayed),
            show: Qty(resting.size.show),
            ..Default::default()
        })
    }

    fn describe_order(&self, instrument: &Instrument, order: &MidOrder) -> StoredOrder {
        StoredOrder {
            instrument: instrument.symbol(),
            participant: self.floor.code(order.owner),
            login: self.user(order.login),
            id: order.id,
            side: order.side,
            price: order.limit,
            qty: Qty(order.open),
            min_fill: Qty(order.min_fill),
            ..Default::default()
        }
    }

    pub(in crate::segment) fn describe_trade(&self, trade: &Registered) -> SavedTrade {
        let Registered { number, at, price, qty, trade_date, settlement, method, ccp, cancelled, .. } =
            *trade;
        let ([buyer, seller], [buyer_id, seller_id]) =
            (trade.parties.0.map(|party| self.floor.code(party)), trade.ids.0);
        SavedTrade {
            trade: number,
            instrument: self.instrument(trade.instrument).symbol(),
            buyer,
            seller,
            buyer_id,
            seller_id,
            price,
            qty,
            traded_at: at,
            trade_date,
            settlement,
            method,
            ccp,
            cancelled,
            end: trade.funding.map(|funding| funding.end),
            start_cash: trade.funding.map(|funding| funding.start_cash),
            coupons: trade.funding.map(|funding| funding.coupons),
            coupon_days: trade.funding.map_or(0, |funding| funding.coupon_days as u64),
            awaits_ccp: trade.awaits_ccp,
            bespoke: trade.bespoke,
            completed: trade.completed,
            withheld: trade.withheld,
            ..Default::default()
        }
    }
}

fn save_profile(profile: &Profile, out: &mut Frames) {
    out.push(&SetProfile { text: LongText::new(&profile.text).unwrap_or_default(), ..Default::default() });
    for &day in &profile.schedule.calendar.added {
        out.push(&SetHoliday { date: Date::from_jiff(day), ..Default::default() });
    }
    if let Some((date, Hours { pre_market, preliminary, open, close })) = profile.schedule.special_hours {
        out.push(&SavedHours { date, pre_market, preliminary, open, close, ..Default::default() });
    }
}

fn save_participant(member: &Participant, out: &mut Frames) {
    out.push(&member.admission);
    member.application.iter().for_each(|application| out.push(&**application));
    out.push(&member.membership);
    if let Some((classes, elsewhere)) = &member.limited {
        let (participant, classes) = (member.admission.code, Group::new(classes));
        out.push(&LimitRole { participant, elsewhere: *elsewhere, classes, ..Default::default() });
    }
    for (&(kind, code), &active) in &member.short_codes {
        out.push(&SetShortCode {
            participant: member.admission.code,
            kind,
            code,
            active,
            ..Default::default()
        });
    }
}
