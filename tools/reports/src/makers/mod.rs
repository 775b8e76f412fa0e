//! Market making: the allocation of bonds, and how well they are quoted (Italy Rules 19 to 22, Italy Provisions
//! 10, Domestic 4.11).
//!
//! A day is first measured, from its own records alone, and then scored. Exemptions and liquidity come in only at
//! the second stage, so a measured day can be stored for good.

mod allocation;
mod allocation_report;
mod day;
mod day_report;
mod history;
mod live;
mod month;
mod month_report;
mod notices;
mod quoting;
mod score;
mod settings;
mod sheet;
mod store;
mod tracker;

pub use allocation::{AllocatedBond, Allocation, Basket, allocation};
pub(crate) use allocation_report::write_allocation;
pub(crate) use day_report::write_day;
pub use live::{Figures, Scoreboard};
pub(crate) use month_report::write_month;
pub use score::{BondFigures, Total};
pub(crate) use settings::Settings;

use cedola_engine::{Rulebook, Segment};
use cedola_protocol::{Class, Code, Date, Role, Standing};
use rust_decimal::{Decimal, RoundingStrategy};

const NO_DUTIES: &str = "This segment has no market-making commitments.";

/// Whether a participant has a market-making agreement for the bonds of a class.
fn is_maker(market: &Segment, participant: &Code, class: Class) -> bool {
    let membership = market.membership(participant);
    membership.is_some_and(|it| it.standing == Standing::Admitted)
        && market.role_in(participant, class) == Some(Role::MarketMaker)
}

/// Only the cash segments of Italy and Domestic have commitments.
pub(crate) fn has_duties(market: &Segment) -> bool {
    matches!(market.post_trade().rulebook, Rulebook::Italy | Rulebook::Domestic)
        && market.symbols().all(|symbol| market.terms(&symbol).is_some())
}

/// The first day of the month that is `months` after that of `day`.
fn month_from(day: Date, months: i32) -> Date {
    Date::from_jiff(day.to_jiff().first_of_month().saturating_add(jiff::Span::new().months(months)))
}

fn days_from(day: Date, days: i32) -> Date {
    Date::from_jiff(day.to_jiff().saturating_add(jiff::Span::new().days(days)))
}

fn month_name(day: Date) -> String {
    day.to_jiff().strftime("%Y-%m").to_string()
}

fn mean(values: impl IntoIterator<Item = Decimal>) -> Option<Decimal> {
    let (sum, count) = values.into_iter().fold((Decimal::ZERO, 0), |(sum, count), it| (sum + it, count + 1));
    (count > 0).then(|| sum / Decimal::from(count))
}

fn rounded(value: Decimal, places: u32) -> Decimal {
    value.round_dp_with_strategy(places, RoundingStrategy::MidpointAwayFromZero).normalize()
}
