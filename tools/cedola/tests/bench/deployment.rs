//! The core layouts of the deployment page.

use std::collections::BTreeSet;

use cedola_venue::Config;

use crate::harness::TestVenue;

const PAGE: &str = include_str!("../../../../docs/deployment.md");

fn between<'a>(text: &'a str, before: &str, after: &str) -> &'a str {
    text.split_once(before).unwrap().1.split_once(after).unwrap().0
}

#[test]
fn each_layout_fits_its_server_and_spins_on_exactly_its_isolated_cores() {
    let venue = TestVenue::of(&[]);
    let plain = std::fs::read_to_string(venue.path().join("venue.toml")).unwrap();
    for count in [4, 16, 64] {
        let section = between(PAGE, &format!("### {count} cores\n"), "\n##");
        let mut layout: toml::Table = between(section, "```toml\n", "```").parse().unwrap();
        let (mut used, mut spinning) = (BTreeSet::new(), BTreeSet::new());
        for thread in layout["threads"].as_array_mut().unwrap() {
            // The machine that runs this need not have so many cores.
            let core = thread.as_table_mut().unwrap().remove("core").unwrap().as_integer().unwrap();
            assert!((1..count).contains(&core) && used.insert(core), "core {core} of {count}");
            spinning.extend((thread["idle"].as_str() == Some("spin")).then_some(core));
        }
        let (first, last) = between(section, "`HOT` is ", ",").split_once('-').unwrap();
        assert_eq!(spinning, (first.parse().unwrap()..=last.parse().unwrap()).collect());
        venue.edit("venue.toml", |_| format!("{plain}\n{layout}"));
        Config::load(venue.path()).unwrap();
    }
}
