//! The one source of chance in a run.

use std::ops::{Deref, DerefMut};

use fastrand::Rng;

use crate::Defect;

#[derive(Debug)]
pub(crate) struct Dice {
    rng: Rng,
    /// Set at the end of a run, when no more faults come.
    pub(crate) calm: bool,
    pub(crate) defect: Option<Defect>,
}

impl Dice {
    pub(crate) fn new(seed: u64, defect: Option<Defect>) -> Self {
        Self { rng: Rng::with_seed(seed), calm: false, defect }
    }

    pub(crate) fn one_in(&mut self, odds: u32) -> bool {
        self.rng.u32(..odds) == 0
    }

    /// Whether a fault with these odds strikes now.
    pub(crate) fn fault(&mut self, odds: u32) -> bool {
        !self.calm && self.one_in(odds)
    }

    /// Whether the run has this defect, and it shows now.
    pub(crate) fn shows(&mut self, defect: Defect, odds: u32) -> bool {
        self.defect == Some(defect) && self.fault(odds)
    }

    pub(crate) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    /// Each choice comes behind its weight.
    pub(crate) fn weighted<T: Copy>(&mut self, choices: &[(u32, T)]) -> T {
        let drawn = self.rng.u32(..choices.iter().map(|(weight, _)| weight).sum::<u32>());
        let mut sum = 0;
        let chosen = choices.iter().find(|(weight, _)| {
            sum += weight;
            drawn < sum
        });
        chosen.expect("the draw is below the sum").1
    }
}

impl Deref for Dice {
    type Target = Rng;

    fn deref(&self) -> &Rng {
        &self.rng
    }
}

impl DerefMut for Dice {
    fn deref_mut(&mut self) -> &mut Rng {
        &mut self.rng
    }
}
