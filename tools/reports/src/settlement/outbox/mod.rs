//! A running segment's settlement: instructions out, exactly once, and replies in.
//!
//! Files are staged and flushed, then named in the control journal, then renamed into the outbox. After a
//! crash, a staged file that the journal names is still owed, and any other was never promised. One that is no
//! longer staged has been delivered, whether or not it is still in the outbox.

mod follow_up;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use cedola_protocol::Timestamp;
use jiff::civil::Date;

use super::deal::Unsent;
use super::inbox::{Folders, Inbox};
use super::ledger::{Account, Changes, Ledger, Letter};
use super::staging::{Staging, make};
use super::store::{self, Entry, Store};
use super::{document, tag_of};
use crate::{Error, Settings, Walk};

/// One poll reads no more records than these, and stops once it has so many files to write.
const MAX_RECORDS: u64 = 1_000_000;
const MAX_LETTERS: usize = 2_000;

/// Sends one segment's instructions to `DIR/settlement/outbox`, and reads replies from `DIR/settlement/inbox`.
#[derive(Debug)]
pub struct Outbox {
    setup: Setup,
    inbox: Inbox,
    /// None after an error, so that the next poll starts from what is on the disk, as a restart would.
    running: Option<Running>,
    warnings: Vec<String>,
}

#[derive(Debug)]
struct Setup {
    journal: PathBuf,
    control: PathBuf,
    tag: String,
    folders: Folders,
    staging: Staging,
    settings: Settings,
}

#[derive(Debug)]
struct Running {
    walk: Walk,
    ledger: Ledger,
    store: Store,
    /// Replies that were taken in before a crash, and not yet filed away.
    read: Vec<(String, u64)>,
    /// The time of the last poll, and its day on the segment's clock.
    time: (Timestamp, Date),
    day_ends: Timestamp,
    reviewed_on: Date,
    /// The gaps that the operator has heard of today.
    told: BTreeSet<String>,
}

impl Outbox {
    /// Carries on where the segment's last outbox stopped, and delivers what that still owed.
    pub fn open(venue: &Path, segment: &str, journal: &Path, settings: &Settings) -> Result<Self, Error> {
        let (tag, folders) = (tag_of(segment), Folders(venue.join("settlement")));
        let (control, staging) = (store::folder(venue, segment), Staging(folders.staged(&tag)));
        let setup =
            Setup { journal: journal.into(), control, tag, folders, staging, settings: settings.clone() };
        make(&setup.folders.inbox())?;
        let running = Some(Running::resume(&setup)?);
        Ok(Self { setup, inbox: Inbox::default(), running, warnings: Vec::new() })
    }

    /// Instructs the trades up to the last released record, and takes in replies. `now` is the market's clock.
    ///
    /// It gives what the operator should hear of. Nothing is lost by an error, and it may be polled again.
    pub fn poll(&mut self, last_released_record: u64, now: Timestamp) -> Result<Vec<String>, Error> {
        let Self { setup, inbox, warnings, .. } = self;
        let mut running = self.running.take().map_or_else(|| Running::resume(setup), Ok)?;
        let is_level = running.send(setup, last_released_record, now, warnings)?;
        inbox.sort(&setup.folders, now, setup.settings.settlement.patience_seconds, warnings)?;
        if running.store.exists() {
            running.receive(setup, warnings)?;
            if is_level && running.reviewed_on < running.time.1 {
                running.review(setup, warnings)?;
            }
            running.store.shorten(&running.ledger.accounts, running.time)?;
        }
        self.running = Some(running);
        Ok(std::mem::take(warnings))
    }

    /// The last record that has been dealt with. While it is behind, another poll has work to do at once.
    pub fn position(&self) -> u64 {
        self.running.as_ref().map_or(0, |running| running.walk.seq())
    }

    /// Notes how far it has read. Dropping it instead loses nothing but that.
    pub fn close(self) -> Result<(), Error> {
        let Some(Running { mut store, walk, time, .. }) = self.running else { return Ok(()) };
        if store.exists() && store.record < walk.seq() {
            store.commit(std::iter::empty(), walk.seq(), time)?;
        }
        store.close()
    }
}

