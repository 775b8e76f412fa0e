//! Seeded days on the three BondVision segments, and what each firm can learn or do on them.

mod day;
mod firms;
mod rivals;
mod traffic;

use std::collections::BTreeSet;

use day::{Day, PROFILES, days};
use serde_json::json;

use crate::player::Player;

/// What the days must hold, or the properties would be true of too little.
#[test]
fn the_seeded_days_reach_every_stage_and_kind_of_trade() {
    let everywhere =
        "axe cancelled declined dispute done expired fill_changed lapsed page traded traded_away withdrawn";
    let own = [
        "last_look not_honoured split timed_out value_poll_result",
        "click executable extended from_scratch last_look mid_price split value_poll_result",
        "collateral_news fill_cleared from_scratch rate_poll_result",
    ];
    for (profile, own) in PROFILES.into_iter().zip(own) {
        let events = days().iter().filter(|day| day.profile == profile).flat_map(Day::events);
        let words = events.flat_map(|it| ["event", "stage", "method"].map(|key| it.event[key].as_str()));
        let reached: BTreeSet<_> = words.flatten().collect();
        let missed: Vec<_> =
            everywhere.split(' ').chain(own.split(' ')).filter(|it| !reached.contains(it)).collect();
        assert_eq!(missed, [""; 0], "{profile}");
    }
}

#[test]
fn a_day_of_requests_goes_on_the_same_from_a_snapshot() {
    let mut with_open_requests = 0;
    for day in days() {
        let mut player = Player::new();
        for (place, line) in day.lines.iter().enumerate() {
            if place % 7 == 0 {
                player.reload();
                with_open_requests += usize::from(!line.open.is_empty());
            }
            let before: Vec<_> = line.told.iter().map(|told| &told.event).collect();
            assert_eq!(
                json!(player.play(&line.command.to_string())),
                json!(before),
                "{day}: {}",
                line.command
            );
        }
    }
    assert!(with_open_requests > 300, "{with_open_requests}");
}
