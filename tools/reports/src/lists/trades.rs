//! The day's register of trades (Italy Rules 15.4, 41.8; Domestic 4.6).

use cedola_protocol::Code;

use super::facts::Facts;
use crate::files::{Table, row};
use crate::{Booked, Error, Job, Register, Written};

const COLUMNS: &str = "trade,record,date,time,instrument,class,method,buyer,seller,ccp,aggressor,buyer_id,\
seller_id,quoting,price,qty,currency,yield,accrued,cash,unvalued,settlement,end,end_cash,state,cause,\
changed_at,changed_record,original_price,excluded,deferred,late";

fn state(booked: &Booked) -> &'static str {
    let states = [
        (booked.cancelled.is_some(), "cancelled"),
        (booked.trade.awaits_ccp, "awaiting_ccp"),
        (booked.withheld, "deferred"),
        (booked.excluded, "excluded"),
        (!booked.amendments.is_empty(), "amended"),
    ];
    states.into_iter().find_map(|(holds, state)| holds.then_some(state)).unwrap_or("standing")
}

pub(crate) fn write_register(job: &Job) -> Result<Written, Error> {
    let mut facts = Facts::default();
    let (register, _) = Register::of_days(job, (job.date, job.date), |step| facts.take(step))?;
    let (venue, whose) = (&job.settings.venue, job.participant.map(|code| format!(" for {code}")));
    let whose = whose.unwrap_or_default();
    let title = format!("{}: register of trades of {}{whose}, {}", venue.name, job.segment, job.date);
    let mut table = Table::with_page(&job.out, "register", &title, &Vec::from_iter(COLUMNS.split(',')))?;
    let is_reader = |party: Code| job.participant.is_none_or(|code| code == party);
    for booked in register.iter().filter(|it| is_reader(it.trade.buyer) || is_reader(it.trade.seller)) {
        let (it, fact) = (&booked.trade, facts.of(booked));
        // As in a fill: the parties of a cleared trade never learn of each other.
        let name = |party| (is_reader(party) || !it.ccp).then_some(party);
        let amended = booked.amendments.last().map(|(seq, news)| (*seq, news.at));
        let changed = booked.cancelled.map(|(seq, at, _)| (seq, at)).or(amended);
        table.row(&row![
            it.trade,
            booked.seq,
            fact.date,
            it.at,
            it.instrument,
            fact.class,
            it.method.as_str(),
            name(it.buyer),
            name(it.seller),
            it.ccp.then_some(venue.ccp_name.as_str()),
            it.aggressor.as_str(),
            is_reader(it.buyer).then_some(it.buyer_id),
            is_reader(it.seller).then_some(it.seller_id),
            fact.quoting.as_str(),
            it.price,
            it.qty,
            fact.currency,
            it.yield_pct,
            it.accrued,
            it.cash,
            it.unvalued.map(|reason| reason.as_str()),
            it.settlement,
            it.end,
            it.end_cash,
            state(booked),
            booked.cancelled.map(|(.., cause)| cause.as_str()),
            changed.map(|(_, at)| at),
            changed.map(|(seq, _)| seq),
            amended.map(|_| fact.price),
            booked.excluded,
            booked.withheld,
            it.late,
        ])?;
    }
    let mut written = Written::default();
    if table.is_empty() {
        written.notes.push(format!("There was no trading{whose} on {}.", job.date));
    }
    table.finish(&mut written)?;
    Ok(written)
}
