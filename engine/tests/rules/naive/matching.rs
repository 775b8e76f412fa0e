//! The five steps of matching, for orders, for quotes and at the open.

use cedola_protocol::commands::Order;
use cedola_protocol::events::{Fill, Halted, OrderEnded, Statistics, Trade, TradePublished};
use cedola_protocol::{
    Band, CancelReason, Code, Date, InstrumentState, Method, Phase, Price, Qty, QuoteEntry, QuoteSide, Side,
    TimeInForce, Timestamp,
};

use super::bond::PastTrade;
use super::{Market, QuotedSide, calendar};

const FIFTEEN_MINUTES_NS: i64 = 15 * 60 * 1_000_000_000;

fn incoming(owner: Code, id: u64, side: Side, terms: QuoteSide, is_quote: bool) -> QuotedSide {
    let (price, open, show) = (terms.price, terms.qty.0, terms.show.map(|show| show.0));
    QuotedSide { owner, id, side, price, open, show, displayed: show.unwrap_or(open), place: 0, is_quote }
}

impl Market {
    pub(super) fn enter_order(&mut self, by: Code, order: &Order) {
        let bond = self.bond(order.instrument);
        let whole = order.tif == TimeInForce::FillOrKill;
        let mut side = incoming(by, order.id, order.side, QuoteSide::new(order.price, order.qty), false);
        let before = self.clone();
        let trip = self.sweep(bond, &mut side, whole);
        if whole && side.open > 0 {
            let had_traded = side.open < order.qty.0;
            *self = before;
            self.note(had_traded, "fill-or-kill killed after trial fills");
            self.note(trip.is_some(), "fill-or-kill killed though it would have halted");
            side.open = order.qty.0;
        } else {
            self.note(whole && self.trades > before.trades + 2, "fill-or-kill filled in several trades");
            self.note(self.phase() == Phase::Preliminary && self.trades > before.trades, "preliminary trade");
            if let Some(trip) = trip {
                self.halt(bond, trip, &[]);
            }
        }
        self.say(OrderEnded {
            instrument: order.instrument,
            id: order.id,
            filled: Qty(order.qty.0 - side.open),
            unfilled: Qty(side.open),
            ..Default::default()
        });
    }

    pub(super) fn enter_quote(&mut self, by: Code, quote: &QuoteEntry) {
        let bond = self.bond(quote.instrument);
        let is_this_quote = |side: &QuotedSide| (side.owner, side.id) == (by, quote.id);
        let old: Vec<_> = self.bonds[bond].sides.extract_if(.., |side| is_this_quote(side)).collect();
        let mut waiting: Vec<_> = [(Side::Buy, quote.bid), (Side::Sell, quote.ask)]
            .into_iter()
            .filter_map(|(side, terms)| Some(incoming(by, quote.id, side, terms?, true)))
            .collect();
        self.note(old.len() > waiting.len(), "side withdrawn");

        while !waiting.is_empty() {
            let mut side = waiting.remove(0);
            let offered = side.open;
            let trip = if self.phase() == Phase::Open { self.sweep(bond, &mut side, false) } else { None };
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
            side.place = self.place_of(&side, &old);
            self.bonds[bond].sides.push(side);
        }
    }

    fn place_of(&mut self, new: &QuotedSide, old: &[QuotedSide]) -> u64 {
        if let Some(old) = old.iter().find(|old| (old.side, old.price) == (new.side, new.price)) {
            match (new.open > old.open, new.displayed > old.displayed) {
                (false, false) => {
                    self.cases.insert("amendment keeps its place");
                    return old.place;
                }
                (true, false) => self.note(true, "amendment grows only the hidden part"),
                (false, true) => self.note(true, "amendment grows only the displayed part"),
                (true, true) => {}
            }
        }
        self.last_place()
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
        let mut first_trip = None;
        while first_trip.is_none() || finish {
            let book = &self.bonds[bond];
            let Some(&(mut maker)) = book.queue(taker.side.opposite()).first() else { break };
            let (bid, ask) = if taker.side == Side::Buy { (*taker, maker) } else { (maker, *taker) };
            if book.dearness(bid.price) < book.dearness(ask.price) {
                break;
            }
            if taker.open < book.limits.min_trade.unwrap().0 {
                self.note(taker.open > 0, "stopped below the minimum trade");
                break;
            }
            if maker.owner == taker.owner {
                self.cancel(bond, maker, CancelReason::SelfMatch);
                continue;
            }
            self.note(first_trip.is_some(), "fill-or-kill trades on after a trip");
            let qty = taker.open.min(maker.displayed);
            taker.open -= qty;
            maker.open -= qty;
            maker.displayed -= qty;
            let trip = self.trade(bond, *taker, maker, qty);
            self.after_trade(bond, maker);
            first_trip = first_trip.or(trip);
        }
        first_trip
    }

