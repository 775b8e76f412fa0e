//! The five steps of matching, for orders, for quotes and at the open.

use cedola_protocol::commands::Order;
use cedola_protocol::events::{Halted, OrderEnded};
use cedola_protocol::{
    Band, CancelReason, Code, InstrumentState, Method, Phase, Price, Qty, QuoteEntry, QuoteSide, Side,
    TimeInForce, Timestamp,
};

use super::repo::Meeting;
use super::{Market, Marks, QuotedSide};

const FIFTEEN_MINUTES_NS: i64 = 15 * 60 * 1_000_000_000;

fn incoming(owner: Code, id: u64, side: Side, terms: QuoteSide, is_quote: bool) -> QuotedSide {
    let (price, open, show) = (terms.price, terms.qty.0, terms.show.map(|show| show.0));
    QuotedSide {
        owner,
        id,
        side,
        price,
        open,
        show,
        displayed: show.unwrap_or(open),
        is_quote,
        ..Default::default()
    }
}

impl Market {
    pub(super) fn enter_order(&mut self, by: Code, order: &Order) {
        let bond = self.bond(order.instrument);
        let whole = order.tif != TimeInForce::FillAndKill;
        let mut side = incoming(by, order.id, order.side, QuoteSide::new(order.price, order.qty), false);
        let (before, last_match) = (self.clone(), self.last_match);
        let trip = self.sweep(bond, &mut side, whole);
        if whole && side.open > 0 {
            let had_traded = side.open < order.qty.0;
            *self = before;
            self.note(had_traded, "fill-or-kill killed after trial fills");
            self.note(trip.is_some(), "fill-or-kill killed though it would have halted");
            side.open = order.qty.0;
            if self.match_whole(bond, side) {
                side.open = 0;
            }
        } else {
            self.note(whole && self.trades > before.trades + 2, "fill-or-kill filled in several trades");
            self.note(self.phase() == Phase::Preliminary && self.trades > before.trades, "preliminary trade");
            if let Some(trip) = trip {
                self.halt(bond, trip, &[]);
            }
        }
        let pending = self.matches.iter().filter(|it| it.number > last_match).map(|it| it.qty).sum();
        self.note(pending > 0 && pending + side.open < order.qty.0, "sweep of firm and bilateral quotes");
        self.say(OrderEnded {
            instrument: order.instrument,
            id: order.id,
            filled: Qty(order.qty.0 - side.open - pending),
            pending: Qty(pending),
            unfilled: Qty(side.open),
            ..Default::default()
        });
    }

    pub(super) fn enter_quote(&mut self, by: Code, quote: &QuoteEntry, Marks { ccp_only, named }: Marks) {
        let bond = self.bond(quote.instrument);
        let is_this_quote = |side: &QuotedSide| (side.owner, side.id) == (by, quote.id);
        let old: Vec<_> = self.bonds[bond].sides.extract_if(.., |side| is_this_quote(side)).collect();
        let mut waiting: Vec<_> = [(Side::Buy, quote.bid), (Side::Sell, quote.ask)]
            .into_iter()
            .filter_map(|(side, terms)| Some(incoming(by, quote.id, side, terms?, true)))
            .map(|side| QuotedSide { ccp_only, named, ..side })
            .collect();
        old.iter().for_each(|side| self.detach(bond, side));
        self.note(old.len() > waiting.len(), "side withdrawn");

        while !waiting.is_empty() {
            let mut side = waiting.remove(0);
            let offered = side.open;
            // A side that keeps its place does not come in again.
            let kept = self.kept_place(&side, &old);
            let trip = if self.phase() == Phase::Open && kept.is_none() {
                self.sweep(bond, &mut side, false)
            } else {
                None
            };
            if let Some(trip) = trip {
                let rested: Vec<_> = self.bonds[bond].sides.iter().copied().filter(is_this_quote).collect();
                self.note(!rested.is_empty(), "ask halts after its bid rested");
                self.note(!waiting.is_empty(), "bid halts before its ask entered");
                return self.halt(bond, trip, &[rested, vec![side], waiting].concat());
            }
            if side.open == 0 {
                continue;
            }
            if side.open < offered && side.open < self.min_quote(bond) {
                self.cases.insert("incoming remainder below the minimum");
                self.cancel(bond, side, CancelReason::BelowMinimum);
                continue;
            }
            side.displayed = side.full_display();
            self.note(side.open < offered && side.displayed < side.open, "remainder rests partly hidden");
            let book = &self.bonds[bond];
            let levels = book.queue(side.side).chunk_by(|a, b| a.price == b.price).count();
            self.note(levels > 20, "more than twenty levels");
            side.place = kept.unwrap_or_else(|| self.last_place());
            self.bonds[bond].sides.push(side);
        }
    }

