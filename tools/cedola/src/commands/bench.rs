//! `cedola bench`: round trips through a real venue, beside their floors.

use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use cedola_members::Latencies;
use cedola_members::load::{Echo, FixQuotes, Load, Orders, Quotes, SyncedFile};
use cedola_protocol::client::{Client, Market, Place};
use cedola_protocol::events::Listing;
use cedola_protocol::{Quoting, Role};
use cedola_venue::{Addresses, Config, Login, Venue};
use serde_json::{Value, json};

use crate::console::{self, grouped, say};
use crate::test_venue::{self, FIRST_MORNING, Member, SEGMENT};

/// Slow enough that a disk finishes one order's sync before the next is due.
const ORDER_RATE: u32 = 500;
/// The time for each protocol's quotes in one round, and for the echo. Orders and the sync have half as long each.
///
/// A machine's speed drifts, so the venue and its floors take turns. Each round has a journal of its own,
/// which also bounds the disk used.
const TURN: Duration = Duration::from_millis(200);
/// The key and the title of each thing that is measured.
const MEASURES: [(&str, &str); 5] = [
    ("venue", "quote to acknowledgement"),
    ("fix", "the same over FIX"),
    ("echo", "bare TCP echo"),
    ("order", "order to confirmation"),
    ("fdatasync", "bare fdatasync"),
];
const PERCENTILES: [(&str, f64); 5] =
    [("p50", 0.5), ("p99", 0.99), ("p999", 0.999), ("p9999", 0.9999), ("max", 1.0)];

/// Measure round trips through a venue on loopback, binary and FIX, then a bare TCP echo and a bare fdatasync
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
    /// That of the FIX acceptor, if it can have one and still leave a core for the disk.
    fix: Option<usize>,
    count: usize,
}

impl Cores {
    fn choose() -> Result<Self> {
        let cores = cedola_venue::usable_cores();
        let server = *cores.last().context("cannot tell which cores there are")?;
        let fix = (cores.len() >= 4).then(|| cores[cores.len() - 3]);
        Ok(Self { client: cores[cores.len().saturating_sub(2)], server, fix, count: cores.len() })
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
    fn threads_config(self, with_fix: bool) -> String {
        let idle = if self.count < 2 { "sleep" } else { "spin" };
        let table = |stages: &[&str], core| {
            format!("\n[[threads]]\nstages = {stages:?}\ncore = {core}\nidle = \"{idle}\"\n")
        };
        let (mut stages, mut config) = (vec!["gateway", "matcher", "feed"], String::new());
        stages.extend((self.count < 3).then_some("flusher"));
        match self.fix {
            _ if !with_fix => {}
            Some(core) => config = table(&["fix"], core),
            None => stages.push("fix"),
        }
        config + &table(&stages, self.server)
    }
}

/// Logs MM1 in, and gives the instruments that it can quote in price.
fn maker(address: SocketAddr, password: &str) -> Result<(Client, Vec<Listing>)> {
    let mut market = Market::default();
    let maker = Client::resume(address, "MM1", password, Place::STREAM_START, |event| market.apply(event))?;
    let listings = market.instruments().map(|instrument| instrument.listing);
    Ok((maker, listings.filter(|listing| listing.quoting == Quoting::Price).collect()))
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
        self.report(&transport, cores, all)
    }

    /// About a second's work. Returns the transport's name, and each of [`MEASURES`].
    fn round(&self, parent: &Path, cores: Cores) -> Result<(String, [Latencies; 5])> {
        let fast = Load::new(self.rate, TURN, cores.count < 2);
        let slow = Load::new(ORDER_RATE, TURN / 2, cores.count < 2);
        let (transport, (listings, quotes, orders)) =
            self.with_venue(parent, cores, false, |addresses, passwords| {
                let (mut maker, listings) = maker(addresses.binary, &passwords[0])?;
                let quotes = fast.measure(&mut Quotes::new(&mut maker, &listings))?;
                let mut taker = Client::connect(addresses.binary, "PT1", &passwords[1])?;
                let orders = slow.measure(&mut Orders::new(&mut maker, &mut taker, listings[0])?)?;
                Ok((listings, quotes, orders))
            })?;
        // In a venue of its own, so that a spinning acceptor takes nothing from the binary figures.
        let (_, fix) = self.with_venue(parent, cores, true, |addresses, passwords| {
            Ok(fast.measure(&mut FixQuotes::log_on(addresses.fix, "MM1", &passwords[0], &listings)?)?)
        })?;
        let (mut client, server) = Echo::pair()?;
        let echo = std::thread::scope(|scope| {
            scope.spawn(|| Cores::on(cores.server, || Ok(server.run(cores.count < 2)?)));
            Cores::on(cores.client, move || Ok(fast.measure(&mut client)?))
        })?;
        let mut file = SyncedFile::new(tempfile::tempfile_in(parent)?)?;
        let sync = Cores::on(cores.server, || Ok(slow.measure(&mut file)?))?;
        Ok((transport, [quotes, fix, echo, orders, sync]))
    }

