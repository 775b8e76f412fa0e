//! Instrument reference data, as auth.017 (RTS 23).

use cedola_engine::Segment;
use cedola_journal::Reader;
use cedola_protocol::commands::ListInstrument;
use cedola_protocol::{Date, InstrumentState, Price, Qty, Symbol, Timestamp};
use foldhash::HashMap;

use super::digits::rate;
use super::gaps::Gap;
use super::names::{NO_LEI, Named};
use super::parts::{Parts, header};
use super::settings::checked_lei;
use super::sheet;
use crate::files::{Table, Xml, row};
use crate::{Error, Job, Walk, Written};

const COLUMNS: &[&str] = &[
    "isin",
    "issuer_lei",
    "full_name",
    "short_name",
    "cfi",
    "issued",
    "unit",
    "first_traded",
    "index",
    "seniority",
];

/// What no journal knows of a bond.
#[derive(Clone, Default)]
struct Facts {
    issuer_lei: Option<String>,
    full_name: Option<String>,
    short_name: Option<String>,
    cfi: Option<String>,
    issued: Option<Qty>,
    unit: Option<Price>,
    first_traded: Option<Date>,
    index: Option<String>,
    seniority: Option<&'static str>,
}

fn read_facts(job: &Job) -> Result<HashMap<Symbol, Facts>, Error> {
    let mut all = HashMap::default();
    sheet::read(job, (&job.settings.authorities.bonds, "bond-details.csv"), COLUMNS, |line| {
        let ranks = [("senior", "SNDB"), ("mezzanine", "MZZD"), ("subordinated", "SBOD"), ("junior", "JUND")];
        let facts = Facts {
            issuer_lei: line.cell("issuer_lei").map(|it| checked_lei(&it.to_uppercase())).transpose()?,
            full_name: line.text("full_name", 350)?,
            short_name: line.text("short_name", 35)?,
            cfi: line.capitals("cfi", 6)?,
            issued: line.optional("issued")?,
            unit: line.optional("unit")?,
            first_traded: line.date("first_traded")?,
            index: line.text("index", 25)?,
            seniority: line.word("seniority", &ranks)?,
        };
        if facts.unit.is_some_and(|it| it.billionths() <= 0 || it.billionths() % 10_000 != 0) {
            return Err("`unit` must be above 0, with at most 5 decimals".into());
        }
        if facts.issued >= Some(Qty(10_u64.pow(18))) {
            return Err("`issued` has more than 18 digits".into());
        }
        all.insert(line.needed("isin")?, facts);
        Ok(())
    })?;
    Ok(all)
}

/// Just after the last record before `time`.
fn walk_until(job: &Job, time: Timestamp) -> Result<Walk, Error> {
    let mut reader = Reader::open(&job.journal)?;
    reader.seek_time(time.0.max(1))?;
    Walk::after(&job.journal, reader.next()?.map_or(u64::MAX, |record| record.seq - 1).min(job.last_record))
}

