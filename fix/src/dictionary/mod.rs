//! The part of FIX 4.4 that the venue speaks, and the venue's additions.

/// Defines a constant for the number of each field, and `FIELDS`, the table of them all.
macro_rules! fields {
    ($($(#[$doc:meta])* $tag:literal $name:ident $kind:ident $(($length:ident))? $($codes:literal)?,)*) => {
        #[allow(non_upper_case_globals, reason = "fields go by their names in the specification")]
        pub(super) mod tags {
            $(
                $(#[$doc])*
                #[doc = concat!("Tag ", $tag, ".")]
                pub const $name: crate::Tag = $tag;
            )*
        }

        pub(super) const FIELDS: &[super::Definition] = &[$(super::Definition {
            tag: $tag,
            name: stringify!($name),
            kind: super::Kind::$kind $((super::tag::$length))?,
            codes: concat!($($codes)?),
        }),*];
    };
}

mod components;
mod fields;
mod kind;
mod layout;
mod messages;
mod validation;
mod venue;
mod xml;

use std::sync::LazyLock;

use foldhash::HashMap;

use self::kind::Kind;
use self::layout::{Layout, Part};
use crate::Tag;

/// The numbers of fields, by their names in the specification.
pub mod tag {
    pub use super::fields::tags::*;
    pub use super::venue::tags::*;
}

/// A row of a table of fields.
#[derive(Debug)]
struct Definition {
    tag: Tag,
    name: &'static str,
    kind: Kind,
    /// The values allowed, separated by spaces; if none, any.
    codes: &'static str,
}

#[derive(Debug)]
struct FieldType {
    name: &'static str,
    kind: Kind,
    codes: Vec<&'static str>,
}

#[derive(Debug)]
struct MessageType {
    code: &'static str,
    name: &'static str,
    parts: Vec<Part>,
    /// Header, body and trailer.
    layout: Layout,
}

/// Which fields there are, and which messages and groups they belong to.
#[derive(Debug)]
pub struct Dictionary {
    fields: HashMap<Tag, FieldType>,
    header: Vec<Part>,
    trailer: Vec<Part>,
    components: Vec<(&'static str, Vec<Part>)>,
    messages: Vec<MessageType>,
}

impl Dictionary {
    /// The venue's dictionary.
    pub fn get() -> &'static Self {
        static DICTIONARY: LazyLock<Dictionary> = LazyLock::new(Dictionary::build);
        &DICTIONARY
    }

    /// The name of a field.
    pub fn field_name(&self, tag: Tag) -> Option<&'static str> {
        self.fields.get(&tag).map(|field| field.name)
    }

    /// The name of a message, if the dictionary lays it out. FIX 4.4 has more.
    pub fn message_name(&self, msg_type: &str) -> Option<&'static str> {
        self.message(msg_type.as_bytes()).map(|message| message.name)
    }

    fn message(&self, msg_type: &[u8]) -> Option<&MessageType> {
        self.messages.iter().find(|message| message.code.as_bytes() == msg_type)
    }

    fn field(&self, tag: i32) -> Option<&FieldType> {
        self.fields.get(&tag.try_into().ok()?)
    }

    /// For a data field, the field that gives its length.
    pub(crate) fn length_field(&self, tag: i32) -> Option<Tag> {
        match self.field(tag)?.kind {
            Kind::Data(length) => Some(length),
            _ => None,
        }
    }

    /// Panics on a mistake in the tables, which any test shows.
    fn build() -> Self {
        let mut fields = HashMap::default();
        let mut tags = HashMap::default();
        for &Definition { tag, name, kind, codes } in fields::FIELDS.iter().chain(venue::FIELDS) {
            let more = venue::CODES.iter().filter(|(of, _)| *of == tag).map(|(_, codes)| *codes);
            let codes = [codes].into_iter().chain(more).flat_map(str::split_whitespace).collect();
            assert!(
                fields.insert(tag, FieldType { name, kind, codes }).is_none(),
                "tag {tag} is defined twice"
            );
            tags.insert(name, tag);
        }
        let read = |name, text| layout::read(name, text, &tags);
        let (header, trailer) = (read("Header", messages::HEADER), read("Trailer", messages::TRAILER));
        let components: Vec<_> =
            components::COMPONENTS.iter().map(|&(name, text)| (name, read(name, text))).collect();
        let messages = messages::MESSAGES.iter().map(|&(code, name, text)| {
            let parts = read(name, text);
            MessageType { code, name, layout: Layout::new(&[&header, &parts, &trailer], &components), parts }
        });
        Self { messages: messages.collect(), fields, header, trailer, components }
    }
}

/// Whether a MsgType is one of the session's own.
pub(crate) fn is_admin(msg_type: &str) -> bool {
    matches!(msg_type, "0" | "1" | "2" | "3" | "4" | "5" | "A")
}
