//! Each report beside `replay`, on a journal and on one ten times as long.

use std::path::Path;
use std::time::Duration;

use anyhow::Result;

use super::command::Cedola;
use super::{LONGER, write_journal};
use crate::members::MORNING;
use crate::workload::{Kind, Message, PAR, Terms, Workload};

const KINDS: [&str; 12] = [
    "register",
    "official-list",
    "tape",
    "settlement",
    "transactions",
    "instruments",
    "debt-office",
    "market-making",
    "surveillance",
    "execution-quality",
    "fees",
    "orders",
];

/// Order records are removed as they appear, since all of them would take tens of gigabytes.
const LARGE_BYTES: u64 = 100_000_000;
/// The messages in which makers and takers trade, as much as on a busy day.
const TRADING: usize = 50_000;

/// So many commands, with the same trades however many they are.
fn workload(commands: usize) -> Workload {
    let (mut workload, mut rng) = (Workload::new(Kind::Quoting, TRADING), fastrand::Rng::with_seed(1));
    let more = commands.saturating_sub(workload.warm_up.len() + workload.measured.len());
    let (makers, bonds) = (workload.makers as u16, workload.bonds as u16);
    workload.measured.extend((0..more).map(|_| {
        let [bid, ask] =
            [PAR - rng.u32(2..10), PAR + rng.u32(2..10)].map(|ticks| Terms { ticks, lots: rng.u32(5..=10) });
        Message::Requote { maker: rng.u16(..makers), bond: rng.u16(..bonds), bid, ask }
    }));
    workload
}

/// For each kind: its rate as a multiple of `replay`'s, its peak memory in MB, and the MB that it wrote.
fn measure(cedola: &Cedola, messages: usize, kinds: &[&str]) -> Result<Vec<[f64; 3]>> {
    let venue = cedola.init(&["italy-cash"])?;
    let journal = venue.journal();
    write_journal(&journal, &workload(messages))?;
    let records = cedola_journal::verify(&journal)?.records;
    let replay = super::median(|| Ok(cedola.run(&["replay"], &journal)?.time.as_secs_f64()))?;
    eprintln!("{records} commands replay in {replay:.2} s");
    let one = |kind: &&str| {
        let out = tempfile::tempdir_in(venue.folder())?;
        let words =
            ["report", kind, "--json", "--date", &MORNING[..10], "--out", &out.path().to_string_lossy()];
        let (cost, mut bytes) = std::thread::scope(|scope| {
            let (report, mut bytes) = (scope.spawn(|| cedola.run(&words, &journal)), 0);
            while !report.is_finished() {
                bytes += remove_files(out.path(), LARGE_BYTES)?;
                std::thread::sleep(Duration::from_millis(200));
            }
            anyhow::Ok((report.join().expect("it does not panic")?, bytes))
        })?;
        bytes += remove_files(out.path(), 0)?;
        Ok([replay / cost.time.as_secs_f64(), cost.peak_bytes as f64 / 1e6, bytes as f64 / 1e6])
    };
    kinds.iter().map(one).collect()
}

/// Removes the finished XML files of at least this size or, for 0, every file. Gives the bytes that they held.
fn remove_files(path: &Path, least: u64) -> Result<u64> {
    if path.is_dir() {
        return std::fs::read_dir(path)?.map(|entry| remove_files(&entry?.path(), least)).sum();
    }
    let is_wanted = least == 0 || path.extension().is_some_and(|extension| extension == "xml");
    let bytes = if is_wanted { path.metadata()?.len() } else { return Ok(0) };
    if bytes < least { Ok(0) } else { Ok(std::fs::remove_file(path).map(|()| bytes)?) }
}

pub(crate) fn run(cedola: &Path, messages: usize, only: &[String]) -> Result<()> {
    let kinds: Vec<_> =
        KINDS.into_iter().filter(|kind| only.is_empty() || only.iter().any(|it| it == kind)).collect();
    let cedola = Cedola(cedola.into());
    println!("{:<20}{:>10}{:>12}{:>12}", "", "× replay", "memory, MB", "files, MB");
    for messages in [messages, messages * LONGER] {
        for (kind, [rate, memory, files]) in kinds.iter().zip(measure(&cedola, messages, &kinds)?) {
            println!("{kind:<20}{rate:>10.2}{memory:>12.0}{files:>12.0}");
        }
    }
    Ok(())
}
