//! Quick seeds pass and reach every case, a seed repeats itself, and planted defects are caught.

use std::process::Command;

use cedola_simulation::{Case, Defect, Invariant, Tally, run};

const QUICK_SEEDS: u64 = 240;

#[test]
fn quick_seeds_pass_and_reach_every_case() {
    let mut total = Tally::default();
    for seed in 0..QUICK_SEEDS {
        total += &run(seed, None).unwrap_or_else(|failure| panic!("{failure}")).tally;
    }
    let missed: Vec<_> = Case::ALL.iter().filter(|&&case| total[case] == 0).collect();
    assert!(missed.is_empty(), "never reached: {missed:?}\n{total}");
}

#[test]
fn a_seed_gives_the_same_run_and_another_seed_another() {
    let digests = (0..12).map(|seed| {
        let first = run(seed, None).unwrap();
        assert_eq!(first, run(seed, None).unwrap(), "seed {seed}");
        first.digest
    });
    assert_eq!(digests.collect::<std::collections::BTreeSet<_>>().len(), 12);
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
