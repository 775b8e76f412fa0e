//! The same commands under other conditions, and the trades that come out differently.

use std::collections::{BTreeSet, HashMap};
use std::io;

use cedola_engine::Segment;
use cedola_protocol::commands::{Clock, Command, Kill, SetLimits};
use cedola_protocol::events::{Event, Rejected, Trade};
use cedola_protocol::record::{Frames, Stamp};
use cedola_protocol::schema::Route;
use cedola_protocol::{Class, Code, Date, JsonObject, Limits, Message, Reason, Symbol};
use serde::Serialize;
use serde_json::{Map, Value};

use crate::records::{Records, Stored};
use crate::{Error, History, Point, Window};

/// What to suppose, from the start of the window.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Change {
    /// Limits that hold throughout, whatever the operator set.
    pub limits: Limits,
    /// The one instrument that `limits` are for.
    pub instrument: Option<Symbol>,
    /// The one class that `limits` are for.
    pub class: Option<Class>,
    /// Participants whose quotes are pulled and whose requests never come.
    pub without_participants: Vec<Code>,
    /// Records whose commands never come. Their time still passes.
    pub without_commands: BTreeSet<u64>,
}

impl Change {
    /// Sets one of `limits`, by its name in a scenario.
    pub fn set_limit(&mut self, name: &str, value: &str) -> Result<(), Error> {
        let json = Value::Object(Map::from_iter([(name.to_owned(), value.into())])).to_string();
        let limit = JsonObject::parse(&json).and_then(|mut object| {
            let limit: Limits = object.required("")?;
            object.finish().map(|()| limit)
        });
        self.limits =
            limit.map_err(|cause| Error::Question(format!("not a limit: {cause}")))?.or(self.limits);
        Ok(())
    }
}

/// A trade that only one of the two histories has.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Difference {
    /// The record whose command made it.
    pub seq: u64,
    /// True if it would have happened and did not; false if it did and would not have.
    pub is_added: bool,
    /// The trade, with the number that it has in its own history.
    pub trade: Trade,
}

/// How many trades differ.
#[derive(Clone, Copy, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// Those that both histories have.
    pub same: u64,
    /// Those that would not have happened.
    pub removed: u64,
    /// Those that would have happened instead.
    pub added: u64,
}

/// The segment as it would have been.
struct Supposed<'a> {
    change: &'a Change,
    segment: Segment,
    events: Frames,
    /// Whether a listing, the operator or a new day may have undone the changed limits.
    limits_are_stale: bool,
    /// Whether the state before the window, or a restored one, may hold quotes of those left out.
    quotes_are_stale: bool,
    /// Why the changed limits have not applied yet.
    refusal: Option<Reason>,
}

impl<'a> Supposed<'a> {
    fn new(change: &'a Change, segment: Segment) -> Self {
        let events = Frames::default();
        Self { change, segment, events, limits_are_stale: true, quotes_are_stale: true, refusal: None }
    }

    fn pull_quotes(&mut self) {
        for &participant in &self.change.without_participants {
            if self.segment.admission(&participant).is_some() {
                self.apply(&Stamp::default(), &Kill { participant, ..Default::default() }.into());
            }
        }
    }

    fn apply(&mut self, stamp: &Stamp, command: &Command<'_>) {
        self.events.clear();
        self.segment.apply(stamp, command, &mut self.events);
    }

    fn hold_limits(&mut self) -> Result<(), Error> {
        let Change { limits, instrument, class, .. } = *self.change;
        if !std::mem::take(&mut self.limits_are_stale) || limits == Limits::default() {
            return Ok(());
        }
        let (effective, waive_notice) = (Some(Date::default()), true);
        let at_once = SetLimits { limits, instrument, class, effective, waive_notice, ..Default::default() };
        self.apply(&Stamp::default(), &at_once.into());
        self.refusal = self.events.iter().find_map(|bytes| Rejected::decode(bytes).ok()).map(|it| it.reason);
        match self.refusal {
            // A later command may bring what is missing.
            Some(Reason::NoProfile | Reason::UnknownInstrument | Reason::UnknownClass) => Ok(()),
            _ => self.check_limits(),
        }
    }

    fn check_limits(&self) -> Result<(), Error> {
        let refused = |reason: Reason| {
            Error::Question(format!("the changed limits are refused as `{reason}`: {}", reason.meaning()))
        };
        self.refusal.map(refused).map_or(Ok(()), Err)
    }

