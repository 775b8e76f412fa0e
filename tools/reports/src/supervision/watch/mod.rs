//! One segment's day, as its supervisor sees it.

mod alerts;
mod close;
mod duties;
mod layering;
mod orders;
mod rates;
mod report;
mod requests;
mod round_trips;

use cedola_protocol::commands::{Command, Inquire, MassQuote, Quote};
use cedola_protocol::events::{Accepted, Event, Levels, Rejected, time_of};
use cedola_protocol::schema::Route;
use cedola_protocol::{Code, Date, Message, QuoteEntry, Side, TimeInForce, Timestamp};

pub use self::alerts::{Alert, Pattern, Records};
pub use self::duties::{Late, Refusals};
pub use self::orders::Ratio;
pub use self::rates::MessageRate;
pub(crate) use self::report::write_surveillance;
use super::Settings;
use crate::walk::template;
use crate::{Error, Step};

const SECOND: i64 = 1_000_000_000;
const ACCEPTED: u16 = Accepted::INFO.id;
const REJECTED: u16 = Rejected::INFO.id;
const LEVELS: u16 = Levels::INFO.id;

fn nanoseconds(seconds: impl Into<u32>) -> i64 {
    i64::from(seconds.into()) * SECOND
}

#[inline]
fn index(side: Side) -> usize {
    usize::from(side == Side::Sell)
}

/// The record being read, and what every detector needs.
struct Now<'a> {
    seq: u64,
    at: Timestamp,
    settings: &'a Settings,
    alerts: &'a mut alerts::Alerts,
}

#[derive(Debug, Default)]
struct Day {
    date: Option<Date>,
    start: Timestamp,
    end: Timestamp,
    rates: rates::Rates,
    orders: orders::Orders,
    requests: requests::Requests,
    round_trips: round_trips::RoundTrips,
    close: close::Close,
    duties: duties::Duties,
}

/// The ratios, breaches and alerts of the latest day that it has been fed. Quote traffic does not make it grow.
#[derive(Debug)]
pub struct Watch {
    settings: Settings,
    alerts: alerts::Alerts,
    day: Day,
}

impl Watch {
    /// With the thresholds of the `[surveillance]` table.
    pub fn new(settings: &crate::Settings) -> Self {
        Self { settings: settings.surveillance.clone(), alerts: Default::default(), day: Day::default() }
    }

    /// Takes the next record. The first of a new day makes it forget the day before.
    #[inline]
    pub fn take(&mut self, step: &Step<'_>) -> Result<(), Error> {
        if step.stamp.at >= self.day.end && !step.command.is_empty() {
            let Some(timetable) = step.market.timetable().filter(|_| step.stamp.at != Timestamp::UNSET)
            else {
                return Ok(());
            };
            self.begin(&timetable, timetable.date_at(step.stamp.at));
        }
        let now =
            &mut Now { seq: step.seq, at: step.stamp.at, settings: &self.settings, alerts: &mut self.alerts };
        let day = &mut self.day;
        let sender = step.sender().unwrap_or_default();
        let login = (sender, step.stamp.user);
        if let Some(Quote { instrument, id, bid, ask, .. }) = step.command_as()? {
            day.rates.count(login, 1, now);
            day.read(step, sender, [QuoteEntry { instrument, id, bid, ask }].into_iter(), now)
        } else if let Some(MassQuote { quotes, .. }) = step.command_as()? {
            day.rates.count(login, quotes.len().max(1) as u64, now);
            day.read(step, sender, quotes.iter(), now)
        } else {
            if !step.command.is_empty() && !sender.is_empty() {
                match step.any_command()? {
                    command if command.info().route != Route::FromMember => {}
                    Command::Inquire(_) | Command::AskLadder(_) | Command::AskPage(_) => {
                        day.rates.count(login, Inquire::MAX_ROWS as u64, now);
                    }
                    _ => day.rates.count(login, 1, now),
                }
            }
            day.read(step, sender, std::iter::empty(), now)
        }
    }