    fn kept_place(&mut self, new: &QuotedSide, old: &[QuotedSide]) -> Option<u64> {
        if let Some(old) =
            old.iter().find(|old| !old.hidden && (old.side, old.price) == (new.side, new.price))
        {
            match (new.open > old.open, new.displayed > old.displayed) {
                (false, false) => {
                    self.cases.insert("amendment keeps its place");
                    return Some(old.place);
                }
                (true, false) => self.note(true, "amendment grows only the hidden part"),
                (false, true) => self.note(true, "amendment grows only the displayed part"),
                (true, true) => {}
            }
        }
        None
    }

    pub(super) fn last_place(&mut self) -> u64 {
        self.places += 1;
        self.places
    }

    fn min_quote(&self, bond: usize) -> u64 {
        self.bonds[bond].limits.min_quote.unwrap().0
    }

    /// Steps 1 to 5, repeated. Returns the first trip of the breaker, which stops it unless `finish`.
    fn sweep(&mut self, bond: usize, taker: &mut QuotedSide, finish: bool) -> Option<Halted> {
        let (mut first_trip, mut passed) = (None, Vec::new());
        while first_trip.is_none() || finish {
            let book = &self.bonds[bond];
            let next = book.queue(taker.side.opposite()).into_iter().find(|it| !passed.contains(&it.place));
            let Some(mut maker) = next.filter(|maker| book.crosses(taker, maker)) else { break };
            if taker.open < book.limits.min_trade.unwrap().0 {
                self.note(taker.open > 0, "stopped below the minimum trade");
                break;
            }
            if maker.owner == taker.owner {
                self.cancel(bond, maker, CancelReason::SelfMatch);
                continue;
            }
            let qty = taker.open.min(maker.displayed);
            let meeting = self.meeting(book, taker.owner, &maker, qty);
            if meeting == Meeting::PassedOver || (meeting == Meeting::Bilateral && (finish || taker.is_quote))
            {
                self.cases.insert(match (taker.is_quote, meeting, maker.ccp_only) {
                    (true, ..) => "crossing quotes rest",
                    (_, Meeting::Bilateral, _) => "all-or-nothing passes a bilateral quote",
                    (.., true) => "CCP-only quote passed over",
                    _ => "quote passed over for credit",
                });
                passed.push(maker.place);
                continue;
            }
            self.note(first_trip.is_some(), "fill-or-kill trades on after a trip");
            taker.open -= qty;
            maker.open -= qty;
            maker.displayed -= qty;
            if meeting == Meeting::Firm {
                first_trip = first_trip.or(self.trade(bond, *taker, maker, qty));
            } else {
                self.open_match(bond, *taker, maker, qty);
            }
            self.after_trade(bond, maker);
        }
        first_trip
    }

