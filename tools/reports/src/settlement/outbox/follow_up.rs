//! What follows the sending: taking in replies, and the daily review.

use std::collections::BTreeSet;

use jiff::Span;
use jiff::civil::Date;

use super::{Running, Setup};
use crate::Error;
use crate::settlement::inbox::{MAX_REPLIES, unknown};
use crate::settlement::ledger::{Account, Place, origin};
use crate::settlement::progress::State;
use crate::settlement::reply::{Fault, Reply};
use crate::settlement::staging::list;
use crate::settlement::store::Entry;

/// A trade that is done with is remembered for so long, in case a dispute changes it or a reply is repeated.
const DAYS_REMEMBERED: i64 = 7;

impl Running {
    pub(super) fn receive(&mut self, setup: &Setup, warnings: &mut Vec<String>) -> Result<(), Error> {
        let (mut places, mut read, mut refused, mut heard) =
            (BTreeSet::new(), Vec::new(), Vec::new(), Vec::new());
        let claimed = setup.folders.claimed(&setup.tag);
        for path in list(&claimed)?.into_iter().take(MAX_REPLIES) {
            let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            let reply = Reply::read(&path).map_err(|(Fault::Broken(cause) | Fault::Refused(cause))| cause);
            let taken = reply.and_then(|reply| {
                let file = (name, reply.digest);
                if !self.read.contains(&file) {
                    places.insert(self.hear(&reply, &mut heard)?);
                }
                Ok(file)
            });
            match taken {
                Ok(file) => read.push(file),
                Err(cause) => refused.push((path, cause)),
            }
        }
        self.read.clear();
        if !places.is_empty() {
            let instructions = places.iter().map(|&place| Entry::instruction(&self.ledger.accounts, place));
            let files = read.iter().map(|(name, digest)| Entry::Read(name.clone(), *digest));
            self.store.commit(instructions.chain(files), self.walk.seq(), self.time)?;
        }
        warnings.append(&mut heard);
        read.iter().try_for_each(|(name, _)| setup.folders.file_away(&claimed.join(name), self.time.1))?;
        refused
            .iter()
            .try_for_each(|(path, cause)| setup.folders.set_aside(path, cause).map(|it| warnings.push(it)))
    }

    fn hear(&mut self, reply: &Reply, warnings: &mut Vec<String>) -> Result<Place, String> {
        let trade = origin(&reply.reference).ok_or_else(|| unknown(reply))?.1;
        let instructions =
            &mut self.ledger.accounts.get_mut(&trade).ok_or_else(|| unknown(reply))?.instructions;
        let at = instructions
            .iter()
            .position(|it| it.reference == reply.reference)
            .ok_or_else(|| unknown(reply))?;
        warnings.extend(instructions[at].hear(reply, self.time.1)?);
        Ok((trade, at))
    }

    /// Once a day: forgets what is done with, and counts the fails.
    pub(super) fn review(&mut self, setup: &Setup, warnings: &mut Vec<String>) -> Result<(), Error> {
        let (today, accounts) = (self.time.1, &mut self.ledger.accounts);
        let is_done = |it: &Account| {
            it.instructions.iter().all(|it| matches!(it.state(today), State::Settled | State::Withdrawn))
        };
        let is_old = |it: &Account| {
            let (deal, all) = (&it.deal, it.instructions.iter());
            let (last_day, days) = if is_done(it) {
                (all.filter_map(|it| it.progress.ended_on).max(), DAYS_REMEMBERED)
            } else {
                let last_days = all.map(|it| it.grace_until.unwrap_or(Date::MIN).max(it.recycled_until));
                (last_days.max(), setup.settings.settlement.keep_days.into())
            };
            let last_day = last_day.unwrap_or(Date::MIN).max(deal.end.unwrap_or(deal.start));
            today > last_day.saturating_add(Span::new().days(days))
        };
        let old = Vec::from_iter(accounts.values().filter(|it| is_old(it)).map(|it| it.deal.trade));
        if !old.is_empty() {
            self.store.commit(old.iter().copied().map(Entry::Forget), self.walk.seq(), self.time)?;
        }
        let given_up =
            old.iter().filter_map(|trade| accounts.remove(trade)).filter(|it| !is_done(it)).count();
        let all = accounts.values().flat_map(|it| &it.instructions);
        let counts = [
            (
                all.clone().filter(|it| it.state(today) == State::Failed).count(),
                "instructions that have failed and are being recycled",
            ),
            (
                all.filter(|it| it.procedure(today).is_some()).count(),
                "instructions due for buy-in or sell-out",
            ),
            (given_up, "unsettled trades that are no longer followed"),
        ];
        warnings.extend(counts.iter().filter(|it| it.0 > 0).map(|(count, what)| format!("{what}: {count}")));
        if self.reviewed_on != Date::MIN {
            self.told.clear();
        }
        self.reviewed_on = today;
        Ok(())
    }
}
