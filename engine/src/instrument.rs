//! A listed bond or contract: its terms, its limits, the checks on what may enter its book, and its circuit breaker.

use cedola_protocol::commands::ListInstrument;
use cedola_protocol::events::{Halted, Listing};
use cedola_protocol::{
    Band, Date, InstrumentState, Limits, Percent, Price, Qty, QuoteSide, Reason, Side, Symbol, Timestamp,
};

use crate::bond::Valuer;
use crate::book::Book;
use crate::calendar::days_between;
use crate::limits::TradingLimits;
use crate::mid_price::MidOrder;
use crate::pricing::{PriceRange, Pricing, Rank, Ranking};
use crate::profile::ClassRules;
use crate::quotes::Size;
use crate::refusal::{Checked, Refusal, require, require_qty};
use crate::repo::Contract;
use crate::statistics::Tally;

/// The most that a side may hold for each unit that it displays. It bounds the trades of one order.
pub(crate) const MAX_HIDDEN_RATIO: u64 = 100_000;

/// Set in [`Instrument::named`] while publication is suspended, so that a quote finds both with one test.
const UNPUBLISHED: u32 = 1 << 31;

/// An instrument's place in the order of listing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct InstrumentId(pub(crate) u32);

/// A quote side or an order that has passed its checks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Offer {
    pub(crate) rank: Rank,
    pub(crate) size: Size,
}

/// What follows from an instrument's terms, its class and the day.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(crate) struct Rules {
    pub(crate) ranking: Ranking,
    pub(crate) collar: PriceRange,
    /// A quantity up to this is within `max_value` at every price of the collar.
    always_within_value: u64,
    pub(crate) limits: TradingLimits,
    pub(crate) pricing: Pricing,
    /// The least to display.
    pub(crate) min_show: u64,
    /// The least fill at the mid, and the least registration: for a liquid bond, at least Large in Scale.
    pub(crate) min_mid: u64,
    pub(crate) min_registration: u64,
    /// No smaller trade is deferred, unless it is part of a package.
    pub(crate) least_deferred: u64,
    /// The day on which its trades settle.
    pub(crate) settlement: Date,
    pub(crate) matured: bool,
    pub(crate) class: ClassRules,
}

impl Rules {
    /// The rules for a day whose trades usually settle on `usual`.
    pub(crate) fn new(terms: &ListInstrument, class: &ClassRules, usual: Date) -> Checked<Self> {
        let given = terms.limits.or(class.limits);
        let limits = TradingLimits::new(&given, class.has_breaker)?;
        // Italy Rules 3.4.
        let settlement = issue_date(terms).map_or(usual, |issued| issued.max(usual));
        let days = days_between(settlement, terms.maturity);
        // Until the market has a time, the day of settlement is not known.
        let pricing = Pricing::new(class.quoting, if usual == Date::default() { 1 } else { days });
        // Italy Rules 16.2 and 17.1.
        let large = given.pre_trade_lis.filter(|_| terms.liquid).map_or(1, |qty| qty.0.max(1));
        let least = |own: Option<Qty>| own.map_or(limits.min_trade, |qty| qty.0).max(large);
        let collar = pricing.band(pricing.possible().clamp(terms.reference_price), limits.price_collar);
        let worth_max_value = |price| pricing.qty_worth(limits.max_value, price);
        let always_within_value = worth_max_value(collar.least).min(worth_max_value(collar.most));
        let thresholds = [given.post_trade_lis, given.post_trade_ssti, (!terms.liquid).then_some(Qty(0))];
        Ok(Self {
            least_deferred: thresholds
                .into_iter()
                .flatten()
                .fold(class.least_deferred, |least, qty| least.min(qty.0)),
            matured: days <= 0,
            settlement,
            // Italy Rules 13.4 and 39.5.
            min_show: if pricing == Pricing::Rate { limits.min_trade } else { limits.min_quote },
            min_mid: least(given.min_mid),
            min_registration: least(given.min_registration),
            pricing,
            ranking: pricing.ranking(),
            collar,
            always_within_value,
            limits,
            class: *class,
        })
    }

    pub(crate) fn check_possible(&self, price: Price) -> Checked {
        let possible = self.pricing.possible();
        if possible.contains(price) {
            return Ok(());
        }
        Err(Refusal::price(Reason::PriceOutOfRange, price, possible.clamp(price)))
    }

    #[inline(always)]
    pub(crate) fn check_collar(&self, price: Price) -> Checked {
        if self.collar.contains(price) {
            return Ok(());
        }
        self.check_possible(price)?;
        Err(Refusal::price(Reason::PriceOutsideCollar, price, self.collar.clamp(price)))
    }

