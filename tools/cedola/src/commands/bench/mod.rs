//! `cedola bench`: a real venue under load, beside its floors.
//!
//! A measurement runs on the client's core. Whatever answers it is started by a [`station`], on a thread of
//! this process or on another host, which a [`site::Site`] gives orders to.

mod cores;
mod fairness;
mod host;
mod report;
mod ring;
mod round_trips;
mod serve;
mod site;
mod station;
mod sustained;
mod sweep;
mod workload;

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::value_parser;

use self::cores::Cores;
use self::report::Report;
use self::site::{Site, Ticket};

/// A machine's speed drifts, so a venue and its floor take turns, and a figure is the median of the rounds.
const ROUNDS: u32 = 5;
const MAX_ROUNDS: u32 = 100;
const MAX_MEMBERS: u16 = 200;
const MAX_RATE: u32 = 10_000_000;
const MAX_SECONDS: u32 = 3_600;
const DURABILITIES: [&str; 3] = ["process", "trades", "all"];

/// Measure round trips through a venue, binary and FIX, beside a bare TCP echo and a bare fdatasync
#[derive(clap::Args)]
#[command(args_conflicts_with_subcommands = true)]
pub(crate) struct Bench {
    #[command(subcommand)]
    other: Option<Other>,
    #[command(flatten)]
    round_trips: round_trips::RoundTrips,
}

#[derive(clap::Subcommand)]
enum Other {
    Sweep(sweep::Sweep),
    Sustained(sustained::Sustained),
    Fairness(fairness::Fairness),
    Ring(ring::Ring),
    Serve(serve::Serve),
    Host(host::Host),
}

impl Bench {
    pub(crate) fn run(self) -> Result<()> {
        match self.other {
            None => self.round_trips.run(),
            Some(Other::Sweep(command)) => command.run(),
            Some(Other::Sustained(command)) => command.run(),
            Some(Other::Fairness(command)) => command.run(),
            Some(Other::Ring(command)) => command.run(),
            Some(Other::Serve(command)) => command.run(),
            Some(Other::Host(command)) => command.run(),
        }
    }
}

// The options of the side that runs the venues.
#[derive(clap::Args)]
#[command(next_help_heading = "The venue")]
struct Serving {
    /// How the gateway reaches its sockets [default: io-uring where the kernel allows it]
    #[arg(long, value_parser = ["io-uring", "epoll", "xdp"])]
    transport: Option<String>,
    /// Where to put the journals, which are deleted afterwards [default: the temporary folder]
    #[arg(long)]
    dir: Option<PathBuf>,
    /// TOML to lay over the venue's config, such as its threads
    #[arg(long, value_name = "FILE")]
    settings: Option<PathBuf>,
    /// The cores of the load generator, of the venue, and perhaps of its FIX acceptor [default: the last ones]
    #[arg(long, value_name = "CLIENT,VENUE[,FIX]")]
    cores: Option<Cores>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
struct Output {
    /// Write an HTML report, its plots, the JSON and an HdrHistogram log in this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Output {
    /// Finds a folder that cannot be made before the measurement, and not after it.
    fn publish(&self, measure: impl FnOnce() -> Result<Report>) -> Result<()> {
        if let Some(out) = &self.out {
            std::fs::create_dir_all(out).with_context(|| format!("cannot create {}", out.display()))?;
        }
        measure()?.publish(self.json, self.out.as_deref())
    }
}

// The options of every measurement over sockets.
#[derive(clap::Args)]
struct Setting {
    #[command(flatten)]
    serving: Serving,
    /// Measure a venue on another host, with the ticket that `cedola bench serve` prints there
    #[arg(long, value_name = "TICKET", conflicts_with_all = ["transport", "dir", "settings"])]
    connect: Option<Ticket>,
    #[command(flatten)]
    output: Output,
}

impl Setting {
    fn run(
        &self,
        title: &'static str,
        measure: impl FnOnce(&mut Site, &mut Report) -> Result<()> + Send,
    ) -> Result<()> {
        let mut report = Report::new(title);
        self.output.publish(|| {
            site::visit(&self.serving, self.connect.as_ref(), |site| {
                measure(site, &mut report).map(|()| site.describe(&mut report))
            })?;
            Ok(report)
        })
    }
}

fn up_to(most: u32) -> clap::builder::RangedI64ValueParser<u32> {
    value_parser!(u32).range(1..=i64::from(most))
}

fn members() -> clap::builder::RangedI64ValueParser<u16> {
    value_parser!(u16).range(1..=i64::from(MAX_MEMBERS))
}