    #[cold]
    fn begin(&mut self, timetable: &cedola_engine::Timetable, date: Date) {
        let (start, end) = (timetable.start_of(date), timetable.end_of(date));
        (self.day, self.alerts) =
            (Day { date: Some(date), start, end, ..Day::default() }, Default::default());
        self.day.close.set(timetable.hours(date)[2]);
    }

    /// The day that it knows.
    pub fn date(&self) -> Option<Date> {
        self.day.date
    }

    /// The alerts, oldest first. One for marking the close may go again until the market has closed.
    pub fn alerts(&self) -> Vec<Alert> {
        let mut alerts = self.alerts.clone();
        self.day.close.judge(&self.settings, &mut alerts);
        alerts.in_order()
    }

    /// The order-to-trade ratios, by participant and instrument.
    pub fn ratios(&self) -> Vec<Ratio> {
        self.day.orders.ratios(&self.settings)
    }

    /// Each login's messages.
    pub fn message_rates(&self) -> Vec<MessageRate> {
        self.day.rates.in_order()
    }

    /// The refused repo matches, by participant, ground and counterparty.
    pub fn refusals(&self) -> Vec<Refusals> {
        self.day.duties.refusals()
    }

    /// The late allocations and registrations, by trade.
    pub fn late(&self) -> Vec<Late> {
        self.day.duties.late()
    }
}

impl Day {
    /// Each of `quotes` has an answer of its own among the events, followed by what it caused.
    #[inline]
    fn read(
        &mut self,
        step: &Step<'_>,
        sender: Code,
        mut quotes: impl Iterator<Item = QuoteEntry>,
        now: &mut Now<'_>,
    ) -> Result<(), Error> {
        for event in step.events.clone() {
            match template(event) {
                LEVELS => {}
                ACCEPTED => match quotes.next() {
                    Some(quote) => self.orders.quote(sender, &quote, now),
                    None => self.accepted(step, sender)?,
                },
                REJECTED => {
                    quotes.next();
                    let is_members =
                        || Command::identify(step.command).is_ok_and(|it| it.route == Route::FromMember);
                    if let Some(symbol) = step.decode::<Rejected>(event)?.instrument.filter(|_| is_members())
                    {
                        self.orders.rejected(sender, symbol, || {
                            step.market.membership(&sender).is_some()
                                && step.market.listing(&symbol).is_some()
                        });
                    }
                }
                _ if time_of(event).is_ok_and(|at| at < self.start) => {}
                _ => self.happened(step, &step.any_event(event)?, sender, now),
            }
        }
        Ok(())
    }

    fn accepted(&mut self, step: &Step<'_>, sender: Code) -> Result<(), Error> {
        let orders = &mut self.orders;
        match step.any_command()? {
            Command::Order(order) => orders.order(sender, order.instrument, order.qty),
            Command::Click(order) => orders.order(sender, order.instrument, order.qty),
            Command::MidOrder(order) => {
                orders.order(sender, order.instrument, order.qty);
                if order.tif == TimeInForce::FillAndStore {
                    orders.store(sender, order.instrument, order.id, order.qty);
                }
            }
            Command::Rfq(request) => {
                request.legs.iter().for_each(|leg| orders.order(sender, leg.instrument, leg.qty));
                self.requests.opened(sender, &request, step.stamp.at);
            }
            Command::RfqQuote(quote) => {
                self.requests
                    .quoted(&quote, step.stamp.at, |leg| orders.order(sender, leg.instrument, leg.qty));
            }
            _ => {}
        }
        Ok(())
    }

    fn happened(&mut self, step: &Step<'_>, event: &Event<'_>, sender: Code, now: &mut Now<'_>) {
        match event {
            Event::Fill(fill) => self.orders.fill(fill, now),
            Event::Cancelled(gone) => self.orders.cancelled(gone, now),
            Event::OrderEnded(end) => self.orders.order(sender, end.instrument, end.unfilled),
            Event::Trade(trade) => {
                self.round_trips.traded(trade, now);
                self.close.traded(trade, step.market, now);
            }
            Event::TradeCancelled(gone) => self.round_trips.cancelled(gone),
            Event::HoursChanged(hours) if Some(hours.trade_date) == self.date => self.close.set(hours.close),
            _ => {}
        }
        self.duties.take(event, now);
    }
}
