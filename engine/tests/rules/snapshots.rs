//! A snapshot holds the whole state, and nothing but the state.

use cedola_engine::Segment;
use cedola_protocol::record::Messages;
use cedola_protocol::state::Saved;

use crate::player::{BTP, Player};

fn ask(by: &str, id: u64, millions: u64) -> String {
    format!(
        r#"{{"op":"quote","at":"2027-03-01T09:00:00+01:00","by":"{by}","id":{id},"instrument":"{BTP}",
            "ask":{{"price":"100","qty":{millions}000000}}}}"#
    )
}

fn after(lines: &[String]) -> Player {
    let mut player = Player::with_bond("");
    lines.iter().for_each(|line| player.accept(line));
    player
}

#[test]
fn a_quote_that_lost_its_place_stays_behind_after_a_restore() {
    let mut player = after(&[ask("MMA", 1, 5), ask("MMB", 1, 5), ask("MMA", 1, 8)]);
    player.reload();
    let events = player.play(&format!(
        r#"{{"op":"order","by":"PTA","id":1,"instrument":"{BTP}","side":"buy","price":"100","qty":5000000,"tif":"fak"}}"#
    ));
    let sellers: Vec<_> = events.iter().filter_map(|event| event["seller"].as_str()).collect();
    assert_eq!(sellers, ["MMB"]);
}

#[test]
fn queue_order_shows_in_the_bytes_and_the_way_there_does_not() {
    let cancel_all = r#"{"op":"mass_cancel","by":"MMB"}"#.to_owned();
    let direct = after(&[ask("MMA", 1, 5), ask("MMB", 1, 5)]);
    let swapped = after(&[ask("MMB", 1, 5), ask("MMA", 1, 5)]);
    let roundabout = after(&[
        ask("MMB", 7, 2),
        ask("MMB", 8, 2),
        ask("MMA", 1, 9),
        cancel_all,
        ask("MMB", 1, 5),
        ask("MMA", 1, 5),
    ]);
    assert!(direct.state() != swapped.state());
    assert!(direct.state() == roundabout.state());
}

#[test]
fn every_scenario_gives_the_same_events_from_a_snapshot_before_each_line() {
    let mut lines = 0;
    for path in crate::scenarios::files() {
        let (mut plain, mut reloaded) = (Player::new(), Player::new());
        for line in std::fs::read_to_string(&path).unwrap().lines().filter(|line| line.starts_with('{')) {
            reloaded.reload();
            assert_eq!(reloaded.play(line), plain.play(line), "{}: {line}", path.display());
            lines += 1;
        }
    }
    assert!(lines > 300);
}

#[test]
fn a_mangled_state_is_refused_or_trades_without_a_panic() {
    let buy = format!(
        r#"{{"op":"order","by":"PTA","id":1,"instrument":"{BTP}","side":"buy","price":"100","qty":6000000,"tif":"fak"}}"#
    );
    let state = after(&[ask("MMA", 1, 5), ask("MMB", 1, 9), buy.clone(), ask("MMA", 2, 5)]).state();
    let profile_len = cedola_engine::builtin_profile("italy-cash").unwrap().len();
    let (mut rng, mut restored) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..1_000 {
        let mut bytes = state.clone();
        let at = rng.usize(..state.len() - profile_len);
        bytes[if at < 70 { at } else { at + profile_len }] = *rng.choice(&[0, 1, 0x7f, 0x80, 0xff]).unwrap();
        let mut player = Player::new();
        let restore = |segment: &mut Segment, saved| {
            Saved::decode(saved).is_ok_and(|saved| segment.restore(&saved).is_ok())
        };
        if Messages::new(&bytes).all(|saved| restore(&mut player.segment, saved)) {
            restored += 1;
            player.apply(&buy);
            player.apply(r#"{"op":"clock","at":"2027-03-03T09:00:00+01:00"}"#);
        }
    }
    assert!((100..900).contains(&restored), "{restored}");
}
