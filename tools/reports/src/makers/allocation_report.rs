//! The files of an allocation.

use std::collections::BTreeSet;

use serde_json::json;

use super::sheet::{View, write_commands};
use super::{Basket, allocation, month_name};
use crate::files::row;
use crate::{Error, Job, Written};

const COLUMNS: &str = "participant isin class maturity bucket liquid new_issue";

pub(crate) fn write_allocation(job: &Job) -> Result<Written, Error> {
    let (allocation, mut written) = (allocation(job)?, Written::default());
    written.notes.extend(match &allocation {
        None => Some("This segment has no allocation of bonds.".into()),
        Some(it) if it.from_history => None,
        Some(_) => {
            Some("There are not two months of history, so liquidity is as the bonds are listed.".into())
        }
    });
    let baskets = || allocation.iter().flat_map(|it| it.baskets.iter().map(move |basket| (it, basket)));
    let makers: Vec<_> = baskets().map(|(_, basket)| basket.participant.to_string()).collect();
    let buckets = |basket: &Basket| BTreeSet::from_iter(basket.bonds.iter().map(|bond| bond.bucket));
    let curve: BTreeSet<_> = baskets().flat_map(|(_, basket)| buckets(basket)).collect();
    if baskets().any(|(_, basket)| buckets(basket) != curve) {
        written
            .notes
            .push("Some makers lack a maturity bucket: they hold no bond with a maker to spare.".into());
    }
    let title = format!("Allocation: {}, {}", job.segment, month_name(job.date));
    for view in View::all(job, &makers) {
        view.table(("allocation", &title, COLUMNS), &mut written, |table| {
            for (all, own) in baskets().filter(|(_, own)| view.shows(&own.participant.to_str())) {
                let new_issues = all.new_issues.iter().map(|bond| (bond, true));
                for (it, is_new) in own.bonds.iter().map(|bond| (bond, false)).chain(new_issues) {
                    table.row(&row![
                        own.participant,
                        it.isin,
                        it.class,
                        it.maturity,
                        it.bucket,
                        it.liquid,
                        is_new
                    ])?;
                }
            }
            Ok(())
        })?;
    }
    if job.participant.is_none() {
        let lines = baskets().map(|(all, own)| {
            let isins: Vec<_> = own.bonds.iter().map(|bond| bond.isin.to_string()).collect();
            let (code, from) = (own.participant.to_string(), all.from.to_string());
            json!({"op": "allocate", "participant": code, "from": from, "instruments": isins})
        });
        written.files.push(write_commands(job, "allocation", lines)?);
    }
    Ok(written)
}
