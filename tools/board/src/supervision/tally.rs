//! Following a journal only while somebody asks about it.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use cedola_protocol::Date;
use cedola_reports::supervision::Watch;
use cedola_reports::{Job, Register, Step, Walk};

use super::{lock, of_reports};
use crate::Error;

/// How long one question waits and reads. The next carries on from there.
const PATIENCE: Duration = Duration::from_secs(10);
const RECORDS_BETWEEN_LOOKS: u64 = 1_024;

/// What is made of a day's records.
pub(super) trait Tally: Sized {
    fn start(job: &Job) -> Result<(Self, Walk), cedola_reports::Error>;
    fn feed(&mut self, step: &Step<'_>) -> Result<(), cedola_reports::Error>;
}

/// A tally of one day, begun by the first question about that day.
#[derive(Debug)]
pub(super) struct OnDemand<T>(Mutex<Option<(Date, T, Walk)>>);

impl<T> Default for OnDemand<T> {
    fn default() -> Self {
        Self(Mutex::new(None))
    }
}

impl<T: Tally> OnDemand<T> {
    /// Reads on to the job's last record, and then shows `read` the tally.
    pub(super) fn with<R>(
        &self,
        job: &Job,
        read: impl FnOnce(&mut T, &Walk) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let deadline = Instant::now() + PATIENCE;
        let mut slot = lock(&self.0);
        // It is taken out, so that a failure leaves nothing half fed.
        let (mut tally, mut walk) = match slot.take() {
            Some((day, tally, walk)) if day == job.date => (tally, walk),
            _ => T::start(job).map_err(of_reports)?,
        };
        walk.stop_at(job.last_record);
        while let Some(step) = walk.next().map_err(of_reports)? {
            tally.feed(&step).map_err(of_reports)?;
            if step.seq.is_multiple_of(RECORDS_BETWEEN_LOOKS) && Instant::now() > deadline {
                break;
            }
        }
        let (_, tally, walk) = slot.insert((job.date, tally, walk));
        match job.last_record.saturating_sub(walk.seq()) {
            0 => read(tally, walk),
            left => {
                Err(Error::Unavailable(format!("{left} records of the day are yet to be read; ask again")))
            }
        }
    }
}

impl Tally for Watch {
    fn start(job: &Job) -> Result<(Self, Walk), cedola_reports::Error> {
        Ok((Self::new(&job.settings), Walk::before(job, job.date)?))
    }

    fn feed(&mut self, step: &Step<'_>) -> Result<(), cedola_reports::Error> {
        self.take(step)
    }
}

impl Tally for Register {
    fn start(job: &Job) -> Result<(Self, Walk), cedola_reports::Error> {
        Ok((Self::default(), Walk::before(job, job.date)?))
    }

    fn feed(&mut self, step: &Step<'_>) -> Result<(), cedola_reports::Error> {
        self.take(step, drop)
    }
}
