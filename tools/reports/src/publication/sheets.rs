//! The tape as CSV. Nearly every record has a book to write, so its texts are made once and then copied.

use std::collections::VecDeque;
use std::fmt::Display;

use cedola_protocol::{Level, Symbol, Timestamp};
use cedola_review::{csv_cell, csv_text};
use foldhash::HashMap;

use super::{BookRow, DELAY_NS, ExecutableRow, Row, TradeRow};

pub(super) const NAMES: [&str; 3] = ["trades", "quotes", "executable"];
const TRADES: &str = "published_at,traded_at,instrument_type,instrument,price,price_notation,notional,currency,\
                      venue,trade,cleared,method,flags,trades,first_day,last_day";
const EXECUTABLE: &str = "published_at,instrument,side,price,qty,averaged,order,live_until";
const SECOND_NS: i64 = 1_000_000_000;
const LEVELS: usize = 5;
/// Room for the longest figure, and its comma.
const CELL_BYTES: usize = 23;
const MAX_FIGURES: usize = 50_000;

/// One file's text. Its rows are in order of time, so the delayed file is its beginning.
#[derive(Debug)]
pub(super) struct Sheet {
    text: Vec<u8>,
    moved: u64,
    /// Each second by whose start a row was published, with the size of the file before the first such row.
    marks: VecDeque<(i64, u64)>,
    /// The second of the last row, and its text up to the fraction.
    second: (i64, String),
}

impl Sheet {
    fn new(headings: &str) -> Self {
        Self {
            text: format!("{headings}\n").into(),
            moved: 0,
            marks: VecDeque::new(),
            second: (i64::MIN, String::new()),
        }
    }

    pub(super) fn waiting(&self) -> u64 {
        self.text.len() as u64
    }

    pub(super) fn move_to(&mut self, out: &mut Vec<u8>) {
        self.moved += self.waiting();
        if out.is_empty() { std::mem::swap(out, &mut self.text) } else { out.append(&mut self.text) }
    }

    /// How much of the file may be in the delayed one by `now`, which never goes back.
    pub(super) fn old_bytes(&mut self, now: Timestamp) -> u64 {
        let limit = now.0.saturating_sub(DELAY_NS).div_euclid(SECOND_NS);
        let old = self.marks.partition_point(|&(second, _)| second <= limit);
        self.marks.drain(..old);
        self.marks.front().map_or(self.moved + self.waiting(), |&(_, size)| size)
    }

    #[inline]
    fn begin_row(&mut self, at: Timestamp) {
        let (second, mut nanos) = (at.0.div_euclid(SECOND_NS), at.0.rem_euclid(SECOND_NS) as u32);
        let due = second + i64::from(nanos > 0);
        if self.marks.back().is_none_or(|&(last, _)| last < due) {
            self.marks.push_back((due, self.moved + self.waiting()));
        }
        if self.second.0 != second {
            self.second = (second, at.to_jiff().strftime("%FT%T.").to_string());
        }
        let mut fraction = *b"000000000Z";
        for digit in fraction[..9].iter_mut().rev() {
            (*digit, nanos) = (b'0' + (nanos % 10) as u8, nanos / 10);
        }
        self.text.extend_from_slice(self.second.1.as_bytes());
        self.text.extend_from_slice(&fraction);
    }

    fn row(&mut self, at: Timestamp, cells: &[String]) {
        self.begin_row(at);
        self.text.extend(format!(",{}\n", cells.join(",")).bytes());
    }
}

/// A comma and a cell, in room of a fixed size, which is quicker to copy.
#[derive(Clone, Copy, Debug)]
struct Cell([u8; CELL_BYTES], u8);

impl Cell {
    #[cold]
    fn new(text: impl Display) -> Self {
        let (text, mut room) = (format!(",{text}"), [0; CELL_BYTES]);
        room[..text.len()].copy_from_slice(text.as_bytes());
        Self(room, text.len() as u8)
    }

