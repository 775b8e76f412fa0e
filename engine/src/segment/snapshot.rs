//! A segment's whole state as messages, and back. Nothing that can be derived is stored, and no slot or
//! hash order shows, so equal states give equal bytes.

use cedola_protocol::commands::{OpenLogin, Restore, SetProfile};
use cedola_protocol::record::Frames;
use cedola_protocol::state::{
    RestingSide, Saved, SavedInstrument, SavedLogin, SavedParticipant, SavedRestoring, SavedSegment,
};
use cedola_protocol::{LongText, Qty, Reason, Side, Symbol, Timestamp};

use super::Segment;
use crate::instrument::{Instrument, InstrumentId, MAX_HIDDEN_RATIO};
use crate::limits::MAX_QTY;
use crate::output::Output;
use crate::pricing::check_magnitude;
use crate::quotes::{MAX_QUOTES, SIDES, Size, Slot};
use crate::refusal::{Checked, require};
use crate::schedule::Period;
use crate::statistics::Tally;

/// A message of a snapshot does not fit those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{message}` does not fit the state before it: {reason}")]
#[non_exhaustive]
pub struct RestoreError {
    /// The message's name.
    pub message: &'static str,
    /// The rule that it breaks.
    pub reason: Reason,
}

impl Segment {
    /// Appends the messages from which [`Segment::restore`] makes an equal segment.
    pub fn save(&self, out: &mut Frames) {
        let Self { now, due, stream, .. } = *self;
        let (Period { phase, until, trade_date, settlement }, trades) =
            (self.floor.period, self.floor.trades);
        out.push(&SavedSegment {
            now,
            due,
            phase,
            until,
            trade_date,
            settlement,
            stream,
            trades,
            ..Default::default()
        });
        if let Some(text) = self.profile_text().and_then(LongText::new) {
            out.push(&SetProfile { text, ..Default::default() });
        }
        for participant in &self.floor.participants {
            out.push(&participant.admission);
            let (code, suspended) = (participant.admission.code, participant.suspended);
            out.push(&SavedParticipant { participant: code, suspended, ..Default::default() });
        }
        for login in &self.logins {
            let participant = self.participant(login.participant).admission.code;
            out.push(&SavedLogin {
                login: login.user,
                participant,
                last_request: login.last_request,
                ..Default::default()
            });
        }
        self.instruments.iter().for_each(|instrument| self.save_instrument(instrument, out));
        if self.restoring {
            out.push(&SavedRestoring::default());
        }
    }

    fn save_instrument(&self, instrument: &Instrument, out: &mut Frames) {
        let Instrument { state, last_trade, next_reference, .. } = *instrument;
        let (last_price, last_at) = last_trade.unzip();
        out.push(&instrument.terms);
        out.push(&SavedInstrument {
            instrument: instrument.symbol(),
            state,
            last_price,
            last_at: last_at.unwrap_or_default(),
            next_reference,
            ..Default::default()
        });
        out.push(&instrument.tally.save(instrument.symbol()));
        let mut sides: Vec<_> = self.sides_by_priority(instrument).collect();
        sides.sort_unstable_by_key(|&(slot, side)| self.floor.quotes[slot].sides[side].arrival);
        sides.into_iter().for_each(|(slot, side)| out.push(&self.describe_side(slot, side)));
    }

    /// A whole book, with owners and hidden size: the bids and then the asks, each in order of priority.
    pub fn resting_sides(&self, instrument: &Symbol) -> Option<Vec<RestingSide>> {
        let instrument = self.instrument(self.find_instrument(instrument).ok()?);
        Some(self.sides_by_priority(instrument).map(|(slot, side)| self.describe_side(slot, side)).collect())
    }

    fn sides_by_priority(&self, instrument: &Instrument) -> impl Iterator<Item = (Slot, Side)> {
        SIDES.into_iter().flat_map(move |side| {
            let queues =
                instrument.book.levels(side).flat_map(move |level| level.queue(side, &self.floor.quotes));
            queues.map(move |slot| (slot, side))
        })
    }

    fn describe_side(&self, slot: Slot, side: Side) -> RestingSide {
        let quote = &self.floor.quotes[slot];
        let (instrument, resting) = (self.instrument(quote.instrument), quote.sides[side]);
        RestingSide {
            instrument: instrument.symbol(),
            participant: self.participant(quote.owner).admission.code,
            login: quote.login.map(|id| self.logins[id.0 as usize].user),
            id: quote.id,
            side,
            price: instrument.rules.ranking.price(side, resting.rank),
            qty: Qty(resting.size.open),
            displayed: Qty(resting.size.displayed),
            show: Qty(resting.size.show),
            ..Default::default()
        }
    }

    /// Takes the next message of a snapshot. Start from [`Segment::new`], and drop it after an error.
    pub fn restore(&mut self, saved: &Saved<'_>) -> Result<(), RestoreError> {
        self.restore_checked(saved)
            .map_err(|refusal| RestoreError { message: saved.info().name, reason: refusal.reason })
    }

