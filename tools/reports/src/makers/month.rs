//! A month's scores and the tests of compliance (Italy Provisions 10.8 to 10.14, Domestic 4.11.4).

use std::collections::{BTreeMap, BTreeSet};

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::score::{ALLOCATED, Scored};
use super::settings::Rules;
use super::{mean, rounded};

/// One maker's month in one scope.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Outcome {
    pub(super) participant: String,
    pub(super) scope: String,
    pub(super) bonds: usize,
    pub(super) days: usize,
    pub(super) score: Option<Decimal>,
    pub(super) volume: u64,
    /// By score and by volume, from 1 for the best. Only for allocated bonds.
    pub(super) ranks: Option<[usize; 2]>,
    pub(super) complies: bool,
}

/// A bond on which a participant pursued a market-making strategy.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Strategy {
    pub(super) participant: String,
    pub(super) isin: String,
    pub(super) has_agreement: bool,
    pub(super) days_made: usize,
    pub(super) days: usize,
    pub(super) score: Option<Decimal>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Month {
    pub(super) days: usize,
    pub(super) is_domestic: bool,
    /// The makers, each with whether it is a primary dealer.
    pub(super) register: BTreeMap<String, bool>,
    pub(super) outcomes: Vec<Outcome>,
    pub(super) strategies: Vec<Strategy>,
}

/// What a participant scored on a bond that was not allocated to it, and whether it made a market. None on a
/// day that does not count.
fn unallocated(scored: &Scored, key: (&str, &str, bool)) -> Option<(Decimal, bool)> {
    let (participant, isin, has_agreement) = key;
    let bond = scored.day.bonds.get(isin).filter(|bond| bond.traded)?;
    let line = scored.lines.get(participant).and_then(|lines| lines.get(isin));
    let counts = scored.is_maker(participant, bond) == has_agreement
        && !line.is_some_and(|line| line.figures.allocated)
        && (!has_agreement || scored.owed(participant, Some(isin)) > 0);
    counts.then(|| line.map(|line| (line.score.unwrap_or_default(), line.makes_market)).unwrap_or_default())
}

fn strategies(days: &[Scored], rules: &Rules) -> Vec<Strategy> {
    let mut candidates = BTreeSet::new();
    for (participant, lines) in days.iter().flat_map(|scored| &scored.lines) {
        let made = lines.iter().filter(|(_, line)| line.makes_market && !line.figures.allocated);
        candidates.extend(made.map(|(isin, line)| (participant.as_str(), isin.as_str(), line.is_maker)));
    }
    let strategy = |key @ (participant, isin, has_agreement): (&str, &str, bool)| {
        let daily: Vec<_> = days.iter().filter_map(|scored| unallocated(scored, key)).collect();
        let days_made = daily.iter().filter(|(_, made)| *made).count();
        // Without an agreement there are no days off, and one day before signing is no strategy.
        let is_listed = |scored: &&Scored| scored.day.bonds.get(isin).is_some_and(|bond| bond.traded);
        let days = if has_agreement { daily.len() } else { days.iter().filter(is_listed).count() };
        let score = mean(daily.iter().map(|it| it.0)).filter(|_| has_agreement);
        let (participant, isin) = (participant.into(), isin.into());
        (days_made * 100 >= days * rules.strategy.days_percent as usize).then_some(Strategy {
            participant,
            isin,
            has_agreement,
            days_made,
            days,
            score,
        })
    };
    candidates.into_iter().filter_map(strategy).collect()
}

impl Month {
    pub(super) fn of(days: &[Scored], rules: &Rules) -> Self {
        let strategies = strategies(days, rules);
        let mut scopes = BTreeMap::<(&str, String), (BTreeSet<&str>, Vec<Decimal>)>::new();
        for scored in days {
            let mut today = BTreeMap::<(&str, String), Vec<(&str, Decimal)>>::new();
            for (participant, lines) in &scored.lines {
                for (isin, line) in lines.iter().filter(|(_, line)| line.figures.allocated) {
                    let Some(score) = line.score else { continue };
                    let scope = scored.scope(true, &line.figures.class);
                    today.entry((participant, scope)).or_default().push((isin, score));
                }
            }
            for Strategy { participant, isin, .. } in strategies.iter().filter(|it| it.has_agreement) {
                let Some((score, _)) = unallocated(scored, (participant, isin, true)) else { continue };
                let scope = scored.scope(false, &scored.day.bonds[isin].class);
                today.entry((participant, scope)).or_default().push((isin, score));
            }
            for (key, scores) in today {
                let (bonds, daily) = scopes.entry(key).or_default();
                bonds.extend(scores.iter().map(|it| it.0));
                daily.extend(mean(scores.iter().map(|it| it.1)));
            }
            // A Domestic maker answers for each of its classes, even one that it never quoted.
            let traded = scored.day.bonds.values().filter(|bond| bond.traded && scored.day.is_domestic);
            let classes: BTreeSet<_> = traded.map(|bond| &bond.class).collect();
            for (participant, maker) in scored.day.makers.iter().filter(|it| scored.owed(it.0, None) > 0) {
                for class in maker.classes.iter().filter(|class| classes.contains(class)) {
                    scopes.entry((participant, class.clone())).or_default();
                }
            }
        }
        let volume = |participant: &str| {
            let daily = days.iter().filter_map(|scored| scored.day.volumes.get(participant).copied());
            daily.fold(0, u64::saturating_add)
        };
        let outcomes = scopes.into_iter().map(|((participant, scope), (bonds, daily))| Outcome {
            participant: participant.into(),
            scope,
            bonds: bonds.len(),
            days: daily.len(),
            // Thirds that add up to the pass mark must not fall short of it in their last place.
            score: mean(daily).map(|score| rounded(score, 12)),
            volume: volume(participant),
            ..Outcome::default()
        });
        let makers = days.iter().flat_map(|scored| &scored.day.makers);
        let mut month = Self {
            days: days.len(),
            is_domestic: days.iter().any(|scored| scored.day.is_domestic),
            register: makers.map(|(code, maker)| (code.clone(), maker.is_primary_dealer)).collect(),
            outcomes: outcomes.collect(),
            strategies,
        };
        month.judge(rules);
        month
    }

    fn judge(&mut self, rules: &Rules) {
        let figures = |it: &Outcome| [it.score.unwrap_or_default(), it.volume.into()];
        let ranked: Vec<_> = self.outcomes.iter().filter(|it| it.scope == ALLOCATED).map(figures).collect();
        let lowest = (ranked.len() * rules.italy.lowest_percent as usize).div_ceil(100);
        for outcome in &mut self.outcomes {
            let reaches = |mark: u32| outcome.score.is_none_or(|score| score >= mark.into());
            outcome.complies = if self.is_domestic {
                let least =
                    rules.domestic.bonds_by_class.get(&outcome.scope).unwrap_or(&rules.domestic.bonds);
                outcome.bonds >= *least as usize && reaches(rules.domestic.pass_score)
            } else if outcome.scope == ALLOCATED {
                let own = figures(outcome);
                let count =
                    |by: usize, order| ranked.iter().filter(|it| it[by].cmp(&own[by]) == order).count();
                let is_lowest = |by| count(by, std::cmp::Ordering::Less) < lowest;
                outcome.ranks = Some([0, 1].map(|by| count(by, std::cmp::Ordering::Greater) + 1));
                reaches(rules.italy.pass_score) || !is_lowest(0) || !is_lowest(1)
            } else {
                reaches(rules.italy.pass_score)
            };
        }
    }
}
