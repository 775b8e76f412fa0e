//! One segment: its state, and the way from a command to the rule that handles it.

mod admission;
mod alerts;
mod cancelling;
mod class_roles;
mod commitments;
mod corrections;
mod day;
mod disputes;
mod hours;
mod inquiry;
mod listings;
mod logins;
mod membership;
mod mid_orders;
mod polls;
mod publication;
mod reference;
mod registration;
mod repo;
mod restating;
mod rfq;
mod showing;
mod snapshot;
mod splits;
mod status;
mod suspensions;
mod trading;
mod value_dates;

use std::collections::BTreeSet;

use cedola_protocol::commands::{Command, SetLimits};
use cedola_protocol::events::{Accepted, Rejected};
use cedola_protocol::record::{Frames, Stamp};
use cedola_protocol::{Class, Code, Date, Reason, Symbol, Timestamp, User};
use foldhash::HashMap;
pub use showing::{Methods, Valued};
pub use snapshot::RestoreError;
pub use status::Status;

use crate::agenda::Agenda;
use crate::bond::Rates;
use crate::clientele::Clientele;
use crate::commitments::Commitments;
use crate::directory::Directory;
use crate::floor::Floor;
use crate::indications::Indications;
use crate::instrument::{Instrument, InstrumentId};
use crate::matching::Matching;
use crate::output::Output;
use crate::participant::{Login, Participant, ParticipantId};
use crate::profile::{Profile, Right};
use crate::refusal::{Checked, Refusal};
use crate::rfq::Requests;
use cedola_protocol::state::SavedDispute;

/// One market under one profile. It starts empty, and commands give it everything that it knows.
#[derive(Clone, Debug)]
pub struct Segment {
    now: Timestamp,
    profile: Option<Profile>,
    floor: Floor,
    instruments: Vec<Instrument>,
    logins: Vec<Login>,
    /// By trade.
    disputes: Agenda<SavedDispute>,
    requests: Requests,
    indications: Indications,
    clientele: Clientele,
    commitments: Commitments,
    /// Each bond, with each special on it.
    specials: BTreeSet<(InstrumentId, InstrumentId)>,
    rates: Rates,
    /// The classes that are suspended. `None` stands for the whole segment.
    suspended: BTreeSet<Option<Class>>,
    /// What an authority has had kept from the public.
    unpublished: BTreeSet<publication::Reach>,
    /// The changes of limits that wait for their day.
    announced: Vec<SetLimits>,
    /// The last trading day that has closed, and when it did.
    closed: Option<(Date, Timestamp)>,
    /// The number of the present stream, which is the number of restarts.
    stream: u32,
    /// Whether it has taken `restore` commands, and no other since.
    restoring: bool,
    /// See [`Segment::keep_warm`]. It changes no event.
    is_warm: bool,
    // The maps only find things. Whatever is listed comes from the vectors, in their order.
    instrument_ids: Directory<Symbol>,
    participant_ids: HashMap<Code, ParticipantId>,
    login_ids: Directory<User>,
    /// The books that this command has worked on.
    visited: Vec<InstrumentId>,
    /// The instruments that it has stopped, and the specials that it has changed through their bonds, which
    /// have yet to be announced.
    stopped: Vec<InstrumentId>,
    unannounced: Vec<InstrumentId>,
}

/// What the answer to a command repeats of it.
#[derive(Clone, Copy, Default)]
struct Echo {
    request: u64,
    instrument: Option<Symbol>,
    id: u64,
}

impl Echo {
    fn of(instrument: Option<Symbol>) -> Self {
        Self { instrument, ..Self::default() }
    }

    /// Accepts or rejects the command, and passes on what its checks found.
    #[inline(always)]
    fn answer<T>(self, checked: Checked<T>, out: &mut Output<'_>) -> Option<T> {
        match &checked {
            Ok(_) => self.accept(out),
            Err(refusal) => self.reject(*refusal, out),
        }
        checked.ok()
    }

    /// Answers a command that has been carried out, and has no other event.
    fn report(self, done: Checked, out: &mut Output<'_>) {
        self.answer(done, out);
    }

    #[inline(always)]
    fn accept(self, out: &mut Output<'_>) {
        let Self { request, instrument, id } = self;
        out.emit(Accepted { request, instrument, id, ..Default::default() });
    }

    #[cold]
    fn reject(self, refusal: Refusal, out: &mut Output<'_>) {
        let Self { request, instrument, id } = self;
        out.emit(Rejected { request, instrument, id, ..refusal.to_event() });
    }
}

impl Default for Segment {
    fn default() -> Self {
        Self::new()
    }
}

