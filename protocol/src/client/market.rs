//! The public state of a segment, as its events build it.

use std::collections::BTreeMap;

use crate::events::{
    Event, Executable, HoursChanged, Listing, Names, PhaseChanged, Statistics, TradePublished,
};
use crate::{Group, InstrumentState, Level, NamedSide, Price, Side, Symbol, Timestamp};

const DEPTH: usize = 5;

/// What is public about a segment.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Market {
    phase: Option<PhaseChanged>,
    hours: Option<HoursChanged>,
    instruments: BTreeMap<Symbol, Instrument>,
}

/// What is public about an instrument.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instrument {
    /// Its listing, with the state and the reference price kept up to date.
    pub listing: Listing,
    /// The bids, best first; at most five. Of yields and rates, the best bid is the lowest.
    pub bids: Vec<Level>,
    /// The asks, best first; at most five.
    pub asks: Vec<Level>,
    /// On repo: the quotes among those levels that show their owner, bids first, in order of priority.
    pub names: Vec<NamedSide>,
    /// The last trade published in this stream, at its amended price; none if that trade is cancelled.
    /// `statistics` knows the last that stands, from whatever stream.
    pub last_trade: Option<TradePublished>,
    /// Its statistics, while any trade of it stands.
    pub statistics: Option<Statistics>,
    /// The mid price, while there is one that is not the book's own: on BondVision that of the dealers'
    /// inventory quotes, and elsewhere the one that another segment supplies.
    pub supplied_mid: Option<Price>,
    /// The last pre-trade publication to buy, and to sell.
    executables: [Option<Executable>; 2],
}

impl Market {
    /// The most instruments that it keeps, so that a faulty feed cannot take all memory.
    pub const MAX_INSTRUMENTS: usize = 1 << 20;

    /// The phase, with its end and the day's dates.
    pub fn phase(&self) -> Option<&PhaseChanged> {
        self.phase.as_ref()
    }

    /// The hours of the present or next trading day, if the operator has changed them.
    pub fn hours(&self) -> Option<&HoursChanged> {
        self.hours
            .as_ref()
            .filter(|hours| self.phase.is_none_or(|phase| phase.trade_date == hours.trade_date))
    }

    /// One instrument.
    pub fn instrument(&self, name: Symbol) -> Option<&Instrument> {
        self.instruments.get(&name).filter(|instrument| instrument.is_listed())
    }

    /// All instruments, in order of name.
    pub fn instruments(&self) -> impl Iterator<Item = &Instrument> {
        self.instruments.values().filter(|instrument| instrument.is_listed())
    }

    /// Applies an event. One that is not public changes nothing.
    pub fn apply(&mut self, event: &Event<'_>) {
        match *event {
            Event::StreamStarted(_) => *self = Self::default(),
            Event::PhaseChanged(phase) => {
                self.phase = Some(phase);
                self.instruments.values_mut().for_each(|it| it.executables = [None; 2]);
            }
            Event::Listing(listing) => self.change(listing.instrument, |it| it.listing = listing),
            Event::Halted(halt) => {
                self.change(halt.instrument, |it| it.listing.state = InstrumentState::Halted)
            }
            Event::Suspended(suspension) => self.change(suspension.instrument, |it| {
                (it.listing.state, it.executables) = (InstrumentState::Suspended, [None; 2]);
            }),
            Event::Resumed(resumption) => self.change(resumption.instrument, |it| {
                it.listing.state = InstrumentState::Trading;
                it.listing.reference_price = resumption.reference_price;
            }),
            Event::Levels(levels) => self.change(levels.instrument, |it| {
                replace(&mut it.bids, levels.bids);
                replace(&mut it.asks, levels.asks);
                it.names.clear();
            }),
            Event::Names(names) => self.change(names.instrument, |it| {
                let room = 2 * Names::MAX_OF_SIDE - it.names.len();
                it.names.extend(names.names.iter().take(room));
            }),
            Event::TradePublished(trade) => self.change(trade.instrument, |it| it.last_trade = Some(trade)),
            Event::TradeCorrected(correction) => self.change(correction.instrument, |it| {
                if let Some(last) = it.last_trade.take_if(|last| last.trade == correction.trade) {
                    let amended = TradePublished { price: correction.price, ..last };
                    it.last_trade = (!correction.cancelled).then_some(amended);
                }
            }),
            Event::Statistics(sums) => {
                self.change(sums.instrument, |it| it.statistics = (sums.last_qty.0 > 0).then_some(sums))
            }
            Event::MidPrice(mid) => self.change(mid.instrument, |it| it.supplied_mid = mid.price),
            Event::Executable(shown) => self.change(shown.instrument, |it| {
                it.executables[usize::from(shown.side == Side::Sell)] = Some(shown);
            }),
            Event::PublicationChanged(change) if change.suspended => {
                self.change(change.instrument, |it| it.executables = [None; 2]);
            }
            Event::HoursChanged(hours) => self.hours = Some(hours),
            _ => {}
        }
    }

    fn change(&mut self, name: Symbol, change: impl FnOnce(&mut Instrument)) {
        if self.instruments.len() < Self::MAX_INSTRUMENTS || self.instruments.contains_key(&name) {
            change(self.instruments.entry(name).or_default());
        }
    }
}

impl Instrument {
    /// The last quote or order on this side that was published as executable, unless its time is over by
    /// `now` or the instrument has stopped trading since. It may have traded or been withdrawn, which is
    /// not published.
    pub fn last_executable(&self, side: Side, now: Timestamp) -> Option<&Executable> {
        self.executables[usize::from(side == Side::Sell)].as_ref().filter(|it| now < it.live_until)
    }

    /// In a snapshot, an instrument's latest listing may come after its other events.
    fn is_listed(&self) -> bool {
        !self.listing.instrument.is_empty()
    }
}

fn replace(side: &mut Vec<Level>, levels: Group<'_, Level>) {
    side.clear();
    side.reserve_exact(DEPTH);
    side.extend(levels.iter().take(DEPTH));
}
