//! What simulated members have been told.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use cedola_protocol::events::{Event, Fill};
use cedola_protocol::{MatchStage, Method, RfqKind, RfqStage, Side, TradeCause};

use crate::terms::QUOTE_ID;
use crate::{Latencies, latencies};

const FILLS_KEPT: usize = 64;

/// What the members have been told.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tally {
    /// Quotes and indications that were accepted.
    pub quotes: u64,
    /// Trades that were confirmed, whether or not they still stand.
    pub trades: u64,
    /// Those of them that were then cancelled.
    pub cancelled: u64,
    /// Those of them that came of a request for quote.
    pub rfq_trades: u64,
    /// The requests for quote and the clicks that were opened, by kind.
    pub requests: BTreeMap<RfqKind, u64>,
    /// Last looks that dealers were given, at a lapsed quote or a click.
    pub last_looks: u64,
    /// Those of them that were turned down.
    pub not_honoured: u64,
    /// Trades that were shared out among sub-accounts.
    pub splits: u64,
    /// Trades that the central counterparty confirmed.
    pub cleared: u64,
    /// Pending matches that were accepted.
    pub matches_accepted: u64,
    /// Pending matches that were refused.
    pub matches_refused: u64,
    /// General collateral trades that got their securities.
    pub allocations: u64,
    /// Requests that were rejected.
    pub rejected: u64,
    /// From sending quotes to their first answer.
    pub quote_latency: Latencies,
    /// From sending an order to the confirmation of its first trade.
    pub trade_latency: Latencies,
    purchases: VecDeque<Fill>,
    awaiting_ccp: BTreeSet<u64>,
}

impl Tally {
    pub(crate) fn new() -> Self {
        let (quotes, trades, cancelled, rejected, purchases) = Default::default();
        let (rfq_trades, matches_accepted, matches_refused, allocations) = Default::default();
        let (requests, last_looks, not_honoured, splits, cleared) = Default::default();
        let (quote_latency, trade_latency) = (latencies(), latencies());
        Self {
            quotes,
            trades,
            cancelled,
            rfq_trades,
            requests,
            last_looks,
            not_honoured,
            splits,
            cleared,
            matches_accepted,
            matches_refused,
            allocations,
            rejected,
            quote_latency,
            trade_latency,
            purchases,
            awaiting_ccp: BTreeSet::new(),
        }
    }

    /// The buyer's confirmation of one of the last 64 trades.
    pub fn confirmation(&self, trade: u64) -> Option<&Fill> {
        self.purchases.iter().find(|fill| fill.trade == trade)
    }

    pub(crate) fn count(&mut self, event: &Event<'_>) {
        match event {
            Event::Accepted(accepted) if accepted.id == QUOTE_ID => self.quotes += 1,
            Event::Rejected(_) => self.rejected += 1,
            Event::Fill(fill) if fill.side == Side::Buy => {
                self.trades += 1;
                self.rfq_trades += u64::from(fill.method == Method::Rfq);
                self.awaiting_ccp.extend(fill.awaits_ccp.then_some(fill.trade));
                self.purchases.push_front(*fill);
                self.purchases.truncate(FILLS_KEPT);
            }
            Event::FillChanged(it) if it.side == Side::Buy && it.cause != TradeCause::Amended => {
                self.cancelled += 1
            }
            Event::MatchNews(it) if it.side == Side::Buy => {
                self.matches_accepted += u64::from(it.stage == MatchStage::Accepted);
                self.matches_refused += u64::from(it.stage == MatchStage::Refused);
            }
            Event::CollateralAllocated(it) if it.side == Side::Buy => self.allocations += 1,
            Event::RfqOpened(it) if it.participant == it.requester => {
                *self.requests.entry(it.kind).or_default() += 1
            }
            Event::RfqNews(it) if it.participant == it.requester => {
                self.last_looks += u64::from(it.stage == RfqStage::LastLook);
                self.not_honoured += u64::from(it.stage == RfqStage::NotHonoured);
            }
            Event::SplitMade(it) if it.side == Side::Buy => self.splits += 1,
            Event::FillCleared(it) => self.cleared += u64::from(self.awaiting_ccp.remove(&it.trade)),
            _ => {}
        }
    }
}
