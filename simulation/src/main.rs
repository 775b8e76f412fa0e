//! Runs a range of seeds, and prints the failures and the totals.

use std::num::NonZeroUsize;
use std::process::ExitCode;
use std::time::Instant;

use cedola_simulation::{Defect, Tally};
use clap::Parser;

/// Runs the venue and its members under seeded faults, and checks every invariant.
#[derive(Parser)]
struct Arguments {
    /// The first seed.
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// How many seeds to run.
    #[arg(long, default_value_t = 1)]
    count: u64,
    /// How many to run at once [default: one for each core]
    #[arg(long)]
    jobs: Option<NonZeroUsize>,
    /// A defect to put in, which should be caught.
    #[arg(long)]
    defect: Option<Defect>,
}

fn main() -> ExitCode {
    let Arguments { seed, count, jobs, defect } = Arguments::parse();
    let jobs = jobs.or(std::thread::available_parallelism().ok()).map_or(1, usize::from);
    let started = Instant::now();
    let share = |job| {
        let (mut tally, mut failed) = (Tally::default(), 0_u64);
        for offset in (0..count).skip(job).step_by(jobs) {
            match cedola_simulation::run(seed.wrapping_add(offset), defect) {
                Ok(run) => tally += &run.tally,
                Err(failure) => {
                    eprintln!("{failure}");
                    failed += 1;
                }
            }
        }
        (tally, failed)
    };
    let (mut total, mut failed) = (Tally::default(), 0);
    std::thread::scope(|scope| {
        for thread in (0..jobs).map(|job| scope.spawn(move || share(job))).collect::<Vec<_>>() {
            let (tally, failures) = thread.join().expect("a run catches its own panics");
            total += &tally;
            failed += failures;
        }
    });
    println!("{total}{} seeds passed and {failed} failed in {:.1?}", count - failed, started.elapsed());
    if failed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
