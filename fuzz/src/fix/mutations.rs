//! Seeded changes to whole fields and lines. Most changes to single bytes get no further than the dictionary.

use std::panic::catch_unwind;

use fastrand::Rng;

const EXTREMES: [&str; 16] = [
    "0",
    "1",
    "2",
    "3",
    "-1",
    "Y",
    "0.000000001",
    "4294967296",
    "9223372036854775807",
    "99999999999999999999999999999999",
    "00010101",
    "99991231",
    "19700101-00:00:00",
    "99991231-23:59:59",
    "è \"\\",
    "a-text-that-is-longer-than-any-code-or-name-or-reference-that-the-venue-has-room-for",
];

/// Lines of fields.
type Script<'a> = Vec<Vec<&'a str>>;

fn split(text: &str) -> Script<'_> {
    text.lines().map(|line| line.split('|').collect()).collect()
}

fn tag_of(field: &str) -> &str {
    field.split_once('=').map_or("", |(tag, _)| tag)
}

/// `pool` holds the fields of every seed.
fn mutate(text: &str, pool: &[&str], rng: &mut Rng) -> String {
    let mut script = split(text);
    let (line, other) = (rng.usize(..script.len()), rng.usize(..script.len()));
    let at = rng.usize(..script[line].len());
    let tag = tag_of(script[line][at]);
    let extreme = format!("{tag}={}", rng.choice(EXTREMES).unwrap());
    let alike: Vec<_> = pool.iter().filter(|field| tag_of(field) == tag).collect();
    match rng.u8(..12) {
        0 => script.swap(line, other),
        1 => script.insert(other, script[line].clone()),
        2 if script.len() > 1 => drop(script.remove(line)),
        3 if at > 0 => drop(script[line].remove(at)),
        4 if at > 0 => script[line].insert(at, rng.choice(pool).unwrap()),
        5..8 if !tag.is_empty() => script[line][at] = &extreme,
        _ => script[line][at] = rng.choice(alike).unwrap(),
    }
    script.iter().map(|line| line.join("|") + "\n").collect()
}

/// `CEDOLA_FIX_MUTATIONS` asks for a longer run.
fn survives(check: fn(&[u8]), seeds: Vec<Vec<u8>>, runs: u64) {
    let runs = std::env::var("CEDOLA_FIX_MUTATIONS").map_or(runs, |runs| runs.parse().unwrap());
    let seeds: Vec<_> = seeds.into_iter().map(|seed| String::from_utf8(seed).unwrap()).collect();
    let pool: Vec<_> = seeds.iter().flat_map(|seed| split(seed)).flatten().collect();
    for run in 0..runs {
        let mut rng = Rng::with_seed(run);
        let seed = rng.choice(&seeds).unwrap().clone();
        let input = (0..rng.u8(1..6)).fold(seed, |text, _| mutate(&text, &pool, &mut rng));
        assert!(catch_unwind(|| check(input.as_bytes())).is_ok(), "run {run}:\n{input}");
    }
}

#[test]
fn no_changed_field_upsets_the_session() {
    survives(super::session, super::session_seeds(), 1_000);
}
