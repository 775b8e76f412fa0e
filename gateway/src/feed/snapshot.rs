//! The latest event of each kind for each instrument; of `names` the latest of each part, and of
//! `executable` that of each side.
//!
//! An entry keeps its number for the whole stream and is overwritten in place. So a page can be made at
//! any time, with no copy of the whole and no memory of who asked; the subscriber puts the pages together.

use std::collections::HashMap;

use cedola_protocol::events::{Event, Executable, Names, TradeCorrected, TradePublished, subject_of};
use cedola_protocol::mold::Packer;
use cedola_protocol::schema::MessageInfo;
use cedola_protocol::{Message, Side, Symbol};
use foldhash::fast::FixedState;

/// Room for the fullest book, so that an entry does not grow with it.
const ENTRY_BYTES: usize = 256;

/// The template, the instrument and the part.
type Key = (u16, Symbol, u8);

#[derive(Debug)]
struct Entry {
    seq: u64,
    event: Vec<u8>,
}

/// Its size is bounded by the listed instruments times the public templates and parts.
#[derive(Debug)]
pub(super) struct Snapshot {
    /// The templates whose subject is an instrument, in order.
    about_instrument: Vec<u16>,
    places: HashMap<Key, usize, FixedState>,
    entries: Vec<Entry>,
}

impl Snapshot {
    pub(super) fn new() -> Self {
        let is_about =
            |info: &&&MessageInfo| info.field_names().get(1).is_some_and(|name| name == "instrument");
        let mut about_instrument: Vec<_> = Event::ALL.iter().filter(is_about).map(|info| info.id).collect();
        about_instrument.sort_unstable();
        Self { about_instrument, places: HashMap::default(), entries: Vec::new() }
    }

    /// Makes `event` the latest of its kind.
    #[inline]
    pub(super) fn keep(&mut self, template: u16, seq: u64, event: &[u8]) {
        if template == TradeCorrected::INFO.id && !self.corrects_last_trade(event) {
            return;
        }
        let instrument = match self.about_instrument.binary_search(&template) {
            Ok(_) => subject_of(event).unwrap_or_default(),
            Err(_) => Symbol::EMPTY,
        };
        let part = if template == Names::INFO.id {
            Names::decode(event).map_or(0, |it| it.part)
        } else if template == Executable::INFO.id {
            Executable::decode(event).is_ok_and(|it| it.side == Side::Sell).into()
        } else {
            0
        };
        let key = (template, instrument, part);
        let place = self.places.get(&key).copied().unwrap_or_else(|| self.add(key));
        let entry = &mut self.entries[place];
        entry.seq = seq;
        entry.event.clear();
        entry.event.extend_from_slice(event);
    }

    #[cold]
    fn add(&mut self, key: Key) -> usize {
        self.places.insert(key, self.entries.len());
        self.entries.push(Entry { seq: 0, event: Vec::with_capacity(ENTRY_BYTES) });
        self.entries.len() - 1
    }

    /// The correction of an older trade shows in the statistics, and must not displace that of the one
    /// trade that the snapshot holds.
    #[cold]
    fn corrects_last_trade(&self, event: &[u8]) -> bool {
        TradeCorrected::decode(event).is_ok_and(|correction| {
            let place = self.places.get(&(TradePublished::INFO.id, correction.instrument, 0));
            let last = place.and_then(|&place| TradePublished::decode(&self.entries[place].event).ok());
            last.is_some_and(|last| last.trade == correction.trade)
        })
    }

    pub(super) fn len(&self) -> u64 {
        self.entries.len() as u64
    }

    /// Adds to a page as many as fit of the `count` entries from `number` on.
    pub(super) fn fill(&self, page: &mut Packer, number: u64, count: u16) {
        let skipped = usize::try_from(number - 1).unwrap_or(usize::MAX);
        for entry in self.entries.iter().skip(skipped).take(count.into()) {
            if !page.push_entry(entry.seq, &entry.event) {
                break;
            }
        }
    }
}
