//! The fixings and index values that a segment has been given.

use std::collections::BTreeMap;

use cedola_protocol::{Date, Label, Percent, Price, Symbol};

/// The fixings of floating-rate bonds, and the monthly values of price indices.
#[derive(Clone, Debug, Default)]
pub struct Rates {
    /// By the first day of the coupon period.
    pub(crate) fixings: BTreeMap<(Symbol, Date), Percent>,
    /// By the first day of the month.
    pub(crate) indices: BTreeMap<(Label, Date), Price>,
}

impl Rates {
    /// Sets the yearly reference rate for the coupon period of `instrument` that begins on `date`.
    pub fn set_fixing(&mut self, instrument: Symbol, date: Date, rate: Percent) {
        self.fixings.insert((instrument, date), rate);
    }

    /// Sets the value of `index` for the month that holds `month`.
    pub fn set_index(&mut self, index: Label, month: Date, value: Price) {
        self.indices.insert((index, Date::from_jiff(month.to_jiff().first_of_month())), value);
    }

    pub(crate) fn len(&self) -> usize {
        self.fixings.len() + self.indices.len()
    }
}
