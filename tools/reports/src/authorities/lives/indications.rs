//! The end of indications.

use cedola_protocol::commands::Command;
use cedola_protocol::events::Event;
use cedola_protocol::{InstrumentState, Phase, Standing};

use super::{Change, Listener, Lives, Now, Order};
use crate::Error;

impl Lives<'_> {
    /// Indications go without an event of their own, so their end is read from its cause.
    fn drop_indications<L: Listener>(
        &mut self,
        now: &mut Now<'_, '_, L>,
        change: Change,
        which: impl Fn(&Order) -> bool,
    ) -> Result<(), Error> {
        let gone = self.indications.extract_if(|_, sides| sides.iter().flatten().any(&which));
        let mut gone: Vec<_> = gone.flat_map(|(_, sides)| sides).flatten().collect();
        gone.sort_unstable_by_key(|order| order.id);
        gone.into_iter().try_for_each(|order| now.end(Some(order), change))
    }

    pub(super) fn drop_indications_on<L: Listener>(
        &mut self,
        now: &mut Now<'_, '_, L>,
        event: &Event<'_>,
    ) -> Result<(), Error> {
        match event {
            Event::PhaseChanged(it) if it.phase == Phase::Closed => {
                self.drop_indications(now, Change::Expired, |_| true)
            }
            Event::Listing(it) if it.state != InstrumentState::Trading => {
                let change = if it.state == InstrumentState::CutOff {
                    Change::Expired
                } else {
                    Change::CancelledByVenue
                };
                self.drop_indications(now, change, |order| order.instrument == it.instrument)
            }
            Event::ParticipantState(it) if it.suspended || it.standing != Standing::Admitted => {
                self.drop_indications(now, Change::CancelledByVenue, |order| order.owner == it.participant)
            }
            _ => Ok(()),
        }
    }

    pub(super) fn drop_indications_after<L: Listener>(
        &mut self,
        now: &mut Now<'_, '_, L>,
        command: &Command<'_>,
    ) -> Result<(), Error> {
        let (step, sender, by_venue) = (now.step, now.sender, Change::CancelledByVenue);
        match command {
            Command::MassCancel(it) if step.is_accepted() => {
                self.drop_indications(now, Change::Cancelled, |order| {
                    order.owner == sender && it.instrument.is_none_or(|only| only == order.instrument)
                })
            }
            Command::Kill(it) => self.drop_indications(now, by_venue, |order| order.owner == it.participant),
            Command::Disconnect(it) if it.cancel && step.stamp.user.is_some() => {
                self.drop_indications(now, by_venue, |order| order.login == step.stamp.user)
            }
            Command::Restart(_) => self.drop_indications(now, by_venue, |_| true),
            Command::Suspend(_) | Command::Delist(_) | Command::NotIssued(_) => {
                self.drop_indications(now, by_venue, |order| {
                    step.market
                        .listing(&order.instrument)
                        .is_none_or(|it| it.state != InstrumentState::Trading)
                })
            }
            _ => Ok(()),
        }
    }
}
