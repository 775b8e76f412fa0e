//! Arbitrary commands with extreme values. A debug build also panics if a number wraps.

use std::sync::LazyLock;

use cedola_engine::builtin_profile;
use cedola_protocol::commands::*;
use cedola_protocol::{
    Date, Group, Limits, LongText, Percent, Price, Qty, QuoteEntry, QuoteSide, Role, Side, Symbol,
    TimeInForce, Timestamp,
};
use fastrand::Rng;

mod bondvision;
mod rare;
mod repo;
mod runs;

const ONE: i64 = Price::SCALE;
const HOUR: i64 = 3_600_000_000_000;
const MILLION_MILLION: u64 = 1_000_000_000_000;

/// Draws values at the edges of what is accepted, and, when `wild`, beyond them too.
struct Arbitrary {
    rng: Rng,
    profile: &'static str,
    wild: bool,
    now: Timestamp,
    /// The last trade and registration, so that commands can follow them up.
    trade: u64,
    registration: u64,
    /// On repo, the last of what waits for an answer.
    repo: Option<repo::Waiting>,
    bondvision: Option<bondvision::Waiting>,
}

impl Arbitrary {
    fn pick<T: Copy>(&mut self, edges: &[T], beyond: &[T]) -> T {
        let choices = if self.wild && !beyond.is_empty() && self.rng.u32(..3) == 0 { beyond } else { edges };
        choices[self.rng.usize(..choices.len())]
    }

    fn name<T: std::str::FromStr + Default>(&mut self, names: &[&str]) -> T {
        self.pick(names, &["", "X"]).parse().unwrap_or_default()
    }

    fn maybe<T>(&mut self, value: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.rng.bool().then(|| value(self))
    }

    /// Nothing, unless wild.
    fn stray<T>(&mut self, value: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.wild { self.maybe(value) } else { None }
    }

