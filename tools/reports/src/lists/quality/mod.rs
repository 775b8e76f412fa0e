//! The quarterly report on the quality of execution (Italy Rules 26.5; Domestic 6.4.5; BV Europe 6.1.5).

mod books;
mod figures;
mod requests;
mod stops;
mod watch;

use cedola_protocol::events::Listing;
use cedola_protocol::{Date, Method};
use rust_decimal::{Decimal, RoundingStrategy};

use self::figures::{Days, Figures};
use self::stops::Stops;
use self::watch::Watch;
use super::facts::Facts;
use super::fees::MILLION;
use super::months;
use super::prices::{is_listed, mean};
use crate::files::{Table, row};
use crate::{Error, Job, Register, Written};

const COLUMNS: &str = "isin,method,period,date,currency,quoting,trades,volume,simple_average,weighted_average,high,low,\
average_spread,mean_seconds_to_execute,median_seconds_to_execute,mean_seconds_between_bests,\
median_seconds_between_bests,aggressor_cost,passive_cost,orders,orders_executed,orders_changed,orders_cancelled,\
fill_or_kill_failed,quotes,quotes_changed,quotes_cancelled,median_trade_size,median_order_size,median_quote_size,\
makers";

fn seconds(nanoseconds: u64) -> Decimal {
    Decimal::from_i128_with_scale(nanoseconds.into(), 9).normalize()
}

pub(crate) fn write_execution_quality(job: &Job) -> Result<Written, Error> {
    let quarter = months(job.date, (job.date.to_jiff().month() - 1) % 3, 3);
    let mut watch = Watch::new(Stops::before(job, quarter.0)?);
    let (register, walk) = Register::of_days(job, quarter, |step| watch.take(step))?;
    watch.end_day();
    let mut days = watch.requests.finish(&register);
    count_trades(job, &register, &watch.facts, &mut days);

    let period = format!("{} to {}", quarter.0, quarter.1);
    let title = |what| format!("{}: {what} on {}, {period}", job.settings.venue.name, job.segment);
    let columns = Vec::from_iter(COLUMNS.split(','));
    let mut table =
        Table::with_page(&job.out, "execution-quality", &title("quality of execution"), &columns)?;
    let rows = Vec::from_iter(&days);
    for group in rows.chunk_by(|(one, _), (other, _)| (one.0, one.1) == (other.0, other.1)) {
        let (&(symbol, method, _), mut total) = (group[0].0, Figures::default());
        let listing = walk.market().listing(&symbol).unwrap_or_default();
        for &(&(.., date), figures) in group {
            write_row(job, &mut table, (&listing, method, Some(date)), figures)?;
            total.merge(figures);
        }
        if method == Method::Book {
            total.gaps = watch.books.gaps(&symbol);
        }
        write_row(job, &mut table, (&listing, method, None), &total)?;
    }

    let (mut written, timetable) = (Written::default(), walk.timetable()?);
    if days.values().all(|figures| figures.prices.trades == 0) {
        written.notes.push(format!("There is no trading to report from {period}."));
    }
    if job.settings.fees.charges.is_empty() {
        written.notes.push("There is no fee schedule, so no cost is given.".into());
    }
    if walk.now() < timetable.hours(quarter.1)[2] {
        written.notes.push("The journal ends before the quarter does, so these figures may change.".into());
    }
    table.finish(&mut written)?;
    written.files.extend(watch.stops.write(job, &title("interruptions"), quarter, &timetable)?.files);
    Ok(written)
}

fn count_trades(job: &Job, register: &Register, facts: &Facts, days: &mut Days) {
    for booked in register.iter().filter(|it| is_listed(it)) {
        let (trade, fact) = (&booked.trade, facts.of(booked));
        let figures = days.entry((trade.instrument, trade.method, fact.date)).or_default();
        figures.prices.count(trade);
        figures.trade_sizes.add(trade.qty.0);
        for (fees, side) in figures.fees.iter_mut().zip([trade.aggressor, trade.aggressor.opposite()]) {
            // As a month's first trade: what a firm really paid would tell of its volume, withheld trades and all.
            let charge = job.settings.fees.on_trade(&job.segment, (trade, fact), side);
            *fees += charge.map_or(Decimal::ZERO, |(_, charge)| charge.fee(trade, 0));
        }
    }
}

fn write_row(
    job: &Job,
    table: &mut Table,
    (listing, method, date): (&Listing, Method, Option<Date>),
    it: &Figures,
) -> Result<(), Error> {
    let cost = |fees: Decimal| {
        let cost = (fees * MILLION).checked_div(it.prices.volume.into());
        let cost = cost.filter(|_| !job.settings.fees.charges.is_empty())?;
        Some(cost.round_dp_with_strategy(4, RoundingStrategy::MidpointAwayFromZero).normalize())
    };
    table.row(&row![
        listing.instrument,
        method.as_str(),
        if date.is_some() { "day" } else { "quarter" },
        date,
        listing.currency,
        listing.quoting.as_str(),
        it.prices.trades,
        it.prices.volume,
        it.prices.simple_average(),
        it.prices.weighted_average(),
        it.prices.max,
        it.prices.min,
        mean(it.spread.0, it.spread.1),
        it.waits.mean().map(seconds),
        it.waits.median().map(seconds),
        it.gaps.mean().map(seconds),
        it.gaps.median().map(seconds),
        cost(it.fees[0]),
        cost(it.fees[1]),
        it.orders.received,
        it.executed,
        it.orders.changed,
        it.orders.cancelled,
        it.killed,
        it.quotes.received,
        it.quotes.changed,
        it.quotes.cancelled,
        it.trade_sizes.median(),
        it.order_sizes.median(),
        it.quote_sizes.median(),
        it.makers.len(),
    ])
}