    /// Plays a record's command, and gives its trades.
    fn play(&mut self, stored: &Stored<'_>) -> Result<Vec<Trade>, Error> {
        let command = stored.command()?;
        let (route, is_restore) = (command.info().route, matches!(command, Command::Restore(_)));
        let is_set_up = is_restore || route == Route::FromOperator;
        // Not among `restore` lines: it would end them, and a pending match needs its quote restored.
        if std::mem::replace(&mut self.quotes_are_stale, is_restore) && !is_restore {
            self.pull_quotes();
        }
        // Once after a run of listings, rather than after each, unless the market opens among them.
        let opens = self.segment.next_due().is_some_and(|due| due <= stored.stamp.at);
        if !is_set_up || (opens && !is_restore) {
            self.hold_limits()?;
        }
        self.limits_are_stale |= is_set_up || (opens && !is_restore);
        if self.is_left_out(stored, &command) {
            // Any other command would end the restoring.
            if is_restore {
                return Ok(Vec::new());
            }
            self.apply(&stored.stamp, &Clock::default().into());
        } else {
            self.apply(&stored.stamp, &command);
        }
        Ok(self.events.iter().filter_map(|bytes| Trade::decode(bytes).ok()).collect())
    }

    fn is_left_out(&self, stored: &Stored<'_>, command: &Command<'_>) -> bool {
        let owner = stored.sender.filter(|_| command.info().route == Route::FromMember);
        self.change.without_commands.contains(&stored.seq())
            || owner.is_some_and(|owner| self.change.without_participants.contains(&owner))
    }
}

/// The trades of `these` that `those` lack. Numbers do not count: one trade fewer shifts all later ones.
fn unmatched(these: &[Trade], those: &[Trade]) -> Vec<Trade> {
    let terms = |trade: &Trade| Trade { trade: 0, ..*trade }.to_bytes();
    let mut counts = HashMap::<_, usize>::new();
    those.iter().for_each(|trade| *counts.entry(terms(trade)).or_default() += 1);
    let is_unmatched = |trade: &Trade| {
        counts.get_mut(&terms(trade)).filter(|count| **count > 0).map(|count| *count -= 1).is_none()
    };
    these.iter().copied().filter(is_unmatched).collect()
}

impl History {
    /// Plays the window again under `change`, and gives `each` the trades that differ, in order. Members
    /// send what they really sent: nobody reacts to the change.
    pub fn what_if(
        &self,
        change: &Change,
        mut window: Window,
        mut each: impl FnMut(&Difference) -> io::Result<()>,
    ) -> Result<Comparison, Error> {
        if change.limits == Limits::default() && change.without_participants.is_empty() {
            let first =
                change.without_commands.first().ok_or(Error::Question("nothing is changed".into()))?;
            window.from = window.from.or(Some(Point::Seq(*first)));
        }
        let first = self.first_seq(window.from)?;
        let first = first.ok_or_else(|| {
            Error::Question(format!("the journal ends before {}", window.from.unwrap_or(Point::Seq(1))))
        })?;
        // The real history is played too, so that a changed rule cannot pass for an effect of `change`.
        let mut real = self.replay_to(first - 1)?;
        let (mut supposed, mut comparison) =
            (Supposed::new(change, real.segment().clone()), Comparison::default());
        let mut records = Records::new(self, window)?;
        while let Some(stored) = records.next()? {
            real.apply(&stored.record)?;
            let trade = |event| if let Ok(Event::Trade(trade)) = event { Some(trade) } else { None };
            let (was, would_be) =
                (stored.events().filter_map(trade).collect::<Vec<_>>(), supposed.play(&stored)?);
            let (removed, added) = (unmatched(&was, &would_be), unmatched(&would_be, &was));
            comparison.same += (was.len() - removed.len()) as u64;
            comparison.removed += removed.len() as u64;
            comparison.added += added.len() as u64;
            for (is_added, trades) in [(false, removed), (true, added)] {
                trades
                    .into_iter()
                    .try_for_each(|trade| each(&Difference { seq: stored.seq(), is_added, trade }))?;
            }
        }
        supposed.hold_limits().and_then(|()| supposed.check_limits())?;
        if let Some(seq) = change.without_commands.iter().find(|seq| !(first..=real.seq()).contains(seq)) {
            return Err(Error::Question(format!(
                "record {seq} is not among those played, {first} to {}",
                real.seq()
            )));
        }
        match change.without_participants.iter().find(|code| real.segment().admission(code).is_none()) {
            Some(code) => {
                Err(Error::Question(format!("there is no participant {code} as of record {}", real.seq())))
            }
            None => Ok(comparison),
        }
    }
}
