//! The bonds that each market maker must quote, and the times when it need not. Scoring reads them.

use std::collections::BTreeMap;

use cedola_protocol::commands::{Allocate, Exemption};
use cedola_protocol::record::Frames;
use cedola_protocol::{Code, Date, Group, Symbol, Timestamp};

/// How long an exemption is kept after its end.
const KEPT_NS: i64 = 100 * 86_400 * 1_000_000_000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Commitments {
    /// Each maker's bonds, by their first day.
    allocations: BTreeMap<Code, BTreeMap<Date, Vec<Symbol>>>,
    exemptions: BTreeMap<(Timestamp, Option<Code>, Option<Symbol>), Exemption>,
}

impl Commitments {
    pub(crate) fn allocate(&mut self, allocate: &Allocate<'_>, from: Date) {
        let bonds = allocate.instruments.iter().collect();
        self.allocations.entry(allocate.participant).or_default().insert(from, bonds);
    }

    pub(crate) fn allocated(&self, participant: Code, day: Date) -> &[Symbol] {
        let latest = self.allocations.get(&participant).and_then(|dated| dated.range(..=day).next_back());
        latest.map_or(&[], |(_, bonds)| bonds)
    }

    /// The first days of a maker's allocations.
    pub(crate) fn days_of(&self, participant: Code) -> impl Iterator<Item = Date> {
        self.allocations.get(&participant).into_iter().flat_map(|dated| dated.keys().copied())
    }

    pub(crate) fn exempt(&mut self, exemption: &Exemption) {
        self.exemptions.insert((exemption.from, exemption.participant, exemption.instrument), *exemption);
    }

    pub(crate) fn exemptions(&self) -> impl ExactSizeIterator<Item = &Exemption> {
        self.exemptions.values()
    }

    /// Forgets what has been replaced, or has long ended.
    pub(crate) fn retire(&mut self, today: Date, now: Timestamp) {
        for dated in self.allocations.values_mut() {
            if let Some((&present, _)) = dated.range(..=today).next_back() {
                *dated = dated.split_off(&present);
            }
        }
        self.exemptions.retain(|_, it| it.until.is_none_or(|until| until.0 > now.0 - KEPT_NS));
    }

    pub(crate) fn save(&self, out: &mut Frames) {
        for (&participant, dated) in &self.allocations {
            for (&from, bonds) in dated {
                let (from, instruments) = (Some(from), Group::new(bonds));
                out.push(&Allocate { participant, from, instruments, ..Default::default() });
            }
        }
        self.exemptions().for_each(|exemption| out.push(exemption));
    }
}
