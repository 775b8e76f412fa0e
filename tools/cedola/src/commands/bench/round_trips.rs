//! `cedola bench` alone: round trips at one rate, beside their floors.

use std::time::Duration;

use anyhow::Result;
use cedola_members::load::FixQuotes;
use serde_json::json;

use super::report::{Report, Span};
use super::site::Site;
use super::station::orders::{Order, Times};
use super::workload::Workload;
use super::{DURABILITIES, MAX_SECONDS, Setting, members, up_to};
use crate::console::{self, grouped};

/// Slow enough that a disk finishes one order's sync before the next is due.
const ORDER_RATE: u32 = 500;
/// The time for each protocol's quotes in one round, and for the echo. Orders and the sync have half as long each.
///
/// Each round has a journal of its own, which bounds the disk used.
const TURN: Duration = Duration::from_millis(200);
const NEVER: Duration = Duration::MAX;
const TRIPS: [(&str, &str); 5] = [
    ("venue", "quote to acknowledgement"),
    ("fix", "the same over FIX"),
    ("echo", "bare TCP echo"),
    ("order", "order to confirmation"),
    ("fdatasync", "bare fdatasync"),
];
const STAGES: [(&str, &str); 4] = [
    ("quote_wait", "quote, gateway to matcher"),
    ("quote_match", "quote, in the matcher"),
    ("order_wait", "order, gateway to matcher"),
    ("order_match", "order, in the matcher"),
];

#[derive(clap::Args)]
pub(super) struct RoundTrips {
    /// About how long to measure, in all. Each second is a round
    #[arg(long, default_value_t = 10, value_parser = up_to(MAX_SECONDS))]
    seconds: u32,
    /// Quotes a second
    #[arg(long, default_value_t = 10_000, value_parser = up_to(1_000_000))]
    rate: u32,
    /// How many members send in turn
    #[arg(long, default_value_t = 1, value_parser = members())]
    members: u16,
    /// What an answer survives
    #[arg(long, default_value = "trades", value_parser = DURABILITIES)]
    durability: String,
    #[command(flatten)]
    setting: Setting,
}

impl RoundTrips {
    pub(super) fn run(self) -> Result<()> {
        self.setting.run("round trips", |site, report| {
            let (progress, mut fix_has_own_thread) = (console::progress("rounds"), false);
            for _ in 0..self.seconds {
                fix_has_own_thread = self.round(site, report)?;
                progress.inc(1);
            }
            self.sum_up(report, fix_has_own_thread);
            Ok(())
        })
    }

    /// About a second's work. Says whether the FIX acceptor had a thread of its own.
    fn round(&self, site: &mut Site, report: &mut Report) -> Result<bool> {
        let (fast, slow) = (site.load(self.rate, TURN), site.load(ORDER_RATE, TURN / 2));
        let venue = site.open(self.members, &self.durability, false)?;
        let (quoting, quotes) = Workload::Quote.on_venue(&venue, self.members, fast, NEVER)?;
        let (ordering, orders) = Workload::Order.on_venue(&venue, self.members, slow, NEVER)?;
        let (echoing, echoes) = Workload::Quote.on_echo(site, fast, NEVER)?;
        let (syncing, syncs) = Span::of(|| site.ask::<Times>(Order::Sync(ORDER_RATE, TURN / 2)))?;
        report.record("venue", quoting, &quotes.latencies)?;
        Workload::Quote.record_stages(site, report, ("quote", quoting), fast.timed())?;
        report.record("order", ordering, &orders.latencies)?;
        Workload::Order.record_stages(site, report, ("order", ordering), slow.timed())?;
        report.record("echo", echoing, &echoes.latencies)?;
        report.record("fdatasync", syncing, &syncs.histogram())?;

        // In a venue of its own, so that a spinning acceptor takes nothing from the binary figures.
        let venue = site.open(2, &self.durability, true)?;
        let (_, listings) = venue.makers(1)?;
        let mut fix = FixQuotes::log_on(venue.addresses.fix, "MM2", &venue.password, &listings)?;
        let (span, times) = Span::of(|| fast.measure(&mut fix))?;
        report.record("fix", span, &times).and(Ok(venue.fix_has_own_thread))
    }

    fn sum_up(&self, report: &mut Report, fix_has_own_thread: bool) {
        let Self { rate, members, durability, seconds, .. } = self;
        report.json = json!({
            "rate": rate, "members": members, "durability": durability, "fix_has_own_thread": fix_has_own_thread
        });
        report.present("round-trips", "Round trips", &TRIPS);
        report.present("stages", "Inside the venue", &STAGES);
        let quote = report.median("quote_ratio", report.ratios("venue", &["echo"], 0.5));
        let tail = report.median("quote_p99_ratio", report.ratios("venue", &["echo"], 0.99));
        let order = report.median("order_ratio", report.ratios("order", &["echo", "fdatasync"], 0.5));
        let fix = report.median("fix_ratio", report.ratios("fix", &["venue"], 0.5));
        let thread = if fix_has_own_thread { "its own" } else { "the matcher's" };
        report.notes = vec![
            format!(
                "Open loop at {} quotes and {ORDER_RATE} orders a second. Members: {members}. Durability: \
                 {durability}. Rounds: {seconds}.",
                grouped((*rate).into())
            ),
            format!(
                "In the median round a quote takes {quote:.2} × the echo at p50, and {tail:.2} × at p99."
            ),
            format!("An order takes {order:.2} × the echo and the sync."),
            format!(
                "Over FIX, with the acceptor on {thread} thread, a quote takes {fix:.2} × the binary one."
            ),
        ];
    }
}
