//! Monthly fee statements, and their summary.

mod bill;
mod checks;
mod ledger;
mod schedule;

use std::collections::BTreeMap;

use cedola_protocol::{Code, Currency};
use rust_decimal::Decimal;

use self::bill::{Entry, Item, Line};
use self::ledger::Ledger;
pub(super) use self::schedule::MILLION;
pub(crate) use self::schedule::Settings;
use self::schedule::cents;
use crate::files::{Table, file_part, row};
use crate::{Error, Job, Written};

/// A commented fee schedule, to go into `reports.toml`.
pub const EXAMPLE_FEES: &str = include_str!("../../../data/fees.toml");

const STATEMENT: &str =
    "entry,item,date,trade,instrument,method,side,party,price,qty,cash,days,currency,charge,fee";
const SUMMARY: &str =
    "participant,currency,trades,volume,cash,corrected_volume,corrected_cash,trading,fixed,corrections,total";

/// One participant's sums in one currency.
#[derive(Default)]
struct Sums {
    trades: u64,
    volume: Decimal,
    cash: Decimal,
    corrected_volume: Decimal,
    corrected_cash: Decimal,
    trading: Decimal,
    fixed: Decimal,
    corrections: Decimal,
}

impl Sums {
    fn add(&mut self, entry: Entry, item: Item, figures: [Option<Decimal>; 3]) {
        let [qty, cash, fee] = figures.map(Option::unwrap_or_default);
        if entry != Entry::Charge {
            self.corrected_volume += qty;
            self.corrected_cash += cash;
            self.corrections += fee;
        } else if matches!(item, Item::Fixed(_)) {
            self.fixed += fee;
        } else {
            self.trades += u64::from(matches!(item, Item::Trade(..)));
            self.volume += qty;
            self.cash += cash;
            self.trading += fee;
        }
    }

    fn total(&self) -> Decimal {
        cents(self.trading + self.fixed + self.corrections)
    }
}

pub(crate) fn write_fees(job: &Job) -> Result<Written, Error> {
    let (ledger, mut written) = (Ledger::read(job)?, Written::default());
    let mut statements = bill::statements(job, &ledger);
    if let Some(reader) = job.participant {
        statements = [(reader, statements.remove(&reader).unwrap_or_default())].into();
    }
    let title = format!("{}: fees of {}, {}", job.settings.venue.name, job.segment, month(job));
    let mut summary = Table::with_page(&job.out, "fees", &title, &Vec::from_iter(SUMMARY.split(',')))?;
    for (&code, lines) in &statements {
        for (currency, it) in write_statement(job, &ledger, code, lines, &mut written)? {
            summary.row(&row![
                code,
                currency,
                it.trades,
                it.volume,
                cents(it.cash),
                it.corrected_volume.normalize(),
                cents(it.corrected_cash),
                cents(it.trading),
                cents(it.fixed),
                cents(it.corrections),
                it.total(),
            ])?;
        }
    }
    written.notes = notes(job, &ledger, statements.values().flatten());
    if job.participant.is_none() {
        let lost =
            |trade| format!("Trade {trade} was changed, but is too old to be found: correct its fees apart.");
        written.notes.extend(ledger.unknown().map(lost));
    }
    summary.finish(&mut written)?;
    Ok(written)
}

fn month(job: &Job) -> String {
    job.date.to_jiff().strftime("%Y-%m").to_string()
}

fn notes<'a>(
    job: &Job,
    ledger: &Ledger,
    lines: impl Iterator<Item = &'a (Entry, Line)> + Clone,
) -> Vec<String> {
    let own = lines.filter(|(entry, line)| *entry == Entry::Charge && line.traded.is_some());
    let (mut notes, uncharged) = (Vec::new(), own.clone().filter(|(_, line)| line.fee.is_none()).count());
    if own.count() == 0 {
        notes.push(format!("There was no trading to charge in {}.", month(job)));
    }
    if job.settings.fees.charges.is_empty() {
        notes.push("There is no fee schedule, so volumes are shown and nothing is charged.".into());
    } else if uncharged > 0 {
        notes.push(format!("Sides of trades for which the schedule has no charge: {uncharged}."));
    }
    if !ledger.is_over {
        notes.push(format!("The journal ends before {} does, so these figures may change.", month(job)));
    }
    notes
}

fn write_statement(
    job: &Job,
    ledger: &Ledger,
    code: Code,
    lines: &[(Entry, Line)],
    written: &mut Written,
) -> Result<BTreeMap<Currency, Sums>, Error> {
    let title = format!("{}: fees of {code} on {}, {}", job.settings.venue.name, job.segment, month(job));
    let name = format!("fees-{}", file_part(code));
    let mut table = Table::with_page(&job.out, &name, &title, &Vec::from_iter(STATEMENT.split(',')))?;
    let mut sums = BTreeMap::<Currency, Sums>::new();
    for &(entry, Line { item, date, traded, currency, fee }) in lines {
        let signed = |figure: Decimal| if entry == Entry::Reversal { Decimal::ZERO - figure } else { figure };
        let qty = traded.map(|it| signed(it.qty.0.into()));
        let cash = traded.and_then(|it| it.cash).map(|cash| cents(signed(cash.to_decimal())));
        let amount = fee.map(|(_, amount)| cents(signed(amount)));
        sums.entry(currency).or_default().add(entry, item, [qty, cash, amount]);
        table.row(&row![
            match entry {
                Entry::Charge => "charge",
                Entry::Reversal => "reversal",
                Entry::Restatement => "restatement",
            },
            match item {
                Item::Trade(..) => "trade",
                Item::Minimum(_) => "minimum",
                Item::Cap(_) => "cap",
                Item::Fixed(_) => "fixed",
            },
            date,
            traded.map(|it| it.trade),
            traded.map(|it| it.instrument),
            traded.map(|it| it.method.as_str()),
            traded.map(|it| it.side.as_str()),
            traded.map(|it| it.party.as_str()),
            traded.map(|it| it.price),
            qty,
            cash,
            traded.and_then(|it| it.days),
            currency,
            fee.map(|(index, _)| job.settings.fees.charges[index].name.as_str()),
            amount,
        ])?;
    }
    // In notes, not rows, so that a column of the CSV adds up as it is.
    let totals = sums.iter().map(|(currency, it)| format!("Total in {currency}: {}.", it.total()));
    let mut page =
        Written { notes: totals.chain(notes(job, ledger, lines.iter())).collect(), files: Vec::new() };
    table.finish(&mut page)?;
    written.files.append(&mut page.files);
    Ok(sums)
}
