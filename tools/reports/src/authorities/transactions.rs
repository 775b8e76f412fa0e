//! Transaction reports for the members outside MiFID, as auth.016 (MiFIR 26.5; RTS 22).

use std::collections::{BTreeMap, BTreeSet};

use cedola_engine::Segment;
use cedola_protocol::commands::{MassQuote, Quote};
use cedola_protocol::events::{Accepted, FillChanged, FillCleared, Levels, Trade};
use cedola_protocol::{Code, Date, Message, ShortCodes, Side, Timestamp};

use super::codes::LongCodes;
use super::corrections::Corrections;
use super::gaps::{Gap, Gaps};
use super::lives::{Change, Listener, Lives, Order};
use super::names::{NO_LEI, Naming};
use super::parts::Parts;
use super::transaction::Report;
use crate::files::Xml;
use crate::settings::Identity;
use crate::walk::template;
use crate::{Booked, Error, Job, Register, Step, Walk, Written};

/// How far back a trade that changes today is looked for, in ever longer walks.
const DAYS_BACK: [i64; 5] = [0, 4, 16, 128, 1_024];

/// What is known of the trades of some days, up to the end of the job's.
#[derive(Default)]
struct Found {
    register: Register,
    codes: BTreeMap<(u64, Code), (Side, ShortCodes)>,
    /// The sides that the job's day has news of, with the first record of that.
    touched: BTreeMap<(u64, Code), u64>,
    /// Of those trades, the ones that stood when the day began, and so have been reported.
    reported: BTreeSet<u64>,
}

fn is_outside_mifid(market: &Segment, member: &Code) -> bool {
    market.admission(member).is_some_and(|it| !it.mifid)
}

/// Most of a journal: a quote that only rests, of a member who reports for itself.
fn is_others_quote(step: &Step<'_>) -> bool {
    [Quote::INFO.id, MassQuote::INFO.id].contains(&template(step.command))
        && step.events.clone().all(|event| [Accepted::INFO.id, Levels::INFO.id].contains(&template(event)))
        && !step.sender().is_some_and(|it| is_outside_mifid(step.market, &it))
}

impl Listener for Found {
    #[inline]
    fn hear(&mut self, step: &Step<'_>, _: Timestamp, order: &Order, change: Change) -> Result<(), Error> {
        if let Change::Filled(fill) = change
            && is_outside_mifid(step.market, &order.owner)
        {
            self.codes.insert((fill.trade, order.owner), (order.side, order.codes));
        }
        Ok(())
    }
}

impl Found {
    fn since(job: &Job, first: Date, corrections: &Corrections) -> Result<(Self, Walk), Error> {
        const KINDS: [u16; 3] = [Trade::INFO.id, FillChanged::INFO.id, FillCleared::INFO.id];
        let (mut found, mut lives, mut start) = (Self::default(), Lives::new(corrections), None);
        let mut walk = Walk::before(job, first)?;
        let visit = |step: &Step<'_>| {
            if is_others_quote(step) {
                return Ok(());
            }
            lives.take(step, &mut found)?;
            found.register.take(step, drop)?;
            if step.events.clone().any(|event| KINDS.contains(&template(event))) {
                start = start.or_else(|| Some(step.market.timetable()?.start_of(job.date)));
                found.touch(step, start.unwrap_or_default())?;
            }
            Ok(())
        };
        walk.days((first, job.date), visit, |_| Ok(()))?;
        for &key in corrections.resent.iter().filter(|key| is_outside_mifid(walk.market(), &key.1)) {
            found.touched.entry(key).or_insert(found.register.get(key.0).map_or(0, |it| it.seq));
        }
        Ok((found, walk))
    }

    fn touch(&mut self, step: &Step<'_>, start: Timestamp) -> Result<(), Error> {
        let mut news = Vec::new();
        for trade in step.events_as::<Trade>() {
            news.extend(trade.map(|it| [it.buyer, it.seller].map(|party| (it.at, it.trade, party)))?);
        }
        for change in step.events_as::<FillChanged>() {
            news.push(change.map(|it| (it.at, it.trade, it.participant))?);
        }
        for cleared in step.events_as::<FillCleared>() {
            news.push(cleared.map(|it| (it.at, it.trade, it.participant))?);
        }
        for (at, trade, member) in news.into_iter().filter(|it| is_outside_mifid(step.market, &it.2)) {
            if at >= start {
                self.touched.entry((trade, member)).or_insert(step.seq);
            } else if self.register.get(trade).is_some_and(Booked::stands) {
                self.reported.insert(trade);
            } else {
                self.reported.remove(&trade);
            }
        }
        Ok(())
    }
}

pub(crate) fn write_transactions(job: &Job) -> Result<Written, Error> {
    let (long_codes, corrections) = (LongCodes::read(job)?, Corrections::read(job)?);
    let since = |days: i64| {
        let first = job.date.to_jiff().saturating_sub(jiff::Span::new().days(days));
        Found::since(job, Date::from_jiff(first), &corrections)
    };
    let (mut found, mut walk) = since(DAYS_BACK[0])?;
    for &days in &DAYS_BACK[1..] {
        if found.touched.keys().any(|key| found.register.get(key.0).is_none()) {
            (found, walk) = since(days)?;
        }
    }
    let root = "FinInstrmRptgTxRpt";
    let mut parts = Parts::new(job, ["transactions", "auth.016.001.03", root], |xml, _| xml.open(root));
    let (mut gaps, market, timetable) = (Gaps::default(), walk.market(), walk.market().timetable());
    for (&key @ (number, member), &record) in &found.touched {
        let (Some(booked), Some(&(side, codes))) = (found.register.get(number), found.codes.get(&key)) else {
            gaps.add(vec![Gap::new(member, "trade", number)], record, 1);
            continue;
        };
        let (trade, was_reported) = (&booked.trade, found.reported.contains(&number));
        if !is_reportable(job, market, trade) || !(was_reported || booked.stands()) {
            continue;
        }
        let day = timetable.as_ref().map_or(job.date, |it| it.date_at(trade.at));
        let mut naming =
            Naming { long_codes: &long_codes, member, codes, day, is_transaction: true, gaps: Vec::new() };
        let lei = naming.lei(market, member).unwrap_or(NO_LEI.into());
        if job.settings.venue.lei == Identity::default().lei {
            naming.gaps.push(Gap::new(None, "venue_lei", ""));
        }
        let report = Report { job, market, trade, side, day, lei };
        if was_reported {
            parts.entry(|out| Xml(out).within("Tx/Cxl", |xml| report.cancellation(xml)))?;
        }
        if booked.stands() {
            parts.entry(|out| Xml(out).within("Tx/New", |xml| report.in_full(xml, &mut naming)))?;
        }
        gaps.add(naming.gaps, record, 1);
    }
    let mut written = parts.finish("There was no trading to report for members outside MiFID")?;
    gaps.write(job, "transactions", &mut written)?;
    Ok(written)
}

/// RTS 22 art. 2.5 leaves repos out, unless a member of the European System of Central Banks is a party.
fn is_reportable(job: &Job, market: &Segment, trade: &Trade) -> bool {
    let is_central_bank = |party: &Code| match &job.settings.authorities.central_banks {
        Some(banks) => banks.contains(party),
        None => market.admission(party).is_some_and(|it| it.exempt),
    };
    trade.end.is_none() || [trade.buyer, trade.seller].iter().any(is_central_bank)
}
