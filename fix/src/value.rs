//! How values are written in fields.

use std::fmt;
use std::io::Write;

use cedola_protocol::Timestamp;
use jiff::civil::{Date, Time};
use jiff::tz::Offset;

/// A value that a field can be read as.
pub trait FromField<'a>: Sized {
    /// The value, if it is well written and fits.
    fn from_field(bytes: &'a [u8]) -> Option<Self>;
}

/// A value that can be written in a field. Use `format_args!` for anything that has `Display`.
pub trait ToField {
    /// Appends the value. The caller deals with delimiters in it.
    fn to_field(&self, out: &mut Vec<u8>);
}

impl<'a> FromField<'a> for &'a [u8] {
    fn from_field(bytes: &'a [u8]) -> Option<Self> {
        Some(bytes)
    }
}

impl<'a> FromField<'a> for &'a str {
    fn from_field(bytes: &'a [u8]) -> Option<Self> {
        str::from_utf8(bytes).ok()
    }
}

impl FromField<'_> for char {
    fn from_field(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [byte] if byte.is_ascii_graphic() => Some(char::from(*byte)),
            _ => None,
        }
    }
}

impl FromField<'_> for bool {
    fn from_field(bytes: &[u8]) -> Option<Self> {
        match bytes {
            b"Y" => Some(true),
            b"N" => Some(false),
            _ => None,
        }
    }
}

fn digits<T: TryFrom<u64>>(bytes: &[u8]) -> Option<T> {
    let number = bytes.iter().try_fold(0u64, |number, byte| {
        number.checked_mul(10)?.checked_add(byte.is_ascii_digit().then(|| byte - b'0')?.into())
    });
    number.filter(|_| !bytes.is_empty())?.try_into().ok()
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl FromField<'_> for $integer {
            fn from_field(bytes: &[u8]) -> Option<Self> {
                match bytes {
                    [b'-', rest @ ..] => (-digits::<i128>(rest)?).try_into().ok(),
                    _ => digits(bytes),
                }
            }
        }

        impl ToField for $integer {
            fn to_field(&self, out: &mut Vec<u8>) {
                out.extend_from_slice(itoa::Buffer::new().format(*self).as_bytes());
            }
        }
    )*};
}
integers!(u8 u16 u32 u64 usize i32 i64);

/// `YYYYMMDD`.
impl FromField<'_> for Date {
    fn from_field(bytes: &[u8]) -> Option<Self> {
        let bytes: &[u8; 8] = bytes.try_into().ok()?;
        Date::new(digits(&bytes[..4])?, digits(&bytes[4..6])?, digits(&bytes[6..])?).ok()
    }
}

/// `HH:MM:SS`, with up to nine decimals. A leap second is read as the second before it.
impl FromField<'_> for Time {
    fn from_field(bytes: &[u8]) -> Option<Self> {
        let (clock, fraction) = bytes.split_first_chunk::<8>()?;
        let nanoseconds = match fraction {
            [] => 0,
            [b'.', places @ ..] if places.len() <= 9 => {
                digits::<i32>(places)? * 10i32.pow(9 - places.len() as u32)
            }
            _ => return None,
        };
        let second =
            digits::<i8>(&clock[6..]).filter(|&s| s <= 60 && clock[2] == b':' && clock[5] == b':')?;
        Time::new(digits(&clock[..2])?, digits(&clock[3..5])?, second.min(59), nanoseconds).ok()
    }
}

/// `YYYYMMDD-HH:MM:SS` in UTC. A time outside the years 1970 to 2199 is read as the nearer end of them.
impl FromField<'_> for Timestamp {
    fn from_field(bytes: &[u8]) -> Option<Self> {
        let (date, [b'-', time @ ..]) = bytes.split_at_checked(8)? else { return None };
        let civil = Date::from_field(date)?.to_datetime(Time::from_field(time)?);
        let within = Offset::UTC.to_timestamp(civil).ok().and_then(Timestamp::from_jiff);
        Some(within.unwrap_or(if civil.year() < 1970 { Timestamp::UNSET } else { Timestamp::MAX }))
    }
}

impl<T: ToField + ?Sized> ToField for &T {
    fn to_field(&self, out: &mut Vec<u8>) {
        (**self).to_field(out);
    }
}

/// `None` leaves the field out.
impl<T: ToField> ToField for Option<T> {
    fn to_field(&self, out: &mut Vec<u8>) {
        if let Some(value) = self {
            value.to_field(out);
        }
    }
}

impl ToField for [u8] {
    fn to_field(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(self);
    }
}

impl ToField for str {
    fn to_field(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(self.as_bytes());
    }
}

impl ToField for String {
    fn to_field(&self, out: &mut Vec<u8>) {
        self.as_str().to_field(out);
    }
}

impl ToField for char {
    fn to_field(&self, out: &mut Vec<u8>) {
        self.encode_utf8(&mut [0; 4]).to_field(out);
    }
}

impl ToField for bool {
    fn to_field(&self, out: &mut Vec<u8>) {
        out.push(if *self { b'Y' } else { b'N' });
    }
}

impl ToField for fmt::Arguments<'_> {
    fn to_field(&self, out: &mut Vec<u8>) {
        out.write_fmt(*self).expect("a vector takes any bytes");
    }
}

/// Appends the last `N` digits of a number.
pub(crate) fn padded<const N: usize>(number: impl Into<i32>, out: &mut Vec<u8>) {
    let mut number = number.into().unsigned_abs();
    let mut text = [b'0'; N];
    for digit in text.iter_mut().rev() {
        *digit += (number % 10) as u8;
        number /= 10;
    }
    out.extend_from_slice(&text);
}

impl ToField for Date {
    fn to_field(&self, out: &mut Vec<u8>) {
        padded::<4>(self.year(), out);
        padded::<2>(self.month(), out);
        padded::<2>(self.day(), out);
    }
}

/// To the millisecond, which is as fine as FIX 4.4 goes.
impl ToField for Time {
    fn to_field(&self, out: &mut Vec<u8>) {
        for (part, after) in [(self.hour(), b':'), (self.minute(), b':'), (self.second(), b'.')] {
            padded::<2>(part, out);
            out.push(after);
        }
        padded::<3>(self.millisecond(), out);
    }
}

impl ToField for Timestamp {
    fn to_field(&self, out: &mut Vec<u8>) {
        let civil = Offset::UTC.to_datetime(self.to_jiff());
        civil.date().to_field(out);
        out.push(b'-');
        civil.time().to_field(out);
    }
}
