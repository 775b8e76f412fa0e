//! Names and notes: text of bounded length, padded with zero bytes.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use super::ParseError;
use crate::codec::{DecodeError, Scalar};
use crate::schema::{Encoding, TypeInfo};

/// Names go into fixed-width protocols, tables and file names, so they keep to visible ASCII.
fn check_name(name: &str) -> Result<(), &'static str> {
    if name.is_empty() {
        Err("is empty")
    } else if !name.bytes().all(|byte| byte.is_ascii_graphic()) {
        Err("must be ASCII, with no spaces")
    } else {
        Ok(())
    }
}

fn check_note(note: &str) -> Result<(), &'static str> {
    if note.chars().any(char::is_control) { Err("has a control character") } else { Ok(()) }
}

macro_rules! text {
    ($(#[doc = $doc:literal])+ $name:ident[$len:literal], $check:ident) => {
        $(#[doc = $doc])+
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        pub struct $name([u8; $len]);

        impl $name {
            /// The most bytes that it holds.
            pub const MAX_LEN: usize = $len;
            /// No text at all.
            pub const EMPTY: Self = Self([0; $len]);

            /// Whether there is no text.
            #[inline]
            pub fn is_empty(&self) -> bool {
                self.0[0] == 0
            }

            /// The binary form: the text, and then zeros.
            #[inline]
            pub fn to_bytes(self) -> [u8; $len] {
                self.0
            }

            /// Reads the binary form. Like the wire's, it is not checked.
            #[inline]
            pub fn from_bytes(bytes: [u8; $len]) -> Self {
                Self(bytes)
            }

            /// The text. Bytes from the wire that are not UTF-8 come out as replacement characters.
            pub fn to_str(&self) -> Cow<'_, str> {
                let len = self.0.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
                String::from_utf8_lossy(&self.0[..len])
            }
        }

        impl Default for $name {
            #[inline(always)]
            fn default() -> Self {
                Self::EMPTY
            }
        }

        impl Hash for $name {
            /// Whole words and no length prefix: this runs for every quote.
            #[inline(always)]
            fn hash<H: Hasher>(&self, state: &mut H) {
                for chunk in self.0.chunks(8) {
                    let mut word = [0; 8];
                    word[..chunk.len()].copy_from_slice(chunk);
                    state.write_u64(u64::from_le_bytes(word));
                }
            }
        }

        impl FromStr for $name {
            type Err = ParseError;

            fn from_str(text: &str) -> Result<Self, ParseError> {
                let trimmed = text.trim();
                $check(trimmed).map_err(|cause| ParseError::new(text, cause))?;
                let mut bytes = [0; $len];
                let too_long = || ParseError::new(text, format!("is longer than {} bytes", $len));
                bytes.get_mut(..trimmed.len()).ok_or_else(too_long)?.copy_from_slice(trimmed.as_bytes());
                Ok(Self(bytes))
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(&self.to_str())
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Debug::fmt(&self.to_str(), f)
            }
        }

        serde_as_text!($name);

        impl Scalar for $name {
            const TYPE: &'static TypeInfo =
                &TypeInfo { name: stringify!($name), doc: concat!($($doc),+), encoding: Encoding::Text($len) };

            #[inline(always)]
            fn store(&self, out: &mut [u8]) {
                out.copy_from_slice(&self.0);
            }

            #[inline(always)]
            fn load(bytes: &[u8]) -> Result<Self, DecodeError> {
                bytes.try_into().map(Self).map_err(|_| DecodeError::Truncated)
            }
        }
    };
}

text! {
    /// The name of an instrument: a bond's ISIN, or a repo contract's symbol.
    Symbol[24], check_name
}

text! {
    /// The code of a participant, or the name of an operator.
    Code[16], check_name
}

text! {
    /// The user name of a login.
    User[6], check_name
}

text! {
    /// A class of instruments, such as BTP or BOT, as the segment's profile names it.
    Class[16], check_name
}

text! {
    /// A legal entity identifier (ISO 17442).
    Lei[20], check_name
}

text! {
    /// One line of UTF-8 text.
    Note[240], check_note
}

text! {
    /// The name of something outside the segment, such as an index, an account or another segment.
    Label[64], check_name
}

text! {
    /// The term of a repo: ON, TN, SN, or a number of weeks, months or years, such as 1W, 3M or 1Y.
    Term[8], check_name
}

text! {
    /// A currency (ISO 4217).
    Currency[3], check_name
}
