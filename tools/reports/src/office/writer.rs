//! The thread that writes scheduled reports, one at a time. A long one holds up no settlement.

use std::path::Path;

use cedola_protocol::commands::{Allocate, Clock};
use cedola_protocol::{Code, Group, Symbol};
use cedola_venue::Operator;
use crossbeam_channel::{Receiver, Sender};

use super::{OFFICE, lower_priority};
use crate::{Error, Job, Kind, Walk, makers};

/// A report, and where to say how it went.
pub(super) struct Order {
    pub(super) kind: Kind,
    pub(super) job: Job,
    pub(super) done: Sender<Result<(), Error>>,
}

pub(super) fn run(orders: &Receiver<Order>, operator: &Operator) {
    lower_priority();
    for Order { kind, job, done } in orders {
        let _ = done.send(write(kind, job, operator));
    }
}

fn write(kind: Kind, mut job: Job, operator: &Operator) -> Result<(), Error> {
    let by: Code = OFFICE.parse().expect("a short name");
    if [Kind::MarketMaking, Kind::MarketMakingMonth, Kind::Allocation].contains(&kind)
        && !makers::has_duties(Walk::after(&job.journal, job.last_record)?.market())
    {
        return Ok(());
    }
    // The journal is told the time, so that it gives the same files by itself.
    job.last_record = operator.command(&job.segment, by, &Clock::default().into())?.0;
    remove_parts(&job.out);
    kind.write(&job)?;
    if kind == Kind::Allocation && job.settings.schedule.allocate {
        allocate(&job, operator, by)?;
    }
    Ok(())
}

/// Gives each maker its bonds, unless the operator has given it others for that month.
fn allocate(job: &Job, operator: &Operator, by: Code) -> Result<(), Error> {
    let (Some(allocation), walk) = (makers::allocation(job)?, Walk::after(&job.journal, job.last_record)?)
    else {
        return Ok(());
    };
    let today = walk.timetable()?.date_at(operator.now());
    if today.to_jiff() > allocation.from.to_jiff().last_of_month() {
        return Ok(());
    }
    for basket in allocation.baskets {
        let (participant, market) = (basket.participant, walk.market());
        if market.allocated_from(participant, allocation.from.max(today)) < Some(allocation.from) {
            let bonds: Vec<Symbol> = basket.bonds.iter().map(|bond| bond.isin).collect();
            let (from, instruments) =
                ((allocation.from > today).then_some(allocation.from), Group::new(&bonds));
            let allocate = Allocate { participant, from, instruments, ..Default::default() };
            operator.command(&job.segment, by, &allocate.into())?;
        }
    }
    Ok(())
}

/// Removes the unfinished files of a run that a stop cut short.
fn remove_parts(folder: &Path) {
    for path in std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()) {
        if path.is_dir() {
            remove_parts(&path);
        } else if path.extension().is_some_and(|extension| extension == "part") {
            let _ = std::fs::remove_file(path);
        }
    }
}
