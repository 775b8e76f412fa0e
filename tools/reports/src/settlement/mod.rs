//! Settlement: ISO 20022 instructions, the replies to them, fails and buy-ins.
//!
//! A running venue has an [`Outbox`] for each segment. [`status`] says where its instructions stand.

mod deal;
mod document;
mod inbox;
mod ledger;
mod movement;
mod outbox;
mod progress;
mod reply;
mod report;
mod settings;
mod staging;
mod status;
mod store;

pub use outbox::Outbox;
pub use progress::{Procedure, State};
pub(crate) use report::write_instructions;
pub(crate) use settings::Settings;
pub(crate) use status::write_status;
pub use status::{Standing, status};

/// FNV-1a. References and control journals keep it, so it must never change.
fn digest<'a>(parts: impl IntoIterator<Item = &'a str>) -> u64 {
    let bytes = parts.into_iter().flat_map(|part| part.bytes().chain([0]));
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

/// What a segment's references begin with. Its name would not fit in their 35 characters.
fn tag_of(segment: &str) -> String {
    let hash = digest([segment]);
    format!("{:08X}", (hash ^ (hash >> 32)) as u32)
}

/// Whether text is an identifier of capitals and digits with so many letters first, and so many digits last.
fn has_shape(text: &str, length: usize, letters: usize, digits: usize) -> bool {
    let fits = |(at, byte): (usize, u8)| {
        (byte.is_ascii_uppercase() && at + digits < length) || (byte.is_ascii_digit() && at >= letters)
    };
    text.len() == length && text.bytes().enumerate().all(fits)
}
