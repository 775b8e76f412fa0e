//! Measures in a real engine (Italy Rules 51.5 and 53.3).

use cedola_journal::{Durability, Opened, Options};
use cedola_protocol::commands::Command;
use cedola_protocol::events::Notice;
use cedola_protocol::record::{Frames, Stamp};
use cedola_protocol::{Standing, Timestamp};
use cedola_reports::supervision::{Enforcer, cases};
use cedola_reports::{Error, Walk};
use cedola_venue::{Recorder, Replay};
use serde_json::{Value, json};

use super::cases::{Desk, appeal, decision, noon, ruling, suspension};

const NONE: [&str; 0] = [];

struct Venue {
    desk: Desk,
    enforcer: Enforcer,
    /// Whether it restarts before each poll.
    forgets: bool,
}

/// Runs a test with an enforcer that lives on, and with a new one for each poll.
fn both_ways(test: impl Fn(&mut Venue)) {
    for forgets in [false, true] {
        let desk = Desk::new("italy-cash");
        let mut venue = Venue { enforcer: Enforcer::new(desk.0.venue()), desk, forgets };
        assert_eq!(venue.poll("2027-02-26"), NONE);
        test(&mut venue);
    }
}

fn give(desk: &Desk, at: Timestamp, command: &Command<'_>) -> (u64, Frames) {
    let mut options = Options::default().with_durability(Durability::Process);
    options.file_bytes = 1 << 20;
    let Opened { writer, mut preparer, journal, .. } =
        cedola_journal::open(desk.0.journal(), options).unwrap();
    let replay = Replay::resume(&journal.snapshots(), u64::MAX, |fault| panic!("{fault}")).unwrap();
    let mut recorder = Recorder::new(replay, writer, &journal);
    let stamp = Stamp { at, by: "OP".parse().ok(), ..Stamp::default() };
    let mut bytes = Vec::new();
    command.encode(&mut bytes);
    let seq = recorder.record(stamp, &bytes, &mut preparer).unwrap();
    let events = recorder.events().clone();
    recorder.close().unwrap();
    (seq, events)
}

