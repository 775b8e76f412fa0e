//! Measures each day from its records. A day starts with empty books, so it needs none from before.

use std::collections::{BTreeMap, BTreeSet};

use cedola_engine::{Rulebook, Segment};
use cedola_protocol::commands::{
    Command, Delist, ListInstrument, MassQuote, Quote, Resume, SetLimits, SupplyMid,
};
use cedola_protocol::events::{Accepted, Cancelled, Fill, PhaseChanged, Rejected, Trade, TradeCancelled};
use cedola_protocol::schema::Route;
use cedola_protocol::{Class, Code, Date, Message, Method, Phase, Symbol};
use foldhash::HashMap;

use super::day::Day;
use super::quoting::{Quoting, TwoSided};
use super::settings::Rules;
use crate::walk::template;
use crate::{Error, Step};

const ACCEPTED: u16 = Accepted::INFO.id;
const REJECTED: u16 = Rejected::INFO.id;
const FILL: u16 = Fill::INFO.id;
const CANCELLED: u16 = Cancelled::INFO.id;
const TRADE: u16 = Trade::INFO.id;
const TRADE_CANCELLED: u16 = TradeCancelled::INFO.id;
const PHASE: u16 = PhaseChanged::INFO.id;

#[derive(Debug)]
pub(super) struct Tracker {
    rules: Rules,
    /// No earlier day is measured.
    from: Date,
    open: Option<OpenDay>,
    /// The last day that closed.
    pub(super) closed: Option<Day>,
}

#[derive(Debug, Default)]
struct OpenDay {
    day: Day,
    /// Whether the phase is one in which time counts.
    counts: bool,
    classes: BTreeSet<Class>,
    quoting: HashMap<(Code, Symbol), Quoting>,
    trades: BTreeMap<u64, ([Code; 2], u64)>,
}

impl Tracker {
    pub(super) fn new(rules: &Rules, from: Date) -> Self {
        Self { rules: rules.clone(), from, open: None, closed: None }
    }

    /// The day that has begun and not closed, as far as `now`.
    pub(super) fn so_far(&self, now: i64) -> Option<Day> {
        self.open.as_ref().map(|open| open.measured(now.min(open.day.session[1])))
    }

    #[inline]
    pub(super) fn feed(&mut self, step: &Step<'_>) -> Result<(), Error> {
        if let Some(quote) = step.command_as::<Quote>()? {
            let entry = (quote.instrument, quote.id, TwoSided::of(&quote.bid, &quote.ask));
            return self.follow(step, std::iter::once(entry));
        }
        if let Some(mass) = step.command_as::<MassQuote<'_>>()? {
            let entries = mass.quotes.iter().map(|it| (it.instrument, it.id, TwoSided::of(&it.bid, &it.ask)));
            return self.follow(step, entries);
        }
        self.follow(step, std::iter::empty())?;
        if let Some(open) = &mut self.open
            && template(step.command) != SupplyMid::INFO.id
            && Command::identify(step.command).is_ok_and(|info| info.route == Route::FromOperator)
        {
            open.hear_operator(step, &self.rules)?;
        }
        Ok(())
    }

    /// Each of the command's quotes has one answer, in order.
    #[inline]
    fn follow(
        &mut self,
        step: &Step<'_>,
        mut entries: impl Iterator<Item = (Symbol, u64, Option<TwoSided>)>,
    ) -> Result<(), Error> {
        let mut entering = None;
        for event in step.events.clone() {
            match (template(event), &mut self.open) {
                (PHASE, _) => self.change_phase(step, step.decode(event)?),
                (ACCEPTED, Some(open)) => {
                    let Some((isin, id, quote)) = entries.next() else { continue };
                    let Some(sender) = step.sender() else { continue };
                    let (key, now) = ((sender, isin), step.stamp.at.0);
                    entering = Some((key, id));
                    match open.quoting.get_mut(&key) {
                        Some(quoting) => quoting.set(id, quote, now, open.counts),
                        None => open.first_quote(step, key, id, quote, &self.rules),
                    }
                }
                (REJECTED, _) => drop(entries.next()),
                (CANCELLED, Some(open)) => {
                    let Cancelled { at, participant, instrument, id, method, .. } = step.decode(event)?;
                    if method == Method::Book
                        && let Some(quoting) = open.quoting.get_mut(&(participant, instrument))
                    {
                        quoting.set(id, None, at.0, open.counts);
                    }
                }
                (FILL, Some(open)) => {
                    let fill: Fill = step.decode(event)?;
                    let is_entering = entering == Some(((fill.participant, fill.instrument), fill.id));
                    open.fill(step.market, &fill, is_entering);
                }
                (TRADE, Some(open)) => {
                    let Trade { trade, buyer, seller, qty, .. } = step.decode(event)?;
                    open.trades.insert(trade, ([buyer, seller], qty.0));
                }
                (TRADE_CANCELLED, Some(open)) => {
                    open.trades.remove(&step.decode::<TradeCancelled>(event)?.trade);
                }
                _ => {}
            }
        }
        Ok(())
    }

    #[cold]
    fn change_phase(&mut self, step: &Step<'_>, change: PhaseChanged) {
        let PhaseChanged { at, phase, trade_date: date, .. } = change;
        if let Some(ended) = self.open.take_if(|open| phase == Phase::Closed || open.day.date != date) {
            self.closed = Some(Day { is_over: true, ..ended.measured(at.0) });
        }
        // The market is as it stands after the record, which may be of a later day. A day whose hours hold no
        // record never begins.
        let hours = step.market.timetable().map(|timetable| timetable.hours(date));
        let is_current = hours.is_some_and(|[.., close]| step.stamp.at < close);
        if self.open.is_none() && is_current && phase != Phase::Closed && date >= self.from {
            let is_domestic = step.market.post_trade().rulebook == Rulebook::Domestic;
            let day = Day { date, is_domestic, ..Day::default() };
            self.open = Some(OpenDay { day, ..OpenDay::default() });
        }
        let Some(open) = &mut self.open else { return };
        open.quoting.values_mut().for_each(|quoting| quoting.advance(at.0, open.counts));
        open.counts = matches!(phase, Phase::Preliminary | Phase::Open);
        if is_current {
            open.note(step.market, step.market.symbols(), &self.rules);
        }
    }
}

