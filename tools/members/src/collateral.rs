//! What simulated sellers of general collateral deliver.

use cedola_protocol::client::Market;
use cedola_protocol::commands::AllocateCollateral;
use cedola_protocol::events::Listing;
use cedola_protocol::{Date, Group, InstrumentState, Pledge, Symbol};

use crate::member::Member;
use crate::{Error, Tally};

/// A BTP that outlives any repo, and is short enough for every basket of the Italian profile.
pub(crate) fn eligible_bond(market: &Market, today: Date) -> Option<Symbol> {
    let is_eligible = |bond: &&Listing| {
        bond.state == InstrumentState::Collateral
            && &*bond.class.to_str() == "BTP"
            && (3..=9).contains(&(bond.maturity.to_jiff().year() - today.to_jiff().year()))
    };
    market.instruments().map(|it| &it.listing).find(is_eligible).map(|bond| bond.instrument)
}

/// Each seller gives `bond` for all the trades that it has heard are waiting.
pub(crate) fn allocate<'a>(
    sellers: impl Iterator<Item = &'a mut Member>,
    bond: Option<Symbol>,
    tally: &mut Tally,
) -> Result<(), Error> {
    let Some(isin) = bond else { return Ok(()) };
    for seller in sellers {
        while let Some((trade, qty)) = seller.next_allocation() {
            let pledges = [Pledge { isin, qty }];
            seller.ask(
                AllocateCollateral { trade, securities: Group::new(&pledges), ..Default::default() },
                tally,
            )?;
        }
    }
    Ok(())
}
