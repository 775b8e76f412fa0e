//! One segment of the demo: its feed and its simulated members.

use std::collections::VecDeque;
use std::net::Ipv4Addr;

use anyhow::Result;
use cedola_members::{ClientDesk, Crowd, RepoDesk, Seat, Tally, Ways};
use cedola_protocol::client::{Market, Subscriber};
use cedola_protocol::commands::{AdmitParticipant, Command, ConfirmClearing};
use cedola_protocol::events::{Event, TradePublished};
use cedola_protocol::{Code, Role};
use cedola_venue::{Login, Venue};

use crate::test_venue::{
    EUROPE, EUROPE_SEGMENT, GCM, GCM_SEGMENT, ITALIA, ITALIA_SEGMENT, ITALY, Member, NETHERLANDS, REPO,
    REPO_SEGMENT, SEGMENT, Segment,
};

/// Cash comes first.
pub(super) const SEGMENTS: [&Segment; 6] = [&ITALY, &REPO, &ITALIA, &EUROPE, &GCM, &NETHERLANDS];
pub(super) const TRADES_KEPT: usize = 3;
/// The operator's name in the journals.
const OPERATOR: &str = "demo";

enum Desk {
    Book(Crowd),
    Repo(RepoDesk),
    Clients(Box<ClientDesk>),
}

pub(super) struct Floor {
    pub(super) segment: &'static str,
    /// The last trades published, newest first, each with whether it is cancelled.
    pub(super) trades: VecDeque<(TradePublished, bool)>,
    feed: Subscriber,
    desk: Desk,
}

impl Floor {
    /// One for each of [`SEGMENTS`] that the venue has.
    pub(super) fn open_all(venue: &Venue) -> Result<Vec<Self>> {
        let feed_of = |name| venue.addresses().feeds.iter().find(|feed| feed.segment == name);
        let mut desks = Vec::new();
        for (segment, feed) in SEGMENTS.into_iter().filter_map(|it| Some((it, feed_of(it.name)?))) {
            desks.push((segment, feed, seat(venue, segment)?));
        }
        // Every login is made before any is used, so that none is silent for long.
        let open = |(segment, feed, seats): (&Segment, &cedola_venue::FeedAddresses, Vec<Seat>)| {
            let desk = connect(venue, segment.name, &seats)?;
            let feed = Subscriber::join(feed.destination, feed.requests, Ipv4Addr::LOCALHOST)?;
            Ok(Self { segment: segment.name, trades: VecDeque::new(), feed, desk })
        };
        desks.into_iter().map(open).collect()
    }

    pub(super) fn market(&self) -> &Market {
        self.feed.market()
    }

    pub(super) fn tally(&self) -> &Tally {
        match &self.desk {
            Desk::Book(crowd) => crowd.tally(),
            Desk::Repo(desk) => desk.tally(),
            Desk::Clients(desk) => desk.tally(),
        }
    }

    /// Reads the feed, lets the members act, and confirms for the central counterparty.
    pub(super) fn step(&mut self, venue: &Venue) -> Result<()> {
        while self.feed.poll(|_, event| note(&mut self.trades, event))? {}
        match &mut self.desk {
            Desk::Book(crowd) => crowd.step(self.feed.market())?,
            Desk::Repo(desk) => desk.step(self.feed.market(), venue.now())?,
            Desk::Clients(desk) => {
                desk.step(self.feed.market(), venue.now())?;
                for trade in desk.take_awaiting_ccp() {
                    order(venue, self.segment, ConfirmClearing { trade, ..Default::default() }.into())?;
                }
            }
        }
        Ok(())
    }

    /// Before the clock jumps.
    pub(super) fn abandon_requests(&mut self) {
        if let Desk::Clients(desk) = &mut self.desk {
            desk.abandon_request();
        }
    }

    pub(super) fn finish(self) -> Result<Tally> {
        Ok(match self.desk {
            Desk::Book(crowd) => crowd.finish(),
            Desk::Repo(desk) => desk.finish(),
            Desk::Clients(desk) => desk.finish(),
        }?)
    }
}

fn note(trades: &mut VecDeque<(TradePublished, bool)>, event: &Event<'_>) {
    match event {
        Event::TradePublished(trade) => {
            trades.push_front((*trade, false));
            trades.truncate(TRADES_KEPT);
        }
        Event::TradeCorrected(correction) => {
            for (trade, cancelled) in trades.iter_mut().filter(|it| it.0.trade == correction.trade) {
                (trade.price, *cancelled) = (correction.price, correction.cancelled);
            }
        }
        _ => {}
    }
}

fn connect(venue: &Venue, segment: &str, seats: &[Seat]) -> Result<Desk> {
    let (address, seed) = (venue.addresses().binary, fastrand::u64(..));
    let ways = match segment {
        ITALIA_SEGMENT => Ways::Italia,
        EUROPE_SEGMENT => Ways::Europe,
        GCM_SEGMENT => Ways::Gcm,
        REPO_SEGMENT => return Ok(Desk::Repo(RepoDesk::connect(address, seats, seed)?)),
        _ => return Ok(Desk::Book(Crowd::connect(address, seats, seed)?)),
    };
    Ok(Desk::Clients(ClientDesk::connect(address, ways, (&seats[0], &seats[1..]), seed)?.into()))
}

/// On BondVision the client comes first.
fn members(segment: &Segment) -> Vec<Member> {
    use Role::*;
    let groups: &[_] = match segment.name {
        SEGMENT => &[("SIMM", MarketMaker, 6), ("SIMT", PriceTaker, 2)],
        REPO_SEGMENT => &[("SIMD", Dealer, 2), ("SIMB", Dealer, 1), ("SIMR", QuoteRequester, 1)],
        ITALIA_SEGMENT | EUROPE_SEGMENT => &[("SIMC", EndUser, 1), ("SIMD", Dealer, 2), ("SIMB", Dealer, 1)],
        GCM_SEGMENT => &[("SIMC", QuoteRequester, 1), ("SIMD", QuoteProvider, 2), ("SIMB", QuoteProvider, 1)],
        _ => &[("SIMT", PriceTaker, 2)],
    };
    let complete = |member: Member| {
        let code = member.code.to_str();
        // A login's name is the whole venue's, and has only six characters.
        let user = match segment.name {
            SEGMENT | REPO_SEGMENT => member.user,
            _ => code.replace("SIM", &format!("{}S", segment.prefix)).parse().expect("a short name"),
        };
        // These are outside the central counterparty, so their repos are bilateral.
        Member { user, ccp: !["SIMB1", "SIMR1"].contains(&&*code), ..member }
    };
    groups.iter().flat_map(|&(name, role, count)| Member::several(name, role, count)).map(complete).collect()
}

pub(super) fn order(venue: &Venue, segment: &str, command: Command<'_>) -> Result<()> {
    Ok(venue.operator().command(segment, OPERATOR.parse::<Code>()?, &command).map(drop)?)
}

/// Admits the simulated members unless an earlier demo has, and gives them fresh passwords.
fn seat(venue: &Venue, segment: &Segment) -> Result<Vec<Seat>> {
    let (operator, name) = (venue.operator(), segment.name);
    let known = operator.status()?.logins;
    let seat = |Member { code, user, role, ccp, .. }| {
        if !known.iter().any(|login| login.user == user) {
            order(venue, name, AdmitParticipant { code, role, ccp, ..Default::default() }.into())?;
        }
        Ok(Seat::new(
            code,
            user,
            operator.set_login(OPERATOR.parse()?, Login::new(user, name, code, ""))?,
            role,
        ))
    };
    members(segment).into_iter().map(seat).collect()
}
