//! The register of trades, the official list, the quality of execution, and fees.

mod facts;
mod fees;
mod official;
mod prices;
mod quality;
mod trades;

pub use fees::EXAMPLE_FEES;
pub(crate) use fees::{Settings, write_fees};
pub(crate) use official::write_official_list;
pub use official::{OfficialList, OfficialRow};
pub(crate) use quality::write_execution_quality;
pub(crate) use trades::write_register;

use cedola_protocol::Date;

/// The first and last days of `count` months, of which the first is `back` before that of `day`.
fn months(day: Date, back: i8, count: i8) -> (Date, Date) {
    let span = |months: i8| jiff::Span::new().months(months);
    let first = day.to_jiff().first_of_month().saturating_sub(span(back));
    (Date::from_jiff(first), Date::from_jiff(first.saturating_add(span(count - 1)).last_of_month()))
}