    #[inline(always)]
    pub(crate) fn check_size(&self, qty: u64, (least, too_small): (u64, Reason)) -> Checked {
        let TradingLimits { max_qty, ref increment, .. } = self.limits;
        require_qty(qty <= max_qty, Reason::AboveMaximumQuantity, qty, max_qty)?;
        require_qty(qty >= least, too_small, qty, least)?;
        require_qty(increment.divides(qty), Reason::QuantityOffIncrement, qty, increment.size)
    }

    #[inline(always)]
    pub(crate) fn check_value(&self, QuoteSide { price, qty: Qty(qty), .. }: QuoteSide) -> Checked {
        let most = self.limits.max_value;
        require_qty(qty <= self.pricing.qty_worth(most, price), Reason::AboveMaximumValue, qty, most)
    }

    /// Italy Rules 4.1, 11.3 and 13.2.
    #[inline(always)]
    pub(crate) fn check_offer(&self, side: Side, given: QuoteSide, minimum: (u64, Reason)) -> Checked<Offer> {
        let (limits, QuoteSide { price, qty: Qty(qty), show }) = (&self.limits, given);
        self.check_collar(price)?;
        if !limits.tick.divides(price.billionths().unsigned_abs()) {
            let tick = Price::from_billionths(limits.tick.size as i64);
            return Err(Refusal::price(Reason::PriceOffTick, price, tick));
        }
        let increment = &limits.increment;
        self.check_size(qty, minimum)?;
        if qty > self.always_within_value {
            self.check_value(given)?;
        }
        if let Some(Qty(show)) = show {
            require_qty(show <= qty, Reason::ShowAboveQuantity, show, qty)?;
            require_qty(show >= self.min_show, Reason::ShowBelowMinimum, show, self.min_show)?;
            require_qty(increment.divides(show), Reason::ShowOffIncrement, show, increment.size)?;
            require_qty(qty <= show * MAX_HIDDEN_RATIO, Reason::TooMuchHidden, qty, show * MAX_HIDDEN_RATIO)?;
        }
        Ok(Offer {
            rank: self.ranking.rank(side, price),
            size: Size::new(qty, show.map_or(qty, |show| show.0)),
        })
    }
}

/// What every quote reads comes first, here and in [`Rules`], so that it shares a few cache lines.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub(crate) struct Instrument {
    pub(crate) book: Book,
    symbol: Symbol,
    /// Its own state, unless that is trading and its maturity, its class or its segment stops it.
    pub(crate) state: InstrumentState,
    pub(crate) own_state: InstrumentState,
    pub(crate) id: InstrumentId,
    /// How many of its quotes show their owner's name, and [`UNPUBLISHED`].
    pub(crate) named: u32,
    /// Oldest first.
    pub(crate) mid_orders: Vec<MidOrder>,
    pub(crate) rules: Rules,
    /// None for a bond.
    pub(crate) contract: Option<Box<Contract>>,
    /// The price and time of the last book trade.
    pub(crate) last_trade: Option<(Price, Timestamp)>,
    /// The last book trade's price, unless the operator has set a reference price since.
    pub(crate) next_reference: Option<Price>,
    /// The reference price as the day began or the operator set it, and the number of the last trade by
    /// then. If the later trades are cancelled, this is the next day's too.
    pub(crate) base_reference: Price,
    pub(crate) traded_from: u64,
    pub(crate) supplied_mid: Option<Price>,
    pub(crate) tally: Tally,
    pub(crate) valuer: Valuer,
    /// As listed, but with the reference price and its own limits as they are now.
    pub(crate) terms: ListInstrument,
}

impl Instrument {
    pub(crate) fn new(id: InstrumentId, terms: ListInstrument, rules: Rules, trade_date: Date) -> Self {
        let (book, tally) = (Book::default(), Tally::new(trade_date));
        Self {
            book,
            symbol: terms.isin,
            rules,
            state: InstrumentState::Trading,
            terms,
            last_trade: None,
            next_reference: None,
            tally,
            id,
            own_state: InstrumentState::Trading,
            named: 0,
            contract: None,
            mid_orders: Vec::new(),
            base_reference: terms.reference_price,
            traded_from: 0,
            supplied_mid: None,
            valuer: Valuer::default(),
        }
    }

    #[inline]
    pub(crate) fn symbol(&self) -> Symbol {
        self.symbol
    }

    #[inline]
    pub(crate) fn name(&self) -> &Symbol {
        &self.symbol
    }

    /// Whether an authority has had its publication suspended.
    #[inline]
    pub(crate) fn is_unpublished(&self) -> bool {
        self.named & UNPUBLISHED != 0
    }

    pub(crate) fn set_unpublished(&mut self, unpublished: bool) {
        self.named = self.named & !UNPUBLISHED | if unpublished { UNPUBLISHED } else { 0 };
    }

    /// Only the trades after number `trades` can move the present reference price.
    pub(crate) fn rebase(&mut self, trades: u64) {
        (self.base_reference, self.traded_from, self.next_reference) =
            (self.terms.reference_price, trades, None);
    }

