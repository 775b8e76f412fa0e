//! What a late joiner learns from the snapshot, with the smallest packets.

use cedola_gateway::feed::{Publisher, Settings};
use cedola_protocol::client::{Market, Subscription};
use cedola_protocol::events::*;
use cedola_protocol::schema::Route;
use cedola_protocol::{Group, Level, NamedSide, Price, Qty, Side, Symbol, Timestamp};

use crate::fixture::*;

fn bond() -> Symbol {
    "IT0000000000".parse().unwrap()
}

/// The market of a subscriber that comes after these events, and the names of those that it is given.
fn join_after(events: &[Event<'_>]) -> (Market, Vec<&'static str>) {
    let (mut segment, mut settings) = (Segment::new(1, 0), Settings::default());
    settings.packet_bytes = 512;
    let mut publisher = Publisher::new(&settings, &segment.opened.journal, 1).unwrap();
    segment.start(1);
    segment.emit(events);
    let is_book = |event: &Event<'_>| matches!(event, Event::Levels(_) | Event::Names(_));
    // So many that the subscriber takes the snapshot, and does not ask for the stream.
    segment.emit(&vec![Levels { instrument: bond(), ..Default::default() }.into(); 20_000]);
    segment.emit(&events.iter().copied().filter(is_book).collect::<Vec<_>>());
    assert!(drain(&mut publisher, 0).live.iter().all(|packet| packet.len() <= 512));
    let (mut subscription, mut given) = (Subscription::new(), Vec::new());
    for now_ns in (1..100).map(|step| step * 100 * MS) {
        let mut sent = drain(&mut publisher, now_ns);
        while let Some(request) = subscription.next_request(now_ns) {
            publisher.receive(MEMBER, request, now_ns, &mut sent);
        }
        for packet in sent.live.iter().chain(sent.answers.iter().map(|(_, answer)| answer)) {
            assert!(packet.len() <= 512);
            subscription.receive(packet, now_ns, |_, event| given.push(event.info().name));
        }
    }
    assert_eq!((subscription.market(), subscription.counters().snapshots), (&segment.market, 1));
    (segment.market, given)
}

fn published(trade: u64) -> Event<'static> {
    TradePublished { instrument: bond(), trade, price: price(100), ..Default::default() }.into()
}

fn corrected(trade: u64, amended_to: Option<i64>) -> Event<'static> {
    let (cancelled, price) = (amended_to.is_none(), price(amended_to.unwrap_or(100)));
    TradeCorrected { instrument: bond(), trade, cancelled, price, ..Default::default() }.into()
}

fn names(part: u8, names: &[NamedSide]) -> Event<'_> {
    Names { instrument: bond(), part, names: Group::new(names), ..Default::default() }.into()
}

fn price(billionths: i64) -> Price {
    Price::from_billionths(billionths)
}

#[test]
fn every_public_event_fits_the_smallest_packet() {
    let (instrument, full) = (bond(), [Level::default(); 5]);
    let (_, given) = join_after(&[
        Halted { instrument, ..Default::default() }.into(),
        Suspended { instrument, ..Default::default() }.into(),
        Resumed { instrument, ..Default::default() }.into(),
        Levels { instrument, bids: Group::new(&full), asks: Group::new(&full), ..Default::default() }.into(),
        names(0, &[NamedSide::default(); Names::MAX_IN_PART]),
        published(1),
        corrected(1, None),
        Statistics { instrument, ..Default::default() }.into(),
        MidPrice { instrument, ..Default::default() }.into(),
        Executable { instrument, ..Default::default() }.into(),
        HoursChanged::default().into(),
        PricePublished { instrument, ..Default::default() }.into(),
        AggregatePublished { instrument, ..Default::default() }.into(),
        PublicationChanged { instrument, ..Default::default() }.into(),
        MakersExempted { instrument: Some(instrument), ..Default::default() }.into(),
    ]);
    for info in Event::ALL.iter().filter(|info| matches!(info.route, Route::ToFeed | Route::ToEveryone)) {
        assert!(given.contains(&info.name), "{}", info.name);
    }
}

#[test]
fn a_correction_of_the_last_trade_outlives_one_of_an_older_trade() {
    for (corrections, expected) in [
        ([corrected(2, None), corrected(1, None)], None),
        ([corrected(2, Some(99)), corrected(1, None)], Some(price(99))),
        ([corrected(2, Some(99)), corrected(2, None)], None),
        ([corrected(1, Some(99)), corrected(1, None)], Some(price(100))),
    ] {
        let (market, _) = join_after(&[[published(1), published(2)], corrections].concat());
        assert_eq!(market.instrument(bond()).unwrap().last_trade.map(|last| last.price), expected);
    }
}

#[test]
fn names_are_those_of_all_parts_since_the_last_levels() {
    let all: Vec<_> = (1..=25).map(|qty| NamedSide { qty: Qty(qty), ..Default::default() }).collect();
    let levels = Event::from(Levels { instrument: bond(), ..Default::default() });
    let first = [levels, names(0, &all[..10]), names(1, &all[10..20]), names(2, &all[20..])];
    for (later, expected) in
        [(&[][..], &all[..]), (&[levels, names(0, &all[3..5])], &all[3..5]), (&[levels], &[])]
    {
        let (market, _) = join_after(&[&first, later].concat());
        assert_eq!(market.instrument(bond()).unwrap().names, expected);
    }
}

#[test]
fn statistics_of_nothing_are_none() {
    let sums = |qty| Statistics { instrument: bond(), last_qty: Qty(qty), ..Default::default() }.into();
    assert_eq!(join_after(&[sums(5), sums(0)]).0.instrument(bond()).unwrap().statistics, None);
}

#[test]
fn the_last_executable_of_each_side_stays_until_it_lapses_or_trading_stops() {
    let (instrument, live_until) = (bond(), Timestamp(1_000));
    let shown =
        |side, at| Executable { instrument, side, price: price(at), live_until, ..Default::default() }.into();
    let first = [shown(Side::Buy, 98), shown(Side::Sell, 101), shown(Side::Buy, 99)];
    let stop = [
        Suspended { instrument, ..Default::default() }.into(),
        Resumed { instrument, ..Default::default() }.into(),
    ];
    for (later, now, expected) in [
        (&[][..], 999, [Some(99), Some(101)]),
        (&[], 1_000, [None, None]),
        (&stop, 999, [None, None]),
        (&[PhaseChanged::default().into(), shown(Side::Sell, 102)], 999, [None, Some(102)]),
    ] {
        let (market, _) = join_after(&[&first, later].concat());
        let last = |side| Some(market.instrument(bond())?.last_executable(side, Timestamp(now))?.price);
        assert_eq!([Side::Buy, Side::Sell].map(last), expected.map(|it| it.map(price)));
    }
}