impl Segment {
    /// A segment with no profile, no time and nothing listed.
    pub fn new() -> Self {
        Self {
            now: Timestamp::UNSET,
            profile: None,
            floor: Floor::default(),
            instruments: Vec::new(),
            logins: Vec::new(),
            stream: 0,
            disputes: Agenda::default(),
            requests: Requests::default(),
            indications: Indications::default(),
            clientele: Clientele::default(),
            commitments: Commitments::default(),
            specials: BTreeSet::new(),
            stopped: Vec::new(),
            unannounced: Vec::new(),
            rates: Rates::default(),
            suspended: BTreeSet::new(),
            unpublished: BTreeSet::new(),
            announced: Vec::new(),
            closed: None,
            restoring: false,
            is_warm: false,
            instrument_ids: Directory::default(),
            participant_ids: HashMap::default(),
            login_ids: Directory::default(),
            visited: Vec::with_capacity(1024),
        }
    }

    /// From now on, each day and each restart writes beforehand to the memory that a busy day's trades will take,
    /// so that none waits for a page. That is a few megabytes, which an engine that only follows a journal can spare.
    pub fn keep_warm(&mut self) {
        self.is_warm = true;
    }

    /// The time of the last command.
    pub fn now(&self) -> Timestamp {
        self.now
    }

    /// When something next falls due. It happens with the first command at or after that time.
    #[inline]
    pub fn next_due(&self) -> Option<Timestamp> {
        (self.floor.due <= Timestamp::MAX).then_some(self.floor.due)
    }

    /// Applies one command, and appends to `events` all that it causes.
    ///
    /// Time never goes back: an earlier stamp counts as the present.
    pub fn apply(&mut self, stamp: &Stamp, command: &Command<'_>, events: &mut Frames) {
        let now = stamp.at.max(self.now).min(Timestamp::MAX);
        if now >= self.floor.due {
            self.pass_time(now, events);
        }
        self.now = now;
        let out = &mut Output { frames: events, now };
        match command {
            Command::Quote(quote) => self.quote(stamp, quote, out),
            Command::MassQuote(quotes) => self.mass_quote(stamp, quotes, out),
            Command::Cancel(cancel) => self.cancel(stamp, cancel, out),
            Command::Order(order) => self.order(stamp, order, out),
            Command::Restore(restore) => return self.take_restore(restore, out),
            _ => self.apply_rare(stamp, command, out),
        }
        self.restoring = false;
        if !self.visited.is_empty() {
            self.finish_books(self.floor.period.is_public(), out);
        }
    }

