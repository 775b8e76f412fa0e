//! Values of fixed size: how each is stored, described and written as JSON.

use std::fmt::Display;
use std::str::FromStr;

use super::{DecodeError, JsonError, JsonObject, JsonWriter};
use crate::schema::{Column, Encoding, TypeInfo};

/// Anything that can be a field of a message.
pub trait Field: Copy + Default {
    /// The number of bytes in the binary form.
    const SIZE: usize;
    /// Whether it is one value in JSON, so that a list of such needs no objects.
    const IS_SINGLE: bool = false;

    /// Fills `out`, which is [`Field::SIZE`] long.
    fn put(&self, out: &mut [u8]);
    /// Reads `bytes`, which is [`Field::SIZE`] long.
    fn get(bytes: &[u8]) -> Result<Self, DecodeError>;
    /// Lists the schema's fields for this one: a block gives several.
    fn describe(column: Column, out: &mut Vec<Column>);
    /// Adds the value to an object.
    fn write_json(&self, key: &str, out: &mut JsonWriter<'_>);
    /// Takes the value out of an object. `None` means that it is needed but missing.
    fn read_json(key: &str, object: &mut JsonObject<'_>) -> Result<Option<Self>, JsonError>;
}

/// A field with a bit pattern to spare, which stands for "none".
pub trait Nullable: Field {
    /// Writes the pattern.
    fn put_null(out: &mut [u8]);
    /// Whether `bytes` hold the pattern.
    fn is_null(bytes: &[u8]) -> bool;
}

/// A field that is one named type of the schema, and one string, number or boolean in JSON.
pub trait Scalar: Copy + Default + Display + FromStr<Err: Display> {
    /// The type's entry in the schema.
    const TYPE: &'static TypeInfo;
    /// Whether its JSON form is a string.
    const QUOTED: bool = true;

    /// See [`Field::put`].
    fn store(&self, out: &mut [u8]);
    /// See [`Field::get`].
    fn load(bytes: &[u8]) -> Result<Self, DecodeError>;
    /// Reads the text of a JSON value.
    fn from_json(text: &str) -> Result<Self, String> {
        text.parse().map_err(|error: Self::Err| error.to_string())
    }
}

impl<T: Scalar> Field for T {
    const SIZE: usize = T::TYPE.encoding.size();
    const IS_SINGLE: bool = true;

    #[inline(always)]
    fn put(&self, out: &mut [u8]) {
        self.store(out);
    }

    #[inline(always)]
    fn get(bytes: &[u8]) -> Result<Self, DecodeError> {
        T::load(bytes)
    }

    fn describe(column: Column, out: &mut Vec<Column>) {
        out.push(Column { kind: T::TYPE, ..column });
    }

    fn write_json(&self, key: &str, out: &mut JsonWriter<'_>) {
        if T::QUOTED { out.text(key, self) } else { out.literal(key, self) }
    }

    fn read_json(key: &str, object: &mut JsonObject<'_>) -> Result<Option<Self>, JsonError> {
        let Some(text) = object.take_text(key)? else { return Ok(None) };
        T::from_json(&text).map(Some).map_err(|cause| JsonError::new(cause).within(key))
    }
}

/// The null values are SBE's own: the least signed number, the greatest unsigned one, empty text.
impl<T: Scalar> Nullable for T {
    #[inline(always)]
    fn put_null(out: &mut [u8]) {
        match T::TYPE.encoding {
            Encoding::Signed64 => out.copy_from_slice(&i64::MIN.to_le_bytes()),
            Encoding::Text(_) => out.fill(0),
            Encoding::Unsigned(_) | Encoding::Words(..) => out.fill(u8::MAX),
        }
    }

    #[inline(always)]
    fn is_null(bytes: &[u8]) -> bool {
        match T::TYPE.encoding {
            Encoding::Signed64 => bytes == i64::MIN.to_le_bytes(),
            Encoding::Text(_) => bytes[0] == 0,
            Encoding::Unsigned(_) | Encoding::Words(..) => bytes == &[u8::MAX; 8][..bytes.len()],
        }
    }
}

impl<T: Nullable> Field for Option<T> {
    const SIZE: usize = T::SIZE;
    const IS_SINGLE: bool = T::IS_SINGLE;

    #[inline(always)]
    fn put(&self, out: &mut [u8]) {
        match self {
            Some(value) => value.put(out),
            None => T::put_null(out),
        }
    }

    #[inline(always)]
    fn get(bytes: &[u8]) -> Result<Self, DecodeError> {
        if T::is_null(bytes) { Ok(None) } else { T::get(bytes).map(Some) }
    }

    fn describe(column: Column, out: &mut Vec<Column>) {
        T::describe(Column { optional: true, ..column }, out);
    }

    fn write_json(&self, key: &str, out: &mut JsonWriter<'_>) {
        if let Some(value) = self {
            value.write_json(key, out);
        }
    }

    fn read_json(key: &str, object: &mut JsonObject<'_>) -> Result<Option<Self>, JsonError> {
        let value = T::read_json(key, object)?;
        let mut bytes = vec![0; T::SIZE];
        value.put(&mut bytes);
        if value.is_some() && T::is_null(&bytes) {
            return Err(JsonError::new("the value is empty or out of range").within(key));
        }
        Ok(Some(value))
    }
}

/// Bytes being read from the front.
#[derive(Debug)]
pub(crate) struct Source<'a> {
    bytes: &'a [u8],
    version: u16,
}

impl<'a> Source<'a> {
    #[inline(always)]
    pub(crate) fn new(bytes: &'a [u8], version: u16) -> Self {
        Self { bytes, version }
    }

    /// Whether the writer knew of a field that was added in version `since`.
    #[inline(always)]
    pub(crate) fn has(&self, since: u16) -> bool {
        self.version >= since
    }

    #[inline(always)]
    pub(crate) fn take_bytes(&mut self, len: usize) -> Result<&'a [u8], DecodeError> {
        self.bytes.split_off(..len).ok_or(DecodeError::Truncated)
    }

    #[inline(always)]
    pub(crate) fn take<T: Field>(&mut self) -> Result<T, DecodeError> {
        T::get(self.take_bytes(T::SIZE)?)
    }
}

/// Bytes being filled from the front.
#[derive(Debug)]
pub(crate) struct Target<'a>(pub(crate) &'a mut [u8]);

impl<'a> Target<'a> {
    #[inline(always)]
    pub(crate) fn reserve(&mut self, len: usize) -> &'a mut [u8] {
        let (front, rest) = std::mem::take(&mut self.0).split_at_mut(len);
        self.0 = rest;
        front
    }

    #[inline(always)]
    pub(crate) fn put<T: Field>(&mut self, value: &T) {
        value.put(self.reserve(T::SIZE));
    }
}
