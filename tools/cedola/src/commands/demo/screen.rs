//! The demo's live view: best prices, trades and latency. Off a terminal it is a line every few seconds.

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use cedola_members::{Latencies, Tally};
use cedola_protocol::client::{Instrument, Market};
use cedola_protocol::events::{Listing, TradePublished};
use cedola_protocol::{InstrumentState, Level, Price, Qty, Quoting, Timestamp};
use cedola_venue::Venue;
use jiff::tz::TimeZone;

use super::floor::{Floor, TRADES_KEPT};
use super::{SIMULATED, counts};
use crate::commands::user::Issued;
use crate::console::{BOLD, DIM, GREEN, RED, YELLOW, microseconds, say};
use crate::test_venue::{EUROPE_SEGMENT, REPO_SEGMENT};

/// The alternate screen, with no cursor and no wrapping; and back.
const ENTER: &str = "\x1b[?1049h\x1b[?25l\x1b[?7l";
const LEAVE: &str = "\x1b[?7h\x1b[?25h\x1b[?1049l";
const HOME: &str = "\x1b[H";
const CLEAR_LINE: &str = "\x1b[K";
const CLEAR_BELOW: &str = "\x1b[J";
/// The lines around the table of bonds.
const OTHER_LINES: usize = 10 + TRADES_KEPT;
/// The lines around the table of repo contracts.
const OTHER_REPO_LINES: usize = 1;

pub(super) struct Screen {
    on_terminal: bool,
    /// Where the web console is, and who may log in.
    invitation: Vec<String>,
    footer: String,
    rome: TimeZone,
    due: Instant,
}

impl Screen {
    pub(super) fn open(venue: &Venue, folder: &Path, url: &str, users: &Issued) -> io::Result<Self> {
        let on_terminal =
            io::stdout().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb");
        let footer = format!(
            "Ctrl-C stops. {} on {}, in {}",
            venue.transport(),
            venue.addresses().binary,
            folder.display()
        );
        let logins: Vec<_> = users
            .0
            .iter()
            .map(|(it, password)| format!("{:>10} {BOLD}{password}{BOLD:#}", it.user.to_str()))
            .collect();
        let mut invitation = vec![format!(
            "{BOLD}Open {GREEN}{url}{GREEN:#} and log in with one of these users and passwords:"
        )];
        invitation.extend(logins.chunks(2).map(|pair| pair.join("   ")));
        if on_terminal {
            write!(io::stdout(), "{ENTER}")?;
        } else {
            say(format_args!(
                "Cedola, Italian bond markets. {SIMULATED}\n{footer}\n\n{}\n",
                invitation.join("\n")
            ))?;
        }
        let rome = TimeZone::get("Europe/Rome").unwrap_or(TimeZone::UTC);
        Ok(Self { on_terminal, invitation, footer, rome, due: Instant::now() + Duration::from_millis(200) })
    }

    /// The first floor is cash.
    pub(super) fn refresh(&mut self, floors: &[Floor], now: Timestamp) -> io::Result<()> {
        if Instant::now() < self.due {
            return Ok(());
        }
        self.due = Instant::now() + Duration::from_millis(if self.on_terminal { 200 } else { 2_000 });
        let (cash, market, tally) = (&floors[0], floors[0].market(), floors[0].tally());
        let counts = counts::line(tally);
        if !self.on_terminal {
            let last = cash.trades.front().map(|trade| self.trade(trade, market, tally)).unwrap_or_default();
            let latency = microseconds(tally.quote_latency.value_at_quantile(0.5));
            say(format_args!("{counts}, quote p50 {latency} µs; last trade {last}"))?;
            return floors[1..].iter().try_for_each(|floor| say(format_args!("  {}", status(floor))));
        }
        let repo = floors.iter().find(|floor| floor.segment == REPO_SEGMENT);
        let height = rustix::termios::tcgetwinsize(io::stdout()).map_or(0, |size| usize::from(size.ws_row));
        let height = if height == 0 { 24 } else { height };
        let phase = market.phase().map_or("joining", |day| day.phase.as_str());
        let time = self.rome.to_datetime(now.to_jiff()).strftime("%a %-d %b %Y %H:%M:%S");
        let mut lines = vec![
            format!("{BOLD}Cedola{BOLD:#}  Italian bond markets  {time} Rome  {GREEN}{phase}{GREEN:#}"),
            format!("{YELLOW}{SIMULATED}{YELLOW:#}"),
        ];
        lines.extend_from_slice(&self.invitation);
        let taken = OTHER_LINES + self.invitation.len() + floors.len() + repo.map_or(0, |_| OTHER_REPO_LINES);
        let rows = height.saturating_sub(taken).max(3);
        let repo_rows = repo.map_or(0, |_| rows.div_ceil(3));
        lines.extend(best_prices(market, rows - repo_rows, ["bonds", "ISIN"]));
        lines.extend(
            repo.into_iter().flat_map(|repo| best_prices(repo.market(), repo_rows, ["repos", "Ends"])),
        );
        lines.push(String::new());
        lines.extend(floors[1..].iter().map(status));
        lines.extend([String::new(), format!("{BOLD}Trades{BOLD:#}  {DIM}{counts} so far{DIM:#}")]);
        let trades = cash.trades.iter().map(|trade| self.trade(trade, market, tally));
        lines.extend(trades.chain(std::iter::repeat(String::new())).take(TRADES_KEPT));
        lines.extend([
            String::new(),
            format!(
                "{BOLD}{:<36}{:>10}{:>10}{:>10}{BOLD:#}",
                "Round trip, from a sleeping venue", "p50 µs", "p99 µs", "max µs"
            ),
            latency("quote to acknowledgement", &tally.quote_latency),
            latency("order to confirmation, on disk", &tally.trade_latency),
            format!("{DIM}{}{DIM:#}", self.footer),
        ]);
        lines.truncate(height);
        if anstream::AutoStream::choice(&io::stdout()) == anstream::ColorChoice::Never {
            lines.iter_mut().for_each(|line| *line = anstream::adapter::strip_str(line).to_string());
        }
        let text = lines.join(&format!("{CLEAR_LINE}\n"));
        let mut out = io::stdout().lock();
        write!(out, "{HOME}{text}{CLEAR_BELOW}")?;
        out.flush()
    }

