//! The feed and the members' client, against a real venue.

mod harness;

use std::net::{Ipv4Addr, SocketAddrV4, UdpSocket};
use std::time::Instant;

use cedola_protocol::client::{Client, Market, Place, Subscriber, Subscription, feed_socket};
use cedola_protocol::commands::{AskDepth, Order, Quote};
use cedola_protocol::events::{Event, Listing};
use cedola_protocol::{CancelReason, Level, Price, Qty, QuoteSide, Quoting, Side, Symbol};
use fastrand::Rng;
use harness::*;
use rustix::process::Signal;

fn connect(venue: &TestVenue, server: &Server, user: &str) -> Client {
    Client::connect(server.binary(), user, venue.password(user)).unwrap()
}

fn join(server: &Server) -> Subscriber {
    let (destination, requests) = server.feed();
    let mut subscriber = Subscriber::join(destination, requests, Ipv4Addr::LOCALHOST).unwrap();
    follow(&mut subscriber, "the subscriber has the market", |it| it.market().instruments().count() > 0);
    subscriber
}

#[track_caller]
fn follow(subscriber: &mut Subscriber, what: &str, mut done: impl FnMut(&Subscription) -> bool) {
    wait_until(what, || {
        while subscriber.poll(|_, _| {}).unwrap() {}
        subscriber.subscription().is_current() && done(subscriber.subscription())
    });
}

type Depth = (Vec<Level>, Vec<Level>);

/// The engine's own five levels, behind all that this client has sent.
fn depth(client: &mut Client, instrument: Symbol) -> Depth {
    let request = client.send(AskDepth { instrument, ..Default::default() }).unwrap();
    loop {
        if let Event::Depth(depth) = client.receive(PATIENCE).unwrap().expect("an answer in time")
            && depth.request == request
        {
            return (depth.bids.iter().collect(), depth.asks.iter().collect());
        }
    }
}

fn shown(market: &Market, instrument: Symbol) -> Depth {
    market.instrument(instrument).map(|it| (it.bids.clone(), it.asks.clone())).unwrap_or_default()
}

/// The price this many ticks from the reference price.
fn price(bond: &Listing, ticks: i64) -> Price {
    let tick = bond.limits.tick.unwrap().billionths();
    Price::from_billionths((bond.reference_price.billionths() / tick + ticks) * tick)
}

fn lots(bond: &Listing, lots: u64) -> Qty {
    Qty(bond.limits.min_quote.unwrap().0 * lots)
}

fn quote(bond: &Listing, id: u64, bid_ticks: i64, ask_ticks: i64) -> Quote {
    let side = |ticks| Some(QuoteSide::new(price(bond, ticks), lots(bond, 4)).showing(lots(bond, 2)));
    Quote {
        instrument: bond.instrument,
        id,
        bid: side(bid_ticks),
        ask: side(ask_ticks),
        ..Default::default()
    }
}

fn order(bond: &Listing, side: Side, ticks: i64) -> Order {
    Order {
        instrument: bond.instrument,
        side,
        price: price(bond, ticks),
        qty: lots(bond, 1),
        ..Default::default()
    }
}

fn bonds(subscriber: &Subscriber, count: usize) -> Vec<Listing> {
    let listings = subscriber.market().instruments().map(|instrument| instrument.listing);
    listings.filter(|bond| bond.quoting == Quoting::Price).take(count).collect()
}

/// A subscriber that loses a quarter of all packets, live or answered.
struct Lossy {
    subscription: Subscription,
    sockets: [UdpSocket; 2],
    requests: SocketAddrV4,
    rng: Rng,
    start: Instant,
}

impl Lossy {
    fn join(server: &Server, seed: u64) -> Self {
        let ((destination, requests), here) = (server.feed(), Ipv4Addr::LOCALHOST);
        let sockets =
            [destination, SocketAddrV4::new(here, 0)].map(|address| feed_socket(address, here).unwrap());
        Self {
            subscription: Subscription::new(),
            sockets,
            requests,
            rng: Rng::with_seed(seed),
            start: Instant::now(),
        }
    }

    fn poll(&mut self) -> &Subscription {
        let (now_ns, mut datagram) = (self.start.elapsed().as_nanos() as u64, [0; 2_000]);
        for socket in &self.sockets {
            while let Ok(len) = socket.recv(&mut datagram) {
                if self.rng.u8(..4) > 0 {
                    self.subscription.receive(&datagram[..len], now_ns, |_, _| {});
                }
            }
        }
        while let Some(request) = self.subscription.next_request(now_ns) {
            self.sockets[1].send_to(request, self.requests).unwrap();
        }
        &self.subscription
    }
}

