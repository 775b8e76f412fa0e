//! Carries measures out in the engine, each once.
//!
//! An order is written down before it is given. If its outcome is missing later, the segment's journal tells it.

use std::collections::{BTreeMap, btree_map};
use std::path::{Path, PathBuf};

use cedola_journal::Reader;
use cedola_protocol::commands::Command;
use cedola_protocol::record::Frames;
use cedola_protocol::{Date, Reason, Timestamp};

use super::following::{self, Follower};
use super::orders::{Change, Given, Order};
use super::rules::day_of;
use super::{Cases, Entry, JOURNAL, Pen, What, segment_journal};
use crate::{Error, control};

/// Gives a running venue's segments what the register of cases makes due. A venue has one.
#[derive(Debug)]
pub struct Enforcer {
    venue: PathBuf,
    /// It only tells when the register has changed.
    reader: Option<Reader>,
    cases: Cases,
    /// The day on which nothing more is due, unless something changes.
    settled: Option<Date>,
    followers: BTreeMap<u64, Follower>,
}

impl Enforcer {
    /// For the venue in this folder.
    pub fn new(venue: &Path) -> Self {
        Self {
            venue: venue.into(),
            reader: None,
            cases: Cases::default(),
            settled: None,
            followers: BTreeMap::new(),
        }
    }

