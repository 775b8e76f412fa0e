//! Parts of order records that are rendered once.

use std::hash::Hash;

use foldhash::HashMap;

use super::gaps::{Gap, Gaps};

/// Beyond so many, fragments are made afresh.
const MAX_FRAGMENTS: usize = 50_000;

/// Markup that many records share, with what it lacks and how often it was used.
struct Fragment<T> {
    markup: T,
    gaps: Vec<Gap>,
    first_record: u64,
    uses: u64,
}

pub(super) struct Fragments<K, T>(HashMap<K, Fragment<T>>);

impl<K, T> Default for Fragments<K, T> {
    fn default() -> Self {
        Self(HashMap::default())
    }
}

impl<K: Hash + Eq, T> Fragments<K, T> {
    #[inline]
    pub(super) fn get(
        &mut self,
        key: K,
        record: u64,
        gaps: &mut Gaps,
        make: impl FnOnce() -> (T, Vec<Gap>),
    ) -> &T {
        if self.0.len() >= MAX_FRAGMENTS {
            self.empty_into(gaps);
        }
        let fragment = self.0.entry(key).or_insert_with(|| {
            let (markup, gaps) = make();
            Fragment { markup, gaps, first_record: record, uses: 0 }
        });
        fragment.uses += 1;
        &fragment.markup
    }

    pub(super) fn empty_into(&mut self, gaps: &mut Gaps) {
        let mut lacking: Vec<_> = self.0.drain().map(|it| it.1).filter(|it| !it.gaps.is_empty()).collect();
        lacking.sort_by(|a, b| (a.first_record, &a.gaps).cmp(&(b.first_record, &b.gaps)));
        lacking.into_iter().for_each(|it| gaps.add(it.gaps, it.first_record, it.uses));
    }
}
