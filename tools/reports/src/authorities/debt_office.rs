//! Each participant's activity in an issuer's own bonds (Domestic 6.3; BV Europe 6.4).

use std::collections::BTreeMap;

use cedola_engine::Segment;
use cedola_protocol::{Code, Side, Symbol, Timestamp};
use foldhash::HashMap;
use rust_decimal::{Decimal, RoundingStrategy};

use super::corrections::Corrections;
use super::lives::{Change, Listener, Lives, Order, Sort};
use super::parts::remove_files;
use super::settings::Office;
use crate::files::{Table, file_part, row};
use crate::{Error, Job, Register, Step, Written};

const COLUMNS: &[&str] = &[
    "participant",
    "role",
    "isin",
    "market",
    "quotes",
    "orders",
    "requests",
    "responses",
    "trades_bought",
    "trades_sold",
    "volume_bought",
    "volume_sold",
    "volume",
    "volume_aggressor",
    "volume_passive",
    "share",
];

/// Quotes, orders, requests and responses, by participant and instrument.
#[derive(Default)]
struct Counts(HashMap<(Code, Symbol), [u64; 4]>);

impl Listener for Counts {
    #[inline]
    fn hear(&mut self, _: &Step<'_>, _: Timestamp, order: &Order, change: Change) -> Result<(), Error> {
        let column = match (order.sort, change) {
            (Sort::Quote | Sort::Indication, Change::New | Change::Replaced) => 0,
            (Sort::Request, Change::New) => 2,
            (Sort::Response, Change::New) => 3,
            (_, Change::New) => 1,
            _ => return Ok(()),
        };
        self.0.entry((order.owner, order.instrument)).or_default()[column] += 1;
        Ok(())
    }
}

#[derive(Default)]
struct Activity {
    messages: [u64; 4],
    /// Bought, and sold.
    trades: [u64; 2],
    volume: [u128; 2],
    as_aggressor: u128,
}

/// What one office is told: by participant, bond and market.
#[derive(Default)]
struct Sheet<'a> {
    office: Option<&'a Office>,
    rows: BTreeMap<(Code, Symbol, &'static str), Activity>,
    /// Bought and sold by everyone.
    totals: BTreeMap<(Symbol, &'static str), u128>,
}

/// The bond that an instrument is, or is a special on.
fn bond_of(market: &Segment, instrument: Symbol) -> (Option<Symbol>, &'static str) {
    market.contract(&instrument).map_or((Some(instrument), "cash"), |contract| (contract.isin, "repo"))
}

pub(crate) fn write_debt_office(job: &Job) -> Result<Written, Error> {
    let (corrections, mut counts) = (Corrections::default(), Counts::default());
    let mut lives = Lives::new(&corrections);
    let (register, walk) =
        Register::of_days(job, (job.date, job.date), |step| lives.take(step, &mut counts))?;
    let (market, settings) = (walk.market(), &job.settings.authorities);
    let (mut sheets, mut issuers) = (BTreeMap::<String, Sheet<'_>>::new(), HashMap::default());
    for terms in market.symbols().filter_map(|symbol| market.terms(&symbol)) {
        let (name, office) = settings.office_of(&terms.isin.to_str(), terms.class);
        sheets.entry(name.clone()).or_default().office = office;
        issuers.insert(Some(terms.isin), (name, terms.isin));
    }
    for ((participant, instrument), messages) in counts.0 {
        let (bond, kind) = bond_of(market, instrument);
        let Some((name, isin)) = issuers.get(&bond) else { continue };
        let activity =
            sheets.entry(name.clone()).or_default().rows.entry((participant, *isin, kind)).or_default();
        activity.messages.iter_mut().zip(messages).for_each(|(sum, count)| *sum += count);
    }
    for booked in register.iter().filter(|it| it.stands()) {
        let (trade, (bond, kind)) = (&booked.trade, bond_of(market, booked.trade.instrument));
        let pieces = booked.collateral.iter().map(|piece| (Some(piece.isin), piece.nominal));
        for (bond, nominal) in pieces.chain([(bond, trade.qty)]) {
            let Some((name, isin)) = issuers.get(&bond) else { continue };
            let (sheet, nominal) = (sheets.entry(name.clone()).or_default(), u128::from(nominal.0));
            if booked.withheld && !sheet.office.is_some_and(|it| it.sees_deferred) {
                continue;
            }
            for (place, side, party) in [(0, Side::Buy, trade.buyer), (1, Side::Sell, trade.seller)] {
                let activity = sheet.rows.entry((party, *isin, kind)).or_default();
                activity.trades[place] += 1;
                activity.volume[place] += nominal;
                activity.as_aggressor += if side == trade.aggressor { nominal } else { 0 };
                *sheet.totals.entry((*isin, kind)).or_default() += nominal;
            }
        }
    }
    let mut written = Written::default();
    for (name, sheet) in &sheets {
        let own = sheet.write(job, market, name)?;
        written.files.extend(own.files);
        written.notes.extend(own.notes);
    }
    if sheets.is_empty() {
        written.notes.push(format!("There was no trading on {}: no bond is listed.", job.date));
    }
    remove_files(&job.out, |file| {
        let is_sheet =
            file.starts_with("debt-office-") && (file.ends_with(".csv") || file.ends_with(".html"));
        is_sheet && !written.files.iter().any(|it| it.ends_with(file))
    })?;
    Ok(written)
}

impl Sheet<'_> {
    /// With notes of its own, so that no office's page speaks of another's bonds.
    fn write(&self, job: &Job, market: &Segment, name: &str) -> Result<Written, Error> {
        let title = format!("Activity in the bonds of {name} on {}, {}", job.segment, job.date);
        let mut table =
            Table::with_page(&job.out, &format!("debt-office-{}", file_part(name)), &title, COLUMNS)?;
        let only = self.office.and_then(|it| it.participants.as_ref());
        for (&(participant, isin, kind), activity) in &self.rows {
            if only.is_some_and(|only| !only.contains(&participant))
                || job.participant.is_some_and(|it| it != participant)
            {
                continue;
            }
            let Activity { messages: [quotes, orders, requests, responses], trades, volume, as_aggressor } =
                *activity;
            let (role, both) =
                (market.membership(&participant).map(|it| it.role.as_str()), volume[0] + volume[1]);
            let share = self.totals.get(&(isin, kind)).filter(|&&total| total > 0).map(|&total| {
                let share = Decimal::from(both * 100) / Decimal::from(total);
                let mut share = share.round_dp_with_strategy(2, RoundingStrategy::MidpointAwayFromZero);
                share.rescale(2);
                share
            });
            table.row(&row![
                participant,
                role,
                isin,
                kind,
                quotes,
                orders,
                requests,
                responses,
                trades[0],
                trades[1],
                volume[0],
                volume[1],
                both,
                as_aggressor,
                both - as_aggressor,
                share
            ])?;
        }
        let mut written = Written::default();
        if self.totals.is_empty() {
            written
                .notes
                .push(format!("There was no trading to show in the bonds of {name} on {}.", job.date));
        }
        table.finish(&mut written)?;
        Ok(written)
    }
}