    #[inline(always)]
    fn write(&self, out: &mut Vec<u8>) {
        let end = out.len() + usize::from(self.1);
        out.extend_from_slice(&self.0);
        out.truncate(end);
    }
}

/// The texts of recent figures.
#[derive(Debug, Default)]
struct Figures(HashMap<u64, Cell>);

impl Figures {
    #[inline(always)]
    fn write(&mut self, key: u64, figure: impl Display, out: &mut Vec<u8>) {
        match self.0.get(&key) {
            Some(cell) => cell.write(out),
            None => self.add(key, Cell::new(figure)).write(out),
        }
    }

    #[cold]
    fn add(&mut self, key: u64, cell: Cell) -> &Cell {
        if self.0.len() >= MAX_FIGURES {
            self.0.clear();
        }
        self.0.entry(key).or_insert(cell)
    }
}

fn text(value: impl Display) -> String {
    csv_cell(csv_text(&value.to_string())).to_string()
}

fn optional(figure: Option<impl Display>) -> String {
    figure.map(|figure| figure.to_string()).unwrap_or_default()
}

fn precisely(at: Timestamp) -> String {
    format!("{:.9}", at.to_jiff())
}

#[derive(Debug)]
pub(super) struct Sheets {
    /// In the order of [`NAMES`].
    pub(super) all: [Sheet; 3],
    pub(super) has_trades: bool,
    symbols: HashMap<Symbol, String>,
    prices: Figures,
    quantities: Figures,
}

impl Sheets {
    pub(super) fn new() -> Self {
        let columns = |side| (1..=LEVELS).map(move |level| format!(",{side}_{level},{side}_qty_{level}"));
        let quotes =
            format!("published_at,instrument{}", String::from_iter(columns("bid").chain(columns("ask"))));
        let (prices, quantities) = Default::default();
        let all = [TRADES, &quotes, EXECUTABLE].map(Sheet::new);
        Self { all, has_trades: false, symbols: HashMap::default(), prices, quantities }
    }

    #[inline]
    pub(super) fn add(&mut self, row: &Row<'_>) {
        match row {
            Row::Book(it) => self.add_book(it),
            Row::Trade(it) => self.add_trade(it),
            Row::Executable(it) => self.add_executable(it),
        }
    }

    fn add_book(&mut self, book: &BookRow<'_>) {
        self.all[1].begin_row(book.published_at);
        let out = &mut self.all[1].text;
        let symbol =
            self.symbols.entry(book.instrument).or_insert_with(|| format!(",{}", text(book.instrument)));
        out.extend_from_slice(symbol.as_bytes());
        for side in [book.bids, book.asks] {
            for Level { price, qty } in side.iter().take(LEVELS) {
                self.prices.write(price.billionths() as u64, price, out);
                self.quantities.write(qty.0, qty, out);
            }
            out.resize(out.len() + 2 * LEVELS.saturating_sub(side.len()), b',');
        }
        out.push(b'\n');
    }

    fn add_trade(&mut self, it: &TradeRow) {
        self.has_trades = true;
        let cells = [
            optional(it.traded_at.map(precisely)),
            it.instrument_type.into(),
            text(it.instrument),
            it.price.to_string(),
            it.price_notation.into(),
            optional(it.notional),
            text(it.currency),
            text(&it.venue),
            optional(it.trade),
            optional(it.cleared),
            optional(it.method),
            it.flags.join(" "),
            optional(it.trades),
            optional(it.first_day),
            optional(it.last_day),
        ];
        self.all[0].row(it.published_at, &cells);
    }

    fn add_executable(&mut self, it: &ExecutableRow) {
        let cells = [
            text(it.instrument),
            it.side.to_string(),
            it.price.to_string(),
            optional(it.qty),
            optional(it.averaged),
            it.order.to_string(),
            precisely(it.live_until),
        ];
        self.all[2].row(it.published_at, &cells);
    }
}
