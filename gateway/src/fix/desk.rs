//! All of the acceptor that outlives its connections: the members, the segments and the FIX journal.

use cedola_fix::application::Output;
use cedola_fix::tag;
use cedola_journal::Durability;
use cedola_protocol::commands::{Command, Connect};
use cedola_protocol::events::Event;
use cedola_protocol::record::Entry;
use cedola_protocol::{Message, User};

use super::lane::{Act, Lane};
use super::log::{Log, Note};
use super::member::Member;
use super::{Application, Failure, Limits, Now};
use crate::Counters;
use crate::accounts::Account;
use crate::turns::Turns;

/// The most records of one segment in one poll.
const RECORDS_PER_POLL: usize = 256;
/// A start reads at most this many of a segment's records to bring its market up to date.
const RECORDS_PER_MARKET: u64 = 1 << 20;

#[derive(Debug)]
pub(super) struct Desk<A> {
    pub(super) limits: Limits,
    pub(super) lanes: Vec<Lane>,
    pub(super) members: Vec<Member<A>>,
    pub(super) log: Log,
    /// Empty between calls to an application.
    pub(super) output: Output,
    /// The connections that may have output.
    pub(super) to_write: Turns,
    pub(super) counters: Counters,
}

impl<A: Application> Desk<A> {
    pub(super) fn find(&self, user: User) -> Option<usize> {
        self.members.iter().position(|member| member.user == user)
    }

    pub(super) fn enrol(&mut self, account: &Account) -> usize {
        let member = Member::new(account, &self.limits);
        self.log.put(Note::Enrolled { user: &member.ledger.name, terms: member.terms.as_bytes() });
        self.log.make_lasting();
        self.members.push(member);
        self.members.len() - 1
    }

    /// Drops a member that is not connected. The last one takes its index.
    pub(super) fn forget(&mut self, index: usize) {
        let member = self.members.swap_remove(index);
        self.log.put(Note::Forgotten { user: &member.ledger.name });
        self.log.make_lasting();
        self.count_audiences();
    }

    /// Call it whenever a member comes or goes, connects or disconnects.
    pub(super) fn count_audiences(&mut self) {
        for (index, lane) in self.lanes.iter_mut().enumerate() {
            let hears = |member: &usize| self.members[*member].lane.is_none_or(|own| own == index);
            lane.audience = (0..self.members.len()).filter(hears).collect();
            lane.interest.show(lane.audience.iter().any(|&member| self.members[member].socket.is_some()));
        }
    }

    /// Tells a member's matcher, if it has one, that it has come or gone.
    pub(super) fn announce(&mut self, member: usize, act: Act, now: Now) {
        let member = &self.members[member];
        member.lane.into_iter().for_each(|lane| self.lanes[lane].queue(member, act, &self.log, now));
        self.count_audiences();
    }

    pub(super) fn has_commands(&self) -> bool {
        self.lanes.iter().any(|lane| !lane.waiting.is_empty() || lane.intake.has_presences())
    }

    #[inline]
    pub(super) fn feed_matchers(&mut self, now: Now) -> bool {
        if !self.has_commands() {
            return false;
        }
        let released = self.log.released();
        self.lanes.iter_mut().fold(false, |worked, lane| worked | lane.feed(released, now.ns))
    }

    /// Translates some of what the segments have released, and says whether there was any.
    #[inline]
    pub(super) fn follow_segments(&mut self, now: Now) -> Result<bool, Failure> {
        let mut worked = false;
        for index in 0..self.lanes.len() {
            if !self.log.is_blocked() && (self.lanes[index].is_due || self.lanes[index].interest.is_shown()) {
                let records = self.follow(index, now)?;
                self.lanes[index].is_due = records == RECORDS_PER_POLL;
                worked |= records > 0;
            }
        }
        Ok(worked)
    }

    #[inline]
    fn follow(&mut self, index: usize, now: Now) -> Result<usize, Failure> {
        let lane = &mut self.lanes[index];
        let (durability, first_seq) = (lane.journal.durability(), lane.streams[lane.streams.len() - 1]);
        let mut records = 0;
        while records < RECORDS_PER_POLL
            && let Some(record) = lane.tail.next()?
        {
            let seq = record.seq;
            let entry = Entry::decode(record.payload).map_err(|cause| Failure::Record {
                segment: lane.name.clone(),
                seq,
                cause,
            })?;
            records += 1;
            lane.market.observe(&entry);
            if seq < lane.next {
                continue;
            }
            lane.next = seq + 1;
            let mut lasting = None;
            for &member in &lane.audience {
                let member = &mut self.members[member];
                member.application.on_record(&lane.market, seq, &entry, &mut self.output);
                if member.connecting.is_some_and(|before| seq > before && is_connect_of(member.user, &entry))
                {
                    member.connecting = None;
                }
                if self.output.messages.is_empty() {
                    continue;
                }
                let lasting = *lasting.get_or_insert_with(|| survives(&entry, durability));
                for message in &mut self.output.messages {
                    // It may have gone out before a power cut took the note of that.
                    if seq < first_seq && !lasting {
                        message.body.header_field(tag::PossResend, true);
                    }
                    member.send(message, lasting, &mut self.log, now.wall);
                    self.counters.messages_live += 1;
                }
                self.output.clear();
                member.socket.into_iter().for_each(|socket| self.to_write.join(socket));
            }
        }
        if lane.tail.position().seq() - lane.noted.1 >= RECORDS_PER_MARKET {
            let state = lane.market.save();
            self.log.put(lane.market_note(&state));
        }
        Ok(records)
    }

    /// Ends the FIX journal's record, if there is anything to note.
    ///
    /// A message, the record that it reports and the state that it leaves are noted together. So after a
    /// crash a report is either stored, or is made afresh.
    #[inline]
    pub(super) fn commit(&mut self) -> Result<(), Failure> {
        if self.log.has_draft() {
            self.note_progress();
        }
        self.log.commit()
    }

    #[inline]
    pub(super) fn note_progress(&mut self) {
        for lane in self.lanes.iter_mut().filter(|lane| lane.next != lane.noted.0) {
            lane.audience.iter().for_each(|&member| self.members[member].note_changes(&mut self.log));
            self.log.put(lane.followed());
        }
    }

    #[inline]
    pub(super) fn tend_journal(&mut self) -> Result<bool, Failure> {
        self.commit()?;
        let worked = self.log.poll()?;
        if self.log.turn_over() {
            return self.write_opening().map(|()| true);
        }
        Ok(worked)
    }
}

fn is_connect_of(user: User, entry: &Entry<'_>) -> bool {
    entry.stamp.user == Some(user) && Connect::decode(entry.command).is_ok()
}

/// Whether the segment promises that this record outlives a power cut. Its reports then do too.
fn survives(entry: &Entry<'_>, durability: Durability) -> bool {
    match durability {
        Durability::Process => false,
        Durability::Trades => {
            Command::identify(entry.command).is_ok_and(|info| info.lasting)
                || entry.events.clone().any(|event| Event::identify(event).is_ok_and(|info| info.lasting))
        }
        _ => true,
    }
}