#[test]
fn a_lossy_subscriber_and_a_late_joiner_end_with_the_engines_depth() {
    let venue = TestVenue::new();
    let server = venue.serve();
    let bonds = bonds(&join(&server), 6);
    let mut lossy = Lossy::join(&server, 1);
    wait_until("the lossy subscriber has a snapshot", || lossy.poll().is_current());
    let mut members = ["MM1", "MM2", "MM3", "MM4", "PT1"].map(|user| connect(&venue, &server, user));

    let (mut rng, mut late) = (Rng::with_seed(2), None);
    for round in 0..40 {
        let [makers @ .., taker] = &mut members;
        for maker in makers {
            for _ in 0..10 {
                let bond = rng.choice(&bonds).unwrap();
                maker.queue(quote(bond, rng.u64(1..=2), -rng.i64(1..12), rng.i64(1..12))).unwrap();
            }
            maker.flush().unwrap();
        }
        let (side, ticks) = if rng.bool() { (Side::Buy, 4) } else { (Side::Sell, -4) };
        taker.send(order(rng.choice(&bonds).unwrap(), side, ticks)).unwrap();
        for member in &mut members {
            depth(member, bonds[0].instrument);
        }
        lossy.poll();
        if round == 30 {
            late = Some(join(&server));
        }
    }

    let depths: Vec<_> =
        bonds.iter().map(|bond| (bond.instrument, depth(&mut members[4], bond.instrument))).collect();
    assert!(depths.iter().any(|(_, (bids, asks))| bids.len() == 5 && asks.len() == 5));
    let agrees = |it: &Subscription| depths.iter().all(|(bond, depth)| shown(it.market(), *bond) == *depth);
    let mut late = late.unwrap();
    wait_until("both show the engine's depth and one market", || {
        // A member that fell silent would lose its quotes.
        for member in &mut members {
            member.try_receive().unwrap();
        }
        while late.poll(|_, _| {}).unwrap() {}
        agrees(lossy.poll()) && agrees(late.subscription()) && lossy.subscription.market() == late.market()
    });
    assert!(lossy.subscription.counters().gaps > 0 && late.subscription().counters().snapshots == 1);
    assert!(late.market().instruments().any(|it| it.last_trade.is_some() && it.statistics.is_some()));
}

#[test]
fn a_dropped_socket_takes_its_three_quotes_off_the_feed_and_others_trade_on() {
    let venue = TestVenue::new();
    let server = venue.serve();
    let mut subscriber = join(&server);
    let bonds = bonds(&subscriber, 3);
    let [mut leaver, mut stayer, mut taker] =
        ["MM1", "MM2", "PT1"].map(|user| connect(&venue, &server, user));
    for bond in &bonds {
        leaver.send(quote(bond, 1, -1, 1)).unwrap();
    }
    stayer.send(quote(&bonds[0], 1, -3, 3)).unwrap();
    let levels = |it: &Subscription| -> Vec<_> {
        let depths = bonds.iter().map(|bond| shown(it.market(), bond.instrument));
        depths.map(|(bids, asks)| bids.len() + asks.len()).collect()
    };
    follow(&mut subscriber, "all four quotes show", |it| levels(it) == [4, 2, 2]);

    drop(leaver);
    follow(&mut subscriber, "only the other maker's quote is left", |it| levels(it) == [2, 0, 0]);
    taker.send(order(&bonds[0], Side::Buy, 3)).unwrap();
    follow(&mut subscriber, "the trade is published", |it| {
        let trade = it.market().instrument(bonds[0].instrument).unwrap().last_trade;
        trade.is_some_and(|trade| trade.price == price(&bonds[0], 3))
    });
}

#[test]
fn a_member_gets_what_it_missed_once_across_restarts() {
    let venue = TestVenue::new();
    let server = venue.serve();
    let bond = bonds(&join(&server), 1)[0];
    let [mut maker, mut taker] = ["MM1", "PT1"].map(|user| connect(&venue, &server, user));
    maker.send(quote(&bond, 1, -1, 1)).unwrap();
    depth(&mut maker, bond.instrument);
    taker.send(order(&bond, Side::Buy, 1)).unwrap();
    depth(&mut taker, bond.instrument);
    let place = maker.place();

    drop(server);
    let server = venue.serve();
    let mut subscriber = join(&server);
    server.stop(Signal::TERM);
    follow(&mut subscriber, "the feed says that the stream is over", Subscription::has_ended);
    let server = venue.serve();

    let (mut fills, mut cancellations) = (0, 0);
    maker.set_address(server.binary()).unwrap();
    let count = |event: &Event<'_>| match event {
        Event::Fill(_) => fills += 1,
        Event::Cancelled(side) if side.reason == CancelReason::Restart => cancellations += 1,
        _ => {}
    };
    maker.reconnect(PATIENCE, count).unwrap();
    assert_eq!((fills, cancellations, maker.place().stream), (1, 2, place.stream + 2));
    assert_eq!(depth(&mut maker, bond.instrument), Depth::default());

    let statistics = join(&server).market().instrument(bond.instrument).unwrap().statistics;
    assert_eq!(statistics.map(|it| it.last_price), Some(price(&bond, 1)));
    let unknown = Place { stream: 99, seq: 1 };
    let error = Client::resume(server.binary(), "MM2", venue.password("MM2"), unknown, |_| {}).unwrap_err();
    assert!(error.to_string().starts_with("the venue has no stream 99"), "{error}");
}