impl Running {
    fn resume(setup: &Setup) -> Result<Self, Error> {
        let (store, mut stored) = Store::open(setup.control.clone())?;
        make(&setup.folders.outbox())?;
        setup.staging.deliver(&stored.sent, &setup.folders.outbox())?;
        setup.staging.clear()?;
        let walk = Walk::after(&setup.journal, stored.record)?;
        if walk.seq() < stored.record {
            let (journal, end, record) = (setup.journal.display(), walk.seq(), stored.record);
            return Err(Error::Refused(format!(
                "{journal} ends at record {end}, but is instructed up to {record}"
            )));
        }
        let claimed = setup.folders.claimed(&setup.tag);
        stored.read.retain(|(name, _)| claimed.join(name).exists());
        if store.exists() {
            make(&claimed)?;
        }
        Ok(Self {
            walk,
            ledger: Ledger::new(setup.tag.clone(), &setup.settings.settlement, stored.accounts),
            store,
            read: stored.read,
            time: (Timestamp::UNSET, Date::MIN),
            day_ends: Timestamp::UNSET,
            reviewed_on: Date::MIN,
            told: BTreeSet::new(),
        })
    }

    /// Says whether it has read all that it may.
    fn send(
        &mut self,
        setup: &Setup,
        last: u64,
        now: Timestamp,
        warnings: &mut Vec<String>,
    ) -> Result<bool, Error> {
        let (mut changes, limit) = (Changes::default(), self.walk.seq() + MAX_RECORDS);
        self.walk.stop_at(last.min(limit));
        let is_busy = |changes: &Changes| changes.letters.len().max(changes.deals.len()) >= MAX_LETTERS;
        while !is_busy(&changes) {
            let Some(step) = self.walk.next()? else { break };
            self.ledger.take(&step, true, &mut changes)?;
        }
        let is_level = !is_busy(&changes) && self.walk.seq() < limit;
        self.time.0 = now.max(self.walk.now());
        if let Some(days) = (self.time.0 >= self.day_ends).then(|| self.walk.market().timetable()).flatten() {
            let today = days.date_at(self.time.0);
            (self.time.1, self.day_ends) = (today.to_jiff(), days.end_of(today));
        }
        // Where members always instruct, no later event can change that.
        if self.walk.market().post_trade().instructs == cedola_engine::Instructing::Members {
            let accounts = &mut self.ledger.accounts;
            let is_theirs = |it: &Account| it.deal.unsent() == Some(Unsent::MembersInstruct);
            changes.deals.retain(|trade| !(is_theirs(&accounts[trade]) && accounts.remove(trade).is_some()));
        }
        warnings.append(&mut changes.warnings);
        if !changes.deals.is_empty() || self.walk.seq() - self.store.record >= MAX_RECORDS {
            self.post(setup, &changes, warnings)?;
        }
        Ok(is_level)
    }

    fn post(&mut self, setup: &Setup, changes: &Changes, warnings: &mut Vec<String>) -> Result<(), Error> {
        let (accounts, outbox) = (&self.ledger.accounts, setup.folders.outbox());
        [&setup.staging.0, &setup.folders.claimed(&setup.tag), &outbox]
            .into_iter()
            .try_for_each(|it| make(it))?;
        let place = |&(Letter::Instruct(place) | Letter::Withdraw(place)): &Letter| place;
        let names = setup.staging.stage(changes.letters.iter().map(|letter| {
            let (trade, at) = place(letter);
            let (deal, it) = (&accounts[&trade].deal, &accounts[&trade].instructions[at]);
            match letter {
                Letter::Instruct(_) => {
                    (format!("{}.xml", it.reference), document::instruction(deal, it, &setup.settings))
                }
                Letter::Withdraw(_) => {
                    (format!("{}.cancel.xml", it.reference), document::withdrawal(it, &setup.settings))
                }
            }
        }))?;
        let deals = changes.deals.iter().map(|trade| Entry::deal(&accounts[trade]));
        let instructions = changes.letters.iter().map(|letter| Entry::instruction(accounts, place(letter)));
        let entries = deals.chain(instructions).chain(names.iter().cloned().map(Entry::Send));
        self.store.commit(entries, self.walk.seq(), self.time)?;
        let gaps =
            changes.deals.iter().flat_map(|trade| [true, false].map(|side| accounts[trade].gaps(side)));
        warnings.extend(gaps.flatten().filter(|gap| self.told.insert(gap.clone())));
        setup.staging.deliver(&names, &outbox)
    }
}
