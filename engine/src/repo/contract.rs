//! A listed repo contract, and the terms on which it trades today.

use std::collections::BTreeMap;

use cedola_protocol::commands::{ListContract, ListInstrument};
use cedola_protocol::events::Listing;
use cedola_protocol::{Class, Date, InstrumentState, Qty, Reason, Side, Timestamp};
use serde::Deserialize;

use super::reservation::Hold;
use super::tenor::Tenor;
use crate::bond::{Collateral, Funding};
use crate::instrument::{Instrument, InstrumentId};
use crate::quotes::Slot;

/// Each is also the name of a class in the profile.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Kind {
    Special,
    #[serde(rename = "gc")]
    General,
    Triparty,
}

impl Kind {
    pub(crate) fn class(self) -> Class {
        let name = match self {
            Self::Special => "special",
            Self::General => "gc",
            Self::Triparty => "triparty",
        };
        name.parse().expect("the name is short enough")
    }
}

/// What a trade of one day in a contract is for.
#[derive(Clone, Debug, Default)]
pub(crate) struct RepoTerms {
    pub(crate) trade_date: Date,
    pub(crate) start: Date,
    pub(crate) end: Date,
    /// None is the close.
    pub(crate) cut_off: Option<Timestamp>,
    /// A special's.
    pub(crate) collateral: Option<Collateral>,
    /// Whether the parties chose other dates than the contract's.
    pub(crate) bespoke: bool,
    /// Why there can be no such trade.
    pub(crate) fault: Option<Reason>,
}

impl RepoTerms {
    pub(crate) fn funding(&self, qty: Qty) -> Funding {
        self.collateral.as_ref().map_or(Funding::of_cash(qty, self.end), |bond| bond.funding(qty))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Contract {
    /// As listed. The reference rate and the limits of now are in the instrument's terms.
    pub(crate) given: ListContract,
    pub(crate) kind: Kind,
    pub(crate) tenor: Option<Tenor>,
    pub(crate) bond: Option<InstrumentId>,
    pub(crate) today: RepoTerms,
    /// The quote sides that have pending matches. The order of slots must never show.
    pub(crate) holds: BTreeMap<(Slot, Side), Hold>,
}

impl Instrument {
    pub(crate) fn contract_now(&self) -> Option<ListContract> {
        let ListInstrument { reference_price, limits, .. } = self.terms;
        Some(ListContract { reference_price: Some(reference_price), limits, ..self.contract.as_ref()?.given })
    }
}

impl Contract {
    /// The contract as the mechanisms that it shares with bonds know it. It never matures as they do.
    pub(crate) fn as_instrument(&self) -> ListInstrument {
        let ListContract { symbol, ccp, limits, reference_price, .. } = self.given;
        ListInstrument {
            isin: symbol,
            class: self.kind.class(),
            maturity: Date::from_jiff(jiff::civil::Date::MAX),
            reference_price: reference_price.unwrap_or_default(),
            liquid: false,
            ccp,
            limits,
            ..Default::default()
        }
    }

    /// Apart from any suspension.
    pub(crate) fn state_at(&self, now: Timestamp) -> InstrumentState {
        match self.today {
            RepoTerms { fault: Some(_), .. } => InstrumentState::Unavailable,
            RepoTerms { cut_off: Some(at), .. } if at <= now => InstrumentState::CutOff,
            _ => InstrumentState::Trading,
        }
    }

    pub(crate) fn complete(&self, listing: Listing) -> Listing {
        let (ListContract { isin, basket, term, form, .. }, today) = (self.given, &self.today);
        Listing {
            isin,
            basket,
            term,
            form: Some(form),
            start: Some(today.start),
            maturity: today.end,
            cut_off: today.cut_off,
            dirty_price: today.collateral.as_ref().map(Collateral::dirty_price),
            unavailable: today.fault,
            ..listing
        }
    }
}
