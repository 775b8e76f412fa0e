//! Trying rows on a copy of the engine, which gives the commands that the journal needs.

use std::collections::HashSet;

use cedola_engine::Segment;
use cedola_protocol::commands::{
    AdmitParticipant, Arrange, Clock as Tick, Command, ListInstrument, SetLimits, SetRole,
};
use cedola_protocol::record::{Frames, Stamp};
use cedola_protocol::{
    Date, InstrumentState, Limits, Message, Note, Price, Quoting, Reason, Symbol, Timestamp,
};
use cedola_reference::{Fields, Kind, Row, fields_of, matured};

use super::finding::{UNCHANGED, Verdict, describe, differing};
use super::{Effect, Finding, Memo};
use crate::opening::{explain, rejection};

/// A yield from here up is taken for a price in the wrong column.
const IMPLAUSIBLE_YIELD: Price = Price::from_billionths(50 * Price::SCALE);

/// Why rows are tried.
#[derive(Debug)]
pub(crate) enum Occasion<'a> {
    /// The venue starts, and the journal prevails over its files.
    Start(&'a mut Memo),
    /// The operator loads a file for this reason, and the file prevails.
    Load(&'a Note),
}

#[derive(Debug)]
pub(crate) struct Trial<'a> {
    pub(crate) segment: Segment,
    pub(super) occasion: Occasion<'a>,
    /// The time of the commands, which at a restart begins as the last journaled one.
    stamp: Stamp,
    now: Timestamp,
    /// The commands that the copy has accepted, each with its line.
    pub(crate) commands: Vec<(usize, Vec<u8>)>,
    /// The instruments that this trial has listed.
    pub(super) listed: HashSet<Symbol>,
}

impl<'a> Trial<'a> {
    pub(crate) fn new(segment: Segment, occasion: Occasion<'a>, at: Timestamp, now: Timestamp) -> Self {
        let stamp = Stamp { at, ..Default::default() };
        Self { segment, occasion, stamp, now, commands: Vec::new(), listed: HashSet::new() }
    }

    /// Brings the copy to the present, and gives the commands so far.
    pub(crate) fn pass_time(&mut self) -> Vec<Vec<u8>> {
        self.stamp.at = self.now;
        self.segment.apply(&self.stamp, &Tick::default().into(), &mut Frames::default());
        self.commands.drain(..).map(|(_, command)| command).collect()
    }

    /// Keeps a command if the copy accepts it.
    pub(crate) fn apply(&mut self, line: usize, command: Vec<u8>) -> Result<(), String> {
        self.attempt(line, command)?.map_or(Ok(()), |reason| Err(explain(reason)))
    }

    /// The same, but gives the reason if the copy rejects it.
    pub(super) fn attempt(&mut self, line: usize, command: Vec<u8>) -> Result<Option<Reason>, String> {
        let mut events = Frames::default();
        self.segment.apply(
            &self.stamp,
            &Command::decode(&command).map_err(|it| it.to_string())?,
            &mut events,
        );
        let reason = rejection(&events);
        self.commands.extend(reason.is_none().then_some((line, command)));
        Ok(reason)
    }

    pub(crate) fn take(&mut self, kind: Kind, rows: &[Row]) -> Vec<Finding> {
        let finding = |row: &Row| match kind {
            Kind::Contracts => self.take_contract(row),
            _ => Finding::new(row.line, kind.subject(&row.fields), self.take_row(kind, row)),
        };
        if kind == Kind::Thresholds { self.take_thresholds(rows) } else { rows.iter().map(finding).collect() }
    }

    pub(super) fn today(&self) -> Date {
        self.segment.date_at(self.now).unwrap_or_default()
    }

    /// The command for these fields, with the operator's reason if they have none.
    pub(super) fn encode(&self, kind: Kind, mut fields: Fields) -> Result<Vec<u8>, String> {
        if let Occasion::Load(why) = self.occasion {
            fields.entry("note".into()).or_insert_with(|| why.to_string());
        }
        kind.encode(&fields)
    }

    /// Whether a fact is to be applied, if the segment lacks it.
    pub(super) fn is_news(&mut self, fact: impl FnOnce() -> String) -> bool {
        match &mut self.occasion {
            Occasion::Start(memo) => memo.is_news(fact()),
            Occasion::Load(_) => true,
        }
    }

    fn take_row(&mut self, kind: Kind, row: &Row) -> Verdict {
        let bytes = self.encode(kind, row.fields.clone())?;
        let (name, old) = match Command::decode(&bytes).map_err(|cause| cause.to_string())? {
            Command::ListInstrument(terms) => return self.take_bond(row, &terms),
            Command::AdmitParticipant(admission) => return self.take_participant(row, &admission),
            Command::SetHoliday(set) => {
                let is_news = self.is_news(|| format!("{} closed {}", set.date, set.closed));
                let is_closed = self.segment.is_added_holiday(set.date);
                if !is_news || is_closed == set.closed {
                    return UNCHANGED;
                }
                self.apply(row.line, bytes)?;
                return Ok(if set.closed {
                    added(kind, row)
                } else {
                    (Effect::Changed, "it is taken back".into())
                });
            }
            Command::SetFixing(set) if self.segment.terms(&set.instrument).is_none() => {
                return Ok(not_listed());
            }
            Command::SetFixing(set) => {
                ("rate", self.segment.fixing(set.instrument, set.date).map(|it| it.to_string()))
            }
            Command::SetIndex(set) => {
                ("value", self.segment.index_value(set.index, set.month).map(|it| it.to_string()))
            }
            _ => return Err(format!("this venue cannot load {kind}")),
        };
        let Some(old) = old else { return self.apply(row.line, bytes).map(|()| added(kind, row)) };
        let change = format!("{name} {old} → {}", row.fields[name]);
        match self.occasion {
            _ if old == row.fields[name] => UNCHANGED,
            Occasion::Start(_) => Ok(stays(&change)),
            Occasion::Load(_) => self.apply(row.line, bytes).map(|()| (Effect::Changed, change)),
        }
    }

