//! The market rules of the Cedola bond venue.
//!
//! A [`Segment`] is a state machine: commands go in, events come out. It has no clock, thread, file or
//! socket, so the same commands give the same events on any machine.
//!
//! ```
//! use cedola_engine::{Segment, builtin_profile};
//! use cedola_protocol::events::Event;
//! use cedola_protocol::record::Frames;
//! use cedola_protocol::scenario::Parser;
//!
//! let (mut segment, mut parser, mut events) = (Segment::new(), Parser::default(), Frames::default());
//! for line in [
//!     r#"{"op":"segment","profile":"italy-cash"}"#,
//!     r#"{"op":"clock","at":"2027-03-01T09:00:00+01:00"}"#,
//! ] {
//!     let load = |name: &str| builtin_profile(name).map(String::from).ok_or(String::new());
//!     let step = parser.parse(line, load)?.expect("not a comment");
//!     segment.apply(&step.stamp, &step.command(), &mut events);
//! }
//! let Event::PhaseChanged(changed) = Event::decode(events.iter().nth(1).unwrap())? else { panic!() };
//! assert_eq!(changed.phase.as_str(), "open");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod agenda;
mod bond;
mod book;
mod calendar;
mod clientele;
mod commitments;
mod conduct;
mod depth;
mod directory;
mod fair_price;
mod fair_rate;
mod fair_value;
mod floor;
mod indications;
mod instrument;
mod levels;
mod limits;
mod matching;
mod mid_price;
mod output;
mod participant;
mod pricing;
mod profile;
mod proposals;
mod quotes;
mod refusal;
mod register;
mod repo;
mod rfq;
mod schedule;
mod segment;
mod statistics;
mod timetable;
mod trade;
mod withheld;

pub use bond::{BondClass, BondError, Calculator, Coupon, Rates, Repo, RepoCalculator, RepoError, Risk};
pub use fair_rate::ComparableRepo;
pub use mid_price::public_mid;
pub use profile::{
    BUILTIN_PROFILES, Instructing, PostTrade, ProfileError, Rulebook, builtin_profile, check_profile,
};
pub use segment::{Methods, RestoreError, Segment, Status, Valued};
pub use timetable::Timetable;
