//! `cedola bench sustained`: as many mass quotes as a whole venue takes, beside its matcher alone.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use cedola_members::load::{QUOTES_PER_MESSAGE, Quotes, flood};
use cedola_protocol::client::Subscriber;
use serde_json::json;

use super::report::{Report, Span, Table};
use super::site::Site;
use super::station::orders::Order;
use super::workload::Workload;
use super::{DURABILITIES, MAX_ROUNDS, MAX_SECONDS, ROUNDS, Setting, members, up_to};
use crate::console::{self, grouped};

/// A round has so many parts, with a look at the memory after each. The first is to warm up.
const PARTS: u32 = 5;
/// The feed's first heartbeat, which shows a lost last packet, comes well within this.
const QUIET: Duration = Duration::from_millis(50);
const FEED_PATIENCE: Duration = Duration::from_secs(30);
const HEADINGS: [&str; 9] = [
    ">round",
    ">quotes",
    ">a second",
    ">matcher alone",
    ">share",
    ">dropped",
    ">feed missed",
    ">own MiB, by part",
    ">mapped",
];

/// Send mass quotes as fast as a venue takes them, with its journal and feed on, and compare its matcher alone
#[derive(clap::Args)]
pub(super) struct Sustained {
    /// How long to send, over all rounds
    #[arg(long, default_value_t = 10, value_parser = up_to(MAX_SECONDS))]
    seconds: u32,
    /// How many rounds
    #[arg(long, default_value_t = ROUNDS, value_parser = up_to(MAX_ROUNDS))]
    rounds: u32,
    /// How many makers send in turn
    #[arg(long, default_value_t = 30, value_parser = members())]
    members: u16,
    /// What an answer survives
    #[arg(long, default_value = "trades", value_parser = DURABILITIES)]
    durability: String,
    #[command(flatten)]
    setting: Setting,
}

#[derive(serde::Serialize)]
struct Round {
    /// Quotes sent and acknowledged, those of the warm-up included.
    quotes: u64,
    /// Those that the journal has as accepted.
    journaled: u64,
    /// The journal's public events, and those that a subscriber never got.
    feed_events: u64,
    feed_missed: u64,
    /// Gaps that it met, and asked to have filled.
    feed_gaps: u64,
    seconds: f64,
    quotes_per_second: f64,
    matcher_quotes_per_second: f64,
    /// After each part.
    own_bytes: Vec<u64>,
    mapped_bytes: Vec<u64>,
}

/// A subscriber that counts what it never gets.
struct Audience {
    subscriber: Subscriber,
    /// The next number, once it has joined.
    next: Option<u64>,
    skipped: u64,
}

impl Audience {
    /// Takes all that has come, and says whether anything had.
    fn listen(&mut self) -> std::io::Result<bool> {
        let mut heard = false;
        while self.subscriber.poll(|seq, _| {
            if let Some(next) = self.next.as_mut().filter(|next| seq >= **next) {
                self.skipped += seq - std::mem::replace(next, seq + 1);
            }
        })? {
            heard = true;
        }
        Ok(heard)
    }

    /// Listens until it is up to date and nothing more comes, or it has long heard nothing.
    fn settle(&mut self) -> std::io::Result<()> {
        let mut heard = Instant::now();
        while heard.elapsed()
            < if self.subscriber.subscription().is_current() { QUIET } else { FEED_PATIENCE }
        {
            let before = self.subscriber.subscription().next_seq();
            self.listen()?;
            match self.subscriber.subscription().next_seq() == before {
                true => std::thread::sleep(Duration::from_micros(200)),
                false => heard = Instant::now(),
            }
        }
        Ok(())
    }
}

impl Sustained {
    pub(super) fn run(self) -> Result<()> {
        let mut dropped = 0;
        self.setting.run("sustained mass quotes", |site, report| {
            let progress = console::progress("rounds");
            let rounds = (0..self.rounds).map(|_| self.round(site, report).inspect(|_| progress.inc(1)));
            let rounds = rounds.collect::<Result<Vec<_>>>()?;
            dropped = self.sum_up(report, &rounds);
            Ok(())
        })?;
        ensure!(dropped == 0, "the journal and the acknowledgements differ by {dropped} quotes");
        Ok(())
    }

