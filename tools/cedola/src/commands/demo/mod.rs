//! `cedola demo`: a whole venue with simulated members.

mod counts;
mod floor;
mod screen;
mod visitors;

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use cedola_console::Console;
use cedola_members::Tally;
use cedola_protocol::{Phase, Timestamp};
use cedola_reports::{Office, Settings};
use cedola_venue::{CONFIG_FILE, Config, Venue};
use serde_json::{Map, json};

use self::floor::{Floor, SEGMENTS};
use self::screen::Screen;
use crate::console::{self, grouped, say, tell};
use crate::signals;
use crate::test_venue::{self, FIRST_MORNING, SEGMENT};

/// The pause between members' messages. It keeps the journal to about a gigabyte an hour.
const STEP: Duration = Duration::from_millis(5);
/// The other markets are slower than cash, and take turns.
const STEPS_PER_SLOW_STEP: usize = 5;
/// How long a demo runs that was given neither a folder nor a time, so that it cannot fill the disk.
const LONGEST_UNATTENDED: u64 = 3_600;
/// After this long the market's clock moves on by the public's delay, so that its page has something to show.
const SKIP_AFTER: Duration = Duration::from_secs(5);
const PUBLIC_DELAY_NS: i64 = 15 * 60 * 1_000_000_000;
/// Each of these would take several times the journal's room.
const LIGHT_SCHEDULE: &str = "live_tape = false\nskip = [\"orders\", \"tape\"]\n";
const SIMULATED: &str = "The bonds are real. Members and prices are simulated.";

/// Run a venue with simulated members on real sockets, and watch it
#[derive(clap::Args)]
pub(crate) struct Demo {
    /// Keep the venue in this folder, and carry on if it is there [default: a temporary one]
    #[arg(long)]
    dir: Option<PathBuf>,
    /// Stop after this long [default: at Ctrl-C, or after an hour in a temporary folder]
    #[arg(long)]
    seconds: Option<u64>,
    /// Print the console's address and users as JSON on standard error, and the totals at the end
    #[arg(long)]
    json: bool,
}

impl Demo {
    pub(crate) fn run(self) -> Result<()> {
        let stop = signals::stop_flag(true)?;
        let scratch =
            self.dir.is_none().then(|| tempfile::Builder::new().prefix("cedola-demo-").tempdir()).transpose();
        let scratch = scratch.context("cannot make a temporary folder")?;
        let folder =
            self.dir.as_deref().or(scratch.as_ref().map(|scratch| scratch.path())).expect("one or the other");
        if !folder.join(CONFIG_FILE).exists() {
            test_venue::write_segments(folder, &SEGMENTS.map(|it| (it, Vec::new())), str::to_owned)?;
            test_venue::write_report_settings(folder, LIGHT_SCHEDULE)?;
        }
        let (web, reports) = (cedola_console::Settings::of_venue(folder)?, Settings::of_venue(folder)?);
        let mut venue = Venue::start(Config::load(folder)?, Some(FIRST_MORNING.parse()?), console::warn)?;
        let office = Office::start(folder, &reports, venue.operator(), drop)?;
        let web = Console::start(folder, web, &mut venue, &reports)?;
        let traded = self.trade(&mut venue, &web, folder, &stop);
        drop((web, office));
        // If the venue failed, that is the cause of whatever the members saw.
        venue.stop()?;
        self.report(&traded?)
    }

    /// Returns the tally of each segment that the venue has, with cash first.
    fn trade(
        &self,
        venue: &mut Venue,
        web: &Console,
        folder: &Path,
        stop: &AtomicBool,
    ) -> Result<Vec<(&str, Tally)>> {
        let users = visitors::invite(venue, folder)?;
        let mut floors = Floor::open_all(venue)?;
        ensure!(floors.first().is_some_and(|it| it.segment == SEGMENT), "the venue has no segment {SEGMENT}");
        if self.json {
            tell(SIMULATED);
            tell(json!({ "http": web.address(), "console_users": users.to_json() }));
        }
        let mut screen = (!self.json).then(|| Screen::open(venue, folder, &web.url(), &users)).transpose()?;
        let limit =
            self.seconds.or(self.dir.is_none().then_some(LONGEST_UNATTENDED)).map(Duration::from_secs);
        let (start, mut steps, mut has_skipped) = (Instant::now(), 0, false);
        while !stop.load(Relaxed)
            && limit.is_none_or(|limit| start.elapsed() < limit)
            && venue.tend(STEP, drop)
        {
            steps += 1;
            for (index, floor) in floors.iter_mut().enumerate() {
                if index == 0 || (steps + index) % STEPS_PER_SLOW_STEP == 0 {
                    floor.step(venue)?;
                }
            }
            if !has_skipped && start.elapsed() >= SKIP_AFTER {
                floors.iter_mut().for_each(Floor::abandon_requests);
                venue.skip_to(Timestamp(venue.now().0 + PUBLIC_DELAY_NS));
                has_skipped = true;
            }
            if let Some(day) = floors[0].market().phase().filter(|day| day.phase != Phase::Open) {
                venue.skip_to(day.until);
            }
            screen.iter_mut().try_for_each(|screen| screen.refresh(&floors, venue.now()))?;
        }
        floors.into_iter().map(|floor| Ok((floor.segment, floor.finish()?))).collect()
    }

    fn report(&self, tallies: &[(&str, Tally)]) -> Result<()> {
        let sum = |count: fn(&Tally) -> u64| tallies.iter().map(|(_, tally)| count(tally)).sum::<u64>();
        let (quotes, trades, cash) = (sum(|it| it.quotes), sum(|it| it.trades), &tallies[0].1);
        let [quote_ns, trade_ns] =
            [&cash.quote_latency, &cash.trade_latency].map(|all| all.value_at_quantile(0.5));
        if self.json {
            let segments: Map<_, _> =
                tallies.iter().map(|(name, it)| (name.to_string(), counts::to_json(it))).collect();
            let summary = json!({
                "quotes": quotes, "trades": trades,
                "cancelled": sum(|it| it.cancelled), "rejected": sum(|it| it.rejected),
                "quote_p50_ns": quote_ns, "trade_p50_ns": trade_ns, "segments": segments,
            });
            return Ok(say(summary)?);
        }
        say(format_args!(
            "{} quotes and {} trades, by simulated members at simulated prices.",
            grouped(quotes),
            grouped(trades)
        ))?;
        tallies
            .iter()
            .try_for_each(|(name, tally)| say(format_args!("  {name:<21} {}", counts::line(tally))))?;
        Ok(match &self.dir {
            Some(folder) => say(format_args!("The journals are in {}.", folder.join("journal").display())),
            None => say("Add --dir DIR to keep the journal; `cedola bench` measures latency at full speed."),
        }?)
    }
}
