//! The real command on a journal and on one ten times as long, beside the floors that bound it.

pub(crate) mod command;
mod disturbance;
pub(crate) mod reports;

use std::hint::black_box;
use std::io::Read;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::Result;
use cedola_journal::{Durability, Opened, Options};
use cedola_protocol::{Symbol, Timestamp};
use cedola_venue::{Recorder, Replay, Snapshotter};
use command::Cedola;

use crate::books::CONTENDERS;
use crate::market::Market;
use crate::members::Members;
use crate::workload::{Kind, Message, Workload};

const LONGER: usize = 10;
const REPEATS: usize = 5;

/// The journal of a venue that was killed, and so has no snapshot at its end.
struct Written {
    messages: usize,
    bond: Symbol,
    times: [Timestamp; 2],
}

fn write_journal(folder: &Path, workload: &Workload) -> Result<Written> {
    let options = Options::default().with_durability(Durability::Process);
    let Opened { writer, mut preparer, mut flusher, journal, .. } = cedola_journal::open(folder, options)?;
    let mut recorder = Recorder::new(Replay::default(), writer, &journal);
    let mut snapshotter = Snapshotter::new(&journal, Replay::default(), Snapshotter::DEFAULT_EVERY_BYTES);
    let (mut members, set_up) = Members::new(Market::Cash, workload.bonds, workload.makers);
    for step in set_up {
        recorder.record(step.stamp, &step.bytes, &mut preparer)?;
    }
    let (first, mut bytes, mut recorded) = (members.now, Vec::new(), Ok(0));
    let messages = || workload.warm_up.iter().chain(&workload.measured);
    for message in messages() {
        members.send(message, |stamp, command| {
            bytes.clear();
            command.encode(&mut bytes);
            recorded = recorder.record(*stamp, &bytes, &mut preparer);
        });
        std::mem::replace(&mut recorded, Ok(0))?;
        while snapshotter.poll()? {}
    }
    flusher.flush_all()?;
    while preparer.poll()? || journal.chain().extend()? {}
    Ok(Written {
        messages: messages().map(Message::count).sum(),
        bond: members.bonds[0],
        times: [first, members.now],
    })
}

/// Reads every file and checksums it, and nothing else.
fn bare_crc(folder: &Path, bytes: u64) -> Result<Duration> {
    let mut paths: Vec<_> =
        std::fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "journal"));
    paths.sort();
    let (start, mut buffer, mut left) = (Instant::now(), vec![0; 256 << 10], bytes);
    for path in paths {
        let mut file = std::fs::File::open(path)?.take(left);
        while let len @ 1.. = file.read(&mut buffer)? {
            black_box(crc32c::crc32c(&buffer[..len]));
        }
        left = file.limit();
    }
    Ok(start.elapsed())
}

fn median(mut measure: impl FnMut() -> Result<f64>) -> Result<f64> {
    let mut all = (0..REPEATS).map(|_| measure()).collect::<Result<Vec<_>>>()?;
    all.sort_by(f64::total_cmp);
    Ok(all[REPEATS / 2])
}

/// Named figures for one length of journal.
fn measure(cedola: &Cedola, messages: usize) -> Result<Vec<(String, f64)>> {
    let (venue, workload) = (cedola.init(&["italy-cash"])?, Workload::new(Kind::Quoting, messages));
    let journal = venue.journal();
    let Written { messages, bond, times: [first, last] } = write_journal(&journal, &workload)?;
    let (bytes, bond) = (cedola_journal::verify(&journal)?.bytes, bond.to_string());
    let seconds = |words: &[&str]| Ok::<_, anyhow::Error>(cedola.run(words, &journal)?.time.as_secs_f64());

    let replay = median(|| {
        let matcher = (CONTENDERS[0].rate)(&workload, Duration::from_millis(300));
        Ok(messages as f64 / seconds(&["replay"])? / matcher as f64)
    })?;
    let verify = median(|| Ok(bare_crc(&journal, bytes)?.as_secs_f64() / seconds(&["journal", "verify"])?))?;
    let at = |tenths: i64| Timestamp(first.0 + (last.0 - first.0) / 10 * tenths).to_string();
    let books =
        (1..=10).map(|tenths| seconds(&["journal", "book", "--instrument", &bond, "--at", &at(tenths)]));
    let mut figures = vec![
        ("journal, MB".into(), bytes as f64 / 1e6),
        ("replay, × the matcher's rate".into(), replay),
        ("verify, × the rate of a bare CRC32C".into(), verify),
        ("book at a time, mean ms".into(), books.sum::<Result<f64>>()? * 100.0),
    ];
    for words in [
        &["replay"][..],
        &["journal", "verify"],
        &["journal", "summary"],
        &["journal", "latency"],
        &["journal", "dump", "--kind", "trade"],
        &["journal", "book", "--instrument", &bond],
        &["journal", "trace", "--trade", "100"],
        &["journal", "export"],
        &["journal", "what-if", "--without-participant", "M1"],
    ] {
        figures.push((
            format!("memory of {}, MB", words[words.len().min(2) - 1]),
            cedola.run(words, &journal)?.peak_bytes as f64 / 1e6,
        ));
    }
    // Only the first start is from the kill as it was written, so there is one reading.
    let start = Instant::now();
    drop(venue.serve()?);
    figures.push(("restart after a kill, ms".into(), start.elapsed().as_secs_f64() * 1e3));
    Ok(figures)
}

pub(crate) fn run(cedola: &Path, messages: usize) -> Result<()> {
    let cedola = Cedola(cedola.into());
    // First, while the disk has nothing else to do.
    disturbance::run(&cedola)?;
    let (short, long) = (measure(&cedola, messages / 2)?, measure(&cedola, messages / 2 * LONGER)?);
    println!("{:<38}{:>10}{:>10}{:>8}", "", "short", "long", "ratio");
    for ((name, short), (_, long)) in short.iter().zip(&long) {
        println!("{name:<38}{short:>10.2}{long:>10.2}{:>8.2}", long / short);
    }
    Ok(())
}
