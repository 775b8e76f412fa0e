//! `cedola demo`: a whole venue with simulated members.

mod screen;

use std::net::Ipv4Addr;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use cedola_members::{Crowd, Seat, Tally};
use cedola_protocol::client::Subscriber;
use cedola_protocol::commands::AdmitParticipant;
use cedola_protocol::{Code, Phase, Role};
use cedola_venue::{CONFIG_FILE, Config, Login, Venue};
use serde_json::json;

use self::screen::Screen;
use crate::console::{self, grouped, say, tell};
use crate::signals;
use crate::test_venue::{self, FIRST_MORNING, Member, SEGMENT};

/// The pause between members' messages. It keeps the journal to about a gigabyte an hour.
const STEP: Duration = Duration::from_millis(5);
/// How long a demo runs that was given neither a folder nor a time, so that it cannot fill the disk.
const LONGEST_UNATTENDED: u64 = 3_600;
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
    /// Show nothing while it runs, and print JSON at the end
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
            test_venue::write(folder, &[], str::to_owned)?;
        }
        let mut venue = Venue::start(Config::load(folder)?, Some(FIRST_MORNING.parse()?), console::warn)?;
        let traded = self.trade(&mut venue, folder, &stop);
        // If the venue failed, that is the cause of whatever the members saw.
        venue.stop()?;
        self.report(&traded?)
    }

    fn trade(&self, venue: &mut Venue, folder: &Path, stop: &AtomicBool) -> Result<Tally> {
        let mut crowd = Crowd::connect(venue.addresses().binary, &seat_members(venue)?, fastrand::u64(..))?;
        let feed =
            venue.addresses().feeds.iter().find(|feed| feed.segment == SEGMENT).context("it has no feed")?;
        let mut feed = Subscriber::join(feed.destination, feed.requests, Ipv4Addr::LOCALHOST)?;
        if self.json {
            tell(SIMULATED);
        }
        let mut screen = (!self.json).then(|| Screen::open(venue, folder)).transpose()?;
        let limit =
            self.seconds.or(self.dir.is_none().then_some(LONGEST_UNATTENDED)).map(Duration::from_secs);
        let start = Instant::now();
        while !stop.load(Relaxed)
            && limit.is_none_or(|limit| start.elapsed() < limit)
            && venue.tend(STEP, drop)
        {
            while feed.poll(|_, event| screen.iter_mut().for_each(|screen| screen.note(event)))? {}
            if let Some(day) = feed.market().phase().filter(|day| day.phase != Phase::Open) {
                venue.skip_to(day.until);
            }
            crowd.step(feed.market())?;
            if let Some(screen) = &mut screen {
                screen.refresh(feed.market(), crowd.tally(), venue.now())?;
            }
        }
        Ok(crowd.finish()?)
    }

    fn report(&self, tally: &Tally) -> Result<()> {
        let Tally { quotes, trades, cancelled, rejected, .. } = *tally;
        let [quote_ns, trade_ns] =
            [&tally.quote_latency, &tally.trade_latency].map(|all| all.value_at_quantile(0.5));
        if self.json {
            let summary = json!({
                "quotes": quotes, "trades": trades, "cancelled": cancelled, "rejected": rejected,
                "quote_p50_ns": quote_ns, "trade_p50_ns": trade_ns,
            });
            return Ok(say(summary)?);
        }
        say(format_args!(
            "{} quotes and {} trades, by simulated members at simulated prices.",
            grouped(quotes),
            grouped(trades)
        ))?;
        Ok(match &self.dir {
            Some(folder) => {
                say(format_args!("The journal is in {}.", folder.join("journal").join(SEGMENT).display()))
            }
            None => say("Add --dir DIR to keep the journal; `cedola bench` measures latency at full speed."),
        }?)
    }
}

/// Admits the simulated members unless an earlier demo has, and gives them fresh passwords.
fn seat_members(venue: &Venue) -> Result<Vec<Seat>> {
    let (operator, by) = (venue.operator(), "demo".parse::<Code>()?);
    let known = operator.status()?.logins;
    let makers = Member::several("SIMM", Role::MarketMaker, 6);
    let seat = |Member { code, user, role, .. }| {
        if !known.iter().any(|login| login.participant == code) {
            operator.command(SEGMENT, by, &AdmitParticipant { code, role, ..Default::default() }.into())?;
        }
        Ok(Seat::new(user, operator.set_login(by, Login::new(user, SEGMENT, code, ""))?, role))
    };
    makers.chain(Member::several("SIMT", Role::PriceTaker, 2)).map(seat).collect()
}