    fn round(&self, site: &mut Site, report: &mut Report) -> Result<Round> {
        let venue = site.open(self.members, &self.durability, false)?;
        let mut audience = Audience { subscriber: site.subscribe(&venue)?, next: None, skipped: 0 };
        let (mut makers, listings) = venue.makers(self.members)?;
        audience.settle()?;
        ensure!(audience.subscriber.subscription().is_current(), "the feed does not reach the client");
        audience.next = Some(audience.subscriber.subscription().next_seq());

        let (mut quotes, size) = (Quotes::mass(&mut makers, &listings), QUOTES_PER_MESSAGE as u64);
        let time = Duration::from_secs(self.seconds.into()) / self.rounds / PARTS;
        let (most, mut memory) = ((site.room() / size / u64::from(PARTS)).max(1), Vec::new());
        let mut part = || -> Result<u64> {
            let messages = flood(&mut quotes, time, most, || Ok(audience.listen()?))?;
            memory.push(site.ask::<[u64; 2]>(Order::Memory)?);
            Ok(messages)
        };
        let (warm_up, start) = (part()?, Instant::now());
        let (span, timed) = Span::of(|| (1..PARTS).map(|_| part()).sum::<Result<u64>>())?;
        let seconds = start.elapsed().as_secs_f64();
        audience.settle()?;
        drop(makers);

        let [journaled, feed_events]: [u64; 2] = site.ask(Order::Count)?;
        audience.listen()?;
        Workload::MassQuote.record_stages(site, report, ("mass_quote", span), warm_up..warm_up + timed)?;
        Ok(Round {
            quotes: (warm_up + timed) * size,
            journaled,
            feed_events,
            feed_missed: audience.skipped + (feed_events + 1).saturating_sub(audience.next.unwrap_or(0)),
            feed_gaps: audience.subscriber.subscription().counters().gaps,
            seconds,
            quotes_per_second: (timed * size) as f64 / seconds,
            matcher_quotes_per_second: site.ask(Order::Pace)?,
            own_bytes: memory.iter().map(|it| it[0]).collect(),
            mapped_bytes: memory.iter().map(|it| it[1]).collect(),
        })
    }

    /// Returns the number of quotes dropped.
    fn sum_up(&self, report: &mut Report, rounds: &[Round]) -> u64 {
        let Self { members, durability, .. } = self;
        let each = |figure: fn(&Round) -> f64| rounds.iter().map(figure).collect::<Vec<_>>();
        let (share, lost) = (
            |it: &Round| it.quotes_per_second / it.matcher_quotes_per_second,
            |it: &Round| it.quotes.abs_diff(it.journaled),
        );
        let (dropped, missed): (u64, u64) =
            (rounds.iter().map(lost).sum(), rounds.iter().map(|it| it.feed_missed).sum());
        report.json = json!({
            "members": members, "durability": durability, "dropped": dropped, "feed_missed": missed, "details": rounds
        });
        let rate = report.median("quotes_per_second", each(|it| it.quotes_per_second));
        let alone = report.median("matcher_quotes_per_second", each(|it| it.matcher_quotes_per_second));
        let median_share = report.median("share", each(share));
        let growth = each(|it| it.own_bytes[it.own_bytes.len() - 1] as f64 - it.own_bytes[0] as f64);
        let growth_kib = report.median("memory_growth_bytes", growth) / 1024.0;
        let row = |(number, it): (u64, &Round)| {
            let own: Vec<_> = it.own_bytes.iter().map(|bytes| (bytes >> 20).to_string()).collect();
            let mapped = it.mapped_bytes.iter().max().map_or(0, |bytes| bytes >> 20);
            let counts =
                [number, it.quotes, it.quotes_per_second as u64, it.matcher_quotes_per_second as u64];
            let rest = [format!("{:.3}", share(it)), grouped(lost(it)), grouped(it.feed_missed)];
            counts.map(grouped).into_iter().chain(rest).chain([own.join(" "), grouped(mapped)]).collect()
        };
        let rows = (1..).zip(rounds).map(row).collect();
        report.tables.push(Table { title: "Sustained mass quotes".into(), headings: HEADINGS.into(), rows });
        let stages = [("mass_quote_wait", "gateway to matcher"), ("mass_quote_match", "in the matcher")];
        report.present("stages", "A mass quote inside the venue", &stages);
        report.notes = vec![
            format!(
                "{QUOTES_PER_MESSAGE} two-sided quotes a message. Members: {members}. Durability: {durability}."
            ),
            format!(
                "At the median the venue takes {} quotes a second and its matcher alone {}; the share is {median_share:.3}.",
                grouped(rate as u64),
                grouped(alone as u64)
            ),
            format!(
                "Quotes dropped: {dropped}. Events that a subscriber missed: {missed}. After the warm-up, the process's \
                 own memory changes by {growth_kib:+.0} KiB."
            ),
        ];
        dropped
    }
}