    fn own_profile(&self) -> Command<'static> {
        let text = LongText::new(builtin_profile(self.profile).unwrap()).unwrap();
        SetProfile { text, ..Default::default() }.into()
    }

    fn quoting_role(&self) -> Role {
        match self.profile {
            "italy-cash" => Role::MarketMaker,
            "bondvision-gcm" => Role::QuoteProvider,
            _ => Role::Dealer,
        }
    }

    fn instrument(&mut self) -> Symbol {
        if self.repo.is_some() { self.name(&["SPECIAL", "GC"]) } else { self.bond() }
    }

    fn bond(&mut self) -> Symbol {
        self.name(&["IT0005607970", "IT0005722514"])
    }

    fn billionths(&mut self) -> i64 {
        let beyond = [i64::MIN, i64::MIN + 1, -1_000_000 * ONE, -36_000 * ONE, -100 * ONE, -1, 0, i64::MAX];
        self.pick(&[1, ONE, 100 * ONE, 100 * ONE + 1, 1_000_000 * ONE], &beyond)
    }

    fn price(&mut self) -> Price {
        Price::from_billionths(self.billionths())
    }

    fn percent(&mut self) -> Percent {
        Percent::from_billionths(self.billionths())
    }

    fn qty(&mut self) -> Qty {
        let beyond = [0, MILLION_MILLION + 1, i64::MAX as u64, u64::MAX - 1, u64::MAX];
        Qty(self.pick(&[1, 3, 1_000, MILLION_MILLION / 8, MILLION_MILLION], &beyond))
    }

    fn date(&mut self) -> Date {
        self.name(&["2027-03-04", "2028-02-29", "2200-01-01", "9999-12-31"])
    }

    fn side(&mut self) -> QuoteSide {
        QuoteSide { price: self.price(), qty: self.qty(), show: self.maybe(Self::qty) }
    }

    fn entry(&mut self) -> QuoteEntry {
        let (instrument, id) = (self.instrument(), self.pick(&[0, 1, u64::MAX], &[]));
        QuoteEntry { instrument, id, bid: self.maybe(Self::side), ask: self.maybe(Self::side) }
    }

    /// The widest limits, so that extreme values reach the book, with some of them drawn afresh.
    fn limits(&mut self) -> Limits {
        let drawn = Limits {
            tick: self.stray(Self::price),
            increment: self.stray(Self::qty),
            min_quote: self.stray(Self::qty),
            max_qty: self.stray(Self::qty),
            max_value: self.stray(Self::qty),
            max_quotes: self.stray(|it| it.pick(&[1, u32::MAX], &[0])),
            price_collar: self.stray(Self::percent),
            static_band: self.maybe(Self::percent),
            dynamic_band: self.maybe(Self::percent),
            min_mid: self.stray(Self::qty),
            mid_max_spread: self.stray(Self::price),
            mid_min_depth: self.stray(Self::qty),
            min_registration: self.stray(Self::qty),
            pre_trade_lis: self.stray(Self::qty),
            ..Default::default()
        };
        let (least, most) = (Some(Qty(1)), Some(Qty(MILLION_MILLION)));
        let wide = Some(Percent::from_billionths(1_000_000 * ONE));
        drawn.or(Limits {
            tick: Some(Price::from_billionths(1)),
            increment: least,
            min_quote: least,
            min_single: least,
            min_trade: least,
            max_qty: most,
            max_value: most,
            price_collar: wide,
            static_band: wide,
            dynamic_band: wide,
            min_mid: least,
            mid_min_depth: least,
            min_registration: least,
            pre_trade_lis: least,
            mid_max_spread: Some(Price::from_billionths(1_000_000 * ONE)),
            ..Default::default()
        })
    }

    fn command<'a>(&mut self, entries: &'a [QuoteEntry]) -> Command<'a> {
        let QuoteEntry { instrument, id, bid, ask } = self.entry();
        let request = self.pick(&[1, 2, 3], &[0, u64::MAX]);
        let participant = self.name(&["A", "B", "C"]);
        let (on_instrument, on_participant) = if self.rng.bool() {
            (Some(instrument), self.stray(|_| participant))
        } else {
            (None, Some(participant))
        };
        let whole = if self.repo.is_some() { TimeInForce::AllOrNothing } else { TimeInForce::FillOrKill };
        let [ccp_only, named] =
            [(); 2].map(|()| (self.wild || self.repo.is_some()) && self.rng.u32(..6) == 0);
        match self.rng.u32(..40) {
            0..10 => {
                Quote { request, instrument, id, bid, ask, ccp_only, named, ..Default::default() }.into()
            }
            10..14 => MassQuote { request, quotes: Group::new(entries), ..Default::default() }.into(),
            14..20 => Order {
                request,
                instrument,
                id,
                side: self.pick(&[Side::Buy, Side::Sell], &[]),
                price: self.price(),
                qty: self.qty(),
                tif: self.pick(&[TimeInForce::FillAndKill, whole], &[TimeInForce::AllOrNothing]),
                ..Default::default()
            }
            .into(),
            20 => Cancel { request, instrument, id, ..Default::default() }.into(),
            21 => MassCancel { request, instrument: on_instrument, ..Default::default() }.into(),
            22 => AskDepth { request, instrument, ..Default::default() }.into(),
            23..26 => ListInstrument {
                isin: self.bond(),
                class: self.name(&["BTP", "BTP", "BOT", "BOT", "CTZ", "CCTeu", "BTPei", "OAT"]),
                coupon: self.maybe(Self::percent),
                grey: self.rng.bool(),
                issue_date: self.stray(Self::date),
                end_of_month: self.rng.bool(),
                spread: self.maybe(Self::percent),
                base_index: self.maybe(Self::price),
                frequency: self.pick(&[0, 2], &[3, u8::MAX]),
                maturity: self.date(),
                reference_price: self.price(),
                accrual_start: self.stray(Self::date),
                first_coupon: self.stray(Self::date),
                limits: self.limits(),
                ..Default::default()
            }
            .into(),
            26..28 => {
                let role = self.pick(&[self.quoting_role()], &[Role::Unknown, Role::Dealer]);
                let lei = self.stray(|it| it.name(&["00000000000000000000", "zzzzzzzzzzzzzzzzzzzz"]));
                AdmitParticipant { code: participant, role, lei, ..Default::default() }.into()
            }
            28..30 => SetLimits {
                instrument: on_instrument,
                class: self.stray(|it| it.name(&["BTP", "BOT"])),
                reference_price: self.maybe(Self::price),
                limits: self.limits(),
                effective: self.stray(Self::date),
                waive_notice: self.rng.bool(),
                ..Default::default()
            }
            .into(),
            30 => Suspend {
                expected_until: self.maybe(Self::time),
                instrument: on_instrument,
                participant: on_participant,
                ..Default::default()
            }
            .into(),
            31..36 => Resume {
                instrument: on_instrument,
                participant: on_participant,
                reference_price: self.maybe(Self::price),
                ..Default::default()
            }
            .into(),
            36 => OpenLogin { login: self.name(&["u"]), participant, ..Default::default() }.into(),
            37 if self.profile != "italy-cash" => self.own_profile(),
            37 => {
                let text = LongText::new(
                    self.pick(&[italy_cash(), italy_cash(), *SUPPLIED], &["", "[hours]", "\0"]),
                )
                .unwrap();
                SetProfile { text, ..Default::default() }.into()
            }
            _ => {
                let kill = Kill { participant, ..Default::default() };
                let venue =
                    [Restart::default().into(), Connect::default().into(), Disconnect::default().into()];
                self.pick(
                    &[&venue[..], &[kill.into(), Ping::default().into(), Clock::default().into()]].concat(),
                    &[],
                )
            }
        }
    }
}

static SUPPLIED: LazyLock<&str> =
    LazyLock::new(|| &*italy_cash().replace("\nsource = \"book\"", "\nsource = \"supplied\"").leak());

fn italy_cash() -> &'static str {
    builtin_profile("italy-cash").unwrap()
}
