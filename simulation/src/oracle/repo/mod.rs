//! What must hold on a repo segment. The figures are those of the Italy Provisions.

mod collateral;
mod credit;
mod matches;
#[cfg(test)]
mod tests;

use cedola_protocol::commands::Command;
use cedola_protocol::events::Event;
use cedola_protocol::{CancelReason, CollateralStage, Reason, RfqKind, TimeInForce};

use super::requests::{Requests, Terms};
use super::rule::{Record, Rule, Rules, Verdict, common_rules};
use crate::{Case, Invariant, Tally};

/// The time to refuse a match (Italy Provisions 16.6).
const PENDING_NS: i64 = 120_000_000_000;

pub(crate) fn repo_rules() -> Rules {
    with_repo_rules(Terms { seconds: &[(RfqKind::Outright, 300), (RfqKind::List, 600)], ..Terms::default() })
}

pub(super) fn with_repo_rules(terms: Terms) -> Rules {
    let own: [Box<dyn Rule>; _] = [
        Box::<matches::Matches>::default(),
        Box::<credit::Credit>::default(),
        Box::<collateral::Collateral>::default(),
        Box::new(Requests::new(terms)),
        Box::new(Cases),
    ];
    own.into_iter().chain(common_rules()).collect()
}

/// It only counts the cases that one event shows.
#[derive(Debug)]
struct Cases;

impl Rule for Cases {
    fn invariant(&self) -> Invariant {
        Invariant::KeepsRunning
    }

    fn take(&mut self, record: &Record<'_>, event: &Event<'_>, tally: &mut Tally) -> Verdict {
        tally.note_if(Case::NegativeRate, matches!(event, Event::Trade(it) if it.price.billionths() < 0));
        tally.note(match (&record.command, event) {
            (_, Event::Trade(_)) => Case::RepoTrade,
            (_, Event::RepoCoupon(_)) => Case::Coupon,
            (_, Event::RatePollResult(_)) => Case::RatePoll,
            (_, Event::TradeCleared(_)) => Case::Cleared,
            (_, Event::Cancelled(it)) if it.reason == CancelReason::CutOff => Case::CutOff,
            (_, Event::Ladder(it)) if it.bids.iter().any(|rung| rung.bilateral.0 > 0) => Case::Ladder,
            (_, Event::Rejected(it)) if it.reason == Reason::NoCredit => Case::NoCredit,
            (_, Event::Rejected(it)) if it.reason == Reason::AmountsDoNotAddUp => Case::BadAllocation,
            (_, Event::CollateralNews(it)) if it.stage == CollateralStage::Breach => Case::CollateralLate,
            (_, Event::CollateralNews(it)) if it.stage == CollateralStage::Disclosed => {
                Case::CollateralDisclosed
            }
            (Command::ListContract(it), Event::Accepted(_)) if it.end.is_some() => Case::ContractListed,
            (Command::Rfq(it), Event::Accepted(_)) if it.legs.iter().any(|leg| leg.end.is_some()) => {
                Case::BespokeRepo
            }
            (Command::Order(order), Event::OrderEnded(it))
                if order.tif == TimeInForce::AllOrNothing && it.pending.0 > 0 =>
            {
                Case::AllOrNothingMatch
            }
            _ => return Ok(()),
        });
        Ok(())
    }
}
