//! The slow part of logging in: checking a password, and indexing an older stream.

use std::collections::VecDeque;
use std::fmt;

use crossbeam_channel::{Receiver, Sender};

use crate::control::Doorbell;
use crate::password::verify_password;
use crate::stream::{Index, Indexer, ReadError};

/// A password in clear, which must never reach a log.
pub(crate) struct Password(pub(crate) String);

impl fmt::Debug for Password {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Password")
    }
}

#[derive(Debug)]
pub(crate) enum Job {
    Verify { password: Password, hash: String },
    Index(Box<IndexJob>),
}

#[derive(Debug)]
pub(crate) struct IndexJob {
    pub(crate) segment: usize,
    pub(crate) stream: u64,
    pub(crate) indexer: Indexer,
}

#[derive(Debug)]
pub(crate) enum Outcome {
    Verified(bool),
    Indexed { segment: usize, stream: u64, index: Result<Index, ReadError> },
}

/// Does the slow part of logging in, away from the gateway's thread: it checks passwords, and indexes
/// an older stream when a member first asks for it. Nobody can log in unless it is run or polled.
#[derive(Debug)]
pub struct Authenticator {
    jobs: Receiver<Job>,
    outcomes: Sender<Outcome>,
    doorbell: Doorbell,
    indexing: VecDeque<Box<IndexJob>>,
}

impl Authenticator {
    pub(crate) fn new(jobs: Receiver<Job>, outcomes: Sender<Outcome>, doorbell: Doorbell) -> Self {
        Self { jobs, outcomes, doorbell, indexing: VecDeque::new() }
    }

    /// Works, and sleeps between jobs, until the gateway is dropped.
    pub fn run(mut self) {
        while let Ok(job) = self.jobs.recv() {
            self.start(job);
            while !self.indexing.is_empty() {
                match self.jobs.try_recv() {
                    Ok(job) => self.start(job),
                    Err(error) if error.is_disconnected() => return,
                    Err(_) => {}
                }
                self.index_some();
            }
        }
    }

    /// Does one step without waiting, and returns whether there was one.
    pub fn poll(&mut self) -> bool {
        let started = self.jobs.try_recv().map(|job| self.start(job)).is_ok();
        self.index_some() || started
    }

    fn start(&mut self, job: Job) {
        match job {
            Job::Verify { password, hash } => {
                self.report(Outcome::Verified(verify_password(&password.0, &hash)))
            }
            Job::Index(job) => self.indexing.push_back(job),
        }
    }

    /// A stream is indexed in slices, so that passwords are checked meanwhile.
    fn index_some(&mut self) -> bool {
        let Some(job) = self.indexing.front_mut() else { return false };
        if let Some(index) = job.indexer.advance().transpose() {
            let outcome = Outcome::Indexed { segment: job.segment, stream: job.stream, index };
            self.indexing.pop_front();
            self.report(outcome);
        }
        true
    }

    fn report(&self, outcome: Outcome) {
        if self.outcomes.send(outcome).is_ok() {
            self.doorbell.ring();
        }
    }
}
