//! Repo contracts. One that only today's date rules out is left out, so that a file does not go stale.

use cedola_protocol::commands::{Command, ListContract};
use cedola_protocol::{Message, Reason};
use cedola_reference::{Kind, Row, fields_of};

use super::finding::{Verdict, differing};
use super::trial::added;
use super::{Effect, Finding, Trial};
use crate::opening::explain;

impl Trial<'_> {
    pub(super) fn take_contract(&mut self, row: &Row) -> Finding {
        let (mut row, mut warning) = (row.clone(), None);
        if let Some(name) = row.fields.get_mut("basket") {
            match self.segment.baskets().find(|known| known.to_str().eq_ignore_ascii_case(name)) {
                Some(known) => *name = known.to_string(),
                None => {
                    warning =
                        Some(format!("the profile has no basket `{name}`, so it takes every listed bond"))
                }
            }
        }
        let finding = Finding::new(row.line, Kind::Contracts.subject(&row.fields), self.try_contract(&row));
        Finding { warning: warning.filter(|_| finding.effect == Effect::Added), ..finding }
    }

    fn try_contract(&mut self, row: &Row) -> Verdict {
        let bytes = self.encode(Kind::Contracts, row.fields.clone())?;
        let Ok(Command::ListContract(wanted)) = Command::decode(&bytes) else {
            return Err("it is unreadable".into());
        };
        let Some(listed) = self.segment.listed_contract(&wanted.symbol) else {
            return self.list_contract(row, &wanted);
        };
        let known = fields_of(&listed.into());
        let mut changes = differing(&known, &row.fields);
        changes.retain(|name, value| match name.as_str() {
            "reference_price" | "note" => false,
            "term" => known.get(name).is_none_or(|term| !term.replace('/', "").eq_ignore_ascii_case(value)),
            _ => true,
        });
        self.take_listed(row, wanted.symbol, wanted.limits, &known, changes)
    }

    fn list_contract(&mut self, row: &Row, contract: &ListContract) -> Verdict {
        let Some(reason) = self.attempt(row.line, contract.to_bytes())? else {
            self.listed.insert(contract.symbol);
            return Ok(added(Kind::Contracts, row));
        };
        let from_spot = contract.start.is_none();
        let why = match reason {
            Reason::UnknownInstrument => "its bond is not listed, or has matured",
            Reason::OutlivesBond if from_spot && contract.end.is_none() => {
                "its bond matures too soon for its term"
            }
            Reason::StartsBeforeIssue if from_spot => "its bond is not yet issued",
            Reason::StartPassed => "its start has passed",
            Reason::TermTooShort if from_spot => "its end is no longer after spot",
            _ => return Err(explain(reason)),
        };
        Ok((Effect::LeftOut, why.into()))
    }
}
