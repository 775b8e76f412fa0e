//! The heap of one process that serves every cash segment, with many bonds and members.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use cedola_protocol::client::Client;
use cedola_protocol::commands::Quote;
use cedola_protocol::events::Event;
use cedola_protocol::{Price, Qty, QuoteSide, Symbol};
use cedola_venue::{Config, Credentials, Login};

use crate::members::{LOT, isin};
use crate::recovery::command::Cedola;

const BONDS: usize = 5_000;
const MEMBERS: usize = 200;
const PATIENCE: Duration = Duration::from_secs(120);
/// One thread drives every member, so most are silent at any time.
const PATIENT_GATEWAY: &str = "\n[gateway]\nsilence_limit_ms = 600_000\nstall_limit_ms = 600_000\n";

fn is_cash(segment: &str) -> bool {
    segment == "italy-cash" || segment.starts_with("domestic-")
}

/// Replaces the segments' bonds and participants, dealing them out in turn. Returns each segment's bonds.
fn write_reference_data(folder: &Path, segments: &[&str]) -> Result<Vec<Vec<Symbol>>> {
    let mut all = Vec::new();
    for (index, segment) in segments.iter().enumerate() {
        let bonds: Vec<_> = (index..BONDS).step_by(segments.len()).map(isin).collect();
        let mut instruments = String::from("isin,class,coupon,frequency,maturity,reference_price\n");
        for (bond, year) in bonds.iter().zip((2028..2058).cycle()) {
            writeln!(instruments, "{bond},BTP,3,2,{year}-02-01,100")?;
        }
        let mut participants = String::from("code,role\n");
        for member in (index..MEMBERS).step_by(segments.len()) {
            writeln!(participants, "M{member},market_maker")?;
        }
        fs::write(folder.join(segment).join("instruments.csv"), instruments)?;
        fs::write(folder.join(segment).join("participants.csv"), participants)?;
        all.push(bonds);
    }
    Ok(all)
}

/// Quotes both sides of each bond, so many ticks from par, and waits for every answer.
fn quote(client: &mut Client, bonds: &[Symbol], ticks: i64) -> Result<()> {
    let side = |ticks| {
        Some(QuoteSide::new(Price::from_billionths((10_000 + ticks) * (Price::SCALE / 100)), Qty(LOT)))
    };
    for &instrument in bonds {
        client.queue(Quote {
            instrument,
            id: 1,
            bid: side(-ticks),
            ask: side(ticks),
            ..Default::default()
        })?;
    }
    let mut left = bonds.len();
    while left > 0 {
        match client.receive(PATIENCE)?.context("the venue did not answer")? {
            Event::Accepted(_) => left -= 1,
            Event::Rejected(rejected) => bail!("a quote was rejected: {}", rejected.reason),
            _ => {}
        }
    }
    Ok(())
}

pub(crate) fn run(cedola: &Path) -> Result<()> {
    let cedola = Cedola(cedola.into());
    let venue = cedola.init(&[])?;
    let config = Config::load(venue.folder())?;
    let segments: Vec<_> = config.segments().filter(|name| is_cash(name)).collect();
    let bonds = write_reference_data(venue.folder(), &segments)?;
    // The test venue's fixings and logins are for the bonds and participants that have just gone.
    let without_fixings = |config: String| {
        let lines = config.lines().filter(|line| !line.starts_with("fixings"));
        lines.collect::<Vec<_>>().join("\n") + PATIENT_GATEWAY
    };
    venue.edit_config(without_fixings)?;
    fs::remove_file(venue.folder().join("credentials.toml"))?;
    let mut credentials = Credentials::load(venue.folder())?;
    let login = |member: usize| {
        let name = format!("M{member}");
        Ok(Login::new(name.parse()?, segments[member % segments.len()], name.parse()?, ""))
    };
    let passwords = credentials.set_logins((0..MEMBERS).map(login).collect::<Result<_>>()?)?;
    credentials.save()?;

    let start = Instant::now();
    let server = venue.serve()?;
    let (start_time, at_start) = (start.elapsed(), server.heap_bytes()?);
    let mut clients = Vec::new();
    for (member, password) in passwords.iter().enumerate() {
        clients.push(Client::connect(&*server.binary, &format!("M{member}"), password)?);
    }
    let (logged_in, mut quoted, mut quotes) = (server.heap_bytes()?, 0, 0);
    // The second round replaces every quote, and shows that every member is still there.
    for round in 1..=2 {
        quotes = 0;
        for (member, client) in clients.iter_mut().enumerate() {
            let bonds = &bonds[member % segments.len()];
            quote(client, bonds, round + (member / segments.len()) as i64)?;
            quotes += bonds.len();
            quoted = quoted.max(server.heap_bytes()?);
        }
    }
    println!(
        "{} segments and {BONDS} bonds, started in {start_time:.1?}. Heap (RssAnon), MiB:",
        segments.len()
    );
    for (name, bytes) in [
        ("at the start".into(), at_start),
        (format!("with {MEMBERS} members logged in"), logged_in),
        (format!("at most, with {quotes} two-sided quotes"), quoted),
    ] {
        println!("  {name:<40}{:>8.1}", bytes as f64 / f64::from(1 << 20));
    }
    Ok(())
}
