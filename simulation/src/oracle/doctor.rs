//! Holding an invariant against a true day's events, and against the same events doctored.

use cedola_engine::{Segment, builtin_profile};
use cedola_protocol::events::Event;
use cedola_protocol::record::Frames;
use cedola_protocol::scenario::{Parser, Step};

use super::rule::{Record, Rules};
use crate::failure::Checked;
use crate::{Invariant, Tally};

/// A scenario as the engine plays it, and the rules of its market.
pub(super) struct Day(Vec<(Step, Frames)>, fn() -> Rules);

impl Day {
    pub(super) fn play(scenario: &str, rules: fn() -> Rules) -> Self {
        let (mut parser, mut segment) = (Parser::default(), Segment::new());
        let profile = |name: &str| builtin_profile(name).map(String::from).ok_or(String::new());
        let steps = scenario.lines().filter_map(|line| parser.parse(line, profile).unwrap());
        let play = |step: Step| {
            let mut events = Frames::default();
            segment.apply(&step.stamp, &step.command(), &mut events);
            (step, events)
        };
        Self(steps.map(play).collect(), rules)
    }

    /// `doctor` gives what takes an event's place. What the engine has rejected is a fault of the scenario,
    /// unless its id is [`REFUSED`].
    pub(super) fn check<'a>(
        &'a self,
        invariant: Invariant,
        doctor: &dyn Fn(Event<'a>) -> Vec<Event<'a>>,
    ) -> Checked {
        let mut rules = self.1();
        rules.retain(|rule| rule.invariant() == invariant);
        for (seq, (step, events)) in (1..).zip(&self.0) {
            let events: Vec<_> = events.iter().map(|bytes| Event::decode(bytes).unwrap()).collect();
            assert!(
                !events.iter().any(|it| matches!(it, Event::Rejected(it) if it.id != REFUSED)),
                "{events:?}"
            );
            let events: Vec<_> = events.into_iter().flat_map(doctor).collect();
            let (now, sender) = (step.stamp.at, step.stamp.by.unwrap_or_default());
            let record = Record { seq, now, sender, command: step.command(), events: &events };
            rules.iter_mut().try_for_each(|rule| record.check(rule.as_mut(), &mut Tally::default()))?;
        }
        Ok(())
    }
}

const REFUSED: u64 = 99;

/// Each row is a fault, the events to doctor, and what takes the place of each.
macro_rules! faults {
    ($day:ident, $invariant:ident; $($fault:literal: $kind:ident($it:pat) $(if $guard:expr)? => [$($new:expr),*],)+) => {
        $day.check(Invariant::$invariant, &|event| vec![event]).unwrap();
        $(
            let doctor = |event: Event<'static>| match event {
                Event::$kind($it) $(if $guard)? => vec![$($new.into()),*],
                _ => vec![event],
            };
            let detail = $day.check(Invariant::$invariant, &doctor).expect_err($fault).detail;
            assert!(detail.starts_with($fault), "expected `{}`, got `{detail}`", $fault);
        )+
    };
}

pub(super) use faults;
