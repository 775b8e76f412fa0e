//! Which connections need attention, now or later. An idle one is in neither list, and costs nothing.

use std::collections::VecDeque;

/// Timers are looked through at most this often, and so may be this late.
const TICK_NS: u64 = 1_000_000;

#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    due_ns: u64,
    is_ready: bool,
    is_timed: bool,
}

/// A place outlives its connection, so whoever is called may be gone, or new and without work.
#[derive(Debug)]
pub(super) struct Agenda {
    entries: Vec<Entry>,
    ready: VecDeque<usize>,
    timed: Vec<usize>,
    due_ns: u64,
    next_tick_ns: u64,
}

impl Agenda {
    pub(super) fn new(connections: usize) -> Self {
        Self {
            entries: vec![Entry::default(); connections],
            ready: VecDeque::with_capacity(connections),
            timed: Vec::with_capacity(connections),
            due_ns: u64::MAX,
            next_tick_ns: 0,
        }
    }

    #[inline]
    pub(super) fn make_ready(&mut self, index: usize) {
        if !std::mem::replace(&mut self.entries[index].is_ready, true) {
            self.ready.push_back(index);
        }
    }

    #[inline]
    pub(super) fn has_ready(&self) -> bool {
        !self.ready.is_empty()
    }

    #[inline]
    pub(super) fn call(&mut self) -> Option<usize> {
        self.ready.pop_front().inspect(|&index| self.entries[index].is_ready = false)
    }

    /// Replaces the connection's timer. `u64::MAX` is none.
    #[inline]
    pub(super) fn set_timer(&mut self, index: usize, due_ns: u64) {
        let entry = &mut self.entries[index];
        entry.due_ns = due_ns;
        if due_ns != u64::MAX && !std::mem::replace(&mut entry.is_timed, true) {
            self.timed.push(index);
        }
        self.due_ns = self.due_ns.min(due_ns);
    }

    /// When [`Agenda::expire`] may next find something.
    #[inline]
    pub(super) fn due_ns(&self) -> u64 {
        self.due_ns.max(self.next_tick_ns)
    }

    /// Makes ready all whose time has come.
    #[inline]
    pub(super) fn expire(&mut self, now_ns: u64) {
        if now_ns < self.due_ns() {
            return;
        }
        (self.due_ns, self.next_tick_ns) = (u64::MAX, now_ns + TICK_NS);
        let mut timed = std::mem::take(&mut self.timed);
        timed.retain(|&index| {
            let due_ns = self.entries[index].due_ns;
            if due_ns <= now_ns {
                self.make_ready(index);
            } else {
                self.due_ns = self.due_ns.min(due_ns);
            }
            self.entries[index].is_timed = (now_ns + 1..u64::MAX).contains(&due_ns);
            self.entries[index].is_timed
        });
        self.timed = timed;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_latest_timer_counts_and_an_idle_connection_leaves_the_list() {
        let mut agenda = Agenda::new(3);
        for (index, due_ms) in [(0, 5), (1, 5), (2, 5), (1, 9)] {
            agenda.set_timer(index, due_ms * TICK_NS);
        }
        agenda.set_timer(2, u64::MAX);
        agenda.expire(5 * TICK_NS);
        assert_eq!([agenda.call(), agenda.call()], [Some(0), None]);
        assert_eq!((agenda.due_ns(), &agenda.timed[..]), (9 * TICK_NS, &[1][..]));
        agenda.expire(9 * TICK_NS);
        assert_eq!([agenda.call(), agenda.call()], [Some(1), None]);
        assert_eq!((agenda.due_ns(), agenda.timed.len()), (u64::MAX, 0));
    }
}
