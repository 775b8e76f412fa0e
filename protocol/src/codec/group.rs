//! The parts of a message that vary in length: SBE's repeating groups.

use std::fmt;

use super::{DecodeError, Field, JsonError, JsonObject, JsonWriter, Source, Target};
use crate::schema::Column;

/// The entry length and the entry count, 16 bits each.
const DIMENSIONS_SIZE: usize = 4;

/// Anything that can follow the fixed block of a message.
pub(crate) trait Repeating<'a>: Copy + Default {
    /// The number of bytes in the binary form.
    fn encoded_len(&self) -> usize;
    /// Writes the binary form.
    fn put(&self, out: &mut Target<'_>);
    /// Reads the binary form, checking every entry.
    fn get(source: &mut Source<'a>) -> Result<Self, DecodeError>;
    /// Lists the fields of an entry.
    fn describe(out: &mut Vec<Column>);
    /// Adds the entries to an object.
    fn write_json(&self, key: &str, out: &mut JsonWriter<'_>);
    /// Takes the entries out of an object, and appends their binary form.
    fn json_to_bytes(key: &str, object: &mut JsonObject<'_>, out: &mut Vec<u8>) -> Result<(), JsonError>;
}

/// A list within a message, borrowed from a slice or from the bytes it was decoded from.
#[derive(Clone, Copy)]
pub struct Group<'a, T>(Entries<'a, T>);

#[derive(Clone, Copy)]
enum Entries<'a, T> {
    Slice(&'a [T]),
    /// Every entry is known to decode. `stride` exceeds the entry's size if the writer is newer.
    Encoded {
        bytes: &'a [u8],
        stride: usize,
    },
}

impl<'a, T: Field> Group<'a, T> {
    /// The most entries that a group holds.
    pub const MAX_LEN: usize = u16::MAX as usize - 1;

    /// A group of these entries.
    ///
    /// # Panics
    /// If there are more than [`Group::MAX_LEN`].
    #[inline]
    pub fn new(entries: &'a [T]) -> Self {
        assert!(entries.len() <= Self::MAX_LEN, "a group holds at most {} entries", Self::MAX_LEN);
        Self(Entries::Slice(entries))
    }

    /// The number of entries.
    #[inline]
    pub fn len(&self) -> usize {
        match self.0 {
            Entries::Slice(entries) => entries.len(),
            Entries::Encoded { bytes, stride } => bytes.len() / stride,
        }
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The entries, in order.
    #[inline]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = T> + use<'a, T> {
        let entries = self.0;
        (0..self.len()).map(move |index| match entries {
            Entries::Slice(entries) => entries[index],
            Entries::Encoded { bytes, stride } => {
                T::get(&bytes[index * stride..][..T::SIZE]).expect("checked when the group was decoded")
            }
        })
    }
}

impl<T> Default for Group<'_, T> {
    fn default() -> Self {
        Self(Entries::Slice(&[]))
    }
}

impl<T: Field + fmt::Debug> fmt::Debug for Group<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl<T: Field + PartialEq> PartialEq for Group<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<T: Field + Eq> Eq for Group<'_, T> {}

fn append<'a>(group: impl Repeating<'a>, out: &mut Vec<u8>) {
    let start = out.len();
    out.resize(start + group.encoded_len(), 0);
    group.put(&mut Target(&mut out[start..]));
}

impl<'a, T: Field> Repeating<'a> for Group<'a, T> {
    #[inline(always)]
    fn encoded_len(&self) -> usize {
        DIMENSIONS_SIZE + self.len() * T::SIZE
    }

    #[inline(always)]
    fn put(&self, out: &mut Target<'_>) {
        out.put(&(T::SIZE as u16));
        out.put(&(self.len() as u16));
        let slots = out.reserve(self.len() * T::SIZE).chunks_exact_mut(T::SIZE);
        // Unlike `for_each`, a loop is always inlined, so a slice of known length is copied straight.
        for (slot, entry) in slots.zip(self.iter()) {
            entry.put(slot);
        }
    }

    #[inline]
    fn get(source: &mut Source<'a>) -> Result<Self, DecodeError> {
        let stride = usize::from(source.take::<u16>()?);
        let count = usize::from(source.take::<u16>()?);
        if count == 0 {
            return Ok(Self::default());
        }
        if stride < T::SIZE {
            return Err(DecodeError::Truncated);
        }
        let bytes = source.take_bytes(stride * count)?;
        bytes.chunks_exact(stride).try_for_each(|entry| T::get(&entry[..T::SIZE]).map(drop))?;
        Ok(Self(Entries::Encoded { bytes, stride }))
    }

    fn describe(out: &mut Vec<Column>) {
        let (name, doc) = if T::IS_SINGLE { ("value", "One entry. JSON has it bare.") } else { ("", "") };
        T::describe(Column::new(name, doc, 0), out);
    }

    fn write_json(&self, key: &str, out: &mut JsonWriter<'_>) {
        out.array(key, self.iter());
    }

    fn json_to_bytes(key: &str, object: &mut JsonObject<'_>, out: &mut Vec<u8>) -> Result<(), JsonError> {
        let entries = object.take_array::<T>(key)?;
        if entries.len() > Self::MAX_LEN {
            return Err(JsonError::new(format!("more than {} entries", Self::MAX_LEN)).within(key));
        }
        append(Group::new(&entries), out);
        Ok(())
    }
}

/// UTF-8 text of up to [`LongText::MAX_LEN`] bytes: a group of bytes on the wire, a string in JSON.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LongText<'a>(&'a str);

impl<'a> LongText<'a> {
    /// The most bytes, which leaves room for the rest of a message within 64 KiB.
    pub const MAX_LEN: usize = 60_000;

    /// The text, if it is short enough.
    pub fn new(text: &'a str) -> Option<Self> {
        (text.len() <= Self::MAX_LEN).then_some(Self(text))
    }

    /// The text.
    pub fn as_str(&self) -> &'a str {
        self.0
    }
}

impl<'a> Repeating<'a> for LongText<'a> {
    fn encoded_len(&self) -> usize {
        DIMENSIONS_SIZE + self.0.len()
    }

    fn put(&self, out: &mut Target<'_>) {
        Group::new(self.0.as_bytes()).put(out);
    }

    fn get(source: &mut Source<'a>) -> Result<Self, DecodeError> {
        let text = match Group::<u8>::get(source)?.0 {
            Entries::Slice(bytes) | Entries::Encoded { bytes, stride: 1 } => str::from_utf8(bytes).ok(),
            // No version adds a field to a byte, and the padding would be read as text.
            Entries::Encoded { .. } => None,
        };
        text.and_then(Self::new).ok_or(DecodeError::BadText)
    }

    fn describe(out: &mut Vec<Column>) {
        u8::describe(Column::new("byte", "One byte of UTF-8 text. JSON has the whole as a string.", 0), out);
    }

    fn write_json(&self, key: &str, out: &mut JsonWriter<'_>) {
        out.text(key, self.0);
    }

    fn json_to_bytes(key: &str, object: &mut JsonObject<'_>, out: &mut Vec<u8>) -> Result<(), JsonError> {
        let text = object.take_text(key)?.ok_or_else(|| JsonError::missing(key))?;
        let too_long = || JsonError::new(format!("longer than {} bytes", Self::MAX_LEN)).within(key);
        append(LongText::new(&text).ok_or_else(too_long)?, out);
        Ok(())
    }
}
