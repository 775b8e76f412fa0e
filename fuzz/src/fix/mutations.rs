//! Seeded changes to whole fields and lines. Most changes to single bytes get no further than the dictionary.

use std::panic::catch_unwind;

use cedola_fix::{Dictionary, Message};
use fastrand::Rng;

use super::{conversation, conversation_seeds, seal};
use crate::market::{CASH, EUROPE, GCM, ITALIA, REPO};

const EXTREMES: [&str; 18] = [
    "$",
    "$2",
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

/// A field that the dictionary allows at this place in a message, if one is soon found.
fn addition(line: &[&str], at: usize, pool: &[&str], rng: &mut Rng) -> Option<String> {
    let start = line.iter().position(|field| field.starts_with("35=")).filter(|&start| start < at)?;
    let (before, after) = (line[start..at].join("|"), line[at..].iter().map(|field| format!("{field}|")));
    let (before, after) = (format!("{before}|").replacen('|', "|34=1|", 1), after.collect::<String>());
    let tags: Vec<_> =
        (1..1_000).chain(20_000..20_100).filter(|&tag| Dictionary::get().field_name(tag).is_some()).collect();
    (0..100).find_map(|_| {
        let value = if rng.bool() { rng.choice(EXTREMES)? } else { rng.choice(pool)?.split_once('=')?.1 };
        let field = format!("{}={value}", rng.choice(&tags)?);
        let bytes = seal(format!("{}{field}|{after}", &before["35=".len()..]).as_bytes());
        Message::parse(&bytes).is_ok_and(|message| message.fault().is_none()).then_some(field)
    })
}

/// `pool` holds the fields of every seed.
fn mutate(text: &str, pool: &[&str], rng: &mut Rng) -> String {
    let mut script = split(text);
    let (line, other) = (rng.usize(..script.len()), rng.usize(..script.len()));
    let at = rng.usize(..script[line].len());
    let tag = tag_of(script[line][at]);
    let extreme = format!("{tag}={}", rng.choice(EXTREMES).unwrap());
    let alike: Vec<_> = pool.iter().filter(|field| tag_of(field) == tag).collect();
    let added;
    match rng.u8(..16) {
        0 => script.swap(line, other),
        1 => script.insert(other, script[line].clone()),
        2 if script.len() > 1 => drop(script.remove(line)),
        3 if at > 0 => drop(script[line].remove(at)),
        4 if at > 0 => script[line].insert(at, rng.choice(pool).unwrap()),
        5..8 if !tag.is_empty() => script[line][at] = &extreme,
        8..12 => {
            added = addition(&script[line], at + 1, pool, rng);
            script[line].splice(at + 1..at + 1, added.as_deref());
        }
        _ => script[line][at] = rng.choice(alike).map_or(&*extreme, |field| field),
    }
    script.iter().map(|line| line.join("|") + "\n").collect()
}

/// `CEDOLA_FIX_MUTATIONS` asks for a longer run.
fn survives(check: fn(&[u8]), seeds: Vec<Vec<u8>>, runs: u64) {
    let runs = std::env::var("CEDOLA_FIX_MUTATIONS").map_or(runs, |runs| runs.parse().unwrap());
    let seeds: Vec<_> = seeds.into_iter().map(|seed| String::from_utf8(seed).unwrap()).collect();
    let pool: Vec<_> = seeds.iter().flat_map(|seed| split(seed)).flatten().collect();
    let inputs = (0..runs).map(Rng::with_seed).map(|mut rng| {
        let seed = rng.choice(&seeds).unwrap().clone();
        (0..rng.u8(1..8)).fold(seed, |text, _| mutate(&text, &pool, &mut rng))
    });
    let failed: Vec<_> =
        inputs.filter(|input| catch_unwind(|| check(input.as_bytes())).is_err()).take(10).collect();
    assert!(failed.is_empty(), "{}", failed.join("\n"));
}

#[test]
fn no_changed_field_upsets_the_session() {
    survives(super::session, super::session_seeds(), 1_000);
}

#[test]
fn no_changed_field_upsets_a_cash_segment() {
    survives(conversation::<CASH>, conversation_seeds::<CASH>(), 60);
}

#[test]
fn no_changed_field_upsets_a_repo_segment() {
    survives(conversation::<REPO>, conversation_seeds::<REPO>(), 60);
}

#[test]
fn no_changed_field_upsets_bondvision_italia() {
    survives(conversation::<ITALIA>, conversation_seeds::<ITALIA>(), 60);
}

#[test]
fn no_changed_field_upsets_bondvision_europe() {
    survives(conversation::<EUROPE>, conversation_seeds::<EUROPE>(), 60);
}

#[test]
fn no_changed_field_upsets_bondvision_gcm() {
    survives(conversation::<GCM>, conversation_seeds::<GCM>(), 60);
}
