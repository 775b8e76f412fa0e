//! Bond maths: accrued interest, yield, price and settlement cash, in whole numbers only.
//!
//! Whatever becomes money is an exact fraction, rounded once. A compound yield is irrational, so it is
//! searched for in fixed point, which gives the same digits on every machine.

mod calculator;
mod conventions;
mod error;
mod fixed_point;
mod flows;
mod indexation;
mod rates;
mod ratio;
mod repo;
mod repo_calculator;
mod schedule;
mod valuer;
mod yield_table;
mod yields;

pub use calculator::{BondClass, Calculator, Coupon, Risk};
pub(crate) use conventions::Conventions;
pub use error::BondError;
pub use rates::Rates;
pub(crate) use repo::{Collateral, Funding};
pub use repo_calculator::{Repo, RepoCalculator, RepoError};
pub(crate) use valuer::{Valuation, Valuer};

/// A price of 100, or 100 percent, in billionths.
const HUNDRED: i64 = 100 * cedola_protocol::Price::SCALE;
