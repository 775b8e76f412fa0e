//! Plays the conversations of `docs/fix-messages.md` and of `flows/`.
//!
//! Besides what that page explains, a line may be one of a scenario, or:
//!
//! - `# N seconds pass`, `# restart`, or `# hold` and `# release`, between which commands do not reach the segment;
//! - `# sync`, which makes the next restart a power cut that takes the segment's later records;
//! - `EUA silent`, which gives EUA a login that must hear nothing.
//!
//! Each message that a login is sent must be expected, in order, before the next input. For each tag that an expectation
//! names, the message has exactly those values. `!11` says that it has none, and `58=word*` gives the start of one.

use std::collections::HashMap;

use crate::rig::Rig;

fn values<'a>(message: &'a str, tag: &str) -> Vec<&'a str> {
    message.split('|').filter_map(|field| field.strip_prefix(tag)?.strip_prefix('=')).collect()
}

fn compare(got: &str, expected: &str, names: &mut HashMap<String, String>) -> bool {
    expected.split('|').all(|field| {
        let Some((tag, _)) = field.split_once('=') else { return values(got, &field[1..]).is_empty() };
        let (got, expected) = (values(got, tag), values(expected, tag));
        got.len() == expected.len()
            && got.iter().zip(expected).all(|(&got, expected)| match expected.strip_suffix('*') {
                Some(start) => got.starts_with(start),
                None if expected.starts_with('$') => {
                    names.entry(expected.into()).or_insert(got.into()) == got
                }
                None => got == expected,
            })
    })
}

fn check_all_expected(rig: &Rig, before: &str) {
    for member in &rig.members {
        assert!(member.inbox.is_empty(), "before `{before}`, {} also got {:#?}", member.name, member.inbox);
    }
}

/// Gives every message that the venue sent.
fn play(segment: &str, text: &str, forgetful: bool) -> Vec<Vec<u8>> {
    let mut logins: Vec<_> = text
        .lines()
        .filter(|line| line.starts_with(char::is_uppercase))
        .filter_map(|line| line.split(' ').next())
        .collect();
    logins.sort_unstable();
    logins.dedup();
    let (mut rig, mut names) = (Rig::new(segment, &logins), HashMap::new());
    for line in text.lines() {
        let words: Vec<_> = line.splitn(3, ' ').collect();
        if let [name, "<", expected] = words[..] {
            let member = rig.find(name);
            let got = rig.members[member].inbox.pop_front().unwrap_or_else(|| panic!("nothing for `{line}`"));
            assert!(compare(&got, expected, &mut names), "`{line}` is not\n{got}\nwith {names:?}");
            continue;
        }
        check_all_expected(&rig, line);
        if forgetful && rig.held.is_none() {
            rig.reload();
        }
        match words[..] {
            [name, ">", text] => {
                let fill_in = |field: &str| match field.split_once("=$") {
                    Some((tag, name)) => format!("{tag}={}", names[&format!("${name}")]),
                    None => field.into(),
                };
                rig.send(rig.find(name), &text.split('|').map(fill_in).collect::<Vec<_>>().join("|"));
            }
            ["#", seconds, "seconds pass"] => {
                rig.now.0 += seconds.parse::<i64>().unwrap() * 1_000_000_000;
                rig.play(r#"{"op":"clock"}"#);
            }
            ["#", "sync"] => rig.sync(),
            ["#", "restart"] => rig.restart(),
            ["#", "hold"] => rig.held = Some(Vec::new()),
            ["#", "release"] => {
                rig.held.take().unwrap().iter().for_each(|(member, command)| rig.apply_for(*member, command))
            }
            ["#", ..] | [""] | [_, "silent"] => {}
            _ => rig.play(line),
        }
    }
    check_all_expected(&rig, "the end");
    rig.members.into_iter().flat_map(|member| member.sent).collect()
}

/// The segment and the text of each `fix` block of a page.
fn blocks(path: &str) -> impl Iterator<Item = (&'static str, &'static str)> {
    let page = std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap().leak();
    page.split("```fix ").skip(1).map(|rest| rest.split("```").next().unwrap().split_once('\n').unwrap())
}

pub(crate) fn messages_of(page: &str) -> impl Iterator<Item = Vec<u8>> {
    blocks(page).flat_map(|(segment, text)| play(segment, text, false))
}

/// Plays each `fix` block of a page, and gives their number. Unless it subscribes, which is not saved, a block is
/// played again with all state restored before each input.
pub(crate) fn play_page(page: &str) -> usize {
    for (segment, text) in blocks(page) {
        play(segment, text, false);
        if !text.contains("|263=1") {
            play(segment, text, true);
        }
    }
    blocks(page).count()
}

#[test]
fn a_wrong_value_or_one_too_many_does_not_compare() {
    let is = |expected| {
        compare("35=8|448=A|448=B|58=word: more", expected, &mut HashMap::from([("$x".into(), "9".into())]))
    };
    assert!(is("35=8|448=A|448=B|58=word*|!11"));
    assert!(!["35=9", "448=A", "448=B|448=A", "!58", "58=more*", "35=$x", "11=a"].into_iter().any(is));
}
