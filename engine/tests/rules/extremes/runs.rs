//! Seeded runs of arbitrary commands on each kind of segment.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

use cedola_engine::Segment;
use cedola_protocol::Timestamp;
use cedola_protocol::commands::Command;
use cedola_protocol::events::{Event, time_of};
use cedola_protocol::record::{Frames, Stamp};
use cedola_protocol::scenario::write_command_line;
use fastrand::Rng;

use super::{Arbitrary, HOUR, bondvision};
use crate::player::{Player, events_in};

/// Each with its number of runs.
const PROFILES: [(&str, usize); 5] = [
    ("italy-cash", 200),
    ("italy-repo", 50),
    ("bondvision-italia", 40),
    ("bondvision-europe", 40),
    ("bondvision-gcm", 40),
];

/// Returns the number of trades, and notes the kinds of command that were accepted.
fn run(
    seed: u64,
    profile: &'static str,
    played: &mut Vec<(Stamp, Vec<u8>)>,
    accepted: &mut BTreeSet<&str>,
) -> usize {
    let is_repo = ["italy-repo", "bondvision-gcm"].contains(&profile);
    let mut arbitrary = Arbitrary {
        rng: Rng::with_seed(seed),
        profile,
        wild: false,
        now: Timestamp::UNSET,
        trade: 0,
        registration: 0,
        repo: is_repo.then(Default::default),
        bondvision: profile.starts_with("bondvision").then(Default::default),
    };
    let (mut segment, mut frames) = (Segment::new(), Frames::default());
    let ordinary = "2027-03-01T08:00:00+01:00".parse().unwrap();
    let mut now =
        arbitrary.pick(&[ordinary, ordinary, Timestamp::UNSET, Timestamp(Timestamp::MAX.0 - 40 * HOUR)], &[]);
    let (mut trades, mut latest) = (0, Timestamp::UNSET);
    for step in 0..1_000 {
        // A request needs several sound commands in a row to trade, so BondVision's runs begin calmly.
        let is_calm = arbitrary.bondvision.is_some() && step < 400;
        arbitrary.wild = arbitrary.rng.u32(..4) == 0 && !(is_calm && step < bondvision::SET_UP);
        if arbitrary.rng.u32(..40) == 0 && !is_calm {
            now.0 = (now.0 + arbitrary.pick(&[1, HOUR / 4, 24 * HOUR], &[9 * HOUR, 720 * HOUR]))
                .min(Timestamp::MAX.0);
        }
        if arbitrary.bondvision.is_some() && arbitrary.rng.u32(..8) == 0 {
            // Quotes lapse while their requests last.
            now.0 = (now.0 + HOUR / 3_600).min(Timestamp::MAX.0);
        }
        let mut stamp = Stamp {
            at: now,
            by: Some(arbitrary.name(&["A", "B", "C"]))
                .filter(|_| !arbitrary.wild || arbitrary.rng.u32(..8) > 0),
            user: arbitrary.stray(|it| it.name(&["u"])),
            ..Default::default()
        };
        let entries: Vec<_> = (0..arbitrary.rng.u32(..4)).map(|_| arbitrary.entry()).collect();
        arbitrary.now = now;
        let lists = arbitrary.lists();
        // Some of these take a bond or a participant out for good, so the book has its turn first.
        let groups = is_repo.then(|| arbitrary.groups());
        let bondvision = arbitrary.bondvision_groups();
        let command = if let Some(command) =
            bondvision.as_ref().and_then(|it| arbitrary.bondvision_command(step, it, &mut stamp))
        {
            command
        } else if let Some(command) =
            groups.as_ref().and_then(|it| arbitrary.repo_command(step, it, &mut stamp))
        {
            command
        } else if step >= 600 && arbitrary.rng.u32(..3) > 0 {
            arbitrary.rare_command(&lists)
        } else {
            arbitrary.command(&entries)
        };
        let mut bytes = Vec::new();
        command.encode(&mut bytes);
        played.push((stamp, bytes));

        frames.clear();
        segment.apply(&stamp, &command, &mut frames);
        for event in events_in(&frames) {
            arbitrary.repo.iter_mut().for_each(|waiting| waiting.follow(&event));
            arbitrary.bondvision.iter_mut().for_each(|waiting| waiting.follow(&event));
            match event {
                Event::Trade(it) => (trades, arbitrary.trade) = (trades + 1, it.trade),
                Event::Registration(it) => arbitrary.registration = it.registration,
                Event::Accepted(_) => drop(accepted.insert(command.info().name)),
                _ => {}
            }
        }
        for at in frames.iter().map(|event| time_of(event).unwrap()) {
            assert!(latest <= at && at <= now, "an event at {at} follows one at {latest}");
            latest = at;
        }
        assert!(segment.next_due().is_none_or(|due| due > now), "something overdue was left undone");
    }
    let mut player = Player::new();
    player.segment = segment;
    player.reload();
    trades
}

#[test]
fn no_command_panics_or_wraps_a_number() {
    let (mut seeds, mut accepted) = (0.., BTreeSet::new());
    for (profile, runs) in PROFILES {
        let play = |seed| {
            let mut played = Vec::new();
            catch_unwind(AssertUnwindSafe(|| run(seed, profile, &mut played, &mut accepted))).unwrap_or_else(
                |_| {
                    let mut scenario = String::new();
                    for (stamp, bytes) in &played {
                        write_command_line(&Command::decode(bytes).unwrap(), stamp, &mut scenario);
                        scenario.push('\n');
                    }
                    panic!("seed {seed} fails at the last line of this scenario:\n{scenario}")
                },
            )
        };
        let trades: usize = seeds.by_ref().take(runs).map(play).sum();
        assert!(trades > 200, "only {trades} trades on {profile}: the values seldom pass the checks");
    }
    let never: Vec<_> =
        Command::ALL.iter().map(|info| info.name).filter(|name| !accepted.contains(name)).collect();
    assert_eq!(
        never,
        ["depth", "ping", "ladder", "page", "clock", "restart", "connect", "disconnect", "restore"],
        "only these give no `accepted`"
    );
}