    pub(super) fn uncross(&mut self, bond: usize) {
        loop {
            let book = &self.bonds[bond];
            let is_firm = |it: &QuotedSide| !self.is_repo || self.clears(book, [it.owner; 2]);
            let [Some(mut bid), Some(mut ask)] =
                [Side::Buy, Side::Sell].map(|it| book.queue(it).into_iter().find(is_firm))
            else {
                return;
            };
            if !book.crosses(&bid, &ask) {
                return;
            }
            let qty = bid.displayed.min(ask.displayed);
            let by_age = |bid: QuotedSide, ask: QuotedSide| {
                if bid.place < ask.place { (bid, ask) } else { (ask, bid) }
            };
            if bid.owner == ask.owner {
                self.cases.insert("self-match at the open");
                self.cancel(bond, by_age(bid, ask).0, CancelReason::SelfMatch);
                continue;
            }
            self.cases.insert("trade at the open");
            for side in [&mut bid, &mut ask] {
                side.open -= qty;
                side.displayed -= qty;
            }
            let (older, younger) = by_age(bid, ask);
            let trip = self.trade(bond, younger, older, qty);
            self.after_trade(bond, bid);
            self.after_trade(bond, ask);
            if let Some(trip) = trip {
                self.cases.insert("halt at the open");
                self.halt(bond, trip, &[]);
            }
        }
    }

    /// Step 4.
    pub(super) fn after_trade(&mut self, bond: usize, mut side: QuotedSide) {
        self.bonds[bond].remove(&side);
        if side.open < self.min_quote(bond) && self.is_held(bond, &side) {
            return self.bonds[bond].sides.push(QuotedSide { hidden: true, ..side });
        }
        if side.open < self.min_quote(bond) {
            return self.cancel(bond, side, CancelReason::BelowMinimum);
        }
        if side.displayed < self.bonds[bond].min_show() {
            self.cases.insert(if side.displayed == 0 {
                "refill"
            } else {
                "refill of a part still displayed"
            });
            side.displayed = side.full_display();
            side.place = self.last_place();
        }
        self.bonds[bond].sides.push(side);
    }

    /// Reports a trade between sides that are already reduced by it, and says if it trips the breaker.
    pub(super) fn trade(
        &mut self,
        bond: usize,
        taker: QuotedSide,
        maker: QuotedSide,
        qty: u64,
    ) -> Option<Halted> {
        let trip = if self.is_repo { None } else { self.breaker(bond, maker.price) };
        self.bonds[bond].next_reference = Some(maker.price);
        self.report_trade(bond, taker, maker, qty, Method::Book);
        trip
    }

    /// Step 5.
    fn breaker(&self, bond: usize, price: Price) -> Option<Halted> {
        let book = &self.bonds[bond];
        let recent = book
            .trades
            .iter()
            .rfind(|trade| trade.in_book)
            .filter(|trade| self.now.0 - trade.at.0 <= FIFTEEN_MINUTES_NS);
        let bands = [
            Some((Band::Static, book.reference, book.limits.static_band.unwrap())),
            recent.map(|trade| (Band::Dynamic, trade.price, book.limits.dynamic_band.unwrap())),
        ];
        let (band, from_price, width) = bands
            .into_iter()
            .flatten()
            .find(|&(_, from, width)| book.is_beyond(price, from, width, self.now))?;
        let (price, from_price) = (Some(price), Some(from_price));
        Some(Halted { instrument: book.isin, band, price, from_price, width, ..Default::default() })
    }

    fn halt(&mut self, bond: usize, trip: Halted, incoming_quote: &[QuotedSide]) {
        self.cases.insert(match (trip.band, self.bonds[bond].in_yield) {
            (Band::Static, false) => "static band in price",
            (Band::Static, true) => "static band in yield",
            (_, false) => "dynamic band in price",
            (_, true) => "dynamic band in yield",
        });
        self.bonds[bond].state = InstrumentState::Halted;
        self.say(Halted { expected_until: Timestamp(self.now.0 + FIFTEEN_MINUTES_NS), ..trip });
        for &side in incoming_quote.iter().filter(|side| side.open > 0) {
            self.cancel(bond, side, CancelReason::Halt);
        }
        self.cancel_book(bond, CancelReason::Halt);
    }
}