    pub(super) fn uncross(&mut self, bond: usize) {
        loop {
            let book = &self.bonds[bond];
            let [Some(mut bid), Some(mut ask)] =
                [Side::Buy, Side::Sell].map(|it| book.queue(it).first().copied())
            else {
                return;
            };
            if book.dearness(bid.price) < book.dearness(ask.price) {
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
    fn after_trade(&mut self, bond: usize, mut side: QuotedSide) {
        self.bonds[bond].remove(&side);
        if side.open == 0 {
            return;
        }
        if side.open < self.min_quote(bond) {
            return self.cancel(bond, side, CancelReason::BelowMinimum);
        }
        if side.displayed < self.min_quote(bond) {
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
    fn trade(&mut self, bond: usize, taker: QuotedSide, maker: QuotedSide, qty: u64) -> Option<Halted> {
        let trip = self.breaker(bond, maker.price);
        self.bonds[bond].next_reference = Some(maker.price);
        self.report_trade(bond, taker, maker, qty, Method::Book);
        trip
    }

    /// A trade of any kind, at the maker's price.
    pub(super) fn report_trade(
        &mut self,
        bond: usize,
        taker: QuotedSide,
        maker: QuotedSide,
        qty: u64,
        method: Method,
    ) {
        self.trades += 1;
        let in_book = method == Method::Book;
        self.bonds[bond].trades.push(PastTrade { at: self.now, price: maker.price, qty, in_book });

        let (buyer, seller) = if taker.side == Side::Buy { (taker, maker) } else { (maker, taker) };
        let (trade, instrument, price, qty) = (self.trades, self.bonds[bond].isin, maker.price, Qty(qty));
        let settlement = Date::from_jiff(calendar::settlement(self.now));
        let ccp = self.participant(buyer.owner).ccp && self.participant(seller.owner).ccp;
        self.cases.insert(if self.bonds[bond].in_yield { "trade in yield" } else { "trade in price" });
        self.cases.insert(if ccp { "cleared trade" } else { "bilateral trade" });
        self.say(Trade {
            trade,
            instrument,
            buyer: buyer.owner,
            seller: seller.owner,
            price,
            qty,
            settlement,
            buyer_id: buyer.id,
            seller_id: seller.id,
            aggressor: taker.side,
            ccp,
            method,
            ..Default::default()
        });
        for (party, other) in [(buyer, seller), (seller, buyer)] {
            self.say(Fill {
                participant: party.owner,
                instrument,
                id: party.id,
                quote: party.is_quote,
                trade,
                side: party.side,
                price,
                qty,
                left: Qty(party.open),
                settlement,
                counterparty: (!ccp).then_some(other.owner),
                method,
                ..Default::default()
            });
        }
        self.say(TradePublished {
            instrument,
            trade,
            price,
            qty,
            traded_at: self.now,
            method,
            ..Default::default()
        });
        let previous = self.bonds[bond].statistics(calendar::previous_trading_day(self.now));
        self.note(previous.is_some(), "trades on consecutive days");
        self.say(Statistics {
            instrument,
            last_price: price,
            last_qty: qty,
            last_at: self.now,
            today: self.bonds[bond].statistics(calendar::day(self.now)),
            previous,
            ..Default::default()
        });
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
