//! `cedola bench`: round trips through a real venue, beside their floors.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use cedola_members::Latencies;
use cedola_members::load::{Echo, Load, Orders, Quotes, SyncedFile};
use cedola_protocol::client::{Client, Market, Place};
use cedola_protocol::{Quoting, Role};
use cedola_venue::{Config, Login, Venue};
use serde_json::{Value, json};

use crate::console::{self, grouped, say};
use crate::test_venue::{self, FIRST_MORNING, Member, SEGMENT};

/// Slow enough that a disk finishes one order's sync before the next is due.
const ORDER_RATE: u32 = 500;
/// The time for quotes in one round, and for the echo. Orders and the sync have half as long each.
///
/// A machine's speed drifts, so the venue and its floors take turns. Each round has a journal of its own,
/// which also bounds the disk used.
const TURN: Duration = Duration::from_millis(200);
const PERCENTILES: [(&str, f64); 5] =
    [("p50", 0.5), ("p99", 0.99), ("p999", 0.999), ("p9999", 0.9999), ("max", 1.0)];

/// Measure round trips through a venue on loopback, then a bare TCP echo and a bare fdatasync
#[derive(clap::Args)]
pub(crate) struct Bench {
    /// How the gateway reaches its sockets [default: io-uring where the kernel allows it]
    #[arg(long, value_parser = ["io-uring", "epoll"])]
    transport: Option<String>,
    /// About how long to measure, in all
    #[arg(long, default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..=3_600))]
    seconds: u32,
    /// Quotes a second
    #[arg(long, default_value_t = 10_000, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    rate: u32,
    /// Where to put the journal, which is deleted afterwards [default: the temporary folder]
    #[arg(long)]
    dir: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

/// The cores of the load generator and of whatever answers it.
#[derive(Clone, Copy)]
struct Cores {
    client: usize,
    server: usize,
    count: usize,
}

impl Cores {
    fn choose() -> Result<Self> {
        let cores = cedola_venue::usable_cores();
        let server = *cores.last().context("cannot tell which cores there are")?;
        Ok(Self { client: cores[cores.len().saturating_sub(2)], server, count: cores.len() })
    }

    /// Runs `work` on a thread of its own, pinned to `core`.
    fn on<T: Send>(core: usize, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        let pinned = || {
            ensure!(
                core_affinity::set_for_current(core_affinity::CoreId { id: core }),
                "cannot pin to core {core}"
            );
            work()
        };
        std::thread::scope(|scope| scope.spawn(pinned).join()).map_err(|_| anyhow!("a thread panicked"))?
    }

    /// With no core to spare, waking a flusher would wait for a spinning thread to be preempted.
    fn threads_config(self) -> String {
        let flusher = if self.count < 3 { r#", "flusher""# } else { "" };
        let idle = if self.count < 2 { "sleep" } else { "spin" };
        let core = self.server;
        format!(
            "\n[[threads]]\nstages = [\"gateway\", \"matcher\", \"feed\"{flusher}]\ncore = {core}\nidle = \"{idle}\"\n"
        )
    }
}

impl Bench {
    pub(crate) fn run(self) -> Result<()> {
        let cores = Cores::choose()?;
        let parent = self.dir.clone().unwrap_or_else(std::env::temp_dir);
        let folder = tempfile::Builder::new().prefix("cedola-bench-").tempdir_in(&parent);
        let folder = folder.with_context(|| format!("cannot write in {}", parent.display()))?;
        crate::signals::remove_on_signal(folder.path())?;

        let (transport, mut all) = self.round(folder.path(), cores)?;
        for _ in 1..self.seconds {
            for (sum, more) in all.iter_mut().zip(self.round(folder.path(), cores)?.1) {
                sum.add(more)?;
            }
        }
        let [venue, echo, order, sync] = all;
        self.report(&transport, [("venue", venue), ("echo", echo), ("order", order), ("fdatasync", sync)])
    }

