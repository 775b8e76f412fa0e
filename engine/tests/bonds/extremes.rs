//! Any terms, dates and prices.

use cedola_engine::{BondError, Calculator, Rates, RepoCalculator, builtin_profile};
use cedola_protocol::commands::ListInstrument;
use cedola_protocol::{Date, Percent, Price, Qty, RepoForm};
use fastrand::Rng;
use jiff::{ToSpan, civil};

use crate::{CLASSES, number, read, settling, terms};

/// Every order of magnitude is as likely as any other.
fn any_size(random: &mut Rng) -> i64 {
    match random.u8(..20) {
        0 => random.choice([i64::MIN, i64::MAX, 0, 1, 1_000_000 * Price::SCALE]).unwrap(),
        1..4 => -(random.i64(0..) >> random.u32(20..63)),
        _ => random.i64(0..) >> random.u32(12..50),
    }
}

fn near(day: Date, random: &mut Rng) -> Date {
    let days = random.i64(-1_000_000..4_000_000) >> random.u32(..22);
    Date::from_jiff(day.to_jiff().saturating_sub(days.days()))
}

#[test]
fn nothing_overflows_and_the_reference_price_changes_no_yield() {
    let (random, mut yields) = (&mut Rng::with_seed(4), 0);
    let market = RepoCalculator::new(builtin_profile("italy-repo").unwrap()).unwrap().unwrap();
    let (for_repos, mut repos) = (&mut Rng::with_seed(6), 0);
    for _ in 0..20_000 {
        let class = random.choice(CLASSES.iter()).unwrap();
        let maturity = near(read(random.choice(["0001-03-01", "2030-01-31", "9999-12-31"]).unwrap()), random);
        let settlement = near(maturity, random);
        let mut bond = ListInstrument {
            maturity,
            coupon: Some(Percent::from_billionths(if random.bool() { any_size(random) >> 12 } else { 0 })),
            frequency: random.choice([0, 1, 2, 4, 12, 255]).unwrap(),
            accrual_start: random.bool().then(|| near(settlement, random)),
            first_coupon: random.choice([None, None, Some(maturity), Some(settlement)]).unwrap(),
            end_of_month: random.bool(),
            spread: Some(Percent::from_billionths(any_size(random))),
            base_index: random.bool().then(|| Price::from_billionths(any_size(random))),
            ..Default::default()
        };
        let mut rates = Rates::default();
        for month in [2, 3].map(|lag| settlement.to_jiff().saturating_sub(lag.months())) {
            rates.set_index(read("HICPxT"), Date::from_jiff(month), Price::from_billionths(any_size(random)));
        }
        if let Err(BondError::MissingFixing(start)) = Calculator::new(class, &bond, &rates, settlement) {
            rates.set_fixing(bond.isin, start, Percent::from_billionths(any_size(random)));
        }
        let Ok(searching) = Calculator::new(class, &bond, &rates, settlement) else { continue };
        let rate = Percent::from_billionths(any_size(random));
        let qty = Qty(random.u64(..) >> random.u32(..64));
        let _ = (searching.risk(rate), searching.cash_at_yield(rate, qty), searching.coefficient());

        bond.reference_price = searching.price_at(rate).unwrap_or(Price::from_billionths(any_size(random)));
        let prepared = Calculator::new(class, &bond, &rates, settlement).unwrap();
        let off = (bond.reference_price.billionths() >> random.u32(3..16)) * random.i64(-1..=1);
        let price = Price::from_billionths(bond.reference_price.billionths().saturating_add(off));
        assert_eq!(prepared.yield_at(price), searching.yield_at(price), "{bond:?} {settlement} {price}");
        yields += usize::from(prepared.yield_at(price).is_ok());
        let _ = prepared.cash(price, qty);

        let end = Date::from_jiff(
            settlement.to_jiff().saturating_add((1 + (for_repos.i32(0..370) >> for_repos.u8(..9))).days()),
        );
        let form = for_repos.choice([RepoForm::Classic, RepoForm::BuySellBack]).unwrap();
        let work = if for_repos.bool() { RepoCalculator::special } else { RepoCalculator::allocated };
        let rate = Price::from_billionths(for_repos.i64(-100 * Price::SCALE..=100 * Price::SCALE));
        let qty = Qty(1_000_000_000_000 >> for_repos.u32(..3).pow(5));
        repos +=
            usize::from(work(&market, (class, &bond, &rates), form, [settlement, end], qty, rate).is_ok());
    }
    assert!(yields > 3_000 && repos > 500, "{yields} {repos}");
}

#[test]
fn a_yield_is_the_nearest_to_a_plain_sum_of_discounted_coupons() {
    let mut random = Rng::with_seed(5);
    for _ in 0..2_000 {
        let (years, days, coupon) =
            (random.i16(0..100) >> random.u8(..7), random.i32(1..=365), random.u8(0..20));
        let rate = if random.bool() { random.f64() * 0.1 - 0.01 } else { random.f64() * 10.8 - 0.85 };
        let clean = |rate: f64| {
            let value = |year: i16| (1.0 + rate).powf(-f64::from(days) / 365.0 - f64::from(year));
            let coupons = (0..=years).map(value).sum::<f64>() - f64::from(365 - days) / 365.0;
            f64::from(coupon) * coupons + 100.0 * value(years)
        };
        if !(0.001..1e6).contains(&clean(rate)) {
            continue;
        }
        let price = format!("{:.9}", clean(rate));
        let bond = terms("Plain", &coupon.to_string(), 1, &format!("{}-01-01", 2027 + years));
        let bond = settling(&bond, &(civil::date(2027, 1, 1) - days.days()).to_string()).unwrap();
        let found = number(bond.yield_at(read(&price)).unwrap()) / 100.0;
        assert!(
            (clean(found + 0.501e-8)..clean(found - 0.501e-8)).contains(&number(&price)),
            "{bond:?} {price}"
        );
    }
}

#[test]
fn a_price_beyond_the_range_of_yields_has_none() {
    for class in ["BOT", "CTZ"] {
        let bond = settling(&terms(class, "0", 0, "2027-03-04"), "2027-03-03").unwrap();
        assert_eq!(bond.yield_at(read("100")), Ok(read("0")));
        for price in ["0.000000001", "95", "105", "1000000"] {
            assert_eq!(bond.yield_at(read(price)), Err(BondError::NoYield), "{class} {price}");
        }
    }
}
