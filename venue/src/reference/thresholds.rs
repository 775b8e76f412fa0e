//! Thresholds: rows for all instruments, a class or one instrument, resolved into one change for each.

use std::collections::BTreeMap;

use cedola_protocol::commands::{Command, SetLimits};
use cedola_protocol::{Date, Symbol};
use cedola_reference::{Fields, Kind, Row, fields_of};

use super::finding::{UNCHANGED, Verdict, describe, differing};
use super::trial::not_listed;
use super::{Effect, Finding, Trial};

/// The most changes that one file resolves into.
const MAX_CHANGES: usize = 200_000;
/// The fields that say how a change is made, rather than what changes.
const MANNER: [&str; 2] = ["waive_notice", "note"];

/// What is wanted of each instrument from each day on, with the line that had the last word.
type Wishes = BTreeMap<(Option<Date>, Symbol), (usize, Fields)>;

impl Trial<'_> {
    pub(super) fn take_thresholds(&mut self, rows: &[Row]) -> Vec<Finding> {
        let (mut wishes, mut findings) = (Wishes::new(), Vec::new());
        // A later date overrides an earlier one; on one date, a bond overrides its class, and that all.
        let mut rows: Vec<_> = rows.iter().collect();
        rows.sort_by_key(|row| ["effective", "instrument", "class"].map(|name| row.fields.get(name)));
        for row in rows {
            if let Some(verdict) = self.resolve(row, &mut wishes).transpose() {
                findings.push(Finding::new(row.line, Kind::Thresholds.subject(&row.fields), verdict));
            }
        }
        for ((effective, instrument), (line, mut wanted)) in wishes {
            wanted.retain(|name, value| {
                MANNER.contains(&name.as_str()) || self.is_news(|| format!("{instrument} {name} {value}"))
            });
            let verdict = self.change_limits(line, instrument, effective, wanted);
            findings.push(Finding::new(line, instrument.to_string(), verdict));
        }
        findings.sort_by_key(|finding| finding.line);
        findings
    }

    /// Adds a row to the wishes for each of its instruments, or says that it has none.
    fn resolve(&self, row: &Row, wishes: &mut Wishes) -> Result<Option<(Effect, String)>, String> {
        let bytes = Kind::Thresholds.encode(&row.fields)?;
        let Ok(Command::SetLimits(change)) = Command::decode(&bytes) else {
            return Err("it is unreadable".into());
        };
        if change.reference_price.is_some() && change.instrument.is_none() {
            return Err("a reference price needs an instrument".into());
        }
        let symbols: Vec<_> = match change.instrument {
            Some(instrument) => vec![instrument],
            None => {
                let bonds = self.segment.all_terms().map(|terms| terms.isin);
                bonds.chain(self.segment.listed_contracts().map(|contract| contract.symbol)).collect()
            }
        };
        let (mut wanted, mut is_used) = (row.fields.clone(), false);
        wanted.retain(|name, _| !Kind::Thresholds.key().contains(&name.as_str()));
        let effective = change.effective.filter(|&day| day > self.today());
        for listing in symbols.iter().filter_map(|symbol| self.segment.listing(symbol)) {
            if change.class.is_none_or(|class| class.to_str().eq_ignore_ascii_case(&listing.class.to_str())) {
                let (line, fields) = wishes.entry((effective, listing.instrument)).or_default();
                (*line, is_used) = (row.line, true);
                fields.extend(wanted.clone());
            } else if change.instrument.is_some() {
                return Err(format!("the segment has it as a {}", listing.class));
            }
            if wishes.len() > MAX_CHANGES {
                return Err(format!("a file makes at most {MAX_CHANGES} changes"));
            }
        }
        Ok((!is_used).then(not_listed))
    }

    /// Sets those of the `wanted` limits that the instrument neither has nor is about to have.
    pub(super) fn change_limits(
        &mut self,
        line: usize,
        instrument: Symbol,
        effective: Option<Date>,
        mut wanted: Fields,
    ) -> Verdict {
        let mut command: Fields = MANNER.iter().filter_map(|&name| wanted.remove_entry(name)).collect();
        if self.segment.listed_contract(&instrument).is_some() {
            // Only bonds are liquid or not, and a row may be for all instruments.
            wanted.remove("liquid");
        }
        let Some(listing) = self.segment.listing(&instrument).filter(|_| !wanted.is_empty()) else {
            return UNCHANGED;
        };
        let (reference_price, liquid) = (Some(listing.reference_price), Some(listing.liquid));
        let in_force = SetLimits { reference_price, liquid, limits: listing.limits, ..Default::default() };
        let mut known = fields_of(&in_force.into());
        let is_at_once = command.get("waive_notice").is_some_and(|waived| waived == "true");
        let concerns_it = |change: &&SetLimits| {
            change.instrument.is_none_or(|only| only == instrument)
                && change
                    .class
                    .is_none_or(|class| class.to_str().eq_ignore_ascii_case(&listing.class.to_str()))
        };
        let mut announced: Vec<_> = self.segment.announced_limits().iter().filter(concerns_it).collect();
        announced.sort_by_key(|change| change.effective);
        for &change in announced {
            match effective {
                Some(_) if change.effective <= effective => known.extend(fields_of(&change.into())),
                None if !is_at_once => wanted = differing(&fields_of(&change.into()), &wanted),
                _ => {}
            }
        }
        let changes = differing(&known, &wanted);
        if changes.is_empty() {
            return UNCHANGED;
        }
        let mut detail = describe(&known, &changes);
        command.extend(changes);
        command.insert("instrument".into(), instrument.to_string());
        command.extend(effective.map(|day| ("effective".into(), day.to_string())));
        // Nobody has traded a bond under the limits that it was listed with a moment ago.
        if self.listed.contains(&instrument) {
            command.insert("waive_notice".into(), "true".into());
        }
        let (waiting, sets_price) =
            (self.segment.announced_limits().len(), command.contains_key("reference_price"));
        self.apply(line, self.encode(Kind::Thresholds, command)?)?;
        if sets_price {
            self.check_yield(instrument)?;
        }
        if let Some(day) = self.segment.announced_limits().get(waiting).and_then(|change| change.effective) {
            detail += &format!(", from {day}");
        }
        Ok((Effect::Changed, detail))
    }
}
