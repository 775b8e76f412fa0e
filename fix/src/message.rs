//! Reading a message in place.

use std::fmt;

use memchr::memchr;

use crate::{Dictionary, FromField, Garbled, RejectReason, Rejection, SOH, Tag, tag};

/// One field of a message.
#[derive(Clone, Copy)]
pub(crate) struct Field<'a> {
    /// Signed, so that a Reject can name a tag below zero.
    pub(crate) tag: i32,
    /// For the counter of a group, how many of the fields after it are the group's.
    pub(crate) nested: u32,
    pub(crate) value: &'a [u8],
}

impl Field<'_> {
    pub(crate) fn is(&self, tag: Tag) -> bool {
        i64::from(self.tag) == i64::from(tag)
    }
}

/// A message split into fields and groups, and checked against the [`Dictionary`].
pub struct Message<'a> {
    bytes: &'a [u8],
    fields: Vec<Field<'a>>,
    /// If it is valid, whether its groups are in order.
    verdict: Result<bool, Rejection>,
}

impl<'a> Message<'a> {
    /// Reads a message that [`frame`](crate::frame) has found. One that breaks the dictionary still parses,
    /// since its sequence number counts: see [`Message::fault`].
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Garbled> {
        let dictionary = Dictionary::get();
        let mut fields = split(bytes, dictionary)?;
        match &fields[..] {
            [first, second, third, .., last]
                if first.is(tag::BeginString)
                    && second.is(tag::BodyLength)
                    && third.is(tag::MsgType)
                    && last.is(tag::CheckSum) => {}
            _ => return Err(Garbled::Start),
        }
        let verdict = dictionary.validate(&mut fields);
        Ok(Self { bytes, fields, verdict })
    }

    /// The first thing wrong with the message. Groups after it are not told apart.
    pub fn fault(&self) -> Option<Rejection> {
        self.verdict.err()
    }

    /// Whether it is valid and has the fields of every group in the dictionary's order. The venue does not
    /// insist on that order, but some engines do.
    pub fn is_in_dictionary_order(&self) -> bool {
        self.verdict == Ok(true)
    }

    /// MsgType, or nothing if it is not text.
    pub fn msg_type(&self) -> &'a str {
        str::from_utf8(self.fields[2].value).unwrap_or_default()
    }

    /// The fields outside groups, those of the header among them.
    pub fn fields(&self) -> Fields<'_> {
        Fields(&self.fields)
    }

    /// The message as it came.
    pub fn bytes(&self) -> &'a [u8] {
        self.bytes
    }
}

/// Passwords are left out.
impl fmt::Debug for Message<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.fields().fmt(f)
    }
}

fn split<'a>(mut bytes: &'a [u8], dictionary: &Dictionary) -> Result<Vec<Field<'a>>, Garbled> {
    let mut fields: Vec<Field<'a>> = Vec::with_capacity(32);
    while !bytes.is_empty() {
        let equals = bytes.iter().position(|&byte| byte == b'=').ok_or(Garbled::Field)?;
        let tag = i32::from_field(&bytes[..equals]).ok_or(Garbled::Field)?;
        bytes = &bytes[equals + 1..];
        let stated =
            dictionary.length_field(tag).and_then(|length| fields.last().filter(|last| last.is(length)));
        let length = match stated.and_then(|length| usize::from_field(length.value)) {
            Some(length) if bytes.get(length) == Some(&SOH) => length,
            Some(_) => return Err(Garbled::DataLength),
            None => memchr(SOH, bytes).ok_or(Garbled::Field)?,
        };
        fields.push(Field { tag, nested: 0, value: &bytes[..length] });
        bytes = &bytes[length + 1..];
    }
    Ok(fields)
}

/// The fields of a message or of one entry of a group. Look-ups do not see into nested groups.
#[derive(Clone, Copy)]
pub struct Fields<'a>(&'a [Field<'a>]);

impl<'a> Fields<'a> {
    /// The places of this level's own fields.
    fn places(self) -> impl Iterator<Item = usize> {
        let mut next = 0;
        std::iter::from_fn(move || {
            let at = next;
            next += 1 + self.0.get(at)?.nested as usize;
            Some(at)
        })
    }

    fn find(self, tag: Tag) -> Option<usize> {
        self.places().find(|&at| self.0[at].is(tag))
    }

    /// The bytes of a field.
    pub fn raw(self, tag: Tag) -> Option<&'a [u8]> {
        self.find(tag).map(|at| self.0[at].value)
    }

    /// The value of a field that may be absent.
    pub fn optional<T: FromField<'a>>(self, tag: Tag) -> Result<Option<T>, Rejection> {
        self.raw(tag).map(|raw| T::from_field(raw).ok_or(RejectReason::IncorrectFormat.at(tag))).transpose()
    }

    /// The value of a field that must be there.
    pub fn required<T: FromField<'a>>(self, tag: Tag) -> Result<T, Rejection> {
        self.optional(tag)?.ok_or(RejectReason::RequiredTagMissing.at(tag))
    }

    /// Whether a flag is there and set.
    pub fn flag(self, tag: Tag) -> bool {
        self.raw(tag) == Some(b"Y")
    }

    /// The entries of the group with this counter: none if it is absent.
    pub fn group(self, counter: Tag) -> Entries<'a> {
        Entries(self.find(counter).map_or(&[], |at| &self.0[at + 1..][..self.0[at].nested as usize]))
    }

    /// Every field in order, with those of nested groups.
    pub fn iter(self) -> impl Iterator<Item = (Tag, &'a [u8])> {
        self.0.iter().filter_map(|field| Some((field.tag.try_into().ok()?, field.value)))
    }
}

impl fmt::Debug for Fields<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|field| {
            let secret = field.is(tag::Password) || field.is(tag::NewPassword);
            write!(f, "{}={}|", field.tag, if secret { b"***" } else { field.value }.escape_ascii())
        })
    }
}

/// The entries of a repeating group.
#[derive(Clone)]
pub struct Entries<'a>(&'a [Field<'a>]);

impl<'a> Iterator for Entries<'a> {
    type Item = Fields<'a>;

    fn next(&mut self) -> Option<Fields<'a>> {
        let first = self.0.first()?.tag;
        let next = Fields(self.0).places().skip(1).find(|&at| self.0[at].tag == first);
        self.0.split_off(..next.unwrap_or(self.0.len())).map(Fields)
    }
}

impl fmt::Debug for Entries<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
