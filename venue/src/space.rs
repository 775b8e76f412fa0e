//! Watching the free space under a journal, so that a full disk is announced well before it halts the venue.

use std::path::PathBuf;

/// The file system of one journal, and how little room on it is worth a warning.
#[derive(Clone, Debug)]
pub(crate) struct Space {
    pub(crate) folder: PathBuf,
    pub(crate) warn_below_bytes: u64,
}

impl Space {
    /// What an unprivileged process may still use; `None` if the file system does not say.
    pub(crate) fn free_bytes(&self) -> Option<u64> {
        let found = rustix::fs::statvfs(&self.folder).ok().filter(|found| found.f_blocks > 0)?;
        Some(found.f_bavail.saturating_mul(found.f_frsize))
    }
}

/// Warns on crossing the threshold, and again each time that the room has halved.
#[derive(Debug)]
pub(crate) struct SpaceAlarm {
    space: Space,
    next_below_bytes: u64,
}

impl SpaceAlarm {
    pub(crate) fn new(space: Space) -> Self {
        Self { next_below_bytes: space.warn_below_bytes, space }
    }

    pub(crate) fn poll(&mut self) -> Option<String> {
        let free_bytes = self.space.free_bytes().filter(|&free_bytes| self.is_news(free_bytes))?;
        Some(format!(
            "only {} MiB are free for {}; the venue halts when the disk is full, so make room or run \
             `cedola journal archive`",
            free_bytes >> 20,
            self.space.folder.display()
        ))
    }

    fn is_news(&mut self, free_bytes: u64) -> bool {
        let threshold = self.space.warn_below_bytes;
        let is_news = free_bytes < self.next_below_bytes;
        if is_news {
            self.next_below_bytes = free_bytes / 2;
        } else if free_bytes >= threshold + threshold / 4 {
            // The margin keeps a disk that hovers at the threshold quiet.
            self.next_below_bytes = threshold;
        }
        is_news
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_warns_at_the_threshold_at_each_halving_and_after_a_real_recovery() {
        let mut alarm = SpaceAlarm::new(Space { folder: PathBuf::new(), warn_below_bytes: 100 });
        let readings = [200, 100, 99, 98, 101, 97, 48, 30, 0, 0, 124, 90, 125, 91];
        let warned: Vec<u64> = readings.into_iter().filter(|&free| alarm.is_news(free)).collect();
        assert_eq!(warned, [99, 48, 0, 91]);
    }
}
