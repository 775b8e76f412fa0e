//! The scores of one measured day (Italy Provisions 10.6 to 10.13, Domestic 4.11.3).

use std::collections::BTreeMap;

use cedola_engine::Segment;
use rust_decimal::Decimal;
use serde::Serialize;

use super::day::{Bond, Day, Quoted};
use super::settings::Rules;
use super::{mean, rounded};

pub(super) const ALLOCATED: &str = "allocated";
pub(super) const OTHER: &str = "other";

/// Whether each bond that has a history is in the more traded half.
pub(super) type Liquidity = BTreeMap<String, bool>;

/// One participant's day on one bond. Spreads are in hundredths of a price point, or basis points of yield.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct BondFigures {
    /// The bond.
    pub isin: String,
    /// Its class.
    pub class: String,
    /// Whether it is allocated to the participant.
    pub allocated: bool,
    /// The time with a quote that counts.
    pub quoted_seconds: Decimal,
    /// The spread, weighted by that time.
    pub average_spread: Option<Decimal>,
    /// In percent. None if the participant owed nothing.
    pub score: Option<Decimal>,
    /// The widest spread that counts.
    pub maximum_spread: Decimal,
    /// The part of the session for which it is exempt.
    pub exempt_seconds: Decimal,
    /// The time still missing from the least that scores.
    pub needed_seconds: Decimal,
    /// The mean time of the makers who quoted the bond.
    pub market_seconds: Option<Decimal>,
    /// The mean of their spreads.
    pub market_spread: Option<Decimal>,
}

/// A maker's mean score over some of its bonds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Total {
    /// `allocated` or `other`; on a Domestic segment, a class.
    pub scope: String,
    /// The number of bonds.
    pub bonds: usize,
    /// In percent.
    pub score: Decimal,
    /// The mean over all makers.
    pub market_score: Decimal,
}

#[derive(Debug)]
pub(super) struct Line {
    pub(super) figures: BondFigures,
    pub(super) is_maker: bool,
    /// Before rounding.
    pub(super) score: Option<Decimal>,
    /// Whether it quoted for long enough to be making a market.
    pub(super) makes_market: bool,
}

#[derive(Debug)]
pub(super) struct Scored {
    pub(super) day: Day,
    /// By participant and bond.
    pub(super) lines: BTreeMap<String, BTreeMap<String, Line>>,
    /// Participant, bond, and the part of the session, earliest first.
    exemptions: Vec<(Option<String>, Option<String>, [i64; 2])>,
}

/// The sums that give a mean and a population standard deviation, in whole numbers so that ties stay ties.
#[derive(Clone, Copy, Default)]
struct Moments {
    count: i128,
    sum: i128,
    squares: i128,
}

impl Moments {
    fn with(self, value: i128, times: i128) -> Self {
        let Self { count, sum, squares } = self;
        Self { count: count + times, sum: sum + times * value, squares: squares + times * value * value }
    }

    fn mean(self) -> Option<i128> {
        self.sum.checked_div(self.count)
    }

    /// The least and the greatest whole number within one deviation of the mean.
    fn band(self) -> Option<[i128; 2]> {
        let (Self { count, sum, .. }, root) = (self, (self.count * self.squares - self.sum.pow(2)).isqrt());
        (count > 0).then(|| [(sum - root + count - 1) / count, (sum + root) / count])
    }
}

struct Entry<'a> {
    participant: &'a String,
    quoted: Quoted,
    is_maker: bool,
    allocated: bool,
    owed: i128,
    /// The time quoted, scaled from the time owed to a whole session.
    time: i128,
}

fn billionths(value: i128, places: u32) -> Decimal {
    rounded(Decimal::from_i128_with_scale(value, 9), places)
}

impl Scored {
    /// `market` gives the exemptions, and may be of any later time.
    pub(super) fn new(day: Day, market: &Segment, liquidity: &Liquidity, rules: &Rules) -> Self {
        let [start, close] = day.session;
        let clipped = market.exemptions().filter_map(|it| {
            let span = [it.from.0.max(start), it.until.map_or(close, |until| until.0.min(close))];
            let names = || (it.participant.map(|it| it.to_string()), it.instrument.map(|it| it.to_string()));
            (span[0] < span[1]).then(names).map(|(participant, isin)| (participant, isin, span))
        });
        let mut scored = Self { exemptions: clipped.collect(), day, lines: BTreeMap::new() };
        scored.exemptions.sort_by_key(|it| it.2);
        let mut lines = BTreeMap::<String, BTreeMap<_, _>>::new();
        for (isin, bond) in scored.day.bonds.iter().filter(|(_, bond)| bond.traded) {
            let is_liquid = liquidity.get(isin).copied().unwrap_or(bond.liquid);
            for (participant, line) in scored.score_bond(isin, bond, usize::from(!is_liquid), rules) {
                lines.entry(participant).or_default().insert(isin.clone(), line);
            }
        }
        Self { lines, ..scored }
    }

    /// The nanoseconds of the session from which a participant is not excused.
    pub(super) fn owed(&self, participant: &str, isin: Option<&str>) -> i64 {
        if self.day.makers.get(participant).is_some_and(|maker| maker.is_suspended) {
            return 0;
        }
        let [mut reached, close] = self.day.session;
        let mut owed = close - reached;
        for (who, what, [from, until]) in &self.exemptions {
            if who.as_deref().is_none_or(|it| it == participant)
                && (what.is_none() || what.as_deref() == isin)
            {
                owed -= (until - reached.max(*from)).max(0);
                reached = reached.max(*until);
            }
        }
        owed
    }

