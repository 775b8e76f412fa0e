//! The one pass over a quarter's records.

use cedola_protocol::commands::{MassQuote, Quote};
use cedola_protocol::events::{
    Accepted, Cancelled, Fill, Levels, OrderEnded, Registration, Rejected, RfqNews, RfqOpened, RfqQuoted,
    Trade, time_of,
};
use cedola_protocol::{Message, Method, QuoteEntry, Timestamp};

use super::books::Books;
use super::requests::Requests;
use super::stops::{self, Stops};
use crate::lists::facts::Facts;
use crate::walk::template;
use crate::{Error, Step};

const ACCEPTED: u16 = Accepted::INFO.id;
const REJECTED: u16 = Rejected::INFO.id;
const LEVELS: u16 = Levels::INFO.id;
const CANCELLED: u16 = Cancelled::INFO.id;
const TRADE: u16 = Trade::INFO.id;
const OF_REQUESTS: [u16; 6] = [
    Fill::INFO.id,
    OrderEnded::INFO.id,
    RfqOpened::INFO.id,
    RfqQuoted::INFO.id,
    RfqNews::INFO.id,
    Registration::INFO.id,
];

#[derive(Debug, Default)]
pub(super) struct Watch {
    pub(super) books: Books,
    pub(super) requests: Requests,
    pub(super) stops: Stops,
    pub(super) facts: Facts,
    day_end: Timestamp,
}

impl Watch {
    pub(super) fn new(stops: Stops) -> Self {
        Self { stops, ..Self::default() }
    }

    #[inline]
    pub(super) fn take(&mut self, step: &Step<'_>) -> Result<(), Error> {
        if self.stops.record(step) {
            self.books.restart();
        }
        // Each quote of many has its own answer, in order.
        let mut quotes = step.command_as::<MassQuote<'_>>()?.map(|mass| mass.quotes.iter());
        for event in step.events.clone() {
            let at = time_of(event).map_err(Error::unreadable(step.seq))?;
            if at >= self.day_end {
                self.begin_day(step, at);
            }
            match template(event) {
                ACCEPTED => self.accepted(step, quotes.as_mut().and_then(Iterator::next))?,
                REJECTED => _ = quotes.as_mut().and_then(Iterator::next),
                LEVELS => self.books.levels(&step.decode(event)?, step.market),
                CANCELLED => match step.decode::<Cancelled>(event)? {
                    news if news.method == Method::Book => self.books.cancel(&news),
                    news => self.requests.event(step, &news.into())?,
                },
                TRADE => {
                    let trade: Trade = step.decode(event)?;
                    self.facts.add(step, &trade)?;
                    self.requests.event(step, &trade.into())?;
                }
                kind if OF_REQUESTS.contains(&kind) => self.requests.event(step, &step.any_event(event)?)?,
                kind if stops::EVENTS.contains(&kind) => self.stops.event(&step.any_event(event)?),
                _ => {}
            }
        }
        Ok(())
    }

    #[inline]
    fn accepted(&mut self, step: &Step<'_>, of_many: Option<QuoteEntry>) -> Result<(), Error> {
        let alone = step.command_as::<Quote>()?;
        let alone =
            alone.map(|Quote { instrument, id, bid, ask, .. }| QuoteEntry { instrument, id, bid, ask });
        match of_many.or(alone) {
            Some(quote) => self.books.quote(step.sender().unwrap_or_default(), &quote, step.market),
            None => self.requests.accepted(step)?,
        }
        Ok(())
    }

    #[cold]
    fn begin_day(&mut self, step: &Step<'_>, at: Timestamp) {
        self.end_day();
        if let Some(timetable) = step.market.timetable() {
            self.requests.date = timetable.date_at(at);
            self.day_end = timetable.end_of(self.requests.date);
        }
    }

    pub(super) fn end_day(&mut self) {
        self.requests.end_day();
        self.books.end_day(self.requests.date, &mut self.requests.days);
    }
}
