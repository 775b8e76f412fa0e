//! The identifiers that the venue makes, and reads back from members.

use std::io::Write;

use cedola_protocol::{Code, Side, User};

use crate::ToField;

/// The id, in commands and journals, of what a login has given this name. Logins do not share names.
///
/// It is from 2^52 to 2^53, which is exact in any JSON reader and above the ids that programs count.
pub(super) fn id_of(user: User, name: &[u8]) -> u64 {
    let hash = blake3::Hasher::new().update(user.to_str().as_bytes()).update(b" ").update(name).finalize();
    u64::from_le_bytes(*hash.as_bytes().first_chunk().expect("a hash is longer")) >> 12 | 1 << 52
}

/// Names a request to a dealer, a quote to a requester, a last look, or a pending match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Handle {
    /// `R`, `Q`, `L` or `M`, in that order.
    pub(super) letter: char,
    /// The record that began it, so that a reused id names nothing old. For a match, its number.
    pub(super) number: u64,
    pub(super) id: u64,
    /// The other party.
    pub(super) party: Code,
}

impl Handle {
    pub(super) fn read(letter: char, bytes: &[u8]) -> Option<Self> {
        let mut parts = str::from_utf8(bytes).ok()?.strip_prefix(letter)?.splitn(3, '-');
        let (number, id) = (parts.next()?.parse().ok()?, parts.next()?.parse().ok()?);
        Some(Self { letter, number, id, party: parts.next()?.parse().ok()? })
    }
}

impl ToField for Handle {
    fn to_field(&self, out: &mut Vec<u8>) {
        let Self { letter, number, id, party } = self;
        format_args!("{letter}{number}-{id}-{party}").to_field(out);
    }
}

/// The ExecID of one party's fill, or of a later change to it. Every login of the firm gets the same.
#[derive(Clone, Copy)]
pub(super) struct TradeId<'a> {
    pub(super) segment: &'a str,
    pub(super) trade: u64,
    pub(super) side: Side,
    /// The record that changed it.
    pub(super) change: Option<u64>,
}

impl TradeId<'_> {
    /// The number of the trade.
    pub(super) fn read(segment: &str, bytes: &[u8]) -> Option<u64> {
        let rest = str::from_utf8(bytes).ok()?.strip_prefix(segment)?.strip_prefix('-')?;
        rest.split_once(['B', 'S'])?.0.parse().ok()
    }
}

impl ToField for TradeId<'_> {
    fn to_field(&self, out: &mut Vec<u8>) {
        let side = if self.side == Side::Buy { 'B' } else { 'S' };
        write!(out, "{}-{}{side}", self.segment, self.trade).expect("a vector takes any bytes");
        self.change.to_field(out);
    }
}
