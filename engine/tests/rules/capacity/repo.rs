//! The stated limits of a repo segment.

use cedola_protocol::commands::{Answer, Order, Quote, Rfq, RfqWithdraw};
use cedola_protocol::events::Event;
use cedola_protocol::{Ground, Group, Leg, Qty, QuoteSide, Reason, Side, TimeInForce};

use super::{rejections, send};
use crate::player::{Player, SPECIAL, events_in};

const LOT: u64 = 500_000;

fn bid(id: u64, qty: u64, show: Option<u64>) -> Quote {
    let side = QuoteSide { price: "2".parse().unwrap(), qty: Qty(qty), show: show.map(Qty) };
    Quote { instrument: SPECIAL.parse().unwrap(), id, bid: Some(side), ..Default::default() }
}

/// How much of a sale by `by` trades, and how much is pending.
fn sell(player: &mut Player, by: &str, id: u64, qty: u64, tif: TimeInForce) -> [u64; 2] {
    let (instrument, price) = (SPECIAL.parse().unwrap(), "2".parse().unwrap());
    let order = Order { instrument, id, side: Side::Sell, price, qty: Qty(qty), tif, ..Default::default() };
    let ended =
        |event| if let Event::OrderEnded(it) = event { Some([it.filled.0, it.pending.0]) } else { None };
    events_in(&send(player, by, order.into())).find_map(ended).unwrap()
}

#[test]
fn a_segment_holds_two_hundred_thousand_pending_matches_and_then_passes_bilateral_quotes_over() {
    let (mut player, fak) = (Player::with_contract(""), TimeInForce::FillAndKill);
    for id in 0..40 {
        assert_eq!(rejections(&mut player, bid(0, 10_000 * LOT, Some(LOT)).into()), []);
        assert_eq!(sell(&mut player, "BIL", id, 5_000 * LOT, fak), [0, 5_000 * LOT]);
    }
    assert_eq!(sell(&mut player, "BIL", 40, LOT, fak), [0, 0]);
    assert_eq!(sell(&mut player, "BIL", 40, LOT, TimeInForce::AllOrNothing), [0, 0]);
    assert_eq!(sell(&mut player, "PTA", 1, LOT, fak), [LOT, 0]);

    let (to, reason) = ("BIL".parse().unwrap(), Some(Ground::Credit));
    let refusal = Answer { to, id: 0, accept: false, reason, number: Some(1), ..Default::default() };
    assert_eq!(rejections(&mut player, refusal.into()), []);
    assert_eq!(sell(&mut player, "BIL", 40, 2 * LOT, fak), [0, LOT]);
}

#[test]
fn the_feed_names_the_first_fifty_quotes_of_a_side() {
    let mut player = Player::with_contract("");
    let mut name = |id| {
        let frames = send(&mut player, "MMA", Quote { named: true, ..bid(id, (5 + id) * LOT, None) }.into());
        let parts =
            events_in(&frames).filter_map(|it| if let Event::Names(it) = it { Some(it.names) } else { None });
        Vec::from_iter(parts.flat_map(|names| names.iter()).map(|it| it.qty.0 / LOT - 5))
    };
    (0..51).for_each(|id| assert_eq!(name(id), Vec::from_iter(0..=id.min(49))));
}

#[test]
fn a_participant_has_twenty_thousand_requests_open() {
    let mut player = Player::with_contract("");
    let dealers = ["MMB".parse().unwrap()];
    let legs = [Leg { instrument: SPECIAL.parse().unwrap(), qty: Qty(LOT), ..Default::default() }];
    let rfq = Rfq { dealers: Group::new(&dealers), legs: Group::new(&legs), ..Default::default() };
    (0..20_000).for_each(|id| assert_eq!(rejections(&mut player, Rfq { id, ..rfq }.into()), []));
    let one_more = Rfq { id: 20_000, ..rfq };
    assert_eq!(rejections(&mut player, one_more.into()), [Reason::TooManyRequests]);
    assert_eq!(rejections(&mut player, RfqWithdraw { id: 0, ..Default::default() }.into()), []);
    assert_eq!(rejections(&mut player, one_more.into()), []);
}