    /// Success is silent, so that a scenario which starts from a saved state gives only its own events.
    #[cold]
    #[inline(never)]
    pub(super) fn take_restore(&mut self, restore: &Restore<'_>, out: &mut Output<'_>) {
        if let Err(refusal) = self.restore_carried(restore) {
            out.emit(refusal.to_event());
        }
    }

    fn restore_carried(&mut self, restore: &Restore<'_>) -> Checked {
        require(self.restoring || (self.profile.is_none() && self.stream == 0), Reason::RestoreTooLate)?;
        let bytes = restore.saved_bytes().map_err(|_| Reason::InvalidState)?;
        self.restore_checked(&Saved::decode(&bytes).map_err(|_| Reason::InvalidState)?)?;
        self.restoring = true;
        Ok(())
    }

    fn restore_checked(&mut self, saved: &Saved<'_>) -> Checked {
        match *saved {
            Saved::SavedSegment(SavedSegment {
                now,
                due,
                phase,
                until,
                trade_date,
                settlement,
                stream,
                trades,
                ..
            }) => {
                let in_order = (self.now..=Timestamp::MAX).contains(&now) && now < due;
                require(self.profile.is_none() && in_order && trades < 1 << 63, Reason::InvalidState)?;
                (self.now, self.due, self.stream, self.floor.trades) = (now, due, stream, trades);
                self.floor.period = Period { phase, until, trade_date, settlement };
            }
            Saved::SetProfile(set) => {
                require(self.profile.is_none(), Reason::InvalidState)?;
                let (profile, _) = self.check_profile(set.text.as_str())?;
                self.adopt(profile);
            }
            Saved::AdmitParticipant(admission) => self.add_participant(self.check_admission(&admission)?),
            Saved::ListInstrument(terms) => {
                check_magnitude(terms.reference_price)?;
                self.add_instrument(self.check_listing(&terms)?);
            }
            Saved::SavedParticipant(SavedParticipant { participant, suspended, .. }) => {
                let id = self.find_participant(&participant)?;
                self.floor.participants[id.0 as usize].suspended = suspended;
            }
            Saved::SavedLogin(SavedLogin { login, participant, last_request, .. }) => {
                let participant =
                    self.check_login(&OpenLogin { login, participant, ..Default::default() })?;
                self.add_login(login, participant, last_request);
            }
            Saved::SavedInstrument(saved) => {
                require(
                    saved.last_at <= self.now && saved.last_at >= Timestamp::UNSET,
                    Reason::InvalidState,
                )?;
                let instrument = self.instrument_named(&saved.instrument)?;
                [saved.last_price, saved.next_reference]
                    .into_iter()
                    .flatten()
                    .try_for_each(check_magnitude)?;
                (instrument.state, instrument.next_reference) = (saved.state, saved.next_reference);
                instrument.last_trade = saved.last_price.map(|price| (price, saved.last_at));
            }
            Saved::SavedTally(saved) => {
                self.instrument_named(&saved.instrument)?.tally = Tally::restore(&saved)?
            }
            Saved::RestingSide(resting) => self.restore_side(&resting)?,
            Saved::SavedRestoring(_) => self.restoring = true,
            _ => return Err(Reason::InvalidState.into()),
        }
        Ok(())
    }

    fn instrument_named(&mut self, symbol: &Symbol) -> Checked<&mut Instrument> {
        let InstrumentId(index) = self.find_instrument(symbol)?;
        Ok(&mut self.instruments[index as usize])
    }

    /// Limits may have changed since the side was entered, so it is held only to what no change allows.
    fn restore_side(&mut self, saved: &RestingSide) -> Checked {
        let RestingSide {
            id, side, price, qty: Qty(open), displayed: Qty(displayed), show: Qty(show), ..
        } = *saved;
        let (instrument, owner) =
            (self.find_instrument(&saved.instrument)?, self.find_participant(&saved.participant)?);
        let login = saved.login.map(|user| self.find_login(&user)).transpose()?;
        check_magnitude(price)?;
        require((1..=open.min(show)).contains(&displayed) && open <= MAX_QTY, Reason::InvalidState)?;
        require(open.div_ceil(MAX_HIDDEN_RATIO) <= show, Reason::TooMuchHidden)?;
        let slot = match self.participant(owner).quote(instrument, id) {
            Some(slot) => slot,
            None if self.floor.quotes.len() < MAX_QUOTES => self.floor.add_quote(owner, instrument, id),
            None => return Err(Reason::BookFull.into()),
        };
        require(!self.floor.quotes[slot].sides[side].is_there(), Reason::InvalidState)?;
        self.floor.quotes[slot].login = login;
        let Instrument { book, rules, .. } = &mut self.instruments[instrument.0 as usize];
        book.place(
            &mut self.floor.quotes,
            slot,
            side,
            rules.ranking.rank(side, price),
            Size { open, displayed, show },
        );
        book.touched = false;
        Ok(())
    }
}
