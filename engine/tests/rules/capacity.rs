//! Very large books, and the stated limits of a segment.

use cedola_protocol::commands::{
    AdmitParticipant, Command, ListInstrument, MassQuote, MidOrder, OpenLogin, Register, SetFixing,
    SetHoliday, SetLimits, SetShortCode,
};
use cedola_protocol::events::Event;
use cedola_protocol::record::{Frames, Stamp};
use cedola_protocol::{Group, Price, Qty, QuoteEntry, QuoteSide, Reason, Role, Symbol, TimeInForce};
use serde_json::json;

use crate::player::{BTP, Player, events_in};

mod bondvision;
mod repo;

const NOW: &str = "2027-03-01T09:00:00+01:00";
const QUOTES: u64 = 100_000;
const SIZE: u64 = 2_000_000;

fn send(player: &mut Player, by: &str, command: Command<'_>) -> Frames {
    let stamp = Stamp { at: NOW.parse().unwrap(), by: by.parse().ok(), ..Default::default() };
    let mut frames = Frames::default();
    player.segment.apply(&stamp, &command, &mut frames);
    frames
}

fn rejections(player: &mut Player, command: Command<'_>) -> Vec<Reason> {
    events_in(&send(player, "MMA", command))
        .filter_map(|event| if let Event::Rejected(it) = event { Some(it.reason) } else { None })
        .collect()
}

fn open_market(limits: &str) -> Player {
    let mut player = Player::with_bond(limits);
    player.accept(&json!({"op": "clock", "at": NOW}).to_string());
    player
}

/// Sends an ask of `MMA` for each id, at a price in millionths above 100.
fn ask(player: &mut Player, ids: std::ops::Range<u64>, millionths: impl Fn(u64) -> u64) -> Vec<Reason> {
    let instrument = BTP.parse().unwrap();
    let entry = |id| {
        let price = Price::from_billionths(100 * Price::SCALE + 1_000 * millionths(id) as i64);
        QuoteEntry { instrument, id, bid: None, ask: Some(QuoteSide::new(price, Qty(SIZE))) }
    };
    let entries: Vec<_> = ids.map(entry).collect();
    let send =
        |quotes| rejections(player, MassQuote { quotes: Group::new(quotes), ..Default::default() }.into());
    entries.chunks(MassQuote::MAX_QUOTES).flat_map(send).collect()
}

