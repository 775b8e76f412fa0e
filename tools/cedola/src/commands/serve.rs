//! `cedola serve`.

use std::path::PathBuf;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use anyhow::Result;
use cedola_protocol::Timestamp;
use cedola_reports::{Office, Settings};
use cedola_venue::{Addresses, Config, Venue};
use serde_json::json;

use crate::console::{self, say, tell};
use crate::signals;

/// How soon a signal is noticed.
const TEND_EVERY: Duration = Duration::from_millis(100);

/// Run a venue until SIGINT or SIGTERM
#[derive(clap::Args)]
pub(crate) struct Serve {
    /// The venue's folder, as `init` writes it
    dir: PathBuf,
    /// Start the market's clock at this RFC 3339 time, or at the last journaled time if that is later
    #[arg(long, value_name = "TIME")]
    start_at: Option<Timestamp>,
    /// Print only the line of addresses on standard output
    #[arg(long)]
    json: bool,
}

impl Serve {
    pub(crate) fn run(self) -> Result<()> {
        let stop = signals::stop_flag(false)?;
        let (config, reports) = (Config::load(&self.dir)?, Settings::of_venue(&self.dir)?);
        let mut venue = Venue::start(config, self.start_at, console::warn)?;
        let office = Office::start(&self.dir, &reports, venue.operator(), |warning| {
            log(format!("warning: {warning}"))
        })?;
        if let Some(xdp) = &venue.addresses().xdp {
            tell(format_args!("xdp: {xdp}"));
        }
        // Nobody reading is no reason to stop a market.
        let _ = say(json!(venue.addresses()));
        if !self.json {
            for segment in venue.operator().status()?.segments {
                tell(format_args!(
                    "{}: {} until {}, {} instruments",
                    segment.name, segment.phase, segment.until, segment.instruments
                ));
            }
            let Addresses { binary, fix, .. } = venue.addresses();
            tell(format_args!("serving on {binary} with {}, and FIX on {fix}", venue.transport()));
        }
        while !stop.load(Relaxed) && venue.tend(TEND_EVERY, |news| log(news.to_string())) {}
        drop(office);
        Ok(venue.stop()?)
    }
}

fn log(notice: String) {
    tell(format_args!("{:.3} {notice}", jiff::Timestamp::now()));
}
