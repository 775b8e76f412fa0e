//! A real venue on a disk that fills, and its journal archived under it.

mod harness;

use std::fs::{self, File};
use std::io::{BufRead, BufReader, ErrorKind, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use cedola_protocol::client::{Client, Error};
use cedola_protocol::commands::{Order, Quote};
use cedola_protocol::events::Event;
use cedola_protocol::{Qty, QuoteSide, Side};
use harness::*;
use rustix::process::Signal;
use serde_json::Value;
use tempfile::TempDir;

/// A tmpfs of 8 MiB in a mount namespace of its own, which ends with the test however that ends.
struct SmallDisk {
    holder: Child,
    mount_point: TempDir,
}

impl SmallDisk {
    fn mount() -> Option<Self> {
        let mount_point = TempDir::new().unwrap();
        let script = r#"mount -t tmpfs -o size=8m cedola "$0" && echo mounted && read -r _"#;
        let mut command = Command::new("unshare");
        command.args(["--map-root-user", "--mount", "sh", "-c", script]).arg(mount_point.path());
        let holder = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?;
        let (mut disk, mut line) = (Self { holder, mount_point }, String::new());
        BufReader::new(disk.holder.stdout.as_mut()?).read_line(&mut line).ok()?;
        (line == "mounted\n" && disk.path().is_dir()).then_some(disk)
    }

    fn path(&self) -> PathBuf {
        format!("/proc/{}/root{}", self.holder.id(), self.mount_point.path().display()).into()
    }

    /// Takes up to `pages` of 4 KiB, or all that is left.
    fn take(&self, pages: usize) {
        let mut ballast =
            File::options().create(true).append(true).open(self.path().join("ballast")).unwrap();
        let filled = (0..pages).try_for_each(|_| ballast.write_all(&[1; 4096]));
        assert!(filled.err().is_none_or(|error| error.kind() == ErrorKind::StorageFull));
    }
}

impl Drop for SmallDisk {
    fn drop(&mut self) {
        // Waiting closes its standard input, which ends it.
        let _ = self.holder.wait();
    }
}

/// A maker and a taker, and the trades that the taker has been told of.
struct Members {
    maker: Client,
    taker: Client,
    trades: Vec<u64>,
}

impl Members {
    fn connect(venue: &TestVenue, server: &Server) -> Self {
        let connect = |user| Client::connect(server.binary(), user, venue.password(user)).unwrap();
        Self { maker: connect("MM1"), taker: connect("PT1"), trades: Vec::new() }
    }

    /// A burst of quotes, and a trade with the last.
    fn trade(&mut self) -> Result<(), Error> {
        const QUOTES: u64 = 20;
        let (instrument, price) = (BTP.parse().unwrap(), "102.10".parse().unwrap());
        for id in 1..=QUOTES {
            let side = |price| Some(QuoteSide::new(price, Qty(5_000_000 + id % 2 * 1_000_000)));
            let (bid, ask) = (side("102.00".parse().unwrap()), side(price));
            self.maker.send(Quote { instrument, id, bid, ask, ..Default::default() })?;
        }
        for _ in 0..QUOTES {
            await_event(&mut self.maker, |event| matches!(event, Event::Accepted(_)).then_some(0))?;
        }
        let qty = Qty(2_000_000);
        self.taker.send(Order { instrument, side: Side::Buy, price, qty, ..Default::default() })?;
        let fill = |event: Event<'_>| if let Event::Fill(fill) = event { Some(fill.trade) } else { None };
        self.trades.push(await_event(&mut self.taker, fill)?);
        Ok(())
    }
}

fn await_event(client: &mut Client, pick: impl Fn(Event<'_>) -> Option<u64>) -> Result<u64, Error> {
    loop {
        let event = client.receive(PATIENCE)?.expect("an event in time");
        assert!(!matches!(event, Event::Rejected(_)), "{event:?}");
        if let Some(picked) = pick(event) {
            return Ok(picked);
        }
    }
}

fn venue_with(journal_keys: &str) -> TestVenue {
    let venue = TestVenue::new();
    venue.edit("venue.toml", |text| text.replace("warn_free_mib = 1024", journal_keys));
    venue
}

fn journal(venue: &TestVenue, arguments: &[&str]) -> Command {
    let mut command = cedola();
    command.arg("journal").args(arguments).arg(venue.journal());
    command
}

fn verified(venue: &TestVenue) -> Value {
    json_lines(&succeeds(&mut journal(venue, &["verify", "--json"]))).remove(0)
}

fn stored_trades(venue: &TestVenue) -> Vec<u64> {
    venue.stored("trade").iter().map(|trade| trade["trade"].as_u64().unwrap()).collect()
}

#[test]
fn a_full_disk_is_announced_halts_the_venue_in_order_and_loses_no_trade() {
    let Some(disk) = SmallDisk::mount() else {
        return skip("a full disk needs `unshare` and the right to mount a tmpfs in a user namespace");
    };
    let venue = venue_with("file_mib = 1\nwarn_free_mib = 4");
    std::os::unix::fs::symlink(disk.path(), venue.path().join("journal")).unwrap();
    let mut server = venue.serve();
    let mut members = Members::connect(&venue, &server);
    members.trade().unwrap();
    assert!(!succeeds(&mut venue.operator(&["status"])).contains("MiB are free"));

    disk.take(768);
    wait_until("the venue warns", || server.log().contains("MiB are free"));
    assert!(succeeds(&mut venue.operator(&["status"])).contains("MiB are free"));
    disk.take(usize::MAX);
    while members.trade().is_ok() {}
    let (status, log) = (server.wait(), server.log());
    assert_eq!(status.code(), Some(1), "{log}");
    assert!(log.lines().last().unwrap().contains("segment italy-cash: the disk is full"), "{log}");
    assert!(log.matches("MiB are free").count() < 12, "{log}");
    let stored = stored_trades(&venue);
    assert!(members.trades.len() > 1 && stored.starts_with(&members.trades));
    assert_eq!(verified(&venue)["closed_cleanly"], true);

    disk.take(usize::MAX);
    assert!(fails(&mut venue.serve_command(MORNING)).contains("the disk is full"));
    fs::remove_file(disk.path().join("ballast")).unwrap();
    let server = venue.serve();
    let mut members = Members::connect(&venue, &server);
    members.trade().unwrap();
    assert_eq!(members.trades, [stored.len() as u64 + 1]);
    server.stop(Signal::TERM);
    succeeds(cedola().arg("replay").arg(venue.journal()));
}

#[test]
fn a_running_venue_chains_its_files_and_goes_on_from_an_archive() {
    let (venue, far) = (venue_with("file_mib = 1\ncheck_all_at_start = true"), TempDir::new().unwrap());
    let server = venue.serve();
    let mut members = Members::connect(&venue, &server);
    while !venue.journal().join("hashes.chain").exists() {
        members.trade().unwrap();
    }
    wait_until("the first file is linked", || verified(&venue)["chain_head"].is_string());
    let head = verified(&venue)["chain_head"].as_str().unwrap().to_owned();
    let archived = succeeds(journal(&venue, &["archive", "--json"]).arg("--to").arg(far.path()));
    let archived = json_lines(&archived).remove(0);
    assert!(archived["bytes_after"].as_u64() < archived["bytes_before"].as_u64());
    assert!(!venue.journal().join("0000000001.journal").exists());
    members.trade().unwrap();
    drop(server);

    venue.serve().stop(Signal::TERM);
    assert_eq!(stored_trades(&venue), members.trades);
    succeeds(cedola().arg("replay").arg(venue.journal()));
    assert!(succeeds(&mut journal(&venue, &["verify", "--head", &head])).contains("match the given head"));
    let other = format!("1:{}", "0".repeat(64));
    assert!(fails(&mut journal(&venue, &["verify", "--head", &other])).contains("does not match"));
    drop(far);
    assert!(fails(&mut venue.serve_command(MORNING)).contains("cannot be reached"));
}
