//! One TCP connection, which delays and splits what it carries, with a tap at the venue's end.

use cedola_gateway::transport::FakeSocket;
use cedola_journal::Journal;
use cedola_protocol::User;
use cedola_protocol::client::Session;
use cedola_protocol::soup::{self, Packet};

use crate::dice::Dice;
use crate::failure::Checked;
use crate::oracle::{Channel, Oracle};
use crate::{Case, Defect, Tally};

#[derive(Debug)]
pub(crate) struct Wire {
    /// None once the venue's process has gone.
    socket: Option<FakeSocket>,
    channel: Channel,
    /// The start of a packet that is leaving the venue, and the stream and number of the next event.
    tapped: Vec<u8>,
    next: (u64, u64),
    to_member: Vec<u8>,
    stalled_turns: u32,
}

impl Wire {
    pub(crate) fn new(socket: FakeSocket, user: User, dice: &mut Dice) -> Self {
        if dice.fault(4) {
            socket.set_window(dice.usize(100..2_000));
        }
        let (tapped, next, to_member, stalled_turns) = Default::default();
        Self { socket: Some(socket), channel: Channel::Login(user), tapped, next, to_member, stalled_turns }
    }

    /// Takes what the venue has sent, unless a stall leaves it to fill the window.
    pub(crate) fn tap(&mut self, journal: &Journal, dice: &mut Dice, oracle: &mut Oracle) -> Checked {
        let Some(socket) = self.socket.as_ref().filter(|_| self.stalled_turns == 0) else { return Ok(()) };
        self.tapped.append(&mut socket.receive(usize::MAX));
        let mut taken = 0;
        while let Some((packet, len)) = Packet::decode(&self.tapped[taken..])? {
            let mut swallowed = false;
            match packet {
                Packet::LoginAccepted { session, sequence } => {
                    self.next = (soup::stream_number(session).unwrap_or(0), sequence);
                }
                Packet::SequencedData(event) => {
                    oracle.leaves(journal, (self.channel, self.next.0, self.next.1), event)?;
                    self.next.1 += 1;
                    swallowed = dice.shows(Defect::SwallowedEvent, 200);
                }
                _ => {}
            }
            if !swallowed {
                self.to_member.extend_from_slice(&self.tapped[taken..taken + len]);
            }
            taken += len;
        }
        self.tapped.drain(..taken);
        Ok(())
    }

    /// The venue's process ends. What it had sent still arrives.
    pub(crate) fn orphan(&mut self, journal: &Journal, dice: &mut Dice, oracle: &mut Oracle) -> Checked {
        self.stalled_turns = 0;
        self.tap(journal, dice, oracle)?;
        self.socket = None;
        Ok(())
    }

    /// Moves some bytes each way, and says whether the connection goes on.
    pub(crate) fn carry(
        &mut self,
        session: &mut Session,
        now_ns: u64,
        dice: &mut Dice,
        tally: &mut Tally,
    ) -> Checked<bool> {
        if tally.note_if(Case::Reset, dice.fault(600)) {
            self.socket.iter().for_each(FakeSocket::reset);
            return Ok(false);
        } else if tally.note_if(Case::DeadLink, dice.fault(600)) {
            self.socket = None;
            return Ok(false);
        } else if tally.note_if(Case::Stall, dice.fault(300)) {
            self.stalled_turns = dice.u32(2..60);
        }
        if self.stalled_turns > 0 {
            self.stalled_turns -= 1;
            return Ok(true);
        }
        let mut portion = |len| match tally.note_if(Case::Split, len > 1 && dice.fault(5)) {
            true => dice.usize(1..len),
            false => len,
        };
        if let (Some(socket), len @ 1..) = (&self.socket, portion(session.output().len())) {
            socket.send(&session.output()[..len]);
            session.wrote(len, now_ns);
        }
        match portion(self.to_member.len()) {
            0 => Ok(self.socket.as_ref().is_some_and(|it| !it.is_at_end())
                && session.check_silence(now_ns).is_ok()),
            len => Ok(session.receive(self.to_member.drain(..len).as_slice(), now_ns).map(|()| true)?),
        }
    }

    /// The member closes its end.
    pub(crate) fn close(self) {
        self.socket.iter().for_each(FakeSocket::finish);
    }
}
