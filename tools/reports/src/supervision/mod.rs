//! Surveillance of trading, and disciplinary cases.
//!
//! A [`Watch`] is fed a segment's records and knows the day's ratios, breaches and alerts. [`record_step`] enters a
//! step of a case in the venue's register, [`cases`] reads that, and an [`Enforcer`] carries its measures out.

mod cases;
mod settings;
mod watch;

pub(crate) use cases::write_cases;
pub use cases::{
    Case, CaseStep, Deadline, Enforcer, Given, Measure, Order, Outcome, Publication, Recorded, Requester,
    Rules, Stage, cases, record_step,
};
pub(crate) use settings::Settings;
pub(crate) use watch::write_surveillance;
pub use watch::{Alert, Late, MessageRate, Pattern, Ratio, Records, Refusals, Watch};
