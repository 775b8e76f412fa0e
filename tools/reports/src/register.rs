//! The register of trades, with all that has happened to each since.

use std::collections::BTreeMap;

use cedola_protocol::commands::ExcludeTrade;
use cedola_protocol::events::{
    CollateralAllocated, DisputeNews, SplitMade, Trade, TradeAmended, TradeCancelled, TradeCleared,
    TradePublished,
};
use cedola_protocol::{Date, DisputeStage, Message, Piece, Timestamp, TradeCause, ValuedShare};

use crate::walk::template;
use crate::{Error, Job, Step, Walk};

/// A trade as it stands.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Booked {
    /// The record that concluded it.
    pub seq: u64,
    /// Its entry, with the price, yield and cash of the latest amendment, and `awaits_ccp` as it is now.
    pub trade: Trade,
    /// Each amendment, with its record.
    pub amendments: Vec<(u64, TradeAmended)>,
    /// Its cancellation: the record, the time and the cause.
    pub cancelled: Option<(u64, Timestamp, TradeCause)>,
    /// Whether the operator has left it out of the official list.
    pub excluded: bool,
    /// Whether it is deferred, and not yet published in full.
    pub withheld: bool,
    /// Whether the feed has carried it. A repo on other dates than its contract's never is.
    pub published: bool,
    /// Whether a dispute about it waits for a decision.
    pub disputed: bool,
    /// The securities of a general collateral repo.
    pub collateral: Vec<Piece>,
    /// The client's sub-accounts.
    pub shares: Vec<ValuedShare>,
}

impl Booked {
    /// Whether it is firm, and not cancelled.
    pub fn stands(&self) -> bool {
        self.cancelled.is_none() && !self.trade.awaits_ccp
    }

    /// The day on which it settles, or a repo ends.
    pub fn last_day(&self) -> Date {
        self.trade.end.unwrap_or(self.trade.settlement)
    }
}

/// Trades by number.
#[derive(Clone, Debug, Default)]
pub struct Register(BTreeMap<u64, Booked>);

