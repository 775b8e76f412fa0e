//! What the venue owes the authorities and the debt offices.

mod codes;
mod corrections;
mod debt_office;
mod digits;
mod fragments;
mod gaps;
mod instruments;
mod lives;
mod names;
mod orders;
mod parts;
mod settings;
mod sheet;
mod transaction;
mod transactions;

pub(crate) use debt_office::write_debt_office;
pub(crate) use instruments::write_instruments;
pub(crate) use orders::write_orders;
pub(crate) use settings::Settings;
pub(crate) use transactions::write_transactions;
