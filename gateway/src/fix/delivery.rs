//! From a session to its application, and from there to the FIX journal and the queue for the matcher.

use cedola_fix::application::{Market, Output};
use cedola_fix::session::{self, BusinessReason, Refusal, Session};
use cedola_fix::{Body, Message, tag};
use cedola_journal::Durability;
use cedola_protocol::Timestamp;
use cedola_protocol::commands::Command;

use super::connection::Serving;
use super::desk::Desk;
use super::ending::Cause;
use super::lane::Act;
use super::member::Journaled;
use super::{Application, Now};
use crate::Ending;
use crate::throttle::cost_of;

impl<A: Application> Desk<A> {
    /// Lets `step` drive a session, which may deliver one application message if the way `is_open`, and acts
    /// on that. Returns the bytes that `step` used and the cost, which is 0 if nothing was taken.
    #[inline]
    pub(super) fn deliver(
        &mut self,
        serving: &mut Serving,
        is_open: bool,
        now: Now,
        step: impl FnOnce(&mut Session, &mut Journaled<'_>, &mut Delivery<'_, A>) -> usize,
    ) -> Result<(usize, usize), Cause> {
        let member = &mut self.members[serving.member];
        let lane = member.lane.map(|lane| &self.lanes[lane]);
        let durability = lane.map_or(Durability::Process, |lane| lane.journal.durability());
        let mut delivery = Delivery {
            application: &mut member.application,
            market: lane.map(|lane| &lane.market),
            durability,
            first_logon: member.ledger.first_logon.unwrap_or(0),
            now: now.market,
            output: &mut self.output,
            is_open,
            is_closed: lane.is_some_and(|lane| lane.intake.is_abandoned()),
            lasting: None,
        };
        let len = step(&mut member.session, &mut member.ledger.with(&mut self.log, false), &mut delivery);
        member.socket.into_iter().for_each(|socket| self.to_write.join(socket));
        let cost = match delivery.lasting {
            Some(lasting) => self.act(serving, lasting, now),
            None => usize::from(len > 0),
        };
        serving.throttle.spend(cost, serving.rate, now.ns);
        self.members[serving.member]
            .session
            .ended()
            .map_or(Ok((len, cost)), |end| Err(Cause::of_session(end)))
    }

    /// Carries out what the application has made of a message, and returns the cost.
    #[inline]
    fn act(&mut self, serving: &mut Serving, lasting: bool, now: Now) -> usize {
        let (member, mut cost) = (&mut self.members[serving.member], 0);
        member.note_changes(&mut self.log);
        self.output.messages.iter().for_each(|message| member.send(message, false, &mut self.log, now.wall));
        self.counters.messages_live += self.output.messages.len() as u64;
        if let Some(lane) = member.lane {
            for command in self.output.commands.iter() {
                self.lanes[lane].commands.extend_from_slice(command);
                self.lanes[lane].queue(member, Act::Request(command.len()), &self.log, now);
                cost += Command::decode(command).map_or(1, |command| cost_of(&command));
                (serving.requests, self.counters.requests) =
                    (serving.requests + 1, self.counters.requests + 1);
            }
        }
        // Even a refusal waits, or the same message could be refused now and applied after a power cut.
        if lasting {
            self.log.make_lasting();
        }
        cost = cost.max(self.output.messages.len()).max(1);
        self.output.clear();
        cost
    }
}

pub(super) fn seq_of(message: &Message<'_>) -> u64 {
    message.fields().required(tag::MsgSeqNum).unwrap_or(0)
}

/// Takes one message from a session.
pub(super) struct Delivery<'a, A> {
    application: &'a mut A,
    market: Option<&'a Market>,
    durability: Durability,
    first_logon: u64,
    now: Timestamp,
    output: &'a mut Output,
    is_open: bool,
    /// Whether the matcher has stopped.
    is_closed: bool,
    /// Once it has one: whether the note of it must be on the disk before a matcher acts on it.
    lasting: Option<bool>,
}

impl<A: Application> session::Application for Delivery<'_, A> {
    fn ready(&mut self) -> bool {
        self.is_open && self.lasting.is_none()
    }

    #[inline]
    fn receive(&mut self, message: &Message<'_>, _replies: &mut Vec<Body>) -> Result<(), Refusal> {
        let is_quoting = matches!(message.msg_type(), "S" | "i" | "Z");
        let lasting = match self.durability {
            Durability::Process => false,
            Durability::Trades => !is_quoting,
            _ => true,
        };
        self.lasting = Some(lasting);
        // A power cut may have taken the note that it came. And a quote from before a restart is stale.
        if (is_quoting || !lasting) && self.market.is_some() && seq_of(message) < self.first_logon {
            return Err(unavailable(message, "sent before the venue restarted, so it is not applied now"));
        }
        if self.is_closed {
            return Err(unavailable(message, &Ending::Stopping.to_string()));
        }
        self.application.on_message(message, self.market, self.now, self.output)
    }
}

#[cold]
fn unavailable(message: &Message<'_>, text: &str) -> Refusal {
    let ids = [tag::ClOrdID, tag::QuoteID, tag::QuoteReqID, tag::AllocID, tag::TradeReportID];
    let reference = ids.into_iter().find_map(|id| message.fields().required::<&str>(id).ok()).map(Into::into);
    Refusal::Business { reason: BusinessReason::ApplicationNotAvailable, reference, text: text.into() }
}
