//! What must hold of the records themselves, whichever commands made their events.

use std::collections::{BTreeMap, BTreeSet};

use cedola_protocol::commands::Command;
use cedola_protocol::events::Event;
use cedola_protocol::record::Entry;
use cedola_protocol::schema::Route;
use cedola_protocol::{Code, MatchStage, Side, Timestamp, User};

use super::corrections::Corrections;
use super::membership::Membership;
use super::rule::{Record, Rules, common_rules};
use crate::Tally;
use crate::failure::{Checked, Invariant};

/// A request without its header and number. Its short codes make it unlike any other of its login.
pub(super) type Intent = (User, Vec<u8>);

pub(super) fn intent(user: User, request: &[u8]) -> Intent {
    const HEADER_AND_NUMBER_BYTES: usize = 16;
    (user, request[HEADER_AND_NUMBER_BYTES..].into())
}

#[derive(Debug)]
pub(super) struct Register {
    pub(super) applied: BTreeSet<Intent>,
    last_trade: u64,
    /// Whether any request has been applied since the last start.
    asked: bool,
    corrections: Corrections,
    membership: Membership,
    pub(super) make_rules: fn() -> Rules,
    rules: Rules,
    logins: BTreeMap<User, Code>,
    now: Timestamp,
}

impl Default for Register {
    fn default() -> Self {
        Self::new(common_rules)
    }
}

impl Register {
    pub(super) fn new(make_rules: fn() -> Rules) -> Self {
        let (applied, last_trade, asked, corrections, membership, logins, now) = Default::default();
        Self {
            applied,
            last_trade,
            asked,
            corrections,
            membership,
            make_rules,
            rules: make_rules(),
            logins,
            now,
        }
    }

    /// Returns the request that the record applied, if there is one.
    pub(super) fn take(&mut self, seq: u64, entry: &Entry<'_>, tally: &mut Tally) -> Checked<Option<Intent>> {
        let command = Command::decode(entry.command)?;
        let events = entry.events.clone().map(Event::decode).collect::<Result<Vec<_>, _>>()?;
        self.asked &= !matches!(command, Command::Restart(_));
        let is_request = command.info().route == Route::FromMember
            && !matches!(command, Command::Ping(_))
            && !events.iter().any(|event| matches!(event, Event::Repeated(_)));
        // The first request after a start may accept a match that was kept.
        self.asked |= is_request && matches!(command, Command::Answer(_));
        self.check_trades(seq, &events)?;
        self.corrections.take(seq, &events)?;
        events.iter().try_for_each(|event| self.membership.take(seq, &command, event))?;
        for event in &events {
            if let Event::LoginOpened(it) = event {
                self.logins.insert(it.login, it.participant);
            }
        }
        self.now = self.now.max(entry.stamp.at);
        let sender = entry.stamp.user.and_then(|user| self.logins.get(&user)).copied().unwrap_or_default();
        let record = Record { seq, now: self.now, sender, command, events: &events };
        self.rules.iter_mut().try_for_each(|rule| record.check(rule.as_mut(), tally))?;
        let applied = entry.stamp.user.filter(|_| is_request).map(|user| intent(user, entry.command));
        if let Some(intent) = &applied {
            self.asked = true;
            Invariant::AppliedOnce.require(self.applied.insert(intent.clone()), || {
                format!("record {seq} repeats {command:?}")
            })?;
        }
        Ok(applied)
    }

    fn check_trades(&mut self, seq: u64, events: &[Event<'_>]) -> Checked {
        let (mut owed, mut given) = (Vec::new(), Vec::new());
        // The rule for matches holds silence to its full time.
        let mut by_silence = false;
        for event in events {
            match *event {
                Event::MatchNews(it) => by_silence = it.stage == MatchStage::TimedOut,
                Event::Trade(it) => {
                    Invariant::QuietRestart.require(std::mem::take(&mut by_silence) || self.asked, || {
                        format!("record {seq} holds {it:?}")
                    })?;
                    self.last_trade += 1;
                    Invariant::BuysEqualSells.require(it.trade == self.last_trade, || {
                        format!("record {seq} gives trade {} the number {}", self.last_trade, it.trade)
                    })?;
                    let parties = [(true, it.buyer), (false, it.seller)];
                    owed.extend(parties.map(|party| (it.trade, party, it.instrument, it.price, it.qty)));
                }
                Event::Fill(it) => {
                    let party = (it.side == Side::Buy, it.participant);
                    given.push((it.trade, party, it.instrument, it.price, it.qty));
                }
                _ => {}
            }
        }
        owed.sort_unstable();
        given.sort_unstable();
        Invariant::BuysEqualSells
            .require(owed == given, || format!("record {seq} owes the fills {owed:?}, and gives {given:?}"))
    }
}

#[cfg(test)]
mod tests {
    use cedola_protocol::commands::{Clock, Quote, Restart};
    use cedola_protocol::events::{Fill, Trade};
    use cedola_protocol::record::{Frames, Stamp};
    use cedola_protocol::{Message, Qty};

    use super::*;

    /// What breaks if these commands come, and then a tick with trade `trade` of 5 and its fills.
    fn broken(commands: &[&[u8]], trade: u64, sold: u64) -> Option<Invariant> {
        let record = |command: &[u8]| {
            let mut frames = Frames::default();
            frames.push(&Stamp { user: "MMA1".parse().ok(), ..Default::default() });
            frames.push_encoded(command);
            frames
        };
        let mut last = record(&Clock::default().to_bytes());
        last.push(&Trade { trade, qty: Qty(5), ..Default::default() });
        last.push(&Fill { trade, side: Side::Buy, qty: Qty(5), ..Default::default() });
        last.push(&Fill { trade, side: Side::Sell, qty: Qty(sold), ..Default::default() });
        let mut register = Register::new(Vec::new);
        let mut records = commands.iter().map(|command| record(command)).chain([last]);
        let violation = records.find_map(|it| {
            register.take(1, &Entry::decode(it.as_bytes()).unwrap(), &mut Tally::default()).err()
        });
        violation.map(|violation| violation.invariant)
    }

    #[test]
    fn records_that_no_sound_engine_writes_are_caught() {
        let (quote, restart) = (&Quote::default().to_bytes()[..], &Restart::default().to_bytes()[..]);
        assert_eq!(broken(&[restart, quote], 1, 5), None);
        assert_eq!(broken(&[restart, quote], 1, 4), Some(Invariant::BuysEqualSells));
        assert_eq!(broken(&[restart, quote], 2, 5), Some(Invariant::BuysEqualSells));
        assert_eq!(broken(&[quote, restart], 1, 5), Some(Invariant::QuietRestart));
        assert_eq!(broken(&[quote, quote], 1, 5), Some(Invariant::AppliedOnce));
    }
}