impl Venue {
    /// The `op` of each command given.
    fn poll(&mut self, day: &str) -> Vec<&'static str> {
        if self.forgets {
            self.enforcer = Enforcer::new(self.desk.0.venue());
        }
        let mut given = Vec::new();
        let polled = self.enforcer.poll(noon(day), |segment, command| {
            assert_eq!(segment, "segment");
            given.push(command.info().name);
            Ok::<_, Error>(give(&self.desk, noon(day), command))
        });
        polled.map(|_| given).unwrap()
    }

    fn fail(&mut self, day: &str, arrives: bool) {
        let polled = self.enforcer.poll(noon(day), |_, command| {
            arrives.then(|| give(&self.desk, noon(day), command));
            Err(Error::Refused("the venue has stopped".into()))
        });
        assert!(polled.is_err());
    }

    fn decide(&self, day: &str, measure: Value) {
        self.desk.step(self.desk.notify("2027-03-01"), day, decision(measure));
    }

    fn operator(&self, day: &str, op: &str, mark: &str) {
        self.desk.0.play(&format!(r#"{{"op":"{op}","at":"{day}T11:00:00Z","participant":"A"}}{mark}"#));
    }

    fn state(&self) -> (Standing, bool) {
        let walk = Walk::near(&self.desk.0.journal(), u64::MAX).unwrap();
        walk.market().membership(&"A".parse().unwrap()).map(|it| (it.standing, it.suspended)).unwrap()
    }

    fn is_suspended(&self) -> bool {
        self.state().1
    }

    fn notices(&self) -> Vec<String> {
        let (mut walk, mut notices) = (Walk::from_start(&self.desk.0.journal()).unwrap(), Vec::new());
        while let Some(step) = walk.next().unwrap() {
            notices.extend(step.events_as::<Notice<'_>>().map(|it| it.unwrap().text.as_str().to_owned()));
        }
        notices
    }
}

#[test]
fn a_suspension_begins_ends_and_is_published_once() {
    both_ways(|venue| {
        venue.decide("2027-04-01", suspension(5));
        assert_eq!(venue.poll("2027-03-31"), NONE);
        assert_eq!((venue.poll("2027-04-01"), venue.poll("2027-04-01")), (vec!["suspend"], vec![]));
        assert_eq!((venue.poll("2027-04-05"), venue.is_suspended()), (vec![], true));
        assert_eq!((venue.poll("2027-04-06"), venue.is_suspended()), (vec!["resume"], false));
        assert_eq!(venue.poll("2027-04-16"), NONE);
        assert_eq!((venue.poll("2027-04-17"), venue.poll("2027-04-18")), (vec!["notice"], vec![]));
        assert!(venue.notices()[0].contains("A: suspension of 5 days from 2027-04-01"));
        assert_eq!(cases(venue.desk.0.venue(), noon("2027-04-18")).unwrap()[0].published.len(), 1);
    });
}

#[test]
fn an_overturned_suspension_ends_at_once_and_is_never_published() {
    both_ways(|venue| {
        venue.decide("2027-04-01", suspension(60));
        venue.desk.step(1, "2027-04-01", appeal());
        assert_eq!((venue.poll("2027-04-01"), venue.poll("2027-04-20")), (vec!["suspend"], vec![]));
        venue.desk.step(1, "2027-04-20", ruling("appeal_decision", "overturned"));
        assert_eq!((venue.poll("2027-04-20"), venue.is_suspended()), (vec!["resume"], false));
        assert_eq!(venue.poll("2027-07-01"), NONE);
    });
}

#[test]
fn overlapping_suspensions_end_with_the_later() {
    both_ways(|venue| {
        venue.decide("2027-04-01", suspension(5));
        venue.decide("2027-04-03", suspension(5));
        venue.decide("2027-04-08", suspension(2));
        for day in 1..=9 {
            assert!(!venue.poll(&format!("2027-04-0{day}")).contains(&"resume") && venue.is_suspended());
        }
        assert_eq!((venue.poll("2027-04-10"), venue.is_suspended()), (vec!["resume"], false));
    });
}

#[test]
fn the_operators_own_suspension_outlasts_a_measure() {
    for is_before in [true, false] {
        both_ways(|venue| {
            venue.decide("2027-04-01", suspension(5));
            is_before.then(|| venue.operator("2027-03-30", "suspend", ""));
            venue.poll("2027-04-01");
            (!is_before).then(|| venue.operator("2027-04-02", "suspend", " !"));
            assert_eq!((venue.poll("2027-04-06"), venue.is_suspended()), (vec![], true));
        });
    }
}

#[test]
fn a_measure_outlasts_the_operators_own_suspension() {
    both_ways(|venue| {
        venue.decide("2027-04-01", suspension(5));
        venue.operator("2027-03-30", "suspend", "");
        venue.poll("2027-04-01");
        assert_eq!(venue.poll("2027-04-02"), NONE);
        venue.operator("2027-04-02", "resume", "");
        assert_eq!((venue.poll("2027-04-02"), venue.is_suspended()), (vec!["suspend"], true));
        assert_eq!((venue.poll("2027-04-06"), venue.is_suspended()), (vec!["resume"], false));
    });
}

#[test]
fn a_command_whose_answer_was_lost_is_not_given_again_and_one_that_never_came_is() {
    both_ways(|venue| {
        venue.decide("2027-04-01", suspension(5));
        venue.fail("2027-04-01", true);
        assert_eq!(venue.poll("2027-04-01"), NONE);
        venue.fail("2027-04-06", false);
        assert_eq!((venue.poll("2027-04-06"), venue.is_suspended()), (vec!["resume"], false));
        venue.fail("2027-04-17", true);
        assert_eq!((venue.poll("2027-04-17"), venue.notices().len()), (vec![], 1));
    });
}

#[test]
fn an_exclusion_takes_effect_and_its_fall_is_published_too() {
    both_ways(|venue| {
        venue.decide("2027-04-01", json!({"kind": "exclusion"}));
        assert_eq!((venue.poll("2027-04-01"), venue.state().0), (vec!["exclude"], Standing::Excluded));
        venue.desk.step(1, "2027-04-02", appeal());
        venue.desk.step(
            1,
            "2027-04-20",
            json!({"step": "appeal_decision", "outcome": "upheld", "reasons": "é".repeat(9_000)}),
        );
        venue.desk.step(1, "2027-04-20", json!({"step": "publication", "full_text_for": "participant"}));
        assert_eq!((venue.poll("2027-04-30"), venue.poll("2027-05-01")), (vec![], vec!["notice"]));
        venue.desk.step(1, "2027-05-03", json!({"step": "arbitration", "subject": "All of it."}));
        assert!(venue.desk.step(1, "2027-09-01", ruling("award", "overturned")).needs_readmission);
        assert_eq!(venue.poll("2027-09-01"), ["notice"]);
        let notices = venue.notices();
        assert!(notices[0].contains("continued") && notices[1].contains("overturned"), "{notices:?}");
    });
}
