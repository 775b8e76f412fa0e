//! What a run of events makes of a segment's books and tape. There is a live one, and a delayed one.

use cedola_engine::Segment;
use cedola_protocol::events::{Event, PhaseChanged};
use cedola_protocol::{Date, Group, InstrumentState, Phase, Symbol, Timestamp};
use foldhash::HashMap;

use super::book::Book;
use super::chart::Chart;
use super::names::Name;
use super::shelf::Shelf;
use crate::json::text_with;

#[derive(Debug, Default)]
pub(super) struct Market {
    pub(super) phase: PhaseChanged,
    /// The day of the charts. It stays through the night.
    day: Option<Date>,
    books: HashMap<Symbol, Book>,
    dirty: Vec<Symbol>,
}

impl Market {
    pub(super) fn book(&self, instrument: Symbol) -> Option<&Book> {
        self.books.get(&instrument)
    }

    /// Writes the tape at once, and leaves the books for [`Market::render`]. Returns the instrument whose
    /// listing has changed.
    pub(super) fn take(&mut self, event: &Event<'_>, shelf: &mut Shelf) -> Option<Symbol> {
        match *event {
            Event::Levels(it) => self.change(it.instrument)?.set_levels(it.at, [it.bids, it.asks]),
            Event::MemberLevels(it) => self.change(it.instrument)?.set_levels(it.at, [it.bids, it.asks]),
            Event::MidPrice(it) => self.change(it.instrument)?.mid = it.price,
            Event::Statistics(it) => self.change(it.instrument)?.statistics = Some(it),
            Event::TradePublished(it) => {
                shelf.put(Name::Tape, it.trade, text_with(event, |out| out.literal("cancelled", false)));
                self.books.get_mut(&it.instrument)?.chart.add(&it);
            }
            Event::TradeCorrected(it) => {
                shelf.edit(Name::Tape, it.trade, |row| {
                    (row["cancelled"], row["price"]) = (it.cancelled.into(), it.price.to_string().into());
                });
                self.books.get_mut(&it.instrument)?.chart.correct(&it);
            }
            Event::StreamStarted(it) => self.empty_books(it.at),
            Event::PhaseChanged(it) => self.enter(it),
            Event::Listing(it) => {
                let book = self.books.entry(it.instrument).or_default();
                book.expected_until = book.expected_until.filter(|_| book.listing.state == it.state);
                (book.listing, book.yields) = (it, None);
                return self.change(it.instrument).map(|_| it.instrument);
            }
            Event::Halted(it) => {
                return self.set_state(it.instrument, InstrumentState::Halted, Some(it.expected_until));
            }
            Event::Suspended(it) => {
                return self.set_state(it.instrument, InstrumentState::Suspended, it.expected_until);
            }
            Event::Resumed(it) => {
                self.change(it.instrument)?.listing.reference_price = it.reference_price;
                return self.set_state(it.instrument, InstrumentState::Trading, None);
            }
            _ => {}
        }
        None
    }

    /// The book, which will be rendered again.
    pub(super) fn change(&mut self, instrument: Symbol) -> Option<&mut Book> {
        let book = self.books.get_mut(&instrument)?;
        if !std::mem::replace(&mut book.is_dirty, true) {
            self.dirty.push(instrument);
        }
        Some(book)
    }

    /// After a change of the settlement date, or of what yields are worked out from.
    pub(super) fn revalue(&mut self) {
        self.change_all(|book| book.yields = None);
    }

    /// A live book has the mid that members may ask for; a delayed one, only a mid that was published.
    pub(super) fn render(&mut self, replica: &Segment, is_live: bool, shelf: &mut Shelf) {
        for instrument in self.dirty.drain(..) {
            let Some(book) = self.books.get_mut(&instrument) else { continue };
            book.is_dirty = false;
            if is_live {
                book.mid = replica.mid(&instrument);
            }
            shelf.put(Name::Books, instrument, book.render(replica, self.phase.settlement));
        }
    }

    fn set_state(
        &mut self,
        instrument: Symbol,
        state: InstrumentState,
        until: Option<Timestamp>,
    ) -> Option<Symbol> {
        let book = self.change(instrument)?;
        (book.listing.state, book.expected_until) = (state, until);
        Some(instrument)
    }

    fn enter(&mut self, phase: PhaseChanged) {
        self.phase = phase;
        if phase.phase == Phase::Closed {
            self.empty_books(phase.at);
        } else if self.day.replace(phase.trade_date) != Some(phase.trade_date) {
            self.change_all(|book| book.chart = Chart::default());
        }
        self.revalue();
    }

    fn empty_books(&mut self, at: Timestamp) {
        self.change_all(|book| {
            book.set_levels(at, [Group::new(&[]); 2]);
            book.mid = None;
        });
    }

    fn change_all(&mut self, change: impl Fn(&mut Book)) {
        for book in self.books.values_mut() {
            change(book);
            book.is_dirty = true;
        }
        self.dirty = self.books.keys().copied().collect();
    }
}
