//! The deliveries and receipts that settle a trade.

use jiff::civil::Date;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::deal::Deal;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Leg {
    Outright,
    Opening,
    Closing,
}

impl Leg {
    pub(super) fn as_str(self) -> &'static str {
        match self {
            Self::Outright => "outright",
            Self::Opening => "opening",
            Self::Closing => "closing",
        }
    }

    fn letter(self) -> char {
        match self {
            Self::Outright => 'T',
            Self::Opening => 'O',
            Self::Closing => 'C',
        }
    }
}

/// One party's side of one leg, in one security. It has all that a change to the trade can alter.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Movement {
    pub(super) leg: Leg,
    /// Counted from 1.
    pub(super) part: usize,
    pub(super) is_buyer: bool,
    pub(super) date: Date,
    /// None where the trade has only a basket.
    pub(super) isin: Option<String>,
    pub(super) sub_account: Option<String>,
    pub(super) nominal: u64,
    pub(super) cash: Option<Decimal>,
    /// The price or rate. An opening leg does not depend on it.
    pub(super) price: Option<Decimal>,
}

impl Movement {
    pub(super) fn all_of(deal: &Deal) -> Vec<Self> {
        let legs = match deal.end {
            Some(end) => vec![(Leg::Opening, deal.start), (Leg::Closing, end)],
            None => vec![(Leg::Outright, deal.start)],
        };
        let mut all = Vec::new();
        for (leg, date) in legs {
            for (index, part) in deal.parts().iter().enumerate() {
                all.extend([true, false].map(|is_buyer| Self {
                    leg,
                    part: index + 1,
                    is_buyer,
                    date,
                    isin: part.isin.clone(),
                    sub_account: part.sub_account.clone(),
                    nominal: part.nominal,
                    cash: if leg == Leg::Closing { part.end_cash } else { part.cash },
                    price: (leg != Leg::Opening).then_some(deal.price),
                }));
            }
        }
        all
    }

    pub(super) fn delivers(&self) -> bool {
        self.is_buyer == (self.leg == Leg::Closing)
    }

    pub(super) fn direction(&self) -> &'static str {
        if self.delivers() { "deliver" } else { "receive" }
    }

    /// Its part of a reference, such as `O1D`.
    pub(super) fn name(&self) -> String {
        format!("{}{}{}", self.leg.letter(), self.part, if self.delivers() { 'D' } else { 'R' })
    }

    /// What both parties' instructions have in common.
    pub(super) fn common_name(&self) -> String {
        format!("{}{}", self.leg.letter(), self.part)
    }
}
