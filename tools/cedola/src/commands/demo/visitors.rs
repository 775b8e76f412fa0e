//! The demo's users of the web console, and the two firms that they trade for.

use std::path::Path;

use anyhow::Result;
use cedola_console::Users;
use cedola_protocol::Role::{self, *};
use cedola_protocol::commands::AdmitParticipant;
use cedola_venue::Venue;

use super::floor::{SEGMENTS, order};
use crate::commands::user::{Issued, test_accounts};
use crate::test_venue::{EUROPE_SEGMENT, GCM_SEGMENT, ITALIA_SEGMENT, REPO_SEGMENT, SEGMENT};

/// Each user with its firm.
const TRADERS: [(&str, &str); 2] = [("trader", "YOU"), ("dealer", "YOURDL")];

/// The role of each of [`TRADERS`], and whether it clears through the central counterparty.
fn roles(segment: &str) -> [(Role, bool); 2] {
    match segment {
        SEGMENT => [(MarketMaker, true), (PriceTaker, true)],
        REPO_SEGMENT => [(Dealer, true), (Dealer, false)],
        ITALIA_SEGMENT | EUROPE_SEGMENT => [(EndUser, true), (Dealer, true)],
        GCM_SEGMENT => [(QuoteRequester, true), (QuoteProvider, true)],
        _ => [(PriceTaker, true); 2],
    }
}

/// Admits the firms unless an earlier demo has, and gives every user a fresh password.
pub(super) fn invite(venue: &Venue, folder: &Path) -> Result<Issued> {
    let mut users = Users::open(folder)?;
    let is_open = |name: &&str| venue.operator().journals().any(|(segment, ..)| segment == *name);
    for segment in SEGMENTS.map(|it| it.name).into_iter().filter(is_open) {
        for ((_, firm), (role, ccp)) in TRADERS.into_iter().zip(roles(segment)) {
            let code = firm.parse()?;
            if users.all().iter().all(|account| account.participant() != Some(code)) {
                order(venue, segment, AdmitParticipant { code, role, ccp, ..Default::default() }.into())?;
            }
        }
    }
    let traders = TRADERS.map(|(user, firm)| (user.to_owned(), firm.parse().expect("a short name")));
    let accounts = test_accounts(traders.into_iter())?;
    for account in &accounts {
        // Only an earlier demo has left one.
        let _ = users.remove(account.user);
    }
    Issued::new(users, accounts)
}
