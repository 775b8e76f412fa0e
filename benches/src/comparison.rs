//! Checks that every book does the same work, and then times them in turn.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use crate::Rates;
use crate::books::{CONTENDERS, Contender, MARKETS};
use crate::workload::{Kind, Scale, Workload};

const LEAST_ROUNDS: usize = 5;
const MOST_ROUNDS: usize = 15;
/// No further round of a workload starts after this, so that a busy machine still finishes soon.
const PATIENCE: Duration = Duration::from_secs(7);
/// A slow book is timed on the start of the workload only.
const LONGEST_RUN: Duration = Duration::from_millis(300);
/// The messages of the untimed run that compares what the books do.
const CHECKED_MESSAGES: usize = 100_000;
/// A book that loses priority on each requote fills other quotes, and `matchcore` trades through an
/// order's limit. Their volumes differ a little.
const VOLUME_TOLERANCE_PERCENT: u64 = 10;

impl Kind {
    pub(crate) fn contenders(self) -> &'static [Contender] {
        if self == Self::Repo { MARKETS } else { CONTENDERS }
    }
}

/// Fails unless the workload is what it claims to be.
pub(crate) fn check(kind: Kind, whole: &Workload) -> Result<()> {
    let [cedola, peers @ ..] = kind.contenders() else { unreachable!("Cedola is always built") };
    let outcome = (cedola.outcome)(whole);
    ensure!(outcome.refusals == 0, "{kind:?} is refused or halted {} times", outcome.refusals);
    ensure!((outcome.traded_lots > 0) == (kind != Kind::AddCancel), "{kind:?} gives {outcome:?}");

    let start = Workload::new(kind, CHECKED_MESSAGES);
    let ours = (cedola.outcome)(&start);
    for peer in peers {
        let theirs = (peer.outcome)(&start);
        // Where nothing trades, no rule can differ.
        let percent = if peer.same_rules || ours.traded_lots == 0 { 0 } else { VOLUME_TOLERANCE_PERCENT };
        let near = |theirs: u64, ours: u64| theirs.abs_diff(ours) <= ours * percent / 100;
        let agrees = theirs.refusals == 0
            && (!peer.same_rules || theirs.trades == ours.trades)
            && near(theirs.traded_lots, ours.traded_lots)
            && near(theirs.resting_lots, ours.resting_lots);
        ensure!(agrees, "{kind:?} gives {theirs:?} in {}, but {ours:?} in cedola", peer.name);
    }
    Ok(())
}

/// Each book's median rate.
pub(crate) fn race(kind: Kind, workload: &Workload) -> Rates {
    take_turns(
        &kind.contenders().iter().map(|contender| (contender.name, contender, workload)).collect::<Vec<_>>(),
    )
}

/// Cedola's median rate as the workload is, with ten times the bonds, and with ten times the depth.
pub(crate) fn race_scaled(kind: Kind, messages: usize) -> Result<Rates> {
    let scales = [("usual", 1, 1), ("10x-bonds", 10, 1), ("10x-depth", 1, 10)];
    let workloads =
        scales.map(|(name, bonds, depth)| (name, Workload::scaled(kind, Scale { bonds, depth }, messages)));
    let cedola = &CONTENDERS[0];
    for (name, workload) in &workloads {
        let outcome = (cedola.outcome)(workload);
        ensure!(outcome.refusals == 0, "{kind:?}, {name}, gives {outcome:?}");
    }
    Ok(take_turns(&workloads.each_ref().map(|(name, workload)| (*name, cedola, workload))))
}

/// The runners take turns, so that a slow spell of the machine falls on all.
fn take_turns(runners: &[(&'static str, &Contender, &Workload)]) -> Rates {
    let start = Instant::now();
    let mut rates = vec![Vec::new(); runners.len()];
    for _ in (0..MOST_ROUNDS).take_while(|&round| round < LEAST_ROUNDS || start.elapsed() < PATIENCE) {
        for ((_, contender, workload), rates) in runners.iter().zip(&mut rates) {
            rates.push((contender.rate)(workload, LONGEST_RUN));
        }
    }
    rates.iter_mut().for_each(|rates| rates.sort_unstable());
    runners.iter().zip(rates).map(|(&(name, ..), rates)| (name, rates[rates.len() / 2])).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::workload::Message;

    #[test]
    fn the_workloads_pass_their_checks() {
        for kind in [Kind::Quoting, Kind::AddCancel, Kind::Repo] {
            check(kind, &Workload::new(kind, 1)).unwrap();
        }
    }

    #[test]
    fn a_deeper_workload_leaves_ten_times_as_much_resting() {
        for kind in [Kind::Quoting, Kind::AddCancel] {
            let resting = |depth| {
                (CONTENDERS[0].outcome)(&Workload::scaled(kind, Scale { bonds: 1, depth }, 1)).resting_lots
            };
            assert!((9..=10).contains(&(resting(10) / resting(1))), "{kind:?}");
        }
    }

    #[test]
    fn one_quoting_message_in_a_hundred_is_an_order() {
        let workload = Workload::new(Kind::Quoting, 500_000);
        let orders = workload.measured.iter().filter(|message| matches!(message, Message::Order { .. }));
        assert!((4_800..5_200).contains(&orders.count()));
    }
}