impl Register {
    /// The trades of the days from `first` to `last`, as they stand at the end of the journal. `visit` sees each
    /// step of those days, as in [`Walk::days`]. The walk is given back where it stopped.
    pub fn of_days(
        job: &Job,
        days: (Date, Date),
        mut visit: impl FnMut(&Step<'_>) -> Result<(), Error>,
    ) -> Result<(Self, Walk), Error> {
        Self::of_days_and_after(job, days, |step, is_within| if is_within { visit(step) } else { Ok(()) })
    }

    /// The same, but `visit` also sees the later steps that are read, and is told which kind it has.
    pub(crate) fn of_days_and_after(
        job: &Job,
        days: (Date, Date),
        mut visit: impl FnMut(&Step<'_>, bool) -> Result<(), Error>,
    ) -> Result<(Self, Walk), Error> {
        let (mut register, mut walk) = (Self::default(), Walk::before(job, days.0)?);
        let take = std::cell::RefCell::new(|step: &Step<'_>, is_within| {
            register.follow(step, is_within, drop).and_then(|()| visit(step, is_within))
        });
        walk.days(days, |step| take.borrow_mut()(step, true), |step| take.borrow_mut()(step, false))?;
        while let Some(end) = register.next_look(&walk, days.1)? {
            loop {
                let Some(step) = walk.next()? else { return Ok((register, walk)) };
                register.follow(&step, false, drop).and_then(|()| visit(&step, false))?;
                if step.stamp.at >= end {
                    break;
                }
            }
        }
        Ok((register, walk))
    }

    /// How far to read on before asking again, while any trade can still change.
    fn next_look(&self, walk: &Walk, last: Date) -> Result<Option<Timestamp>, Error> {
        let Some(last_day) = self.iter().map(Booked::last_day).max() else { return Ok(None) };
        let timetable = walk.timetable()?;
        // The engine keeps a trade until it has settled, and the statistics of its day have gone.
        let retired = timetable.end_of(timetable.trading_days_after(last_day.max(last), 2));
        let lingers = self.iter().any(|it| it.cancelled.is_none() && (it.withheld || it.disputed));
        let today_ends = || timetable.end_of(timetable.date_at(walk.now()));
        Ok(if walk.now() < retired { Some(retired) } else { lingers.then(today_ends) })
    }

    /// Enters a record's trades and its changes to known ones. `changed` hears the number of each.
    #[inline]
    pub fn take(&mut self, step: &Step<'_>, changed: impl FnMut(u64)) -> Result<(), Error> {
        self.follow(step, true, changed)
    }

    #[inline]
    fn follow(&mut self, step: &Step<'_>, enter: bool, mut changed: impl FnMut(u64)) -> Result<(), Error> {
        const KINDS: [u16; 8] = [
            DisputeNews::INFO.id,
            Trade::INFO.id,
            TradeCancelled::INFO.id,
            TradeAmended::INFO.id,
            TradeCleared::INFO.id,
            TradePublished::INFO.id,
            CollateralAllocated::INFO.id,
            SplitMade::INFO.id,
        ];
        for event in step.events.clone().filter(|event| KINDS.contains(&template(event))) {
            self.apply(step, event, enter)?.into_iter().for_each(&mut changed);
        }
        if let Some(exclude) = step.command_as::<ExcludeTrade>()?.filter(|_| step.is_accepted()) {
            self.change(exclude.trade, |it| it.excluded = exclude.excluded).into_iter().for_each(changed);
        }
        Ok(())
    }

    #[cold]
    fn apply<'a>(&mut self, step: &Step<'a>, event: &'a [u8], enter: bool) -> Result<Option<u64>, Error> {
        use cedola_protocol::events::Event;
        let seq = step.seq;
        Ok(match step.any_event(event)? {
            Event::Trade(trade) if enter => {
                let (amendments, cancelled, excluded, published, collateral, shares) = Default::default();
                let withheld = trade.deferred;
                let booked = Booked {
                    seq,
                    trade,
                    amendments,
                    cancelled,
                    excluded,
                    withheld,
                    published,
                    disputed: false,
                    collateral,
                    shares,
                };
                self.0.insert(trade.trade, booked);
                Some(trade.trade)
            }
            Event::TradeCancelled(news) => {
                self.change(news.trade, |it| it.cancelled = Some((seq, news.at, news.cause)))
            }
            Event::TradeAmended(news) => self.change(news.trade, |it| {
                let TradeAmended { price, yield_pct, cash, end_cash, .. } = news;
                it.trade = Trade { price, yield_pct, cash, end_cash, ..it.trade };
                it.amendments.push((seq, news));
                it.disputed = false;
            }),
            Event::DisputeNews(news) => {
                let is_open = !matches!(news.stage, DisputeStage::Withdrawn | DisputeStage::Stands);
                self.change(news.trade, |it| it.disputed = is_open);
                None
            }
            Event::TradeCleared(news) => self.change(news.trade, |it| it.trade.awaits_ccp = false),
            Event::TradePublished(news) => {
                self.change(news.trade, |it| (it.withheld, it.published) = (false, true))
            }
            Event::CollateralAllocated(news) => self.change(news.trade, |it| {
                (it.collateral, it.trade.end_cash) = (news.securities.iter().collect(), Some(news.end_cash));
            }),
            Event::SplitMade(news) => self.change(news.trade, |it| it.shares = news.shares.iter().collect()),
            _ => None,
        })
    }

    fn change(&mut self, number: u64, change: impl FnOnce(&mut Booked)) -> Option<u64> {
        self.0.get_mut(&number).map(change).map(|()| number)
    }

    /// A trade.
    pub fn get(&self, number: u64) -> Option<&Booked> {
        self.0.get(&number)
    }

    /// Every trade, in order of number.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Booked> + Clone {
        self.0.values()
    }

    /// Forgets the other trades.
    pub fn retain(&mut self, mut keep: impl FnMut(&Booked) -> bool) {
        self.0.retain(|_, booked| keep(booked));
    }
}
