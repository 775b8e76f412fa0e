//! Both fills and the register's trade carry the yield, the accrued interest and the cash.
//!
//! Every trade is of 2,000,000 and settles on 3 March 2027. The yields are from a separate bisection.

use cedola_engine::Segment;
use cedola_protocol::events::Event;
use cedola_protocol::record::{Frames, Messages};
use cedola_protocol::scenario::Parser;
use cedola_protocol::state::Saved;
use cedola_protocol::{Cash, Percent, Price, Reason};

use crate::profile;

const BOND: &str = r#""IT0005607970""#;

type Figures = (Option<Percent>, Option<Price>, Option<Cash>, Option<Reason>);

fn figures(rate: &str, accrued: &str, cash: &str, unvalued: Option<Reason>) -> Figures {
    (rate.parse().ok(), accrued.parse().ok(), cash.parse().ok(), unvalued)
}

struct Market {
    segment: Segment,
    parser: Parser,
    orders: u64,
}

impl Market {
    fn with(terms: &str) -> Self {
        let mut market = Self { segment: Segment::new(), parser: Parser::default(), orders: 0 };
        market.play(r#""op":"segment","profile":"own""#);
        market.play(&format!(r#""op":"instrument","isin":{BOND},{terms}"#));
        market.play(r#""op":"participant","code":"MMA","role":"market_maker""#);
        market.play(r#""op":"participant","code":"PTA","role":"price_taker""#);
        market.play(r#""op":"clock","at":"2027-03-01T09:00:00+01:00""#);
        market
    }

    fn play(&mut self, keys: &str) -> Vec<Figures> {
        let step = self.parser.parse(&format!("{{{keys}}}"), |_: &str| Ok(profile())).unwrap().unwrap();
        let mut events = Frames::default();
        self.segment.apply(&step.stamp, &step.command(), &mut events);
        let figures = |bytes| match Event::decode(bytes).unwrap() {
            Event::Trade(it) => Some((it.yield_pct, it.accrued, it.cash, it.unvalued)),
            Event::Fill(it) => Some((it.yield_pct, it.accrued, it.cash, it.unvalued)),
            Event::Rejected(rejected) => panic!("{keys}: {rejected:?}"),
            _ => None,
        };
        events.iter().filter_map(figures).collect()
    }

    /// Trades once, and again in a segment restored from a snapshot.
    #[track_caller]
    fn confirms(&mut self, price: &str, expected: Figures) {
        for _ in 0..2 {
            self.orders += 1;
            let (bond, size) = (
                format!(r#""id":{},"instrument":{BOND}"#, self.orders),
                format!(r#""price":"{price}","qty":2000000"#),
            );
            self.play(&format!(r#""op":"quote","by":"MMA",{bond},"ask":{{{size}}}"#));
            let order = format!(r#""op":"order","by":"PTA",{bond},"side":"buy","tif":"fak",{size}"#);
            assert_eq!(self.play(&order), [expected; 3]);

            let mut state = Frames::default();
            std::mem::replace(&mut self.segment, Segment::new()).save(&mut state);
            for saved in Messages::new(state.as_bytes()) {
                self.segment.restore(&Saved::decode(saved).unwrap()).unwrap();
            }
        }
    }
}

#[test]
fn a_fixed_coupon_is_confirmed_with_its_yield_accrued_interest_and_cash() {
    let mut market = Market::with(
        r#""class":"BTP","coupon":"3.85","frequency":2,"maturity":"2035-02-01","reference_price":"100""#,
    );
    // 1.925 x 30 / 181.
    market.confirms("100.10", figures("3.871628", "0.31906", "2008381.20", None));
    market.confirms("99.50", figures("3.962189", "0.31906", "1996381.20", None));
}

#[test]
fn a_class_quoted_in_yield_settles_at_the_price_of_that_yield() {
    // 2,000,000 / (1 + 0.021 x 133 / 360).
    Market::with(r#""class":"BOT","maturity":"2027-07-14","reference_price":"2.1""#)
        .confirms("2.1", figures("2.1", "0", "1984602.79", None));
    // 2,000,000 x 1.04 / 1.03.
    Market::with(
        r#""class":"InYield","coupon":"4","frequency":1,"maturity":"2028-03-03","reference_price":"3""#,
    )
    .confirms("3", figures("3", "0", "2019417.48", None));
}

#[test]
fn a_zero_coupon_bond_compounds() {
    // (100 / 96.5) ^ (365 / 575) - 1.
    Market::with(r#""class":"CTZ","maturity":"2028-09-28","reference_price":"96.5""#)
        .confirms("96.5", figures("2.287318", "0", "1930000", None));
}

#[test]
fn a_floater_names_its_missing_fixing_until_it_has_it() {
    let mut market = Market::with(
        r#""class":"CCTeu","spread":"0.8","frequency":2,"maturity":"2028-10-15","reference_price":"100""#,
    );
    market.play(&format!(r#""op":"fixing","instrument":{BOND},"date":"2026-04-15","rate":"2""#));
    market.confirms("100.5", figures("", "", "", Some(Reason::MissingFixing)));
    market.play(&format!(r#""op":"fixing","instrument":{BOND},"date":"2026-10-15","rate":"2.1""#));
    // 2.9 x 139 / 360.
    market.confirms("100.5", figures("2.640021", "1.11972", "2032394.40", None));
}

#[test]
fn a_linker_has_a_real_yield_but_no_cash_until_it_has_its_index() {
    let mut market = Market::with(
        r#""class":"BTPei","coupon":"1.3","frequency":2,"accrual_start":"2016-11-15","maturity":"2028-05-15","reference_price":"100""#,
    );
    for (month, value) in
        [("2026-12", "130.1"), ("2027-01", "130.6"), ("2016-08", "100.2"), ("2016-09", "100.5")]
    {
        market.confirms("101", figures("0.464914", "0.38785", "", Some(Reason::MissingIndex)));
        market.play(&format!(r#""op":"index","index":"HICPxT","month":"{month}-01","value":"{value}""#));
    }
    // The coefficient is 130.13226 / 100.34 = 1.29691.
    market.confirms("101", figures("0.464914", "0.38785", "2629818.33", None));
}

#[test]
fn a_trade_stands_without_a_yield_or_without_terms() {
    Market::with(r#""class":"CTZ","maturity":"2027-03-04","reference_price":"90""#)
        .confirms("90", figures("", "0", "1800000", Some(Reason::NoYield)));
    Market::with(r#""class":"BTP","maturity":"2035-02-01","reference_price":"100""#)
        .confirms("100", figures("", "", "", Some(Reason::TermsIncomplete)));
}
