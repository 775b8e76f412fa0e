//! Who may trade.

use std::collections::{BTreeMap, BTreeSet};

use cedola_protocol::commands::Command;
use cedola_protocol::events::Event;
use cedola_protocol::{Code, Side, Standing, Symbol};

use crate::failure::{Checked, Invariant};

#[derive(Debug, Default)]
pub(super) struct Membership {
    barred: BTreeSet<Code>,
    /// What the operator has allowed and has not traded yet.
    closing_out: BTreeMap<(Code, Symbol, Side), u64>,
}

impl Membership {
    pub(super) fn take(&mut self, seq: u64, command: &Command<'_>, event: &Event<'_>) -> Checked {
        let holds = match (command, *event) {
            (Command::Restart(_), Event::ParticipantState(it)) => {
                self.barred.contains(&it.participant) == (it.suspended || it.standing != Standing::Admitted)
            }
            (_, Event::ParticipantState(it)) => {
                self.barred.remove(&it.participant);
                self.barred
                    .extend((it.suspended || it.standing != Standing::Admitted).then_some(it.participant));
                true
            }
            (Command::CloseOut(_), Event::ClosingOut(it)) => {
                self.closing_out.insert((it.participant, it.instrument, it.side), it.qty.0);
                true
            }
            (_, Event::Fill(it)) if self.barred.contains(&it.participant) => {
                let left = self.closing_out.entry((it.participant, it.instrument, it.side)).or_default();
                left.checked_sub(it.qty.0).map(|less| *left = less).is_some()
            }
            _ => true,
        };
        Invariant::MembershipHolds.require(holds, || format!("record {seq} holds {event:?}"))
    }
}