    fn trade(&self, (trade, cancelled): &(TradePublished, bool), market: &Market, tally: &Tally) -> String {
        let listing =
            market.instrument(trade.instrument).map(|instrument| instrument.listing).unwrap_or_default();
        let time = self.rome.to_datetime(trade.traded_at.to_jiff()).strftime("%H:%M:%S");
        let (name, size, price) = (name(&listing), millions(trade.qty), price(&listing, trade.price));
        // The feed has no yields, but the members' confirmations have.
        let fill = tally.confirmation(trade.trade).filter(|fill| fill.price == trade.price);
        let remark = match fill.and_then(|fill| fill.yield_pct) {
            _ if *cancelled => format!("{RED}cancelled{RED:#}"),
            Some(yield_pct) => format!("yield {:.3}%", yield_pct.to_decimal().round_dp(3)),
            None => String::new(),
        };
        let method = trade.method.as_str().replace('_', " ");
        format!("{time} #{:<5} {name:<19} {size:>5}m at {price:<7} {method:<12} {remark}", trade.trade)
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        if self.on_terminal {
            let _ = write!(io::stdout(), "{LEAVE}").and_then(|()| io::stdout().flush());
        }
    }
}

/// A segment in one line. One that crosses at the BondVision mid shows that of its last trade's bond.
fn status(floor: &Floor) -> String {
    let line = format!("{:<21}{}", floor.segment, counts::line(floor.tally()));
    let last = floor.trades.front().and_then(|(trade, _)| floor.market().instrument(trade.instrument));
    let with_mid = last.into_iter().chain(floor.market().instruments());
    match with_mid.filter_map(|it| Some((&it.listing, it.supplied_mid?))).next() {
        Some((listing, mid)) if floor.segment != EUROPE_SEGMENT => {
            format!("{line} at the BondVision mid: {} {}", name(listing), price(listing, mid))
        }
        _ => line,
    }
}

/// A heading and at most `rows` instruments, spread evenly along the curve.
fn best_prices(market: &Market, rows: usize, [noun, second_column]: [&str; 2]) -> Vec<String> {
    let mut all: Vec<_> =
        market.instruments().filter(|it| it.listing.state != InstrumentState::Collateral).collect();
    all.sort_by_key(|instrument| instrument.listing.maturity);
    let rows = rows.min(all.len());
    let title = format!("{rows} of {} {noun}", all.len());
    let heading = format!(
        "{BOLD}{title:<19} {:<12} {:>6} {:>8} {:>8} {:>6} {:>8} {:>6}{BOLD:#}",
        second_column, "€m", "Bid", "Ask", "€m", "Last", "Vol €m"
    );
    let row = |row: usize| {
        let Instrument { listing, bids, asks, statistics, .. } =
            all[row * (all.len() - 1) / (rows - 1).max(1)];
        let [first, second] = match listing.form {
            Some(_) => [listing.instrument.to_string(), listing.maturity.to_string()],
            None => [name(listing), listing.instrument.to_string()],
        };
        let start = format!("{first:<19} {DIM}{second:<12}{DIM:#}");
        if listing.state != InstrumentState::Trading {
            return format!("{start} {YELLOW}{:>20}{YELLOW:#}", listing.state);
        }
        let best =
            |levels: &[Level]| levels.first().map(|best| (price(listing, best.price), millions(best.qty)));
        let [(bid, bid_size), (ask, ask_size)] = [bids, asks].map(|levels| best(levels).unwrap_or_default());
        let last = statistics.map(|sums| price(listing, sums.last_price)).unwrap_or_default();
        let volume =
            statistics.and_then(|sums| sums.today).map(|today| millions(today.volume)).unwrap_or_default();
        format!(
            "{start} {bid_size:>6} {GREEN}{bid:>8}{GREEN:#} {RED}{ask:>8}{RED:#} {ask_size:>6} {last:>8} {volume:>6}"
        )
    };
    [heading].into_iter().chain((0..rows).map(row)).collect()
}

fn name(listing: &Listing) -> String {
    let coupon = listing.coupon.filter(|coupon| coupon.billionths() != 0);
    let coupon = coupon.map(|coupon| format!(" {coupon}%")).unwrap_or_default();
    format!("{}{coupon} {}", listing.class, listing.maturity.to_jiff().strftime("%b %y"))
}

/// To the decimals of the tick, or of a mid price between two. A yield or a rate has a percent sign.
fn price(listing: &Listing, price: Price) -> String {
    let decimals = listing.limits.tick.map_or(2, |tick| tick.to_decimal().scale()) as usize;
    let decimals = decimals.max(price.to_decimal().normalize().scale().min(4) as usize);
    format!("{:.decimals$}{}", price.to_decimal(), if listing.quoting == Quoting::Price { "" } else { "%" })
}

fn millions(qty: Qty) -> String {
    format!("{}.{}", qty.0 / 1_000_000, qty.0 / 100_000 % 10)
}

fn latency(title: &str, latencies: &Latencies) -> String {
    let [p50, p99, max] =
        [0.5, 0.99, 1.0].map(|quantile| microseconds(latencies.value_at_quantile(quantile)));
    format!("{title:<36}{p50:>10}{p99:>10}{max:>10}")
}
