//! The fields of a message as the schema lists them: flat, each of one named type.

use crate::codec::Scalar;

/// How a named type is stored.
#[derive(Debug)]
pub(crate) enum Encoding {
    /// A signed number of 8 bytes.
    Signed64,
    /// An unsigned number of this many bytes.
    Unsigned(usize),
    /// Text of this many bytes.
    Text(usize),
    /// An enumeration of this many bytes.
    Words(usize, &'static [Word]),
}

impl Encoding {
    pub(crate) const fn size(&self) -> usize {
        match *self {
            Self::Signed64 => 8,
            Self::Unsigned(size) | Self::Text(size) | Self::Words(size, _) => size,
        }
    }

    /// The SBE primitive type.
    pub(super) fn primitive(&self) -> String {
        match self {
            Self::Signed64 => "int64".into(),
            Self::Text(_) => "char".into(),
            Self::Unsigned(size) | Self::Words(size, _) => format!("uint{}", size * 8),
        }
    }

    /// The number that stands for "none". Text has none: it is empty instead.
    pub(super) fn null(&self) -> Option<i128> {
        match self {
            Self::Signed64 => Some(i64::MIN.into()),
            Self::Text(_) => None,
            Self::Unsigned(size) | Self::Words(size, _) => Some((1 << (size * 8)) - 1),
        }
    }
}

/// One value of an enumeration.
#[derive(Debug)]
pub(crate) struct Word {
    pub(crate) number: u16,
    pub(crate) name: &'static str,
    pub(crate) doc: &'static str,
}

/// A named type.
#[derive(Debug)]
pub struct TypeInfo {
    pub(crate) name: &'static str,
    pub(crate) doc: &'static str,
    pub(crate) encoding: Encoding,
}

/// One field of the schema.
#[derive(Clone, Debug)]
pub struct Column {
    pub(crate) name: String,
    pub(crate) doc: String,
    pub(crate) since: u16,
    pub(crate) optional: bool,
    pub(crate) kind: &'static TypeInfo,
}

impl Column {
    /// A field whose type is filled in when it describes itself.
    pub(crate) fn new(name: &str, doc: &str, since: u16) -> Self {
        Self { name: name.into(), doc: doc.trim().into(), since, optional: false, kind: u8::TYPE }
    }

    /// A field of the block that this field holds.
    pub(crate) fn member(&self, name: &str, doc: &str, nested: bool) -> Self {
        let mut member = Self { optional: self.optional, ..Self::new(name, doc, self.since) };
        if nested {
            member.name = format!("{}_{name}", self.name);
            member.doc = format!("{}: {}", self.doc.trim_end_matches('.'), lower_first(&member.doc));
        }
        member
    }
}

fn lower_first(sentence: &str) -> String {
    let mut characters = sentence.chars();
    characters.next().into_iter().flat_map(char::to_lowercase).chain(characters).collect()
}

/// The bytes that these fields take.
pub(super) fn block_len(columns: &[Column]) -> usize {
    columns.iter().map(|column| column.kind.encoding.size()).sum()
}

#[derive(Debug)]
pub(crate) struct GroupInfo {
    pub(crate) name: &'static str,
    pub(crate) doc: &'static str,
    pub(crate) since: u16,
    pub(crate) columns: Vec<Column>,
}

#[derive(Debug, Default)]
pub(crate) struct Layout {
    pub(crate) columns: Vec<Column>,
    pub(crate) groups: Vec<GroupInfo>,
}
