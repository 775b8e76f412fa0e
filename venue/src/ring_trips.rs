//! Timing the venue without its sockets: a quote into a gateway's ring, and its answer out of the journal.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{Acquire, Release};
use std::time::Instant;

use cedola_gateway::inbound::{Inbound, Sender};
use cedola_journal::Tail;
use cedola_protocol::client::Market;
use cedola_protocol::commands::{Connect, Quote};
use cedola_protocol::events::{Accepted, Event, Listing};
use cedola_protocol::record::Entry;
use cedola_protocol::{Code, Message, Price, QuoteSide, Quoting, Timestamp, User};
use crossbeam_channel::select;

use crate::assembly::{GATEWAY, add_segments};
use crate::bell::Bells;
use crate::clock::MarketClock;
use crate::folder::FolderLock;
use crate::layout::{Idle, Kind, ThreadPlan};
use crate::stages::{Stage, Threads};
use crate::venue::open_segments;
use crate::{Clock, Config, Credentials, Error};

/// Untimed trips, which give every book its quote and warm the caches.
const WARM_UP: usize = 1_000;
/// The floor is timed over so many trips at once, so that reading the clock does not lengthen it.
const FLOOR_TRIPS: u32 = 16;
const PATIENCE_NS: u64 = 30_000_000_000;

/// One round of the measurement, in nanoseconds a trip.
#[derive(Debug)]
#[non_exhaustive]
pub struct RingTrips {
    /// From before a two-sided quote is pushed until its acknowledgement is read from the journal.
    pub ring_ns: Vec<u32>,
    /// One word to the other core and back, measured half before and half after.
    pub floor_ns: Vec<u32>,
}

impl RingTrips {
    /// Has the market maker `login` make `count` quotes that do not trade, in a venue with a new journal.
    ///
    /// The first core stands in for the gateway and runs the feed, and the second runs the matcher. The
    /// config's own threads are not used.
    pub fn measure(
        config: Config,
        start_at: Timestamp,
        login: User,
        cores: [usize; 2],
        count: usize,
    ) -> Result<Self, Error> {
        if cores[0] == cores[1] {
            return Err(Error::failed("a trip between cores needs two of them"));
        }
        let mut floor_ns = floor(cores, count / 2)?;
        let ring_ns = trips(&config, start_at, login, cores, count)?;
        floor_ns.extend(floor(cores, count - count / 2)?);
        Ok(Self { ring_ns, floor_ns })
    }
}

fn trips(
    config: &Config,
    start_at: Timestamp,
    user: User,
    cores: [usize; 2],
    count: usize,
) -> Result<Vec<u32>, Error> {
    let (_lock, credentials) = (FolderLock::take(&config.folder)?, Credentials::load(&config.folder)?);
    let (by, segment) = (credentials.logins.iter().find(|login| login.user == user))
        .and_then(|login| Some((login.participant, config.segments().position(|it| it == login.segment)?)))
        .ok_or_else(|| Error::failed(format!("no segment has the login {user}")))?;
    let clock = MarketClock::new(Some(start_at));
    let started = open_segments(config, &credentials, &clock, &mut drop)?;

    let matcher = (Kind::Matcher, segment);
    let plan = |stages, core, idle| ThreadPlan { stages, core, idle };
    let mut threads = Threads::new(&[
        plan(vec![matcher], Some(cores[1]), Idle::Spin),
        plan(vec![(Kind::Flusher, segment), (Kind::Preparer, segment)], None, Idle::Sleep),
        plan(vec![GATEWAY, (Kind::Feed, segment)], Some(cores[0]), Idle::Spin),
    ])?;
    let warnings = crossbeam_channel::bounded(0).0;
    let mut all = add_segments(&mut threads, config, started, Vec::new(), &clock, &warnings)?;
    let mut tail = all.controls[segment].journal.tail(1);
    let (done, results) = crossbeam_channel::bounded(1);
    let maker = Maker {
        listings: listings(&mut tail)?,
        commands: all.links.swap_remove(segment).into_commands(),
        matcher: threads.bells(Some(GATEWAY), &[matcher]),
        tail,
        clock: clock.clone(),
        login: (by, user),
        sent: 0,
        trips_ns: Vec::with_capacity(count),
        awaited: Some((count, done)),
    };
    threads.add(GATEWAY, || Ok(maker));
    threads.start(&clock)?;
    let reports = threads.reports.clone();
    let trips_ns = select! {
        recv(results) -> trips_ns => trips_ns.ok(),
        recv(reports) -> report => {
            report.into_iter().for_each(|report| threads.hear(report));
            None
        }
    };
    if trips_ns.is_none() && !threads.have_failed() {
        threads.hear_next();
    }
    threads.stop().map(|()| trips_ns.unwrap_or_default())
}

