//! The notation in which messages and components are laid out.
//!
//! Names of fields and components are separated by spaces, in the order of the specification. `!` after a
//! name makes it required. A counter is followed by its group in brackets: `NoAllocs! [ AllocAccount AllocQty ]`.
//! The venue's `PARTS` go at the end of what they name: `Quote`, `Instrument`, `NoLegs` (every group with that
//! counter) or `Quote.NoLegs`.

use foldhash::HashMap;

use super::venue;
use crate::Tag;

/// A part of a message as it is written.
#[derive(Debug)]
pub(super) enum Part {
    Field { tag: Tag, required: bool },
    Group { counter: Tag, required: bool, parts: Vec<Part> },
    Component(&'static str),
}

/// Reads the layout of the message or component `owner`.
pub(super) fn read(owner: &str, text: &'static str, tags: &HashMap<&str, Tag>) -> Vec<Part> {
    let reader = Reader { owner, tags };
    let mut parts = reader.parts(&mut text.split_whitespace());
    parts.extend(reader.additions(owner));
    parts
}

struct Reader<'a> {
    owner: &'a str,
    tags: &'a HashMap<&'a str, Tag>,
}

impl Reader<'_> {
    fn parts(&self, words: &mut std::str::SplitWhitespace<'static>) -> Vec<Part> {
        let mut parts = Vec::new();
        while let Some(word) = words.next().filter(|&word| word != "]") {
            let (name, required) = (word.trim_end_matches('!'), word.ends_with('!'));
            parts.push(match self.tags.get(name) {
                Some(&counter) if words.clone().next() == Some("[") => {
                    words.next();
                    let mut parts = self.parts(words);
                    parts.extend(self.additions(name));
                    parts.extend(self.additions(&format!("{}.{name}", self.owner)));
                    Part::Group { counter, required, parts }
                }
                Some(&tag) => Part::Field { tag, required },
                None => Part::Component(word),
            });
        }
        parts
    }

    fn additions(&self, name: &str) -> Vec<Part> {
        let texts = venue::PARTS.iter().filter(|(to, _)| *to == name);
        texts.flat_map(|(_, text)| self.parts(&mut text.split_whitespace())).collect()
    }
}

/// The most fields that one message or group may be laid out with, not counting nested groups.
pub(super) const MAX_SLOTS: usize = 512;

/// A message or a group with its components spelt out, ready for look-ups.
#[derive(Debug, Default)]
pub(super) struct Layout {
    pub(super) slots: Vec<Slot>,
    pub(super) places: HashMap<Tag, usize>,
    /// The places of the required fields.
    pub(super) required: Vec<usize>,
}

#[derive(Debug)]
pub(super) struct Slot {
    pub(super) tag: Tag,
    /// Header, body and trailer are 0, 1 and 2.
    pub(super) section: usize,
    pub(super) group: Option<Layout>,
}

type Components = [(&'static str, Vec<Part>)];

impl Layout {
    pub(super) fn new(sections: &[&[Part]], components: &Components) -> Self {
        let mut layout = Self::default();
        for (section, parts) in sections.iter().enumerate() {
            layout.add(parts, section, components);
        }
        assert!(layout.slots.len() <= MAX_SLOTS);
        layout
    }

    fn add(&mut self, parts: &[Part], section: usize, components: &Components) {
        for part in parts {
            let (tag, required, group) = match part {
                Part::Field { tag, required } => (*tag, *required, None),
                Part::Group { counter, required, parts } => {
                    (*counter, *required, Some(Self::new(&[parts], components)))
                }
                Part::Component(name) => {
                    let found = components.iter().find(|(other, _)| other == name);
                    let (_, parts) = found.unwrap_or_else(|| panic!("{name} is no field and no component"));
                    self.add(parts, section, components);
                    continue;
                }
            };
            let place = self.slots.len();
            assert!(self.places.insert(tag, place).is_none(), "tag {tag} is laid out twice");
            self.required.extend(required.then_some(place));
            self.slots.push(Slot { tag, section, group });
        }
    }
}