    /// Runs `client` on its core against a new venue, with the passwords of MM1 and PT1. Names the transport too.
    fn with_venue<T: Send>(
        &self,
        parent: &Path,
        cores: Cores,
        with_fix: bool,
        client: impl FnOnce(&Addresses, &[String]) -> Result<T> + Send,
    ) -> Result<(String, T)> {
        let folder = tempfile::tempdir_in(parent)?;
        let folder = folder.path();
        let members: Vec<_> = Member::several("MM", Role::MarketMaker, 1)
            .chain(Member::several("PT", Role::PriceTaker, 1))
            .collect();
        let transport = format!("transport = \"{}\"", self.transport.as_deref().unwrap_or("auto"));
        let edit = |config: &str| {
            config.replace("transport = \"auto\"", &transport) + &cores.threads_config(with_fix)
        };
        let mut credentials = test_venue::write(folder, &members, edit)?;
        let mut passwords = Vec::new();
        for member in &members {
            let mut terms = Login::new(member.user, SEGMENT, member.code, "");
            terms.rate = terms.rate.max(2 * self.rate);
            passwords.push(credentials.set_login(terms)?);
        }
        credentials.save()?;
        let venue = Venue::start(Config::load(folder)?, Some(FIRST_MORNING.parse()?), console::warn)?;
        let (transport, addresses) = (venue.transport().to_string(), venue.addresses());
        let measured = Cores::on(cores.client, || client(addresses, &passwords))?;
        venue.stop()?;
        Ok((transport, measured))
    }

    fn report(&self, transport: &str, cores: Cores, results: [Latencies; 5]) -> Result<()> {
        let [venue, fix, echo, order, sync] = results.each_ref().map(|it| it.value_at_quantile(0.5) as f64);
        let (quote_ratio, fix_ratio, order_ratio) = (venue / echo, fix / venue, order / (echo + sync));
        let fix_thread = if cores.fix.is_some() { "its own" } else { "the matcher's" };
        if self.json {
            let mut all = json!({
                "transport": transport,
                "rate": self.rate,
                "quote_ratio": quote_ratio,
                "order_ratio": order_ratio,
                "fix_ratio": fix_ratio,
                "fix_has_own_thread": cores.fix.is_some(),
            });
            for ((key, _), latencies) in MEASURES.into_iter().zip(&results) {
                let percentiles =
                    PERCENTILES.map(|(name, at)| (format!("{name}_ns"), latencies.value_at_quantile(at)));
                all[key] =
                    percentiles.into_iter().chain([("samples".into(), latencies.len())]).collect::<Value>();
            }
            return Ok(say(all)?);
        }
        let row = |((_, title), latencies): ((&str, &str), &Latencies)| {
            let [a, b, c, d, e] =
                PERCENTILES.map(|(_, at)| console::microseconds(latencies.value_at_quantile(at)));
            [title.to_owned(), grouped(latencies.len()), a, b, c, d, e]
        };
        let rows: Vec<_> = MEASURES.into_iter().zip(&results).map(row).collect();
        console::table(["µs", ">samples", ">p50", ">p99", ">p99.9", ">p99.99", ">max"], &rows)?;
        Ok(say(format_args!(
            "\n{transport} on loopback, open loop at {} quotes and {ORDER_RATE} orders a second.\n\
             At the median a quote takes {quote_ratio:.2} × the echo, and an order {order_ratio:.2} × the echo and the sync.\n\
             Over FIX, with the acceptor on {fix_thread} thread, a quote takes {fix_ratio:.2} × the binary one.",
            grouped(self.rate.into())
        ))?)
    }
}
