//! The day's surveillance files.

use super::{Records, Watch};
use crate::files::{Cell, Table, row};
use crate::{Error, Job, Walk, Written};

impl<'a> From<&'a Records> for Cell<'a> {
    fn from(records: &'a Records) -> Self {
        Self::Figure(records)
    }
}

pub(crate) fn write_surveillance(job: &Job) -> Result<Written, Error> {
    let (mut watch, mut walk) = (Watch::new(&job.settings), Walk::before(job, job.date)?);
    let visit = |step: &crate::Step<'_>| {
        // The day's first step may be a later day's record, which would not begin it.
        if watch.date().is_none() {
            step.market.timetable().into_iter().for_each(|timetable| watch.begin(&timetable, job.date));
        }
        watch.take(step)
    };
    walk.days((job.date, job.date), visit, |_| Ok(()))?;

    let (ratios, alerts, mut written) = (watch.ratios(), watch.alerts(), Written::default());
    let late = watch.late();
    if ratios.iter().all(|it| it.orders + it.trades == 0) && alerts.is_empty() {
        written.notes.push(format!("There was no trading in the book or by request on {}.", job.date));
    }
    let table = |name: &str, title: &str, columns: &str| {
        let title = format!("{title}, {}, {}", job.segment, job.date);
        Table::with_page(&job.out, name, &title, &Vec::from_iter(columns.split(' ')))
    };

    let columns = "pattern participant counterparty instrument occurrences first_at last_at detail records";
    let mut out = table("alerts", "Alerts", columns)?;
    for it in alerts {
        let pattern = it.pattern.as_str();
        out.row(&row![
            pattern,
            it.participant,
            it.counterparty,
            it.instrument,
            it.occurrences,
            it.first_at,
            it.last_at,
            it.detail,
            it.records
        ])?;
    }
    out.finish(&mut written)?;

    let columns = "participant instrument orders trades by_number order_volume trade_volume by_volume rejected above_limit";
    let mut out = table("order-to-trade", "Order-to-trade ratios", columns)?;
    for it in ratios {
        out.row(&row![
            it.participant,
            it.instrument,
            it.orders,
            it.trades,
            it.by_number,
            it.order_volume,
            it.trade_volume,
            it.by_volume,
            it.rejected,
            it.above_limit
        ])?;
    }
    out.finish(&mut written)?;

    let mut out = table(
        "message-rates",
        "Message rates",
        "participant login messages peak peak_record limit breaches",
    )?;
    for it in watch.message_rates() {
        let login = it.login.map(|login| login.to_string());
        out.row(&row![it.participant, login, it.messages, it.peak, it.peak_record, it.limit, it.breaches])?;
    }
    out.finish(&mut written)?;

    let columns = "participant ground counterparty refusals volume matches records";
    let mut out = table("repo-refusals", "Refused repo matches", columns)?;
    for it in watch.refusals() {
        let ground = it.ground.as_str();
        out.row(&row![
            it.participant,
            ground,
            it.counterparty,
            it.refusals,
            it.volume,
            it.matches,
            it.records
        ])?;
    }
    out.finish(&mut written)?;

    let columns = "kind trade instrument seller buyer agreed_at due done_at cancelled records";
    let mut out = table("late", "Late allocations and registrations", columns)?;
    for it in late {
        let kind = it.kind.as_str();
        out.row(&row![
            kind,
            it.trade,
            it.instrument,
            it.seller,
            it.buyer,
            it.agreed_at,
            it.due,
            it.done_at,
            it.cancelled,
            it.records
        ])?;
    }
    out.finish(&mut written)?;
    Ok(written)
}
