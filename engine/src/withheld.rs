//! Trades whose publication waits (Italy Rules 26.4; Domestic 6.4.4; BV Europe 6.1).
//!
//! Each is kept whole here, since a deferral can outlast its place in the register.

use cedola_protocol::state::WithheldTrade;
use cedola_protocol::{Method, Qty, Timestamp, TradeFlags};

use crate::agenda::Agenda;
use crate::instrument::Instrument;
use crate::profile::{Delay, Ground, Regime};
use crate::register::Registered;
use crate::schedule::Schedule;

/// An aggregate of one trade would be that trade.
const MIN_AGGREGATED: u32 = 2;

/// What any leg of a package is.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Package {
    pub(crate) illiquid: bool,
    pub(crate) above_lis: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Withheld {
    /// By number. One that waits for the central counterparty or for an authority has no deadline.
    pub(crate) trades: Agenda<WithheldTrade>,
    /// The profile's, since a book does not see that.
    pub(crate) rules: Option<(Vec<Regime>, Schedule)>,
}

impl Withheld {
    /// Keeps a trade back if it is deferred or its instrument is not published, and says whether it did.
    #[cold]
    #[inline(never)]
    pub(crate) fn consider(
        &mut self,
        instrument: &Instrument,
        trade: &Registered,
        package: Option<Package>,
    ) -> bool {
        let Registered { number, price, qty, at: traded_at, trade_date, method, ccp, awaits_ccp, .. } =
            *trade;
        let plain = WithheldTrade {
            trade: number,
            instrument: instrument.symbol(),
            price,
            qty,
            traded_at,
            trade_date,
            method,
            ccp,
            awaits_ccp,
            flags: TradeFlags { tpac: package.is_some(), ..Default::default() },
            full_at: Some(traded_at),
            sets_reference: method == Method::Book && instrument.contract.is_none(),
            ..Default::default()
        };
        let held = self.defer(plain, instrument, package.unwrap_or_default());
        let held = held.or(instrument.is_unpublished().then_some(plain)).filter(|_| !trade.bespoke);
        held.map(|held| self.watch(held, instrument)).is_some()
    }

    fn defer(
        &self,
        trade: WithheldTrade,
        instrument: &Instrument,
        package: Package,
    ) -> Option<WithheldTrade> {
        let (regimes, schedule) = self.rules.as_ref()?;
        let regime = regimes.iter().rfind(|regime| regime.from <= trade.trade_date.to_jiff())?;
        let (limits, liquid) = (instrument.given_limits(), instrument.terms.liquid);
        let reaches = |threshold: Option<Qty>| threshold.is_some_and(|threshold| trade.qty >= threshold);
        let class = instrument.rules.class.class;
        regime.rules.iter().filter(|rule| rule.covers(trade.method, class, liquid, trade.qty.0)).find_map(
            |rule| {
                let counts = |ground| rule.grounds.contains(&ground);
                let flags = TradeFlags {
                    ilqd: (counts(Ground::Illiquid) && !liquid)
                        || (counts(Ground::Package) && package.illiquid),
                    lrgs: (counts(Ground::LargeInScale) && reaches(limits.post_trade_lis))
                        || (counts(Ground::Package) && package.above_lis),
                    size: counts(Ground::SizeSpecific) && reaches(limits.post_trade_ssti),
                    ..trade.flags
                };
                let end = |delay: Option<Delay>| {
                    delay.map(|it| it.end(trade.traded_at, trade.trade_date, schedule))
                };
                (rule.grounds.is_empty() || flags.ilqd || flags.lrgs || flags.size).then(|| WithheldTrade {
                    flags,
                    price_at: end(rule.price),
                    aggregate_at: end(rule.aggregate),
                    full_at: end(rule.full),
                    weekly: rule.aggregate.is_some_and(|delay| delay.weekly),
                    min_trades: rule.min_trades.unwrap_or(MIN_AGGREGATED),
                    ..trade
                })
            },
        )
    }

    /// Keeps it until its next step, or lets it go if it has none.
    pub(crate) fn watch(&mut self, trade: WithheldTrade, instrument: &Instrument) {
        match [trade.price_at, trade.aggregate_at, trade.full_at].into_iter().flatten().min() {
            Some(next) => {
                let is_free = !trade.awaits_ccp && !instrument.is_unpublished();
                self.trades.insert(trade.trade, trade, is_free.then_some(next));
            }
            None => drop(self.trades.remove(trade.trade)),
        }
    }

    /// When something is next published. What is due already waits for time to move.
    pub(crate) fn next_due(&self, now: Timestamp) -> Option<Timestamp> {
        self.trades.first_deadline().map(|at| at.max(Timestamp(now.0 + 1)))
    }
}
