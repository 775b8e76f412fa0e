//! The journal's speed, each figure beside its floor from the same run.
//!
//! `cargo bench -p cedola-journal` measures the file system of the system's temporary folder; set
//! `TMPDIR` to measure another.

use std::error::Error;
use std::fs::File;
use std::hint::black_box;
use std::io::Read;
use std::os::unix::fs::FileExt;
use std::path::Path;
use std::time::{Duration, Instant};

use cedola_journal::{AppendError, Durability, Opened, Options};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

fn main() -> Outcome {
    for quote_bytes in [0, 20_000] {
        flush(quote_bytes)?;
    }
    for payload_bytes in [100, 1_000, 30_000] {
        append_and_verify(payload_bytes)?;
    }
    Ok(())
}

fn report(what: &str, mut times: Vec<Duration>) {
    times.sort_unstable();
    let [p50, p99, p999] = [500, 990, 999].map(|permille| times[times.len() * permille / 1000]);
    println!("{what:<52} p50 {p50:>9.1?}  p99 {p99:>9.1?}  p99.9 {p999:>9.1?}");
}

/// A trade's append and flush after `quote_bytes` of other traffic, in turn with a bare sync.
fn flush(quote_bytes: usize) -> Outcome {
    const ROUNDS: u64 = 3_000;
    const BARE_PAGES: u64 = 256;
    let folder = tempfile::tempdir()?;
    let bare = File::create(folder.path().join("bare"))?;
    (0..BARE_PAGES).try_for_each(|page| bare.write_all_at(&[0; 4096], page * 4096))?;
    bare.sync_all()?;
    let Opened { mut writer, mut flusher, mut preparer, .. } =
        cedola_journal::open(&folder, Options::default())?;
    let (mut ours, mut floor) = (Vec::new(), Vec::new());
    for round in 0..ROUNDS {
        for _ in 0..quote_bytes / 200 {
            writer.append(0, &[&[1; 200]], false)?;
        }
        while preparer.poll()? {}
        let start = Instant::now();
        writer.append(0, &[&[2; 400]], true)?;
        flusher.poll()?;
        ours.push(start.elapsed());

        let start = Instant::now();
        bare.write_all_at(&[3; 4096], round % BARE_PAGES * 4096)?;
        bare.sync_data()?;
        floor.push(start.elapsed());
    }
    report(&format!("trade and flush after {quote_bytes} bytes of quotes"), ours);
    report("  bare 4 KiB write and fdatasync", floor);
    Ok(writer.close()?)
}

fn append_and_verify(payload_bytes: usize) -> Outcome {
    const TOTAL_BYTES: usize = 256 << 20;
    let folder = tempfile::tempdir()?;
    let options = Options::default().with_durability(Durability::Trades);
    let start = Instant::now();
    let Opened { mut writer, mut preparer, journal, .. } = cedola_journal::open(&folder, options.clone())?;
    let creating = start.elapsed();
    let payload = vec![7; payload_bytes];
    let (mut appends, mut steps) = (Vec::with_capacity(TOTAL_BYTES / payload_bytes), Vec::new());
    let began = Instant::now();
    while appends.len() < TOTAL_BYTES / payload_bytes {
        while writer.wants_room() {
            let start = Instant::now();
            if preparer.poll()? {
                steps.push(start.elapsed());
            }
        }
        // The preparer judges the pace by the records' times.
        let (time, start) = (began.elapsed().as_nanos() as i64, Instant::now());
        match writer.append(time, &[&payload], false) {
            Err(AppendError::NotReady) => continue,
            appended => appended?,
        };
        appends.push(start.elapsed());
    }
    writer.close()?;
    let chain = journal.chain();
    while chain.extend()? {}
    let preparing: Duration = steps.iter().sum();
    report(&format!("append of {payload_bytes} bytes, with one clock reading"), appends);
    report(
        &format!("  preparer's step ({:.0} MB/s)", TOTAL_BYTES as f64 / preparing.as_secs_f64() / 1e6),
        steps,
    );

    let bytes = vec![7; cedola_journal::verify(&folder)?.bytes as usize];
    let rate = |work: &dyn Fn()| {
        let times = (0..5).map(|_| {
            let start = Instant::now();
            work();
            start.elapsed()
        });
        bytes.len() as f64 / times.min().unwrap_or_default().as_secs_f64() / 1e9
    };
    let verify = rate(&|| drop(black_box(cedola_journal::verify(&folder))));
    let bare = rate(&|| _ = black_box(crc32c::crc32c(black_box(&bytes))));
    let from_files = rate(&|| drop(black_box(checksum_files(folder.path()))));
    println!("  verify {verify:.1} GB/s; bare CRC32C of the files {from_files:.1}, of memory {bare:.1}");

    let start = Instant::now();
    let reopened = cedola_journal::open(&folder, options)?;
    println!("  create {creating:.1?}, reopen {:.1?}", start.elapsed());
    Ok(reopened.writer.close()?)
}

fn checksum_files(folder: &Path) -> Outcome<u32> {
    let (mut crc, mut buffer) = (0, vec![0; 256 << 10]);
    for entry in std::fs::read_dir(folder)? {
        let mut file = File::open(entry?.path())?;
        while let filled @ 1.. = file.read(&mut buffer)? {
            crc = crc32c::crc32c_append(crc, &buffer[..filled]);
        }
    }
    Ok(crc)
}