    /// Apart from the rest, so that their large stack frame is not set up for every quote.
    #[cold]
    #[inline(never)]
    fn apply_rare(&mut self, stamp: &Stamp, command: &Command<'_>, out: &mut Output<'_>) {
        match command {
            Command::MassCancel(cancel) => self.mass_cancel(stamp, cancel, out),
            Command::AskDepth(ask) => self.depth(stamp, ask, out),
            Command::Ping(ping) => self.ping(stamp, ping, out),
            Command::SetProfile(profile) => self.set_profile(profile, out),
            Command::ListInstrument(terms) => self.list_instrument(terms, out),
            Command::AdmitParticipant(admission) => self.admit_participant(admission, out),
            Command::SetLimits(change) => self.set_limits(change, out),
            Command::Suspend(suspend) => self.suspend(suspend, out),
            Command::Resume(resume) => self.resume(resume, out),
            Command::Kill(kill) => self.kill(kill, out),
            Command::Clock(_) => {}
            Command::Restart(_) => self.restart(out),
            Command::OpenLogin(login) => self.open_login(login, out),
            Command::Connect(_) => self.connect(stamp, out),
            Command::Disconnect(disconnect) => self.disconnect(stamp, disconnect, out),
            Command::MidOrder(order) => self.mid_order(stamp, order, out),
            Command::Register(register) => self.register(stamp, register, out),
            Command::ReplyToRegistration(reply) => self.reply(stamp, reply, out),
            Command::Dispute(dispute) => self.dispute(stamp, dispute, out),
            Command::SetOwnLimits(set) => self.set_own_limits(stamp, set, out),
            Command::Inquire(inquire) => self.inquire(stamp, inquire, out),
            Command::Answer(answer) => self.answer(stamp, answer, out),
            Command::SetCredit(set) => self.set_credit(stamp, set, out),
            Command::AllocateCollateral(allocate) => self.allocate(stamp, allocate, out),
            Command::AskLadder(ask) => self.ladder(stamp, ask, out),
            Command::ListContract(contract) => self.list_contract(contract, out),
            Command::ConfirmClearing(confirm) => self.confirm_clearing(confirm, out),
            Command::Rfq(rfq) => self.rfq(stamp, rfq, out),
            Command::RfqQuote(quote) => self.rfq_quote(stamp, quote, out),
            Command::RfqAccept(accept) => self.rfq_accept(stamp, accept, out),
            Command::RfqDecline(decline) => self.rfq_decline(stamp, decline, out),
            Command::RfqWithdraw(withdraw) => self.rfq_withdraw(stamp, withdraw, out),
            Command::Indicate(indicate) => self.indicate(stamp, indicate, out),
            Command::AskPage(ask) => self.page(stamp, ask, out),
            Command::RfqExecute(execute) => self.rfq_execute(stamp, execute, out),
            Command::RfqExtend(extend) => self.rfq_extend(stamp, extend, out),
            Command::Click(click) => self.click(stamp, click, out),
            Command::Split(split) => self.split(stamp, split, out),
            Command::Serve(serve) => self.serve(stamp, serve, out),
            Command::Poll(poll) => self.poll(poll, out),
            Command::AmendTrade(amend) => self.amend_trade(amend, out),
            Command::CancelTrade(cancel) => self.cancel_by_operator(cancel, out),
            Command::Incident(incident) => self.declare_incident(incident, out),
            Command::Disclose(disclose) => self.disclose(disclose, out),
            Command::NotIssued(command) => self.not_issued(command, out),
            Command::Apply(apply) => self.apply_for_membership(apply, out),
            Command::Decide(decide) => self.decide(decide, out),
            Command::SetRole(set) => self.set_role(set, out),
            Command::SetMakerStatus(set) => self.set_maker_status(set, out),
            Command::Review(review) => self.review(review, out),
            Command::Arrange(arrange) => self.arrange(arrange, out),
            Command::SetShortCode(set) => Echo::default().report(self.set_short_code(set), out),
            Command::CloseOut(close) => self.close_out(close, out),
            Command::Exclude(exclude) => self.exclude(exclude, out),
            Command::Resign(resign) => self.resign(resign, out),
            Command::SetHours(set) => self.set_hours(set, out),
            Command::Delist(delist) => self.delist(delist, out),
            Command::SendNotice(notice) => self.send_notice(notice, out),
            Command::SetHoliday(set) => {
                self.set_holiday(set, out);
                self.share_deferrals();
            }
            Command::SetFixing(set) => Echo::of(Some(set.instrument)).report(self.set_fixing(set), out),
            Command::SetIndex(set) => Echo::default().report(self.set_index(set), out),
            Command::SupplyMid(supply) => self.supply_mid(supply, out),
            Command::Allocate(allocate) => self.allocate_bonds(allocate, out),
            Command::Exemption(exemption) => self.exempt_makers(exemption, out),
            Command::SetPublication(set) => self.set_publication(set, out),
            Command::LimitRole(limit) => self.limit_role(limit, out),
            Command::ExcludeTrade(exclude) => {
                Echo::default().report(self.standing_trade(exclude.trade).map(drop), out);
            }
            _ => Echo::default().reject(Reason::UnsupportedCommand.into(), out),
        }
        self.follow_changes(out);
        self.refresh_due();
    }

    #[inline(always)]
    fn visit(&mut self, id: InstrumentId) {
        if self.visited.last() != Some(&id) {
            self.visited.push(id);
        }
    }

    #[inline(always)]
    fn book<'a, 'b>(&'a mut self, id: InstrumentId, out: &'a mut Output<'b>) -> Matching<'a, 'b> {
        self.visit(id);
        Matching { instrument: &mut self.instruments[id.0 as usize], floor: &mut self.floor, out }
    }

    /// Finishes each book that was worked on.
    #[inline(never)]
    fn finish_books(&mut self, tell: bool, out: &mut Output<'_>) {
        for &id in &self.visited {
            Matching { instrument: &mut self.instruments[id.0 as usize], floor: &mut self.floor, out }
                .finish(tell);
        }
        self.visited.clear();
    }

    fn all_instruments(&self) -> impl Iterator<Item = InstrumentId> + use<> {
        (0..self.instruments.len() as u32).map(InstrumentId)
    }

    fn all_participants(&self) -> impl Iterator<Item = ParticipantId> + Clone + use<> {
        (0..self.floor.participants.len() as u32).map(ParticipantId)
    }

    fn has_right(&self, id: ParticipantId, right: Right) -> bool {
        let rights =
            self.profile.as_ref().and_then(|profile| profile.rights(self.participant(id).membership.role));
        rights.is_some_and(|rights| rights.contains(&right))
    }

    #[inline(always)]
    fn find_instrument(&self, symbol: &Symbol) -> Checked<InstrumentId> {
        let place = self.instrument_ids.find(symbol, &self.instruments, Instrument::name);
        Ok(InstrumentId(place.ok_or(Reason::UnknownInstrument)?))
    }

    #[inline(always)]
    fn find_participant(&self, code: &Code) -> Checked<ParticipantId> {
        Ok(*self.participant_ids.get(code).ok_or(Reason::UnknownParticipant)?)
    }

    #[inline(always)]
    fn instrument(&self, id: InstrumentId) -> &Instrument {
        &self.instruments[id.0 as usize]
    }

    #[inline(always)]
    fn participant(&self, id: ParticipantId) -> &Participant {
        &self.floor.participants[id.0 as usize]
    }
}