    /// About a second's work. Returns the transport's name, and the quotes, echoes, orders and syncs.
    fn round(&self, parent: &Path, cores: Cores) -> Result<(String, [Latencies; 4])> {
        let fast = Load::new(self.rate, TURN, cores.count < 2);
        let slow = Load::new(ORDER_RATE, TURN / 2, cores.count < 2);
        let folder = tempfile::tempdir_in(parent)?;
        let (transport, venue, order) = self.measure_venue(folder.path(), cores, fast, slow)?;
        let (mut client, server) = Echo::pair()?;
        let echo = std::thread::scope(|scope| {
            scope.spawn(|| Cores::on(cores.server, || Ok(server.run(cores.count < 2)?)));
            Cores::on(cores.client, move || Ok(fast.measure(&mut client)?))
        })?;
        let mut file = SyncedFile::new(tempfile::tempfile_in(folder.path())?)?;
        let sync = Cores::on(cores.server, || Ok(slow.measure(&mut file)?))?;
        Ok((transport, [venue, echo, order, sync]))
    }

    fn measure_venue(
        &self,
        folder: &Path,
        cores: Cores,
        fast: Load,
        slow: Load,
    ) -> Result<(String, Latencies, Latencies)> {
        let members: Vec<_> = Member::several("MM", Role::MarketMaker, 1)
            .chain(Member::several("PT", Role::PriceTaker, 1))
            .collect();
        let transport = format!("transport = \"{}\"", self.transport.as_deref().unwrap_or("auto"));
        let edit =
            |config: &str| config.replace("transport = \"auto\"", &transport) + &cores.threads_config();
        let mut credentials = test_venue::write(folder, &members, edit)?;
        let mut passwords = Vec::new();
        for member in &members {
            let mut terms = Login::new(member.user, SEGMENT, member.code, "");
            terms.rate = terms.rate.max(2 * self.rate);
            passwords.push(credentials.set_login(terms)?);
        }
        credentials.save()?;
        let venue = Venue::start(Config::load(folder)?, Some(FIRST_MORNING.parse()?), console::warn)?;
        let address = venue.addresses().binary;
        let (quotes, orders) = Cores::on(cores.client, || {
            let mut market = Market::default();
            let mut maker = Client::resume(address, "MM1", &passwords[0], Place::STREAM_START, |event| {
                market.apply(event)
            })?;
            let listings = market.instruments().map(|instrument| instrument.listing);
            let listings: Vec<_> = listings.filter(|listing| listing.quoting == Quoting::Price).collect();
            let quotes = fast.measure(&mut Quotes::new(&mut maker, &listings))?;
            let mut taker = Client::connect(address, "PT1", &passwords[1])?;
            Ok((quotes, slow.measure(&mut Orders::new(&mut maker, &mut taker, listings[0])?)?))
        })?;
        let transport = venue.transport().to_string();
        venue.stop()?;
        Ok((transport, quotes, orders))
    }

    fn report(&self, transport: &str, results: [(&str, Latencies); 4]) -> Result<()> {
        let [venue, echo, order, sync] =
            results.each_ref().map(|(_, latencies)| latencies.value_at_quantile(0.5) as f64);
        let (quote_ratio, order_ratio) = (venue / echo, order / (echo + sync));
        if self.json {
            let mut all = json!({ "transport": transport, "rate": self.rate, "quote_ratio": quote_ratio, "order_ratio": order_ratio });
            for (key, latencies) in &results {
                let percentiles =
                    PERCENTILES.map(|(name, at)| (format!("{name}_ns"), latencies.value_at_quantile(at)));
                all[key] =
                    percentiles.into_iter().chain([("samples".into(), latencies.len())]).collect::<Value>();
            }
            return Ok(say(all)?);
        }
        let titles = ["quote to acknowledgement", "bare TCP echo", "order to confirmation", "bare fdatasync"];
        let row = |(title, (_, latencies)): (&str, &(&str, Latencies))| {
            let [a, b, c, d, e] =
                PERCENTILES.map(|(_, at)| console::microseconds(latencies.value_at_quantile(at)));
            [title.to_owned(), grouped(latencies.len()), a, b, c, d, e]
        };
        let rows: Vec<_> = titles.into_iter().zip(&results).map(row).collect();
        console::table(["µs", ">samples", ">p50", ">p99", ">p99.9", ">p99.99", ">max"], &rows)?;
        Ok(say(format_args!(
            "\n{transport} on loopback, open loop at {} quotes and {ORDER_RATE} orders a second.\n\
             At the median a quote takes {quote_ratio:.2} × the echo, and an order {order_ratio:.2} × the echo and the sync.",
            grouped(self.rate.into())
        ))?)
    }
}
