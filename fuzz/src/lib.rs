//! What must hold of every parser, whatever its input. A fuzzer and the seeded tests both call [`check`].

mod fix;
mod journal;
mod market;
mod wire;

use market::{CASH, EUROPE, GCM, ITALIA, REPO};

/// A parser's check, and sound inputs for it.
type Target = (fn(&[u8]), fn() -> Vec<Vec<u8>>);

/// Only ever add to the end: a stored input names its target by its place.
const TARGETS: [Target; 30] = [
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
    (fix::stream, fix::stream_seeds),
    (fix::session, fix::session_seeds),
    (market::commands::<ITALIA>, market::command_seeds::<ITALIA>),
    (market::scenario::<ITALIA>, market::scenario_seeds::<ITALIA>),
    (market::snapshot::<ITALIA>, market::snapshot_seeds::<ITALIA>),
    (market::profile::<ITALIA>, market::profile_seeds::<ITALIA>),
    (market::commands::<EUROPE>, market::command_seeds::<EUROPE>),
    (market::scenario::<EUROPE>, market::scenario_seeds::<EUROPE>),
    (market::snapshot::<EUROPE>, market::snapshot_seeds::<EUROPE>),
    (market::profile::<EUROPE>, market::profile_seeds::<EUROPE>),
    (market::commands::<GCM>, market::command_seeds::<GCM>),
    (market::scenario::<GCM>, market::scenario_seeds::<GCM>),
    (market::snapshot::<GCM>, market::snapshot_seeds::<GCM>),
    (market::profile::<GCM>, market::profile_seeds::<GCM>),
    (fix::conversation::<CASH>, fix::conversation_seeds::<CASH>),
    (fix::conversation::<REPO>, fix::conversation_seeds::<REPO>),
    (fix::conversation::<ITALIA>, fix::conversation_seeds::<ITALIA>),
    (fix::conversation::<EUROPE>, fix::conversation_seeds::<EUROPE>),
    (fix::conversation::<GCM>, fix::conversation_seeds::<GCM>),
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
