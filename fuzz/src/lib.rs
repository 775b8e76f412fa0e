//! What must hold of every parser, whatever its input. A fuzzer and the seeded tests both call [`check`].

mod journal;
mod market;
mod wire;

/// A parser's check, and sound inputs for it.
type Target = (fn(&[u8]), fn() -> Vec<Vec<u8>>);

/// Only ever add to the end: a stored input names its target by its place.
const TARGETS: [Target; 7] = [
    (wire::soup, wire::soup_seeds),
    (wire::mold, wire::mold_seeds),
    (market::commands, market::command_seeds),
    (market::scenario, market::scenario_seeds),
    (market::snapshot, market::snapshot_seeds),
    (market::profile, market::profile_seeds),
    (journal::damage, journal::damage_seeds),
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
