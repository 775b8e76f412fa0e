//! Quick seeds pass and reach every case, a seed repeats itself, and planted defects are caught.

use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

use cedola_simulation::{Case, Defect, Invariant, Tally, run};

const QUICK_SEEDS: u64 = 300;
const ON_EVERY_MARKET: &[Case] = &[
    Case::Trade,
    Case::CancelledByOperator,
    Case::Resend,
    Case::Kill,
    Case::CleanStop,
    Case::CutInProcess,
    Case::CutInTrades,
    Case::CutInAll,
    Case::LostRecord,
    Case::StartFromSnapshot,
    Case::SnapshotChecked,
];

#[test]
fn quick_seeds_pass_and_reach_every_case() {
    let (mut total, mut markets) = (Tally::default(), BTreeMap::<_, Tally>::new());
    for seed in 0..QUICK_SEEDS {
        let run = run(seed, None).unwrap_or_else(|failure| panic!("{failure}"));
        total += &run.tally;
        *markets.entry(run.market).or_default() += &run.tally;
    }
    assert_eq!(markets.len(), 5);
    for (market, tally) in markets {
        let missed: Vec<_> = ON_EVERY_MARKET.iter().filter(|&&case| tally[case] == 0).collect();
        assert!(missed.is_empty(), "never reached on {market}: {missed:?}");
    }
    let missed: Vec<_> = Case::ALL.iter().filter(|&&case| total[case] == 0).collect();
    assert!(missed.is_empty(), "never reached: {missed:?}\n{total}");
}

#[test]
fn a_seed_gives_the_same_run_and_another_seed_another() {
    let digests = (0..15).map(|seed| {
        let first = run(seed, None).unwrap();
        assert_eq!(first, run(seed, None).unwrap(), "seed {seed}");
        first.digest
    });
    assert_eq!(digests.collect::<BTreeSet<_>>().len(), 15);
}

#[test]
fn each_planted_defect_is_caught_by_its_invariant() {
    let defects = [
        (Defect::IgnoredSyncs, Invariant::Durable),
        (Defect::WeakDurability, Invariant::ReleasedFirst),
        (Defect::ForgedSnapshot, Invariant::ReplayAgrees),
        (Defect::RenumberedRepeat, Invariant::AppliedOnce),
        (Defect::SwallowedEvent, Invariant::WholeStreams),
        (Defect::AlteredDatagram, Invariant::WholeStreams),
    ];
    for (defect, invariant) in defects {
        let is_caught = |seed| run(seed, Some(defect)).is_err_and(|failure| failure.invariant == invariant);
        assert!((0..60).any(is_caught), "{defect:?} never breaks {invariant:?}");
    }
}

#[test]
fn the_command_in_a_failure_repeats_it() {
    let failure = (0..60).find_map(|seed| run(seed, Some(Defect::IgnoredSyncs)).err()).unwrap().to_string();
    let (_, arguments) = failure.split_once("cargo run -p cedola-simulation -- ").unwrap();
    let output =
        Command::new(env!("CARGO_BIN_EXE_cedola-simulation")).args(arguments.split(' ')).output().unwrap();
    assert_eq!((output.status.code(), String::from_utf8(output.stderr).unwrap()), (Some(1), failure + "\n"));
}