impl OpenDay {
    #[cold]
    fn first_quote(
        &mut self,
        step: &Step<'_>,
        key: (Code, Symbol),
        id: u64,
        quote: Option<TwoSided>,
        rules: &Rules,
    ) {
        if let Some(bond) = self.day.bonds.get(&*key.1.to_str()) {
            let mut quoting = Quoting::new(bond.maxima, rules.size_percent);
            quoting.set(id, quote, step.stamp.at.0, self.counts);
            self.quoting.insert(key, quoting);
        }
    }

    fn fill(&mut self, market: &Segment, fill: &Fill, is_entering: bool) {
        if fill.quote
            && let Some(quoting) = self.quoting.get_mut(&(fill.participant, fill.instrument))
            && let Some(quote) = quoting.get(fill.id)
        {
            // A side that trades on its way in displays afresh when it comes to rest.
            let least = || match market.listing(&fill.instrument).and_then(|it| it.limits.min_quote) {
                Some(least) if !is_entering => least.0,
                _ => u64::MAX,
            };
            quoting.set(fill.id, quote.after_fill(fill.side, fill.qty.0, least), fill.at.0, self.counts);
        }
    }

    #[cold]
    fn hear_operator(&mut self, step: &Step<'_>, rules: &Rules) -> Result<(), Error> {
        if [SetLimits::INFO.id, Resume::INFO.id, Delist::INFO.id].contains(&template(step.command)) {
            self.note(step.market, step.market.symbols(), rules);
        } else {
            self.note(step.market, step.command_as::<ListInstrument>()?.map(|it| it.isin), rules);
        }
        Ok(())
    }

    /// Takes in the hours, the makers and these bonds, as they now stand.
    fn note(&mut self, market: &Segment, bonds: impl IntoIterator<Item = Symbol>, rules: &Rules) {
        if let Some([start, _, close]) = market.timetable().map(|it| it.hours(self.day.date)) {
            self.day.session = [start.0, close.0];
        }
        self.classes.extend(bonds.into_iter().filter_map(|isin| self.day.note_bond(market, isin, rules)));
        self.day.note_makers(market, &self.classes, rules);
    }

    fn measured(&self, now: i64) -> Day {
        let mut day = self.day.clone();
        for ((participant, isin), quoting) in &self.quoting {
            let bond = day.quoted.entry(isin.to_string()).or_default();
            bond.insert(participant.to_string(), quoting.quoted(now, self.counts));
        }
        for (parties, qty) in self.trades.values() {
            for party in parties {
                let volume = day.volumes.entry(party.to_string()).or_default();
                *volume = volume.saturating_add(*qty);
            }
        }
        day
    }
}
