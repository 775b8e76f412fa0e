//! What must hold of every parser, whatever its input. A fuzzer and the seeded tests both call [`check`].

mod journal;
mod market;
mod wire;

use market::{CASH, REPO};

/// A parser's check, and sound inputs for it.
type Target = (fn(&[u8]), fn() -> Vec<Vec<u8>>);

/// Only ever add to the end: a stored input names its target by its place.
const TARGETS: [Target; 11] = [
    (wire::soup, wire::soup_seeds),
    (wire::mold, wire::mold_seeds),
    (market::commands::<CASH>, market::command_seeds::<CASH>),
    (market::scenario::<CASH>, market::scenario_seeds::<CASH>),
    (market::snapshot::<CASH>, market::snapshot_seeds::<CASH>),
    (market::profile::<CASH>, market::profile_seeds::<CASH>),
    (journal::damage, journal::damage_seeds),
    (market::commands::<REPO>, market::command_seeds::<REPO>),
    (market::scenario::<REPO>, market::scenario_seeds::<REPO>),
    (market::snapshot::<REPO>, market::snapshot_seeds::<REPO>),
    (market::profile::<REPO>, market::profile_seeds::<REPO>),
];

/// Gives the rest of `input` to the parser that its first byte names, and panics if that misbehaves.
pub fn check(input: &[u8]) {
    if let Some((&target, rest)) = input.split_first() {
        TARGETS[usize::from(target) % TARGETS.len()].0(rest);
    }
}

/// Sound inputs for every parser.
pub fn seeds() -> Vec<Vec<u8>> {
    let seeds_of = |(target, (_, seeds)): (u8, Target)| {
        seeds().into_iter().map(move |seed| [&[target], &*seed].concat())
    };
    (0..).zip(TARGETS).flat_map(seeds_of).collect()
}
