//! The fixings and index values that a segment has been given.

use std::collections::BTreeMap;

use cedola_protocol::{Date, Label, Percent, Price, Symbol};

/// The fixings of floating-rate bonds, and the monthly values of price indices.
#[derive(Clone, Debug, Default)]
pub struct Rates {
    /// By the first day of the coupon period.
    pub(crate) fixings: BTreeMap<(Symbol, Date), Percent>,
    /// By the name in capitals, and the first day of the month.
    pub(crate) indices: BTreeMap<(Label, Date), Price>,
}

impl Rates {
    /// Sets the yearly reference rate for the coupon period of `instrument` that begins on `date`.
    pub fn set_fixing(&mut self, instrument: Symbol, date: Date, rate: Percent) {
        self.fixings.insert((instrument, date), rate);
    }

    /// Sets the value of `index` for the month that holds `month`. Letter case does not matter.
    pub fn set_index(&mut self, index: Label, month: Date, value: Price) {
        self.indices.insert((in_capitals(index), Date::from_jiff(month.to_jiff().first_of_month())), value);
    }

    pub(super) fn fixing(&self, instrument: Symbol, date: Date) -> Option<Percent> {
        self.fixings.get(&(instrument, date)).copied()
    }

    pub(super) fn index(&self, index: Label, first_of_month: Date) -> Option<Price> {
        self.indices.get(&(in_capitals(index), first_of_month)).copied()
    }

    pub(crate) fn len(&self) -> usize {
        self.fixings.len() + self.indices.len()
    }
}

fn in_capitals(index: Label) -> Label {
    index.to_str().to_ascii_uppercase().parse().unwrap_or(index)
}
