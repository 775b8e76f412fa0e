//! Once warm, the matcher takes nothing from the heap.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use cedola_engine::{Segment, builtin_profile};
use cedola_protocol::commands::{Cancel, Command, MassQuote, Order, Quote};
use cedola_protocol::events::Event;
use cedola_protocol::record::{Frames, Stamp};
use cedola_protocol::scenario::Parser;
use cedola_protocol::{
    Code, Group, Price, Qty, QuoteEntry, QuoteSide, Side, Symbol, TimeInForce, Timestamp, User,
};
use fastrand::Rng;

thread_local! {
    static ALLOCATIONS: Cell<u64> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every call goes to the system's allocator unchanged. The counter needs no allocation or
// destructor, and the default `realloc` and `alloc_zeroed` go through `alloc`.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's promises about `layout` are the ones that `System` needs.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: `pointer` came from `System` through `alloc`, with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

const MAKERS: usize = 12;
const MILLION: u64 = 1_000_000;

struct Traffic {
    segment: Segment,
    frames: Frames,
    rng: Rng,
    now: Timestamp,
    request: u64,
    makers: Vec<(Code, User)>,
    /// Each bond with its mid and its tick in billionths. The tick is negative for a yield or a rate.
    bonds: [(Symbol, i64, i64); 2],
    is_repo: bool,
    trades: usize,
}

impl Traffic {
    fn cash() -> Self {
        let mut lines = vec![
            r#"{"op":"segment","profile":"italy-cash"}"#.to_owned(),
            r#"{"op":"instrument","isin":"IT0005607970","class":"BTP","coupon":"3.85","frequency":2,"maturity":"2035-02-01","reference_price":"100"}"#.into(),
            r#"{"op":"instrument","isin":"IT0005722514","class":"BOT","maturity":"2027-07-14","reference_price":"2"}"#.into(),
        ];
        for maker in 0..MAKERS {
            lines.push(format!(r#"{{"op":"participant","code":"M{maker}","role":"market_maker"}}"#));
            lines.push(format!(r#"{{"op":"login","login":"m{maker}","participant":"M{maker}"}}"#));
        }
        // An order that the mid never allows, so that every quote on its bond looks for a crossing.
        lines.push(
            r#"{"op":"mid_order","at":"2027-03-01T09:00:00+01:00","by":"M0","id":9,"instrument":"IT0005607970",
                "side":"buy","price":"90","qty":5000000,"tif":"fas"}"#
                .into(),
        );
        let bonds = [
            ("IT0005607970".parse().unwrap(), 100 * Price::SCALE, Price::SCALE / 100),
            ("IT0005722514".parse().unwrap(), 2 * Price::SCALE, -Price::SCALE / 1000),
        ];
        Self::new(lines, bonds, false)
    }

    /// A special with a coupon inside and a tri-party contract. A bilateral dealer has the best bid of
    /// one, with a pending match on it, and has blocked everyone since.
    fn repo() -> Self {
        let mut lines = vec![
            r#"{"op":"segment","profile":"italy-repo"}"#.to_owned(),
            r#"{"op":"instrument","isin":"IT0005607970","class":"BTP","coupon":"3.85","frequency":2,"maturity":"2035-02-01","reference_price":"100"}"#.into(),
            r#"{"op":"contract","symbol":"SPECIAL","isin":"IT0005607970","term":"6M","form":"buy_sell_back","min_quote":2000000}"#.into(),
            r#"{"op":"contract","symbol":"TRIPARTY","basket":"ITALY-TRIPARTY","term":"SN","min_quote":2000000}"#.into(),
            r#"{"op":"participant","code":"BIL","role":"dealer","ccp":false}"#.into(),
        ];
        for maker in 0..MAKERS {
            lines.push(format!(r#"{{"op":"participant","code":"M{maker}","role":"dealer"}}"#));
            lines.push(format!(r#"{{"op":"login","login":"m{maker}","participant":"M{maker}"}}"#));
        }
        lines.extend([
            r#"{"op":"quote","at":"2027-03-01T09:00:00+01:00","by":"BIL","id":1,"instrument":"SPECIAL","bid":{"price":"1.9","qty":9000000}}"#.into(),
            r#"{"op":"order","by":"M0","id":1,"instrument":"SPECIAL","side":"sell","price":"2","qty":2000000,"tif":"fak"}"#.into(),
        ]);
        let block =
            |maker| format!(r#"{{"op":"credit","by":"BIL","counterparty":"M{maker}","blocked":true}}"#);
        lines.extend((0..MAKERS).map(block));
        let contract = |symbol: &str| (symbol.parse().unwrap(), 2 * Price::SCALE, -Price::SCALE / 1000);
        Self::new(lines, ["SPECIAL", "TRIPARTY"].map(contract), true)
    }

    fn new(lines: Vec<String>, bonds: [(Symbol, i64, i64); 2], is_repo: bool) -> Self {
        let (mut segment, mut parser) = (Segment::new(), Parser::default());
        let mut frames = Frames::with_capacity(1 << 16);
        for line in lines {
            let step =
                parser.parse(&line, |name| Ok(builtin_profile(name).unwrap().into())).unwrap().unwrap();
            segment.apply(&step.stamp, &step.command(), &mut frames);
            assert!(!frames.iter().any(|it| matches!(Event::decode(it), Ok(Event::Rejected(_)))), "{line}");
        }
        let names = |maker| (format!("M{maker}").parse().unwrap(), format!("m{maker}").parse().unwrap());
        Self {
            segment,
            frames,
            rng: Rng::with_seed(1),
            now: "2027-03-01T09:00:00+01:00".parse().unwrap(),
            request: 0,
            makers: (0..MAKERS).map(names).collect(),
            bonds,
            is_repo,
            trades: 0,
        }
    }

    /// A two-sided quote that sometimes crosses the book and sometimes hides size.
    fn entry(&mut self) -> QuoteEntry {
        let (instrument, mid, tick) = self.bonds[self.rng.usize(..2)];
        let (lean, id) = (self.rng.i64(-2..=2), self.rng.u64(..2));
        let [bid, ask] = [-1, 1].map(|sign| {
            let price = Price::from_billionths(mid + tick * (lean + sign * self.rng.i64(1..6)));
            let show = self.rng.bool().then_some(Qty(2 * MILLION));
            Some(QuoteSide { price, qty: Qty(self.rng.u64(2..12) * MILLION), show })
        });
        QuoteEntry { instrument, id, bid, ask }
    }

    fn send_one(&mut self) {
        self.request += 1;
        self.now.0 += 1_000_000;
        let (request, entries) = (self.request, [(); 4].map(|()| self.entry()));
        let QuoteEntry { instrument, id, bid, ask } = entries[0];
        let (side, limit) = if self.rng.bool() { (Side::Buy, ask) } else { (Side::Sell, bid) };
        let QuoteSide { price, qty, .. } = limit.unwrap();
        let order = Order { request, instrument, id, side, price, qty, ..Default::default() };
        let whole = if self.is_repo { TimeInForce::AllOrNothing } else { TimeInForce::FillOrKill };
        let [ccp_only, named] = [(); 2].map(|()| self.is_repo && self.rng.bool());
        let command: Command<'_> = match self.rng.u32(..10) {
            0 => order.into(),
            1 => Order { tif: whole, ..order }.into(),
            2 => Cancel { request, instrument, id, ..Default::default() }.into(),
            3 => Quote { request, instrument, id, bid: ask, ask: bid, ..Default::default() }.into(),
            4 | 5 => MassQuote { request, quotes: Group::new(&entries), ..Default::default() }.into(),
            _ => Quote { request, instrument, id, bid, ask, ccp_only, named, ..Default::default() }.into(),
        };
        let (by, user) = self.makers[self.rng.usize(..MAKERS)];
        let stamp = Stamp { at: self.now, by: Some(by), user: Some(user), ..Default::default() };
        self.frames.clear();
        self.segment.apply(&stamp, &command, &mut self.frames);
        self.trades +=
            self.frames.iter().filter(|it| matches!(Event::decode(it), Ok(Event::Trade(_)))).count();
    }
}

fn check_allocates_nothing(traffic: &mut Traffic) {
    (0..30_000).for_each(|_| traffic.send_one());
    assert!(ALLOCATIONS.get() > 0, "the allocator counts");

    ALLOCATIONS.set(0);
    traffic.trades = 0;
    (0..30_000).for_each(|_| traffic.send_one());
    assert_eq!(ALLOCATIONS.get(), 0);
    assert!(traffic.trades > 5_000, "only {} trades", traffic.trades);
}

#[test]
fn warm_quotes_mass_quotes_orders_and_cancels_allocate_nothing() {
    let mut traffic = Traffic::cash();
    check_allocates_nothing(&mut traffic);
    assert_eq!(traffic.segment.stored_orders(&traffic.bonds[0].0).unwrap().len(), 1);
}

#[test]
fn warm_requoting_and_cleared_matching_on_repo_allocate_nothing() {
    let mut traffic = Traffic::repo();
    check_allocates_nothing(&mut traffic);
    let best = traffic.segment.resting_sides(&traffic.bonds[0].0).unwrap()[0];
    assert_eq!((&*best.participant.to_str(), best.qty), ("BIL", Qty(7 * MILLION)));
}
