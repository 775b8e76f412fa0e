//! `cedola demo`: a whole venue with simulated members.

mod screen;

use std::net::Ipv4Addr;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use cedola_members::{Crowd, RepoDesk, Seat, Tally};
use cedola_protocol::client::Subscriber;
use cedola_protocol::commands::AdmitParticipant;
use cedola_protocol::{Code, Phase, Role};
use cedola_venue::{CONFIG_FILE, Config, Login, Venue};
use serde_json::json;

use self::screen::Screen;
use crate::console::{self, grouped, say, tell};
use crate::signals;
use crate::test_venue::{self, FIRST_MORNING, ITALY, Member, REPO, REPO_SEGMENT, SEGMENT};

/// The pause between members' messages. It keeps the journal to about a gigabyte an hour.
const STEP: Duration = Duration::from_millis(5);
/// Repo is the slower market.
const STEPS_PER_REPO_STEP: u64 = 4;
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
            test_venue::write_segments(folder, &[(&ITALY, Vec::new()), (&REPO, Vec::new())], str::to_owned)?;
        }
        let mut venue = Venue::start(Config::load(folder)?, Some(FIRST_MORNING.parse()?), console::warn)?;
        let traded = self.trade(&mut venue, folder, &stop);
        // If the venue failed, that is the cause of whatever the members saw.
        venue.stop()?;
        let (cash, repo) = traded?;
        self.report(&cash, repo.as_ref())
    }

    /// Returns the tallies of cash and, if the venue has that segment, of repo.
    fn trade(&self, venue: &mut Venue, folder: &Path, stop: &AtomicBool) -> Result<(Tally, Option<Tally>)> {
        let (address, seed) = (venue.addresses().binary, fastrand::u64(..));
        let (cash_seats, repo_feed) =
            (seat(venue, SEGMENT, cash_members())?, join_feed(venue, REPO_SEGMENT)?);
        let mut repo = match repo_feed {
            Some(feed) => {
                Some((feed, RepoDesk::connect(address, &seat(venue, REPO_SEGMENT, repo_members())?, seed)?))
            }
            None => None,
        };
        let mut crowd = Crowd::connect(address, &cash_seats, seed)?;
        let mut feed = join_feed(venue, SEGMENT)?.context("it has no feed")?;
        if self.json {
            tell(SIMULATED);
        }
        let mut screen = (!self.json).then(|| Screen::open(venue, folder)).transpose()?;
        let limit =
            self.seconds.or(self.dir.is_none().then_some(LONGEST_UNATTENDED)).map(Duration::from_secs);
        let (start, mut steps) = (Instant::now(), 0);
        while !stop.load(Relaxed)
            && limit.is_none_or(|limit| start.elapsed() < limit)
            && venue.tend(STEP, drop)
        {
            while feed.poll(|_, event| screen.iter_mut().for_each(|screen| screen.note(event)))? {}
            if let Some(day) = feed.market().phase().filter(|day| day.phase != Phase::Open) {
                venue.skip_to(day.until);
            }
            crowd.step(feed.market())?;
            steps += 1;
            if let Some((feed, desk)) = repo.as_mut().filter(|_| steps % STEPS_PER_REPO_STEP == 0) {
                while feed.poll(|_, _| {})? {}
                desk.step(feed.market(), venue.now())?;
            }
            if let Some(screen) = &mut screen {
                let repo = repo.as_ref().map(|(feed, desk)| (feed.market(), desk.tally()));
                screen.refresh(feed.market(), crowd.tally(), repo, venue.now())?;
            }
        }
        Ok((crowd.finish()?, repo.map(|(_, desk)| desk.finish()).transpose()?))
    }

    fn report(&self, tally: &Tally, repo: Option<&Tally>) -> Result<()> {
        let Tally { quotes, trades, cancelled, rejected, .. } = *tally;
        let [quote_ns, trade_ns] =
            [&tally.quote_latency, &tally.trade_latency].map(|all| all.value_at_quantile(0.5));
        if self.json {
            let summary = json!({
                "quotes": quotes, "trades": trades, "cancelled": cancelled, "rejected": rejected,
                "quote_p50_ns": quote_ns, "trade_p50_ns": trade_ns,
                "repo": repo.map(|repo| json!({
                    "quotes": repo.quotes, "trades": repo.trades, "rejected": repo.rejected,
                    "rfq_trades": repo.rfq_trades, "allocations": repo.allocations,
                    "matches_accepted": repo.matches_accepted, "matches_refused": repo.matches_refused,
                })),
            });
            return Ok(say(summary)?);
        }
        say(format_args!(
            "{} quotes and {} trades, by simulated members at simulated prices.",
            grouped(quotes),
            grouped(trades)
        ))?;
        repo.into_iter().try_for_each(|repo| say(format_args!("Repo: {}.", screen::repo_counts(repo))))?;
        Ok(match &self.dir {
            Some(folder) => say(format_args!("The journals are in {}.", folder.join("journal").display())),
            None => say("Add --dir DIR to keep the journal; `cedola bench` measures latency at full speed."),
        }?)
    }
}

fn join_feed(venue: &Venue, segment: &str) -> Result<Option<Subscriber>> {
    let feed = venue.addresses().feeds.iter().find(|feed| feed.segment == segment);
    Ok(feed.map(|feed| Subscriber::join(feed.destination, feed.requests, Ipv4Addr::LOCALHOST)).transpose()?)
}

fn cash_members() -> impl Iterator<Item = Member> {
    Member::several("SIMM", Role::MarketMaker, 6).chain(Member::several("SIMT", Role::PriceTaker, 2))
}

/// One dealer and the requester are outside the central counterparty, so their trades are bilateral.
fn repo_members() -> impl Iterator<Item = Member> {
    let others =
        Member::several("SIMB", Role::Dealer, 1).chain(Member::several("SIMR", Role::QuoteRequester, 1));
    Member::several("SIMD", Role::Dealer, 2).chain(others.map(|member| Member { ccp: false, ..member }))
}

/// Admits the simulated members unless an earlier demo has, and gives them fresh passwords.
fn seat(venue: &Venue, segment: &str, members: impl Iterator<Item = Member>) -> Result<Vec<Seat>> {
    let (operator, by) = (venue.operator(), "demo".parse::<Code>()?);
    let known = operator.status()?.logins;
    let seat = |Member { code, user, role, ccp }| {
        if !known.iter().any(|login| login.participant == code) {
            operator.command(
                segment,
                by,
                &AdmitParticipant { code, role, ccp, ..Default::default() }.into(),
            )?;
        }
        Ok(Seat::new(code, user, operator.set_login(by, Login::new(user, segment, code, ""))?, role))
    };
    members.map(seat).collect()
}