/// Fills the participant's allowance, trades the best 200, and cancels the rest.
fn hold_a_hundred_thousand_quotes(millionths: impl Fn(u64) -> u64 + Copy) {
    let mut player = open_market(r#","tick":"0.000001","max_quotes":100000"#);
    assert_eq!(ask(&mut player, 0..QUOTES + 1, millionths), [Reason::TooManyQuotes]);
    assert_eq!(ask(&mut player, 0..QUOTES, millionths), []);

    let order = json!({"op": "order", "by": "PTA", "id": 1, "instrument": BTP,
                       "side": "buy", "price": "101", "qty": 200 * SIZE, "tif": "fok"});
    player.accept(&order.to_string());
    let sellers =
        player.events().filter_map(|it| if let Event::Trade(it) = it { Some(it.seller_id) } else { None });
    let mut by_priority: Vec<_> = (0..QUOTES).collect();
    by_priority.sort_by_key(|&id| millionths(id));
    let (traded, left) = by_priority.split_at_mut(200);
    assert_eq!(sellers.collect::<Vec<_>>(), traded);

    player.accept(r#"{"op":"mass_cancel","by":"MMA"}"#);
    left.sort_unstable();
    let cancelled =
        player.events().filter_map(|it| if let Event::Cancelled(it) = it { Some(it.id) } else { None });
    assert!(cancelled.eq(left.iter().copied()));
}

#[test]
fn a_hundred_thousand_quotes_queue_at_one_price() {
    hold_a_hundred_thousand_quotes(|_| 0);
}

#[test]
fn a_hundred_thousand_quotes_rest_at_scattered_prices() {
    hold_a_hundred_thousand_quotes(|id| id * 7_919 % 100_003);
}

#[test]
fn a_segment_holds_two_million_quotes() {
    let mut player = open_market(r#","max_quotes":4000000"#);
    assert_eq!(ask(&mut player, 0..2_000_001, |_| 0), [Reason::BookFull]);
    assert_eq!(ask(&mut player, 0..1, |_| 10_000), []);
}

#[test]
fn a_mass_quote_has_at_most_400_entries() {
    let mut player = open_market("");
    let entries = [QuoteEntry::default(); MassQuote::MAX_QUOTES + 1];
    let mass = MassQuote { quotes: Group::new(&entries), ..Default::default() };
    assert_eq!(rejections(&mut player, mass.into()), [Reason::MassQuoteSize]);
}

/// Sends `room` commands that must be accepted, and one more that must not.
fn fill(room: u32, reason: Reason, command: impl Fn(u32) -> Command<'static>) {
    let mut player = open_market("");
    for number in 0..room {
        assert_eq!(rejections(&mut player, command(number)), [], "number {number}");
    }
    assert_eq!(rejections(&mut player, command(room)), [reason]);
}

/// A made-up ISIN, with the Luhn check digit of its letters' and digits' values.
fn isin(number: u32) -> Symbol {
    let digits = format!("1829{number:09}");
    let weighted =
        digits.bytes().rev().zip([2, 1].into_iter().cycle()).map(|(digit, by)| (digit - b'0') * by);
    let sum: u32 = weighted.map(|value| u32::from(value / 10 + value % 10)).sum();
    format!("IT{number:09}{}", (10 - sum % 10) % 10).parse().unwrap()
}

#[test]
fn a_segment_lists_a_hundred_thousand_instruments() {
    let bond = ListInstrument {
        class: "BTP".parse().unwrap(),
        maturity: "2035-02-01".parse().unwrap(),
        reference_price: "100".parse().unwrap(),
        ..Default::default()
    };
    fill(100_000 - 1, Reason::TooManyInstruments, |number| {
        ListInstrument { isin: isin(number), ..bond }.into()
    });
}

#[test]
fn a_segment_admits_ten_thousand_participants() {
    fill(10_000 - 3, Reason::TooManyParticipants, |number| {
        AdmitParticipant {
            code: number.to_string().parse().unwrap(),
            role: Role::PriceTaker,
            ..Default::default()
        }
        .into()
    });
}

#[test]
fn a_segment_opens_fifty_thousand_logins() {
    let participant = "MMA".parse().unwrap();
    fill(50_000, Reason::TooManyLogins, |number| {
        OpenLogin { login: number.to_string().parse().unwrap(), participant, ..Default::default() }.into()
    });
}

#[test]
fn a_participant_stores_fifty_mid_price_orders_on_a_bond() {
    let (instrument, price, qty) = (BTP.parse().unwrap(), "100".parse().unwrap(), Qty(5_000_000));
    let order = MidOrder { instrument, price, qty, tif: TimeInForce::FillAndStore, ..Default::default() };
    fill(50, Reason::TooManyMidOrders, |number| MidOrder { id: number.into(), ..order }.into());
}

#[test]
fn a_participant_has_a_hundred_registrations_open() {
    let (instrument, price, qty) = (BTP.parse().unwrap(), "100".parse().unwrap(), Qty(5_000_000));
    let register =
        Register { instrument, price, qty, counterparty: "PTA".parse().ok(), ..Default::default() };
    fill(100, Reason::TooManyRegistrations, |_| register.into());
}

#[test]
fn a_participant_has_a_hundred_thousand_short_codes() {
    let set = SetShortCode { participant: "MMA".parse().unwrap(), ..Default::default() };
    fill(100_000, Reason::InvalidShortCode, |number| SetShortCode { code: number + 1, ..set }.into());
}

#[test]
fn a_hundred_thousand_changes_of_limits_wait_for_their_day() {
    let change = SetLimits { effective: "2027-04-01".parse().ok(), ..Default::default() };
    fill(100_000, Reason::TooManyNotices, |_| change.into());
}

#[test]
fn a_segment_holds_a_million_rates() {
    let (mut player, instrument) = (open_market(""), BTP.parse().unwrap());
    let days =
        jiff::civil::date(1970, 1, 1).series(jiff::Span::new().days(1)).map(cedola_protocol::Date::from_jiff);
    let mut fixings = days.map(|date| SetFixing { instrument, date, ..Default::default() });
    // Restoring one does not value the bond afresh, as a command does.
    fixings.by_ref().take(999_999).for_each(|fixing| player.segment.restore(&fixing.into()).unwrap());
    assert_eq!(rejections(&mut player, fixings.next().unwrap().into()), []);
    assert_eq!(rejections(&mut player, fixings.next().unwrap().into()), [Reason::TooManyRates]);
}

#[test]
fn a_segment_adds_ten_thousand_holidays_and_can_take_one_back() {
    let mut player = Player::new();
    player.accept(r#"{"op":"segment","profile":"italy-cash"}"#);
    let mut send = |number: i64, closed| {
        let date =
            cedola_protocol::Date::from_jiff(jiff::civil::date(2100, 1, 1) + jiff::Span::new().days(number));
        rejections(&mut player, SetHoliday { date, closed, ..Default::default() }.into())
    };
    (0..10_000).for_each(|number| assert_eq!(send(number, true), []));
    assert_eq!(send(10_000, true), [Reason::InvalidHoliday]);
    assert_eq!(send(0, false), []);
}
