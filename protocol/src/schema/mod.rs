//! What is known about each message, and the documents made from that.

mod form;
mod layout;
mod reference;
mod xml;

pub use form::{Blank, Takes, form};
pub(crate) use layout::{Column, Encoding, GroupInfo, Layout, TypeInfo, Word};
pub use reference::reference_page;
pub use xml::xml;

use crate::Message;
use crate::commands::Command;
use crate::events::Event;
use crate::record::Stamp;

/// The id of Cedola's schema, in the header of every message.
pub const SCHEMA_ID: u16 = 52_701;
/// The version of the schema. It rises when a release adds a message, a field or a value.
pub const SCHEMA_VERSION: u16 = 0;

/// Who sends a command, or who may see an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Route {
    /// A command that a member sends.
    FromMember,
    /// A command that the operator gives.
    FromOperator,
    /// A command that the venue makes itself.
    FromVenue,
    /// An event for whoever sent the command.
    ToSender,
    /// An event for the login that it names.
    ToLogin,
    /// An event for every login of the participant that it names.
    ToParticipant,
    /// An event for every login, and for the feed.
    ToEveryone,
    /// An event for every login, and not for the feed.
    ToMembers,
    /// An event for the feed.
    ToFeed,
    /// A message that stays in the journal.
    ToRecord,
}

impl Route {
    fn describe(self) -> &'static str {
        match self {
            Self::FromMember => "is sent by a member",
            Self::FromOperator => "is given by the operator",
            Self::FromVenue => "is made by the venue",
            Self::ToSender => "goes to whoever sent the command",
            Self::ToLogin => "goes to the login it names",
            Self::ToParticipant => "goes to every login of the participant",
            Self::ToEveryone => "goes to every login and to the feed",
            Self::ToMembers => "goes to every login",
            Self::ToFeed => "goes to the feed",
            Self::ToRecord => "stays in the journal",
        }
    }
}

/// A message's entry in the schema.
#[derive(Debug)]
#[non_exhaustive]
pub struct MessageInfo {
    /// Its template id.
    pub id: u16,
    /// Its name in JSON.
    pub name: &'static str,
    /// Who sends or sees it.
    pub route: Route,
    /// Whether a record that holds it must be on disk before it is released, in the default durability.
    pub lasting: bool,
    pub(crate) type_name: &'static str,
    pub(crate) doc: &'static str,
    pub(crate) layout: fn() -> Layout,
}

impl MessageInfo {
    /// The names of its fields before any group, in order. This allocates.
    pub fn field_names(&self) -> Vec<String> {
        (self.layout)().columns.into_iter().map(|column| column.name).collect()
    }

    /// All of its fields, those of its groups last. This allocates.
    pub fn fields(&self) -> Vec<FieldInfo> {
        let Layout { columns, groups } = (self.layout)();
        let in_groups = groups
            .into_iter()
            .flat_map(|group| group.columns.into_iter().map(move |column| (Some(group.name), column)));
        let all = columns.into_iter().map(|column| (None, column)).chain(in_groups);
        all.map(|(group, Column { name, kind, .. })| FieldInfo { name, group, kind }).collect()
    }

    /// What it means, in a sentence or two.
    pub fn meaning(&self) -> &'static str {
        self.doc.trim_ascii()
    }
}

/// A field's entry in the schema.
#[derive(Clone, Debug)]
pub struct FieldInfo {
    /// Its name. In a block that JSON nests, the block's name and `_` come first, as in `bid_price`.
    pub name: String,
    /// The group whose entries have it.
    pub group: Option<&'static str>,
    kind: &'static TypeInfo,
}

impl FieldInfo {
    /// The name of its type in the schema, such as `Code` or `Price`.
    pub fn type_name(&self) -> &'static str {
        self.kind.name
    }

    /// Whether it holds a name or a note.
    pub fn is_text(&self) -> bool {
        matches!(self.kind.encoding, Encoding::Text(_))
    }

    /// What `word` means, if the field is an enumeration that has it.
    pub fn meaning_of(&self, word: &str) -> Option<&'static str> {
        let Encoding::Words(_, words) = self.kind.encoding else { return None };
        words.iter().find(|known| known.name == word).map(|known| known.doc.trim_ascii())
    }
}

/// Every message, in order of template id.
fn messages() -> Vec<&'static MessageInfo> {
    let mut all: Vec<_> = Command::ALL
        .iter()
        .chain(Event::ALL)
        .chain(crate::state::Saved::ALL)
        .copied()
        .chain([Stamp::INFO])
        .collect();
    all.sort_by_key(|info| info.id);
    all.dedup_by_key(|info| info.id);
    all
}

/// Every named type that a message uses, in order of name, with whether it is ever optional.
fn types() -> Vec<(&'static TypeInfo, bool)> {
    let mut used = std::collections::BTreeMap::new();
    for layout in messages().into_iter().map(|info| (info.layout)()) {
        for column in layout.columns.iter().chain(layout.groups.iter().flat_map(|group| &group.columns)) {
            used.entry(column.kind.name).or_insert((column.kind, false)).1 |= column.optional;
        }
    }
    used.into_values().collect()
}