    fn take_bond(&mut self, row: &Row, terms: &ListInstrument) -> Verdict {
        let Some(&listed) = self.segment.terms(&terms.isin) else { return self.list(row, terms) };
        let known = fields_of(&listed.into());
        let mut changes = differing(&known, &row.fields);
        changes.retain(|name, value| match name.as_str() {
            // The market moves the one, and the day of issue the other.
            "reference_price" | "grey" => false,
            "note" => false,
            "issue_date" => listed.grey,
            "class" => !value.eq_ignore_ascii_case(&known[name]),
            "coupon" => listed.coupon.is_some() || listed.frequency != 0,
            _ => true,
        });
        self.take_listed(row, terms.isin, terms.limits, &known, changes)
    }

    /// A row about an instrument that the segment has, whose limits may change but whose terms may not.
    pub(super) fn take_listed(
        &mut self,
        row: &Row,
        symbol: Symbol,
        limits: Limits,
        known: &Fields,
        mut changes: Fields,
    ) -> Verdict {
        let limits = fields_of(&SetLimits { limits, ..Default::default() }.into());
        let is_limit = |name: &str| name == "liquid" || limits.contains_key(name);
        changes.retain(|name, _| !is_limit(name));
        let (mut wanted, change) = (row.fields.clone(), describe(known, &changes));
        wanted.retain(|name, _| is_limit(name));
        let is_removed = self.segment.listing(&symbol).is_some_and(|it| it.state == InstrumentState::Removed);
        match (&self.occasion, changes.is_empty()) {
            (Occasion::Start(_), true) => UNCHANGED,
            (Occasion::Start(_), false) => Ok(stays(&change)),
            (Occasion::Load(_), true) if is_removed => Ok((Effect::Unchanged, "it stays removed".into())),
            (Occasion::Load(_), true) => self.change_limits(row.line, symbol, None, wanted),
            (Occasion::Load(_), false) => {
                Err(format!("the terms of a listed instrument cannot change: {change}"))
            }
        }
    }

    fn list(&mut self, row: &Row, terms: &ListInstrument) -> Verdict {
        if let Some(why) = matured(&row.fields, self.today()) {
            return Ok((Effect::LeftOut, why));
        }
        if !row.fields.contains_key("reference_price") {
            return Err(
                "it has no reference price; give a column `reference_price`, a file of prices or a default"
                    .into(),
            );
        }
        self.apply(row.line, terms.to_bytes())?;
        self.listed.insert(terms.isin);
        self.check_yield(terms.isin).map(|()| added(Kind::Instruments, row))
    }

    pub(super) fn check_yield(&self, instrument: Symbol) -> Result<(), String> {
        match self.segment.listing(&instrument) {
            Some(it) if it.quoting == Quoting::Yield && it.reference_price >= IMPLAUSIBLE_YIELD => Err(
                format!("a {} is quoted in yield, and {} looks like a price", it.class, it.reference_price),
            ),
            _ => Ok(()),
        }
    }

    fn take_participant(&mut self, row: &Row, wanted: &AdmitParticipant) -> Verdict {
        let participant = wanted.code;
        let Some(&admitted) = self.segment.admission(&participant) else {
            return self.apply(row.line, wanted.to_bytes()).map(|()| added(Kind::Participants, row));
        };
        let known = fields_of(&admitted.into());
        let mut changes = differing(&known, &row.fields);
        changes.remove("note");
        let change = describe(&known, &changes);
        let note = match self.occasion {
            _ if changes.is_empty() => return UNCHANGED,
            Occasion::Start(_) => return Ok(stays(&change)),
            Occasion::Load(why) => Some(*why),
        };
        for name in changes.keys() {
            let command = match name.as_str() {
                "role" => SetRole { participant, role: wanted.role, note, ..Default::default() }.to_bytes(),
                "ccp" => {
                    Arrange { participant, ccp: Some(wanted.ccp), note, ..Default::default() }.to_bytes()
                }
                _ => return Err(format!("a participant's `{name}` cannot change: {change}")),
            };
            self.apply(row.line, command)?;
        }
        Ok((Effect::Changed, change))
    }
}

/// A new row is shown with its values, so that a dry run says how they were read.
pub(super) fn added(kind: Kind, row: &Row) -> (Effect, String) {
    let values = row.fields.iter().filter(|(name, _)| !kind.key().contains(&name.as_str()));
    (Effect::Added, values.map(|(name, value)| format!("{name} {value}")).collect::<Vec<_>>().join(", "))
}

fn stays(change: &str) -> (Effect, String) {
    (Effect::LeftOut, format!("the journal has other terms, and they stay ({change})"))
}

pub(super) fn not_listed() -> (Effect, String) {
    (Effect::LeftOut, "the segment lists no such instrument".into())
}