    /// Gives each due `suspend`, `resume`, `exclude` and `notice`, and returns them. Call it about once a second.
    ///
    /// `give` takes a segment's name and a command, and returns the record's number and its events, as
    /// [`cedola_venue::Operator::command`] does. A case whose command fails holds up no other, and the next call
    /// tries it again.
    pub fn poll<E: Into<Error>>(
        &mut self,
        now: Timestamp,
        mut give: impl FnMut(&str, &Command<'_>) -> Result<(u64, Frames), E>,
    ) -> Result<Vec<Given>, Error> {
        let today = day_of(now);
        if self.has_changed()? {
            self.settled = None;
        }
        if self.settled.is_none() {
            self.cases = Cases::read(&self.venue, None)?;
        }
        let is_new_day = self.settled.take() != Some(today);
        let followed = self.follow();
        let is_due = self.followers.values().any(|it| it.resumed || it.suspended || is_new_day)
            || (is_new_day
                && self
                    .cases
                    .0
                    .values()
                    .any(|case| case.next_order(today).is_some() || case.has_served(today)));
        let mut given = Vec::new();
        if is_due {
            let venue = self.venue.clone();
            Pen::with(&venue, |pen| {
                let result = self.act(
                    pen,
                    now,
                    &mut |segment, command| give(segment, command).map_err(Into::into),
                    &mut given,
                );
                self.cases = std::mem::take(&mut pen.cases);
                result
            })?;
        }
        self.settled = Some(today);
        followed.map(|()| given)
    }

    fn has_changed(&mut self) -> Result<bool, Error> {
        let reader = match self.reader.take() {
            None => following::open_reader(&control::folder(&self.venue, JOURNAL))?,
            reader => reader,
        };
        let (Some(mut reader), mut has_changed) = (reader, false) else { return Ok(false) };
        while reader.next()?.is_some() {
            has_changed = true;
        }
        self.reader = Some(reader);
        Ok(has_changed)
    }

    fn follow(&mut self) -> Result<(), Error> {
        let cases = &self.cases.0;
        self.followers
            .retain(|number, _| cases.get(number).is_some_and(|case| case.enforcement.hold.is_some()));
        for case in cases.values() {
            let Some(hold) = case.enforcement.hold else { continue };
            let follower = match self.followers.entry(case.number) {
                btree_map::Entry::Occupied(place) => place.into_mut(),
                btree_map::Entry::Vacant(place) => {
                    place.insert(Follower::after(&segment_journal(&self.venue, &case.segment), hold.seen)?)
                }
            };
            follower.catch_up(case.participant)?;
        }
        Ok(())
    }

    fn act(
        &mut self,
        pen: &mut Pen,
        now: Timestamp,
        give: Give<'_>,
        given: &mut Vec<Given>,
    ) -> Result<(), Error> {
        let today = day_of(now);
        let entry = |case, change| Entry { case, at: now, what: What::Enforcement(change) };
        for (&number, follower) in &mut self.followers {
            let Some(hold) = pen.cases.0.get(&number).and_then(|case| case.enforcement.hold) else {
                continue;
            };
            let Follower { seq, resumed, suspended, .. } = *follower;
            // One a day saves a restart from reading the whole suspension again.
            if resumed || suspended || (seq > hold.seen && today > hold.seen_on) {
                pen.write(vec![entry(number, Change::Seen { seq, resumed, suspended })])?;
            }
            (follower.resumed, follower.suspended) = (false, false);
        }
        let (mut numbers, mut failure) = (Vec::from_iter(pen.cases.0.keys().copied()), None);
        // An unfinished `resume` must not undo a later `suspend`.
        numbers.sort_by_key(|number| pen.cases.0[number].enforcement.pending.is_none());
        // Suspensions begin before any ends, so that no gap opens between two.
        for &number in &numbers {
            while let Some(order) = pen.cases.0[&number].next_order(today) {
                match self.carry_out(pen, number, order, now, give) {
                    Ok(done) => given.extend(done),
                    Err(error) => {
                        failure.get_or_insert(error);
                        break;
                    }
                }
            }
        }
        for &number in &numbers {
            let case = &pen.cases.0[&number];
            if !case.has_served(today) || case.enforcement.pending.is_some() {
                continue;
            }
            let mut others = pen.cases.0.values().filter(|other| {
                other.number != number
                    && (&other.segment, other.participant) == (&case.segment, case.participant)
            });
            let is_ours = case.enforcement.hold.is_some_and(|hold| hold.is_ours);
            let heir =
                others.clone().find(|other| other.enforcement.hold.is_some()).map(|other| other.number);
            if others.any(|other| other.enforcement.pending.is_some()) {
                continue;
            } else if is_ours && heir.is_none() {
                match self.carry_out(pen, number, Order::Resume, now, give) {
                    Ok(done) => given.extend(done),
                    Err(error) => drop(failure.get_or_insert(error)),
                }
            } else {
                let inherits = heir.filter(|_| is_ours).map(|heir| entry(heir, Change::Inherited));
                pen.write(inherits.into_iter().chain([entry(number, Change::Released)]).collect())?;
            }
        }
        failure.map_or(Ok(()), Err)
    }

    fn carry_out(
        &mut self,
        pen: &mut Pen,
        number: u64,
        order: Order,
        now: Timestamp,
        give: Give<'_>,
    ) -> Result<Option<Given>, Error> {
        let entry = |change| vec![Entry { case: number, at: now, what: What::Enforcement(change) }];
        let case = &pen.cases.0[&number];
        let (segment, bytes) = (case.segment.clone(), case.command(&order));
        let mut outcome: Option<(u64, Option<Reason>)> = None;
        if let Some((since, _)) = case.enforcement.pending {
            outcome = following::find(&segment_journal(&self.venue, &segment), since, &bytes)?;
            if outcome.is_none() && !case.wants(&order, day_of(now)) {
                return pen.write(entry(Change::Abandoned)).map(|()| None);
            }
        } else {
            pen.write(entry(Change::Intended(order.clone())))?;
        }
        let (record, rejected) = match outcome {
            Some(outcome) => outcome,
            None => {
                let (record, events) =
                    give(&segment, &Command::decode(&bytes).map_err(Error::unreadable(0))?)?;
                (record, following::rejection(record, events.iter())?)
            }
        };
        if order == Order::Suspend {
            self.followers.remove(&number);
        }
        pen.write(entry(Change::Gave { order, record, rejected }))?;
        Ok(pen.cases.0[&number].given.last().cloned())
    }
}

type Give<'a> = &'a mut dyn FnMut(&str, &Command<'_>) -> Result<(u64, Frames), Error>;
