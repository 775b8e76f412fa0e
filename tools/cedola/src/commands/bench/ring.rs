//! `cedola bench ring`: the venue's own path with no sockets, beside a bare exchange between two cores.

use std::net::Ipv4Addr;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use cedola_members::latencies;
use cedola_venue::RingTrips;

use super::cores::Cores;
use super::report::{Report, Span};
use super::station::orders::Plan;
use super::station::{Ends, Station};
use super::{MAX_ROUNDS, Output, ROUNDS, Serving, up_to};
use crate::test_venue::FIRST_MORNING;

const TRIPS: [(&str, &str); 2] = [("ring", "ring to journaled answer"), ("floor", "core to core and back")];

/// Time a quote from the gateway's ring to its journaled answer and back, with no sockets
#[derive(clap::Args)]
pub(super) struct Ring {
    /// The round trips in each round
    #[arg(long, default_value_t = 20_000, value_parser = up_to(1_000_000))]
    trips: u32,
    /// How many rounds
    #[arg(long, default_value_t = ROUNDS, value_parser = up_to(MAX_ROUNDS))]
    rounds: u32,
    /// Where to put the journals, which are deleted afterwards [default: the temporary folder]
    #[arg(long)]
    dir: Option<PathBuf>,
    /// The cores of the gateway's side and of the matcher [default: the last two]
    #[arg(long, value_name = "GATEWAY,MATCHER")]
    cores: Option<Cores>,
    #[command(flatten)]
    output: Output,
}

impl Ring {
    pub(super) fn run(self) -> Result<()> {
        let serving = Serving { transport: None, dir: self.dir.clone(), settings: None, cores: self.cores };
        let station = Station::new(&serving)?;
        ensure!(!station.cores.are_shared(), "this measurement needs two cores");
        self.output.publish(|| {
            let mut report = Report::new("from the ring to the journal and back");
            (0..self.rounds).try_for_each(|_| self.round(&station, &mut report))?;
            report.present("ring", "Round trips with no sockets", &TRIPS);
            let ratio = report.median("ratio", report.ratios("ring", &["floor"], 0.5));
            report.notes.push(format!("In the median round a quote takes {ratio:.2} × the floor at p50."));
            report.hardware.push(("venue", "The host", station.hardware()));
            Ok(report)
        })
    }

    fn round(&self, station: &Station, report: &mut Report) -> Result<()> {
        let plan = Plan { members: 1, durability: "trades".into(), with_fix: false, feed_port: 0 };
        let ends = Ends { venue: Ipv4Addr::LOCALHOST.into(), client: Ipv4Addr::LOCALHOST.into() };
        let (written, cores) =
            (station.write_venue(&plan, ends)?, [station.cores.client, station.cores.server]);
        let (start_at, login, count) = (FIRST_MORNING.parse()?, "MM1".parse()?, self.trips as usize);
        let (span, trips) = Span::of(|| RingTrips::measure(written.config, start_at, login, cores, count))?;
        [("ring", trips.ring_ns), ("floor", trips.floor_ns)].into_iter().try_for_each(|(tag, each_ns)| {
            let mut times = latencies();
            each_ns.into_iter().for_each(|ns| times.saturating_record(ns.into()));
            report.record(tag, span, &times)
        })
    }
}
