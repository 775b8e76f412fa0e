//! Stopping and restarting an instrument, a class, the segment or a participant (Italy Rules 3.6, 9, 11.4).

use cedola_protocol::commands::{Delist, Kill, ListInstrument, Resume, Suspend};
use cedola_protocol::events::{Resumed, Suspended};
use cedola_protocol::{CancelReason, Class, Code, InstrumentState, Limits, Reason, Scope, Symbol, Timestamp};

use super::{Echo, Segment};
use crate::instrument::{Instrument, InstrumentId};
use crate::output::Output;
use crate::participant::ParticipantId;
use crate::refusal::{Checked, require};

#[derive(Clone, Copy)]
enum Target {
    Instrument(InstrumentId),
    Participant(ParticipantId),
    /// A class, or with `None` the whole segment.
    Many(Option<Class>),
}

impl Segment {
    fn find_target(
        &self,
        instrument: Option<Symbol>,
        participant: Option<Code>,
        class: Option<Class>,
        all: bool,
    ) -> Checked<Target> {
        match (instrument, participant, class, all) {
            (Some(symbol), None, None, false) => self.find_instrument(&symbol).map(Target::Instrument),
            (None, Some(code), None, false) => self.find_member(&code).map(Target::Participant),
            (None, None, Some(class), false) => {
                Ok(Target::Many(Some(self.profile()?.class(class).ok_or(Reason::UnknownClass)?.class)))
            }
            (None, None, None, true) => Ok(Target::Many(None)),
            _ => Err(Reason::AmbiguousTarget.into()),
        }
    }

    pub(super) fn suspend(&mut self, suspend: &Suspend, out: &mut Output<'_>) {
        let Suspend { instrument, participant, class, all, expected_until, .. } = *suspend;
        let checked = self.find_target(instrument, participant, class, all).and_then(|target| {
            let already = match target {
                Target::Instrument(id) => {
                    require(
                        self.instrument(id).own_state != InstrumentState::Removed,
                        Reason::InstrumentRemoved,
                    )?;
                    self.instrument(id).own_state == InstrumentState::Suspended
                }
                Target::Participant(id) => self.participant(id).membership.suspended,
                Target::Many(class) => self.suspended.contains(&class),
            };
            require(!already, Reason::AlreadySuspended).map(|()| target)
        });
        match Echo::of(instrument).answer(checked, out) {
            Some(Target::Instrument(id)) => {
                self.instruments[id.0 as usize].own_state = InstrumentState::Suspended;
                self.stop_trading(id, Scope::Instrument, expected_until, out);
            }
            Some(Target::Participant(id)) => self.set_suspended(id, true, out),
            Some(Target::Many(class)) => {
                self.suspended.insert(class);
                let scope = if class.is_some() { Scope::Class } else { Scope::Segment };
                let is_hit = |&id: &InstrumentId| {
                    let it = self.instrument(id);
                    let is_running =
                        it.own_state == InstrumentState::Trading && it.state != InstrumentState::Matured;
                    is_running && !it.is_stopped() && self.is_stopped_with_others(it)
                };
                for id in self.all_instruments().filter(is_hit).collect::<Vec<_>>() {
                    self.stop_trading(id, scope, expected_until, out);
                }
            }
            None => {}
        }
    }

    /// With its segment, its class or, for a special, its bond (Italy Rules 28.4).
    pub(super) fn is_stopped_with_others(&self, instrument: &Instrument) -> bool {
        let bond = instrument.contract.as_ref().and_then(|contract| contract.bond);
        bond.is_some_and(|bond| self.instrument(bond).is_stopped())
            || [None, Some(instrument.rules.class.class)].iter().any(|scope| self.suspended.contains(scope))
    }

    /// Italy Provisions 3.9.
    fn stop_trading(
        &mut self,
        id: InstrumentId,
        scope: Scope,
        expected_until: Option<Timestamp>,
        out: &mut Output<'_>,
    ) {
        self.refresh_instrument(id);
        out.emit(Suspended {
            instrument: self.instrument(id).symbol(),
            scope,
            expected_until,
            ..Default::default()
        });
        self.book(id, out).cancel_book(CancelReason::Suspension);
    }

    /// Italy Provisions 3.8.
    pub(super) fn resume(&mut self, resume: &Resume, out: &mut Output<'_>) {
        let Resume { instrument, participant, class, all, reference_price, .. } = *resume;
        let checked = self.find_target(instrument, participant, class, all).and_then(|target| {
            let is_stopped = match target {
                Target::Instrument(id) => self.instrument(id).own_state != InstrumentState::Trading,
                Target::Participant(id) => self.participant(id).membership.suspended,
                Target::Many(class) => self.suspended.contains(&class),
            };
            let amendment = match (target, reference_price) {
                (_, None) => None,
                (Target::Instrument(id), price) => {
                    Some(self.check_amendment(id, Limits::default(), price, None))
                }
                _ => return Err(Reason::ReferenceWithoutInstrument.into()),
            };
            require(is_stopped, Reason::NotSuspended)?;
            Ok((target, amendment.transpose()?))
        });
        match Echo::of(instrument).answer(checked, out) {
            Some((Target::Instrument(id), amendment)) => {
                self.instruments[id.0 as usize].own_state = InstrumentState::Trading;
                amendment.into_iter().for_each(|amendment| self.amend(amendment, out));
                self.trade_again(id, out);
            }
            Some((Target::Participant(id), _)) => self.set_suspended(id, false, out),
            Some((Target::Many(class), _)) => {
                self.suspended.remove(&class);
                let is_held = |&id: &InstrumentId| {
                    let it = self.instrument(id);
                    it.own_state == InstrumentState::Trading && it.state == InstrumentState::Suspended
                };
                for id in self.all_instruments().filter(is_held).collect::<Vec<_>>() {
                    if !self.is_stopped_with_others(self.instrument(id)) {
                        self.trade_again(id, out);
                    }
                }
            }
            None => {}
        }
    }

    /// If something else still stops the instrument, its listing says what.
    fn trade_again(&mut self, id: InstrumentId, out: &mut Output<'_>) {
        self.refresh_instrument(id);
        let ListInstrument { isin: instrument, reference_price, .. } = self.instrument(id).terms;
        match self.instrument(id).state {
            InstrumentState::Trading => {
                out.emit(Resumed { instrument, reference_price, ..Default::default() })
            }
            _ => out.emit(self.instrument(id).listing()),
        }
    }

    pub(super) fn delist(&mut self, delist: &Delist, out: &mut Output<'_>) {
        let checked = self.find_instrument(&delist.instrument).and_then(|id| {
            require(self.instrument(id).own_state != InstrumentState::Removed, Reason::InstrumentRemoved)
                .map(|()| id)
        });
        if let Some(id) = Echo::of(Some(delist.instrument)).answer(checked, out) {
            self.remove_instrument(id, out);
        }
    }

    pub(super) fn remove_instrument(&mut self, id: InstrumentId, out: &mut Output<'_>) {
        self.instruments[id.0 as usize].own_state = InstrumentState::Removed;
        self.refresh_instrument(id);
        out.emit(self.instrument(id).listing());
        self.book(id, out).cancel_book(CancelReason::Removed);
    }

    /// Italy Rules 11.3.
    pub(super) fn kill(&mut self, kill: &Kill, out: &mut Output<'_>) {
        if let Some(owner) = Echo::default().answer(self.find_participant(&kill.participant), out) {
            self.cancel_all_of(owner, |_, _| true, CancelReason::Operator, out);
        }
    }
}