/// Reads the journal to its end, and gives the instruments that are quoted in price.
fn listings(tail: &mut Tail) -> Result<Vec<Listing>, Error> {
    let mut market = Market::default();
    while let Some(record) = tail.next()? {
        let events = Entry::decode(record.payload).map_err(Error::failed)?.events;
        events.filter_map(|event| Event::decode(event).ok()).for_each(|event| market.apply(&event));
    }
    let listings = market.instruments().map(|instrument| instrument.listing);
    Some(listings.filter(|listing| listing.quoting == Quoting::Price).collect::<Vec<_>>())
        .filter(|listings| !listings.is_empty())
        .ok_or_else(|| Error::failed("the segment has no instrument that is quoted in price"))
}

/// Stands where the gateway would, and makes one trip a poll.
struct Maker {
    listings: Vec<Listing>,
    commands: Sender,
    matcher: Bells,
    tail: Tail,
    clock: MarketClock,
    login: (Code, User),
    sent: usize,
    trips_ns: Vec<u32>,
    /// How many trips to time, and who waits for them.
    awaited: Option<(usize, crossbeam_channel::Sender<Vec<u32>>)>,
}

impl Maker {
    /// It goes round the listings, and moves both sides each time.
    fn next_quote(&self) -> Quote {
        let Listing { instrument, limits, reference_price, .. } =
            self.listings[self.sent % self.listings.len()];
        let (tick, ticks) =
            (limits.tick.map_or(1, Price::billionths), 1 + self.sent / self.listings.len() % 5);
        let [bid, ask] = [-(ticks as i64), ticks as i64].map(|ticks| {
            let price = Price::from_billionths((reference_price.billionths() / tick + ticks) * tick);
            Some(QuoteSide::new(price, limits.min_quote.unwrap_or_default()))
        });
        Quote { request: self.sent as u64, instrument, id: 1, bid, ask, ..Default::default() }
    }

    /// Gives the time that it took, and whether the command was accepted.
    fn trip(&mut self, command: &[u8]) -> Result<(u64, bool), Error> {
        let ((by, user), start_ns) = (self.login, self.clock.monotonic_ns());
        self.matcher.ring_if(self.commands.push(Inbound::new(by, user, start_ns, command)));
        for spins in 1_u64.. {
            if let Some(record) = self.tail.next()? {
                let mut entry = Entry::decode(record.payload).map_err(Error::failed)?;
                if entry.stamp.user == Some(user) {
                    let is_accepted = entry.events.any(|event| Accepted::decode(event).is_ok());
                    return Ok((self.clock.monotonic_ns() - start_ns, is_accepted));
                }
            } else if spins.is_multiple_of(1 << 20) && self.clock.monotonic_ns() - start_ns > PATIENCE_NS {
                break;
            }
        }
        Err(Error::failed("the matcher does not answer"))
    }
}

impl Stage for Maker {
    fn poll(&mut self, _now_ns: u64) -> Result<bool, Error> {
        if let Some((_, done)) = self.awaited.take_if(|(count, _)| self.trips_ns.len() == *count) {
            let _ = done.send(std::mem::take(&mut self.trips_ns));
        }
        if self.awaited.is_none() {
            return Ok(false);
        }
        if self.sent == 0 {
            self.trip(&Connect::default().to_bytes())?;
        }
        self.sent += 1;
        let quote = self.next_quote();
        let (trip_ns, true) = self.trip(&quote.to_bytes())? else {
            return Err(Error::failed(format!("a quote on {} was not accepted", quote.instrument)));
        };
        if self.sent > WARM_UP {
            self.trips_ns.push(trip_ns.try_into().unwrap_or(u32::MAX));
        }
        Ok(true)
    }
}

/// Each core waits for the other's word, and answers in a cache line of its own.
#[allow(clippy::missing_spin_loop, reason = "a pause would slow the floor")]
fn floor(cores: [usize; 2], count: usize) -> Result<Vec<u32>, Error> {
    #[derive(Default)]
    #[repr(align(128))]
    struct Line(AtomicU64);

    let (Line(there), Line(back)) = &Default::default();
    let last = count as u64 * u64::from(FLOOR_TRIPS);
    let pin = |id| core_affinity::set_for_current(core_affinity::CoreId { id });
    // A core that cannot be had is found before either thread waits for the other.
    if let Some(id) =
        std::thread::scope(|scope| scope.spawn(|| cores.into_iter().find(|&id| !pin(id))).join())
            .unwrap_or_default()
    {
        return Err(Error::failed(format!("cannot pin a thread to core {id}")));
    }
    std::thread::scope(|scope| {
        scope.spawn(|| {
            pin(cores[1]);
            for trip in 1..=last {
                while there.load(Acquire) != trip {}
                back.store(trip, Release);
            }
        });
        let time = |first: u64| {
            let start = Instant::now();
            for trip in first..first + u64::from(FLOOR_TRIPS) {
                there.store(trip, Release);
                while back.load(Acquire) != trip {}
            }
            (start.elapsed() / FLOOR_TRIPS).as_nanos().try_into().unwrap_or(u32::MAX)
        };
        let timer = scope.spawn(move || {
            pin(cores[0]);
            (1..=last).step_by(FLOOR_TRIPS as usize).map(time).collect()
        });
        timer.join().map_err(|_| Error::failed("the timing thread panicked"))
    })
}