    pub(super) fn is_maker(&self, participant: &str, bond: &Bond) -> bool {
        self.day.makers.get(participant).is_some_and(|maker| maker.classes.contains(&bond.class))
    }

    fn entries<'a>(&'a self, isin: &str, bond: &Bond, column: usize) -> Vec<Entry<'a>> {
        let session = i128::from(self.day.session[1] - self.day.session[0]);
        let quotes = self.day.quoted.get(isin);
        let others =
            quotes.into_iter().flat_map(BTreeMap::keys).filter(|it| !self.day.makers.contains_key(*it));
        let entry = |participant: &'a String| {
            let quoted = quotes.and_then(|it| it.get(participant)).map(|it| it[column]).unwrap_or_default();
            let is_maker = self.is_maker(participant, bond);
            let allocated =
                is_maker && (bond.is_new || self.day.makers[participant].allocated.contains(isin));
            (allocated || quoted.ns > 0).then(|| {
                let owed = if is_maker { self.owed(participant, Some(isin)).into() } else { session };
                let time = (i128::from(quoted.ns) * session).checked_div(owed).unwrap_or(0).min(session);
                Entry { participant, quoted, is_maker, allocated, owed, time }
            })
        };
        self.day.makers.keys().chain(others).filter_map(entry).collect()
    }

    fn score_bond(&self, isin: &str, bond: &Bond, column: usize, rules: &Rules) -> Vec<(String, Line)> {
        let session = i128::from(self.day.session[1] - self.day.session[0]).max(1);
        let least = match self.day.is_domestic {
            true => session * i128::from(rules.domestic.hours_percent) / 100,
            false => i128::from(rules.italy.minutes) * 60_000_000_000,
        };
        let maximum = Quoted { ns: 1, weighted: bond.maxima[column].into() }.spread().unwrap_or(0);
        let entries = self.entries(isin, bond, column);
        let [mut times, mut spreads, mut all_times, mut all_spreads] = [Moments::default(); 4];
        for entry in entries.iter().filter(|entry| entry.is_maker) {
            let Some(spread) = entry.quoted.spread() else { continue };
            (all_times, all_spreads) =
                (all_times.with(entry.quoted.ns.into(), 1), all_spreads.with(spread, 1));
            if entry.allocated && entry.time >= least {
                (times, spreads) = (times.with(entry.time, 1), spreads.with(spread, 1));
            }
        }
        let score = |entry: &Entry<'_>| {
            let Some(spread) = entry.quoted.spread().filter(|_| entry.time >= least) else {
                return Decimal::ZERO;
            };
            if self.day.is_domestic || !entry.allocated {
                return Decimal::ONE_HUNDRED;
            }
            let widest = spreads.with(spread, -1).band().map_or(maximum, |[_, high]| high);
            let shortest = times.with(entry.time, -1).band().map_or(least, |[low, _]| low.max(1));
            let for_time = Decimal::from(50 * entry.time) / Decimal::from(shortest);
            Decimal::from(if spread <= widest { 50 } else { 0 })
                + if entry.time >= shortest { for_time } else { Decimal::ZERO }
        };
        let line = |entry: &Entry<'_>| {
            let score = (entry.is_maker && entry.owed > 0).then(|| score(entry));
            let needed = (least * entry.owed / session - i128::from(entry.quoted.ns)).max(0);
            let figures = BondFigures {
                isin: isin.into(),
                class: bond.class.clone(),
                allocated: entry.allocated,
                quoted_seconds: billionths(entry.quoted.ns.into(), 3),
                average_spread: entry.quoted.spread().map(|it| billionths(it, 4)),
                score: score.map(|it| rounded(it, 2)),
                maximum_spread: billionths(maximum, 4),
                exempt_seconds: billionths(session - entry.owed, 3),
                needed_seconds: billionths(needed, 3),
                market_seconds: all_times.mean().map(|it| billionths(it, 3)),
                market_spread: all_spreads.mean().map(|it| billionths(it, 4)),
            };
            let makes_market = entry.time * 100 >= session * i128::from(rules.strategy.hours_percent);
            (entry.participant.clone(), Line { figures, is_maker: entry.is_maker, score, makes_market })
        };
        entries.iter().map(line).collect()
    }

    pub(super) fn scope(&self, allocated: bool, class: &str) -> String {
        if self.day.is_domestic { class } else { [OTHER, ALLOCATED][usize::from(allocated)] }.into()
    }

    /// Each maker's totals.
    pub(super) fn totals(&self) -> Vec<(&String, Total)> {
        let mut scores = BTreeMap::<_, Vec<Decimal>>::new();
        for (participant, lines) in &self.lines {
            for Line { figures, score, .. } in lines.values().filter(|line| line.score.is_some()) {
                let scope = self.scope(figures.allocated, &figures.class);
                scores.entry((participant, scope)).or_default().extend(*score);
            }
        }
        let average = |scores: &Vec<Decimal>| mean(scores.iter().copied()).unwrap_or_default();
        let total = |((participant, scope), own): (&(_, String), &Vec<Decimal>)| {
            let market = mean(scores.iter().filter(|(key, _)| key.1 == *scope).map(|(_, it)| average(it)));
            let [score, market_score] = [average(own), market.unwrap_or_default()].map(|it| rounded(it, 2));
            (*participant, Total { scope: scope.clone(), bonds: own.len(), score, market_score })
        };
        scores.iter().map(total).collect()
    }
}
