//! `report settlement`: the instructions of a day's standing trades, and an index of them.

use std::collections::{BTreeMap, BTreeSet};
use std::io::ErrorKind;

use cedola_protocol::Date;

use super::deal::{Deal, Unsent};
use super::ledger::{Account, Accounts, Changes, Instruction, Ledger};
use super::movement::Movement;
use super::staging::{Staging, make};
use super::{document, tag_of};
use crate::files::{Table, file_part, row};
use crate::{Error, Job, Register, Written};

const COLUMNS: [&str; 24] = [
    "trade",
    "instrument",
    "leg",
    "part",
    "participant",
    "direction",
    "counterparty",
    "cleared",
    "isin",
    "basket",
    "agent",
    "nominal",
    "currency",
    "cash",
    "price",
    "trade_date",
    "settlement_date",
    "lei",
    "account",
    "clearing_member",
    "sub_account",
    "status",
    "reference",
    "file",
];

pub(crate) fn write_instructions(job: &Job) -> Result<Written, Error> {
    let (accounts, mut written) = (accounts_of(job)?, Written::default());
    let is_shown =
        |deal: &Deal, is_buyer| job.participant.is_none_or(|it| it.to_str() == deal.party(is_buyer).code);
    let instructions =
        accounts.values().flat_map(|it| it.instructions.iter().map(move |one| (&it.deal, one)));
    let instructions = instructions.filter(|(deal, it)| is_shown(deal, it.movement.is_buyer));

    make(&job.out)?;
    // An earlier run may have left one that has been withdrawn since.
    for path in instructions.clone().filter(|(_, it)| it.withdrawn).map(|(_, it)| job.out.join(file_name(it)))
    {
        match std::fs::remove_file(&path) {
            Err(cause) if cause.kind() != ErrorKind::NotFound => {
                return Err(Error::io("remove", &path)(cause));
            }
            _ => {}
        }
    }
    let folder = tempfile::tempdir_in(&job.out).map_err(Error::io("write in", &job.out))?;
    let staging = Staging(folder.path().into());
    let standing = instructions.filter(|(_, it)| !it.withdrawn);
    let names = staging
        .stage(standing.map(|(deal, it)| (file_name(it), document::instruction(deal, it, &job.settings))))?;
    staging.deliver(&names, &job.out)?;
    written.files.extend(names.iter().map(|name| job.out.join(name)));

    let (mut index, mut agents) = (Table::csv(&job.out, "settlement", &COLUMNS)?, BTreeMap::new());
    let (mut gaps, mut unsent) = (BTreeSet::new(), BTreeMap::<_, BTreeSet<_>>::new());
    for account in accounts.values().filter(|it| !it.deal.cancelled) {
        let deal = &account.deal;
        for (movement, instruction) in rows_of(account).iter().filter(|(it, _)| is_shown(deal, it.is_buyer)) {
            write_row(&mut index, job, deal, movement, *instruction)?;
            if let Some(agent) = deal.agent.as_ref().filter(|_| deal.unsent() != Some(Unsent::AwaitsCcp)) {
                let table = match agents.remove(agent) {
                    Some(table) => table,
                    None => Table::csv(&job.out, &format!("triparty-{}", file_part(agent)), &COLUMNS)?,
                };
                write_row(agents.entry(agent).or_insert(table), job, deal, movement, *instruction)?;
            }
        }
        for is_buyer in [true, false].into_iter().filter(|&is_buyer| is_shown(deal, is_buyer)) {
            gaps.extend(account.gaps(is_buyer));
            unsent.entry(deal.unsent()).or_default().insert(deal.trade);
        }
    }
    if index.is_empty() {
        written
            .notes
            .push(format!("There is no standing trade on {}, so there is nothing to settle.", job.date));
    }
    for (why, trades) in unsent.iter().filter_map(|(why, trades)| Some((words((*why)?), trades))) {
        let (status, cause) = why;
        written.notes.push(format!(
            "Trades without instructions, as {cause}: {} (`{status}` in the index).",
            trades.len()
        ));
    }
    written.notes.extend(gaps);
    [index].into_iter().chain(agents.into_values()).try_for_each(|table| table.finish(&mut written))?;
    Ok(written)
}

fn file_name(instruction: &Instruction) -> String {
    format!("{}.xml", instruction.reference)
}

/// The day's trades, followed for as long as any can change.
fn accounts_of(job: &Job) -> Result<Accounts, Error> {
    // Outside a venue a folder's name means nothing, and a copy of the journal must give the same files.
    let tag = if job.venue.is_some() { tag_of(&job.segment) } else { "CEDOLA00".into() };
    let mut ledger = Ledger::new(tag, &job.settings.settlement, Accounts::new());
    Register::of_days_and_after(job, (job.date, job.date), |step, is_within| {
        ledger.take(step, is_within, &mut Changes::default())
    })?;
    Ok(ledger.accounts)
}

fn rows_of(account: &Account) -> Vec<(Movement, Option<&Instruction>)> {
    let with_instruction = |movement| {
        let instruction = account.standing().find(|it| it.movement == movement);
        (movement, instruction)
    };
    Movement::all_of(&account.deal).into_iter().map(with_instruction).collect()
}

/// The index's word, and the reader's.
fn words(unsent: Unsent) -> (&'static str, &'static str) {
    match unsent {
        Unsent::AwaitsCcp => ("awaits_ccp", "the central counterparty has yet to confirm them"),
        Unsent::AwaitsCollateral => ("awaits_collateral", "their sellers have yet to name the securities"),
        Unsent::MembersInstruct => ("members_instruct", "their parties instruct them"),
    }
}

fn write_row(
    table: &mut Table,
    job: &Job,
    deal: &Deal,
    it: &Movement,
    sent: Option<&Instruction>,
) -> Result<(), Error> {
    let party = deal.party(it.is_buyer);
    let status = match deal.unsent() {
        Some(unsent) => words(unsent).0,
        None if document::is_on_hold(deal, it) => "on_hold",
        None => "instructed",
    };
    table.row(&row![
        deal.trade,
        deal.instrument,
        it.leg.as_str(),
        it.part,
        party.code,
        it.direction(),
        deal.counterparty(it.is_buyer, &job.settings.venue.ccp_name),
        deal.ccp,
        it.isin,
        deal.basket,
        deal.agent,
        it.nominal,
        deal.currency,
        it.cash,
        deal.price,
        Date::from_jiff(deal.traded_on),
        Date::from_jiff(it.date),
        party.lei,
        party.account,
        party.clearing_member,
        it.sub_account,
        status,
        sent.map(|it| it.reference.as_str()),
        sent.map(file_name),
    ])
}