pub(crate) fn write_instruments(job: &Job) -> Result<Written, Error> {
    let (facts, mut walk) = (read_facts(job)?, Walk::before(job, job.date)?);
    while walk.market().timetable().is_none() && walk.next()?.is_some() {}
    let timetable = walk.timetable()?;
    let (morning, night) =
        (walk_until(job, timetable.start_of(job.date))?, walk_until(job, timetable.end_of(job.date))?);
    let market = night.market();
    let root = "FinInstrmRptgRefDataRpt";
    let mut parts = Parts::new(job, ["instruments", "auth.017.001.02", root], |xml, _| {
        xml.open(root);
        header(xml, job);
    });
    let mut missing = Table::csv(&job.out, "instruments-missing", &["isin", "field"])?;
    for terms in market.symbols().filter_map(|symbol| market.terms(&symbol)) {
        let is_listed = |market: &Segment| {
            market.listing(&terms.isin).is_some_and(|it| it.state != InstrumentState::Removed)
        };
        if terms.maturity < job.date || !(is_listed(market) || is_listed(morning.market())) {
            continue;
        }
        let mut facts = facts.get(&terms.isin).cloned().unwrap_or_default();
        let office = job.settings.authorities.office_of(&terms.isin.to_str(), terms.class).1;
        facts.issuer_lei = facts.issuer_lei.or_else(|| office?.lei.clone());
        let mut gaps: Vec<Gap> = Vec::new();
        let named = Named::of(job, market, terms.isin, &mut gaps);
        let last_day = if is_listed(market) { terms.maturity } else { job.date };
        let times =
            [facts.first_traded.map(|day| timetable.hours(day)[0]), Some(timetable.hours(last_day)[2])];
        parts
            .entry(|out| Xml(out).within("RefData", |xml| entry(xml, job, (terms, &facts, &named), times)))?;
        let lacks = [
            ("isin", !gaps.is_empty()),
            ("issuer_lei", facts.issuer_lei.is_none()),
            ("full_name", facts.full_name.is_none()),
            ("short_name", facts.short_name.is_none()),
            ("cfi", facts.cfi.is_none()),
            ("issued", facts.issued.is_none()),
            ("unit", facts.unit.is_none()),
            ("first_traded", facts.first_traded.is_none()),
            ("index", is_floating(terms) && facts.index.is_none()),
        ];
        lacks.iter().filter(|it| it.1).try_for_each(|(field, _)| missing.row(&row![terms.isin, *field]))?;
    }
    let mut written = parts.finish("No bond was admitted to trading")?;
    if !timetable.is_trading_day(job.date) {
        written.notes.push(format!("There was no trading on {}.", job.date));
    }
    if !missing.is_empty() {
        written.notes.push("Some reference data is missing. See instruments-missing.csv.".into());
    }
    missing.finish(&mut written)?;
    Ok(written)
}

fn is_floating(terms: &ListInstrument) -> bool {
    terms.coupon.is_none() && terms.frequency > 0
}

fn entry(
    xml: &mut Xml<'_>,
    job: &Job,
    (terms, facts, named): (&ListInstrument, &Facts, &Named),
    times: [Option<Timestamp>; 2],
) {
    xml.within("FinInstrmGnlAttrbts", |xml| {
        let coupon = terms.coupon.map(|coupon| format!(" {coupon}%")).unwrap_or_default();
        let described = format!("{}{coupon} {}", terms.class, terms.maturity);
        xml.text("Id", &named.isin);
        xml.text("FullNm", facts.full_name.as_ref().unwrap_or(&described));
        facts.short_name.iter().for_each(|name| xml.text("ShrtNm", name));
        xml.text("ClssfctnTp", facts.cfi.as_deref().unwrap_or("DXXXXX"));
        xml.text("NtnlCcy", &named.currency);
        xml.text("CmmdtyDerivInd", false);
    });
    xml.text("Issr", facts.issuer_lei.as_deref().unwrap_or(NO_LEI));
    xml.within("TradgVnRltdAttrbts", |xml| {
        xml.text("Id", &job.settings.venue.mic);
        xml.text("IssrReq", false);
        for (element, time) in ["FrstTradDt", "TermntnDt"].into_iter().zip(times) {
            time.iter().for_each(|time| xml.text(element, time.to_jiff()));
        }
    });
    let index = facts.index.as_ref().filter(|_| is_floating(terms));
    let amounts = facts.issued.zip(facts.unit).filter(|_| index.is_some() == is_floating(terms));
    let Some((issued, unit)) = amounts else { return };
    xml.within("DebtInstrmAttrbts", |xml| {
        xml.amount("TtlIssdNmnlAmt", &named.currency, issued);
        xml.text("MtrtyDt", terms.maturity);
        xml.amount("NmnlValPerUnit", &named.currency, unit.to_decimal().normalize());
        match index {
            Some(index) => xml.within("IntrstRate/Fltg", |xml| {
                xml.text("RefRate/Nm", index);
                xml.within("Term", |xml| {
                    xml.text("Unit", "MNTH");
                    xml.text("Val", 12 / terms.frequency);
                });
                let spread =
                    terms.spread.unwrap_or_default().to_decimal() * rust_decimal::Decimal::ONE_HUNDRED;
                xml.text("BsisPtSprd", spread.round().normalize());
            }),
            None => xml.within("IntrstRate/Fxd", |xml| {
                rate(xml.0, Price::from_billionths(terms.coupon.unwrap_or_default().billionths()));
            }),
        }
        facts.seniority.iter().for_each(|rank| xml.text("DebtSnrty", rank));
    });
}
