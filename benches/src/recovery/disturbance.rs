//! Round trips around the moments at which a snapshot is written or a file rolls, beside all others.

use std::time::{Duration, Instant, SystemTime};

use anyhow::{Context, Result, ensure};
use cedola_members::Error;
use cedola_members::load::{Load, Quotes, Target};
use cedola_protocol::Quoting;
use cedola_protocol::client::{Client, Market, Place};

use super::command::Cedola;

const RATE: u32 = 10_000;
const SECONDS: u64 = 20;
/// A finished file's last change is its moment. The work takes a few milliseconds on either side.
const WINDOW: Duration = Duration::from_millis(10);

/// Notes when each request fell due, and when it was answered.
struct Timed<T> {
    target: T,
    start: Option<Instant>,
    /// The wall clock may be stepped, so it serves only to match answers with files.
    answers: Vec<(Instant, SystemTime)>,
}

impl<T: Target> Target for Timed<T> {
    fn send(&mut self) -> Result<(), Error> {
        self.start.get_or_insert_with(Instant::now);
        self.target.send()
    }

    fn flush(&mut self) -> Result<(), Error> {
        self.target.flush()
    }

    fn answered(&mut self) -> Result<bool, Error> {
        self.target
            .answered()
            .inspect(|&answered| self.answers.extend(answered.then(|| (Instant::now(), SystemTime::now()))))
    }
}

pub(super) fn run(cedola: &Cedola) -> Result<()> {
    let venue = cedola.init(&["italy-cash"])?;
    venue.edit_config(|config| config.replace("[journal]", "[journal]\nfile_mib = 3\nsnapshot_mib = 2"))?;
    let (server, mut market) = (venue.serve()?, Market::default());
    let password = venue.password("MM1").context("no such login")?;
    let mut maker =
        Client::resume(&server.binary, "MM1", password, Place::STREAM_START, |event| market.apply(event))?;
    let listings: Vec<_> =
        market.instruments().map(|it| it.listing).filter(|it| it.quoting == Quoting::Price).collect();
    let answers = Vec::with_capacity(2 * SECONDS as usize * RATE as usize);
    let mut timed =
        Timed { target: Quotes::new(std::slice::from_mut(&mut maker), &listings), start: None, answers };
    Load::new(RATE, Duration::from_secs(SECONDS), true).measure(&mut timed)?;
    drop(server);

    let mut moments = Vec::new();
    for entry in std::fs::read_dir(venue.journal())? {
        let entry = entry?;
        moments
            .push((entry.path().extension().unwrap_or_default().to_owned(), entry.metadata()?.modified()?));
    }
    let start = timed.start.context("nothing was sent")?;
    let trips = (0..).zip(&timed.answers).map(|(number, (answered, wall))| {
        let due = start + Duration::from_secs(number) / RATE;
        let is_near = |kind: &str| {
            moments.iter().any(|(of, at)| of == kind && (*at - WINDOW..*at + WINDOW).contains(wall))
        };
        (answered.duration_since(due), [is_near("snapshot"), is_near("journal")])
    });
    let trips: Vec<_> = trips.collect();
    let p99 = |which: fn([bool; 2]) -> bool| {
        let mut times: Vec<_> =
            trips.iter().filter(|(_, near)| which(*near)).map(|(time, _)| *time).collect();
        ensure!(times.len() >= 1_000, "too few round trips for a percentile");
        times.sort();
        Ok(times[times.len() * 99 / 100].as_secs_f64() * 1e6)
    };
    let (usual, snapshot, roll) =
        (p99(|near| near == [false; 2])?, p99(|near| near[0])?, p99(|near| near[1])?);
    println!(
        "round-trip p99: usually {usual:.0} µs; {:.2} × that around a snapshot, {:.2} × around a roll\n",
        snapshot / usual,
        roll / usual
    );
    Ok(())
}