    /// Takes up the last trade's price on a new day, and leaves the grey market after the day of issue.
    pub(crate) fn follow_day(&mut self, is_new: bool, trade_date: Date) {
        if let Some(price) = self.next_reference.take_if(|_| is_new) {
            self.terms.reference_price = price;
        }
        if self.own_state != InstrumentState::Removed
            && issue_date(&self.terms).is_some_and(|issued| issued < trade_date)
        {
            self.terms.grey = false;
        }
    }

    #[inline]
    pub(crate) fn check_trading(&self) -> Checked {
        match self.state {
            InstrumentState::Trading => Ok(()),
            InstrumentState::Halted => Err(Reason::InstrumentHalted.into()),
            InstrumentState::Removed => Err(Reason::InstrumentRemoved.into()),
            InstrumentState::Matured => Err(Reason::InstrumentMatured.into()),
            InstrumentState::Collateral => Err(Reason::CollateralOnly.into()),
            InstrumentState::CutOff => Err(Reason::PastCutOff.into()),
            InstrumentState::Unavailable => Err(self.fault().unwrap_or(Reason::InvalidContract).into()),
            _ => Err(Reason::InstrumentSuspended.into()),
        }
    }

    /// Why a contract cannot be traded on today's dates.
    pub(crate) fn fault(&self) -> Option<Reason> {
        self.contract.as_ref()?.today.fault
    }

    /// Whether the operator has stopped it, by itself or with others.
    pub(crate) fn is_stopped(&self) -> bool {
        matches!(self.state, InstrumentState::Suspended | InstrumentState::Removed)
    }

    /// Its own limits, and its class's for the rest.
    pub(crate) fn given_limits(&self) -> Limits {
        self.terms.limits.or(self.rules.class.limits)
    }

    pub(crate) fn issue_date(&self) -> Option<Date> {
        issue_date(&self.terms)
    }

    /// Notes a book trade, and says if it trips the circuit breaker (Italy Provisions 3.3 to 3.6).
    pub(crate) fn note_trade(&mut self, price: Price, now: Timestamp, window_ns: i64) -> Option<Halted> {
        let recent = self.last_trade.replace((price, now)).filter(|(_, at)| now.0 - at.0 <= window_ns);
        if !self.rules.class.has_breaker {
            return None;
        }
        let breaks = |band, from_price, width: Percent| {
            let halted = || Halted {
                instrument: self.symbol(),
                band,
                price: Some(price),
                from_price: Some(from_price),
                width,
                ..Default::default()
            };
            (!self.rules.pricing.is_in_band(price, from_price, width)).then(halted)
        };
        let limits = &self.rules.limits;
        breaks(Band::Static, self.terms.reference_price, limits.static_band)
            .or_else(|| breaks(Band::Dynamic, recent?.0, limits.dynamic_band))
    }

    pub(crate) fn listing(&self) -> Listing {
        let ListInstrument { isin, coupon, maturity, reference_price, limits, liquid, grey, ccp, .. } =
            self.terms;
        let ClassRules { class, quoting, currency, limits: defaults, .. } = self.rules.class;
        let listing = Listing {
            instrument: isin,
            class,
            coupon,
            maturity,
            quoting,
            state: self.state,
            currency,
            liquid,
            grey,
            issue_date: issue_date(&self.terms).filter(|_| grey),
            ccp,
            reference_price,
            limits: Limits { max_qty: Some(Qty(self.rules.limits.max_qty)), ..limits.or(defaults) },
            ..Default::default()
        };
        self.contract.as_ref().map_or(listing, |contract| contract.complete(listing))
    }
}

/// The earliest day on which a bond can settle, if its terms give one.
fn issue_date(terms: &ListInstrument) -> Option<Date> {
    terms.issue_date.or(terms.accrual_start.filter(|_| terms.grey))
}

/// Checks the terms of a bond that do not depend on the profile.
pub(crate) fn check_terms(terms: &ListInstrument) -> Checked {
    require(isin::validate(&terms.isin.to_str()).is_ok(), Reason::InvalidIsin)?;
    let coupon = terms.coupon.unwrap_or_default().billionths();
    let known_frequency = matches!(terms.frequency, 0 | 1 | 2 | 4 | 12);
    require(known_frequency && (0..=100 * Percent::SCALE).contains(&coupon), Reason::InvalidCoupon)?;
    let first_payment = terms.first_coupon.unwrap_or(terms.maturity);
    let accrues_first = terms.accrual_start.is_none_or(|start| start < first_payment);
    let is_issued_first = terms.issue_date.is_none_or(|issued| issued < terms.maturity);
    require(is_issued_first && accrues_first && first_payment <= terms.maturity, Reason::InvalidDates)
}
