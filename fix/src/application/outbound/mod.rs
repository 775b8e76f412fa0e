//! From a segment's record to a login's messages.

mod announcements;
mod answers;
mod executions;
mod market_data;
mod orders;
mod post_trade;
mod requests;
mod stages;

use cedola_protocol::commands::{Command, request_number};
use cedola_protocol::events::{Event, RfqNews, subject_of};
use cedola_protocol::record::Entry;
use cedola_protocol::schema::Route;
use cedola_protocol::{Code, Phase, QuoteEntry, RfqStage, Timestamp, User};

pub(super) use self::announcements::session_status;
pub(super) use self::market_data::{Subscription, Subscriptions};
use super::memory::{Asked, Memory};
use super::rows::{Names, Order};
use super::{Fault, Login, Market, Output};

/// The one test of who may see an event. Its route decides, as it does for the binary protocol.
fn is_for(login: Login, has_subscriptions: bool, entry: &Entry<'_>, event: &[u8]) -> bool {
    match Event::identify(event).map(|info| info.route) {
        Ok(Route::ToSender) => entry.stamp.user.is_some() && entry.stamp.by == Some(login.participant),
        Ok(Route::ToLogin) => subject_of::<User>(event) == Ok(login.user),
        Ok(Route::ToParticipant) => subject_of::<Code>(event) == Ok(login.participant),
        Ok(Route::ToEveryone | Route::ToMembers) => true,
        Ok(Route::ToFeed) => has_subscriptions,
        _ => false,
    }
}

pub(super) fn concerns(login: Login, subscriptions: &Subscriptions, entry: &Entry<'_>) -> bool {
    entry.events.clone().any(|event| is_for(login, !subscriptions.is_empty(), entry, event))
}

/// The number of the login's own request, if that is what the record applies.
pub(super) fn request_of(login: Login, entry: &Entry<'_>) -> Option<u64> {
    let is_request = || Command::identify(entry.command).is_ok_and(|info| info.route == Route::FromMember);
    (entry.stamp.user == Some(login.user) && is_request()).then(|| request_number(entry.command).ok())?
}

/// The translation of one record.
pub(super) struct Outbound<'a> {
    login: Login,
    market: &'a Market,
    memory: &'a mut Memory,
    subscriptions: &'a mut Subscriptions,
    seq: u64,
    /// The member's message behind it, if it came from this login over FIX.
    asked: Option<&'a Asked<'a>>,
    out: &'a mut Output,
    /// The time of the event in hand.
    at: Timestamp,
    /// How many reports have taken an identifier from it.
    reports: u32,
    /// What the next fill is for, where an event before it has said.
    filling: Option<Order>,
    /// The answers so far to the entries of a MassQuote.
    entries: Vec<Option<Fault>>,
    /// Its entries, each with the member's names for it.
    quotes: Vec<(QuoteEntry, Names)>,
    /// A last look that this dealer is yet to be told of, and its legs so far.
    look: Option<(RfqNews, Vec<usize>)>,
}

impl<'a> Outbound<'a> {
    pub(super) fn new(
        login: Login,
        market: &'a Market,
        memory: &'a mut Memory,
        subscriptions: &'a mut Subscriptions,
        seq: u64,
        asked: Option<&'a Asked<'a>>,
        out: &'a mut Output,
    ) -> Self {
        let (at, reports, filling, entries, quotes, look) = Default::default();
        Self {
            login,
            market,
            memory,
            subscriptions,
            seq,
            asked,
            out,
            at,
            reports,
            filling,
            entries,
            quotes,
            look,
        }
    }

    /// Gives the number of the login's last applied request, if the record states it.
    pub(super) fn translate(mut self, entry: &Entry<'_>) -> Option<u64> {
        let (login, has_subscriptions) = (self.login, !self.subscriptions.is_empty());
        let (mut last_request, mut has_closed) = (None, false);
        for bytes in entry.events.clone().filter(|event| is_for(login, has_subscriptions, entry, event)) {
            let (Ok(event), Ok(at)) = (Event::decode(bytes), cedola_protocol::events::time_of(bytes)) else {
                continue;
            };
            if !matches!(event, Event::RfqNews(RfqNews { stage: RfqStage::LastLook, .. })) {
                self.offer_look();
            }
            self.at = at;
            match event {
                Event::Connected(it) if entry.stamp.user == Some(login.user) => {
                    last_request = Some(it.last_request)
                }
                Event::Repeated(it) if self.asked.is_some() => last_request = Some(it.last_request),
                Event::PhaseChanged(it) => has_closed |= it.phase == Phase::Closed,
                _ => {}
            }
            self.follow_trades(&event, entry);
            if !login.is_drop_copy {
                self.follow_business(&event);
            }
        }
        self.offer_look();
        self.acknowledge_entries();
        let has_restarted = Command::identify(entry.command).is_ok_and(|info| info.name == "restart");
        if has_restarted {
            self.refuse_unanswered();
            self.end_requests();
        }
        if has_closed || has_restarted {
            self.forget_resting(if has_restarted { "restart" } else { "close" });
        }
        last_request
    }

    /// All that a drop copy needs.
    fn follow_trades(&mut self, event: &Event<'_>, entry: &Entry<'_>) {
        match event {
            Event::Accepted(accepted) if self.asked.is_none() => self.forget_replaced(accepted, entry),
            Event::Fill(fill) => self.fill(fill),
            Event::FillChanged(change) => self.change_fill(change),
            Event::FillCleared(cleared) => self.clear_fill(cleared),
            Event::OrderEnded(ended) => self.end_order(ended),
            Event::Cancelled(cancelled) => self.cancel(cancelled),
            _ => {}
        }
    }

    fn follow_business(&mut self, event: &Event<'_>) {
        match event {
            Event::Accepted(_) | Event::Rejected(_) | Event::Repeated(_) => self.answer(event),
            Event::MatchNews(news) => self.follow_match(news),
            Event::RfqOpened(opened) => self.open_request(opened),
            Event::RfqQuoted(quoted) => self.quote_request(quoted),
            Event::RfqNews(news) => self.follow_request(news),
            Event::Axe(axe) => self.show_axe(axe),
            Event::SplitMade(split) => self.report_split(split),
            Event::Registration(registration) => self.report_registration(registration),
            Event::Depth(_)
            | Event::Page(_)
            | Event::Levels(_)
            | Event::MemberLevels(_)
            | Event::TradePublished(_)
            | Event::TradeCorrected(_) => {
                self.publish(event);
            }
            _ => self.announce(event),
        }
    }

    /// An identifier that no other report of this login has, even if a power cut frees the record's number.
    fn report_id(&mut self) -> String {
        self.reports += 1;
        format!("{}.{}.{}", self.market.stream, self.seq, self.reports)
    }
}
