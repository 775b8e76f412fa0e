//! `cedola serve`.

use std::path::PathBuf;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use anyhow::Result;
use cedola_console::Console;
use cedola_protocol::Timestamp;
use cedola_reports::{Office, Settings};
use cedola_venue::{Addresses, Config, Venue};
use serde_json::json;

use crate::console::say;
use crate::logs::{self, LogFormat};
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
    /// The form of the log on standard error
    #[arg(long, value_enum, default_value_t, value_name = "FORMAT")]
    log_format: LogFormat,
}

impl Serve {
    pub(crate) fn run(self) -> Result<()> {
        self.log_format.install();
        let served = self.serve();
        if let (Err(error), LogFormat::Json) = (&served, self.log_format) {
            tracing::error!(target: "venue", "{error:#}");
            std::process::exit(1);
        }
        served
    }

    fn serve(&self) -> Result<()> {
        let log = self.log_format;
        let stop = signals::stop_flag(false)?;
        let (config, reports) = (Config::load(&self.dir)?, Settings::of_venue(&self.dir)?);
        let web = cedola_console::Settings::of_venue(&self.dir)?;
        let mut venue = Venue::start(config, self.start_at, |warning| log.warn(warning))?;
        let office = Office::start(&self.dir, &reports, venue.operator(), logs::office_warning)?;
        let web = Console::start(&self.dir, web, &mut venue, &reports)?;
        if let Some(xdp) = &venue.addresses().xdp {
            log.tell(format_args!("xdp: {xdp}"));
        }
        // Nobody reading is no reason to stop a market.
        let _ = say(json!(venue.addresses()));
        if !self.json {
            for segment in venue.operator().status()?.segments {
                log.tell(format_args!(
                    "{}: {} until {}, {} instruments",
                    segment.name, segment.phase, segment.until, segment.instruments
                ));
            }
            let Addresses { binary, fix, .. } = venue.addresses();
            log.tell(format_args!("serving on {binary} with {}, and FIX on {fix}", venue.transport()));
            log.tell(format_args!("the console is at {}", web.url()));
        }
        while !stop.load(Relaxed) && venue.tend(TEND_EVERY, logs::news) {}
        drop((web, office));
        Ok(venue.stop()?)
    }
}
