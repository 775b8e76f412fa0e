//! Which mids a target should have, which it has, and the commands that close the gap. It does no I/O.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use cedola_protocol::client::Market;
use cedola_protocol::commands::{Command, SupplyMid};
use cedola_protocol::events::Event;
use cedola_protocol::record::Stamp;
use cedola_protocol::{Class, InstrumentState, Label, Phase, Price, Reason, Symbol};

#[derive(Debug, Default)]
pub(crate) struct Supplier {
    source_name: Label,
    source: Market,
    target: Market,
    /// One for each of the target's instruments.
    mids: BTreeMap<Symbol, Mid>,
    /// The instruments to look at, oldest first, so that a busy one cannot keep the others waiting.
    changed: VecDeque<Symbol>,
    /// The target's classes whose profile takes no supplied mid.
    refused: BTreeSet<Class>,
    /// The last record of the source that could change a mid.
    source_record: u64,
}

#[derive(Debug, Default)]
struct Mid {
    /// What the target has published.
    held: Option<Price>,
    /// What it was last given. It holds nothing instead if that is outside its collar.
    given: Option<Price>,
    /// The commands that its journal does not show yet, and the price of the last.
    in_flight: u32,
    sent: Option<Price>,
    is_queued: bool,
}

impl Supplier {
    pub(crate) fn new(source_name: Label) -> Self {
        Self { source_name, ..Self::default() }
    }

    pub(super) fn hear_source(&mut self, seq: u64, event: &Event<'_>) {
        self.source.apply(event);
        match event {
            Event::PhaseChanged(_) => self.queue_all(),
            Event::MidPrice(mid) => self.queue(mid.instrument),
            Event::Levels(levels) => self.queue(levels.instrument),
            Event::Listing(listing) => self.queue(listing.instrument),
            Event::Halted(halt) => self.queue(halt.instrument),
            Event::Suspended(suspension) => self.queue(suspension.instrument),
            Event::Resumed(resumption) => self.queue(resumption.instrument),
            _ => return,
        }
        self.source_record = seq;
    }

    pub(super) fn hear_target(&mut self, event: &Event<'_>) {
        let (instrument, published) = match event {
            Event::PhaseChanged(_) => {
                self.target.apply(event);
                return self.queue_all();
            }
            Event::MidPrice(mid) => (mid.instrument, Some(mid.price)),
            // These can move the collar, and so let in a mid that was outside it.
            Event::Listing(listing) => (listing.instrument, None),
            Event::Resumed(resumption) => (resumption.instrument, None),
            _ => return,
        };
        self.target.apply(event);
        let mid = self.mids.entry(instrument).or_default();
        mid.held = published.unwrap_or(mid.held);
        mid.given = mid.held;
        self.queue(instrument);
    }

    /// Takes a command of the target, after its events. Returns what the operator should know.
    pub(super) fn hear_command(
        &mut self,
        stamp: &Stamp,
        command: &Command<'_>,
        rejection: Option<Reason>,
    ) -> Option<String> {
        let supply = match command {
            Command::SupplyMid(supply) => supply,
            Command::SetProfile(_) => {
                self.refused.clear();
                self.mids.values_mut().for_each(|mid| mid.given = mid.held);
                self.queue_all();
                return None;
            }
            _ => return None,
        };
        let mid = self.mids.get_mut(&supply.instrument)?;
        // An operator's command is stamped with a name.
        mid.in_flight = mid.in_flight.saturating_sub(stamp.by.is_none().into());
        mid.given = supply.price;
        self.queue(supply.instrument);
        let class = self.target.instrument(supply.instrument)?.listing.class;
        (rejection == Some(Reason::MidNotSupplied) && self.refused.insert(class)).then(|| {
            format!("`mid_from` does nothing for class {class}, whose mid is not \"supplied\" in the profile")
        })
    }

    /// The same change comes again until [`Supplier::note_sent`].
    pub(super) fn next_change(&mut self) -> Option<SupplyMid> {
        loop {
            let instrument = *self.changed.front()?;
            let is_taken =
                |listed: &cedola_protocol::client::Instrument| !self.refused.contains(&listed.listing.class);
            let (price, is_taken) =
                (self.due_mid(instrument), self.target.instrument(instrument).is_some_and(is_taken));
            let mid = self.mids.get_mut(&instrument).expect("only these are queued");
            if is_taken && price != if mid.in_flight > 0 { mid.sent } else { mid.given } {
                let (source, source_record) = (Some(self.source_name), Some(self.source_record));
                return Some(SupplyMid { instrument, price, source, source_record, ..Default::default() });
            }
            mid.is_queued = false;
            self.changed.pop_front();
        }
    }

    pub(super) fn note_sent(&mut self, supply: &SupplyMid) {
        self.mids.entry(supply.instrument).and_modify(|mid| {
            mid.in_flight += 1;
            mid.sent = supply.price;
        });
    }

    /// A closed target is owed none, so a mid that crossed its close is withdrawn.
    fn due_mid(&self, instrument: Symbol) -> Option<Price> {
        let day = self.source.phase().filter(|day| day.phase == Phase::Open)?;
        self.target.phase().filter(|day| day.phase != Phase::Closed)?;
        let (book, wanted) =
            (self.source.instrument(instrument)?, self.target.instrument(instrument)?.listing);
        if book.listing.state != InstrumentState::Trading || book.listing.quoting != wanted.quoting {
            return None;
        }
        let of_book = || {
            cedola_engine::public_mid(&book.listing, day.settlement, *book.bids.first()?, *book.asks.first()?)
        };
        // Only a mid that the source makes itself is heard, so this is the BondVision mid.
        book.supplied_mid.or_else(of_book)
    }

    fn queue(&mut self, instrument: Symbol) {
        if self.mids.get_mut(&instrument).is_some_and(|mid| !std::mem::replace(&mut mid.is_queued, true)) {
            self.changed.push_back(instrument);
        }
    }

    fn queue_all(&mut self) {
        for (&instrument, mid) in &mut self.mids {
            if !std::mem::replace(&mut mid.is_queued, true) {
                self.changed.push_back(instrument);
            }
        }
    }
}
