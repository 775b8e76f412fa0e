//! No outgoing number is ever seen with two meanings.

use cedola_fix::session::{MemoryStore, Numbers, Session};

use crate::rig::{NOTHING, Rig, config};

#[test]
fn numbers_are_reserved_in_blocks_and_wait_until_that_is_durable() {
    let mut config = config();
    config.reserve_block = 10;
    let mut rig = Rig::new(config);
    rig.disk.is_slow = true;
    assert_eq!(rig.log_on(1, "98=0|108=30|"), NOTHING);
    rig.disk.flush();
    assert_eq!((rig.read().len(), rig.disk.durable), (1, 11));
    for _ in 2..=12 {
        rig.report("a");
    }
    assert_eq!(rig.read().last().unwrap(), "Y 10 262=a|");
    assert_eq!(rig.ask("2", 2, "7=12|16=12|"), NOTHING);
    rig.disk.flush();
    assert_eq!(rig.read(), ["Y 11 262=a|", "Y 12 262=a|", "Y 12 43=Y|122=00:00|262=a|"]);
    assert_eq!(rig.disk.reservations, 3, "at 1, 6 and 11");
}

#[test]
fn a_reset_waits_until_it_is_durable() {
    let mut rig = Rig::logged_on(config());
    rig.disk.is_slow = true;
    assert_eq!(rig.ask("A", 1, "98=0|108=30|141=Y|"), NOTHING);
    rig.disk.flush();
    assert_eq!(rig.read(), ["A 1 98=0|108=30|141=Y|"]);
}

#[test]
fn the_numbers_that_a_crash_skips_take_one_gap_fill() {
    let mut rig = Rig::logged_on(config());
    rig.report("a");
    rig.session = Session::new(config(), rig.disk.memory.numbers());
    assert_eq!(rig.report("b"), 10_001);
    assert_eq!(rig.log_on(2, "98=0|108=30|"), ["A 10002 98=0|108=30|"]);
    assert_eq!(
        rig.ask("2", 3, "7=2|16=10001|"),
        ["Y 2 43=Y|122=00:00|262=a|", "4 3 43=Y|122=00:00|36=10001|123=Y|", "Y 10001 43=Y|122=00:00|262=b|"]
    );
}

/// Each power cut loses everything but the last reservation that was flushed.
#[test]
fn numbers_rise_through_power_cuts() {
    let mut config = config();
    config.reserve_block = 6;
    let (mut rig, mut rng) = (Rig::logged_on(config.clone()), fastrand::Rng::with_seed(1));
    rig.disk.is_slow = true;
    let mut seen = vec![1];
    for _ in 0..3_000 {
        let mut got = Vec::new();
        match rng.u8(..20) {
            0 => {
                let next_out = rig.disk.durable;
                rig.disk.memory = MemoryStore::default();
                rig.session = Session::new(config.clone(), Numbers { next_in: 1, next_out });
                got = rig.log_on(1, "98=0|108=30|");
            }
            1..4 => rig.disk.flush(),
            4..8 => got = rig.read(),
            _ => drop(rig.report("a")),
        }
        seen.extend(got.iter().map(|message| message.split(' ').nth(1).unwrap().parse::<u64>().unwrap()));
    }
    assert!(seen.len() > 500 && seen.is_sorted_by(|a, b| a < b), "{seen:?}");
}
