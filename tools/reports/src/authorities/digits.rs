//! Numbers and times in the schemas' forms, without `fmt`: the order records are made of little else.

use cedola_protocol::{Price, Timestamp};

const SECOND_NS: i64 = 1_000_000_000;

const PAIRS: [[u8; 2]; 100] = {
    let (mut pairs, mut at) = ([[0; 2]; 100], 0);
    while at < 100 {
        pairs[at] = [b'0' + at as u8 / 10, b'0' + at as u8 % 10];
        at += 1;
    }
    pairs
};

/// The last digits of `value`, with leading zeros.
#[inline(always)]
fn fill(out: &mut [u8], mut value: u64) {
    let mut pairs = out.rchunks_exact_mut(2);
    for pair in &mut pairs {
        pair.copy_from_slice(&PAIRS[(value % 100) as usize]);
        value /= 100;
    }
    if let [first] = pairs.into_remainder() {
        *first = b'0' + (value % 10) as u8;
    }
}

#[inline(always)]
fn width(value: u64) -> usize {
    value.checked_ilog10().map_or(1, |log| log as usize + 1)
}

#[inline(always)]
fn padded(out: &mut Vec<u8>, value: u64, width: usize) {
    let start = out.len();
    // A copy of a fixed size needs no call.
    out.extend_from_slice(&[0; 20]);
    out.truncate(start + width);
    fill(&mut out[start..], value);
}

/// The schemas hold 18 digits, which only a rejected quantity can exceed.
#[inline]
pub(super) fn whole(out: &mut Vec<u8>, value: u64) {
    let value = value.min(999_999_999_999_999_999);
    padded(out, value, width(value));
}

/// Rounded half up to the 11 digits of a `PercentageRate`.
#[inline]
pub(super) fn rate(out: &mut Vec<u8>, price: Price) {
    let mut units = price.billionths().unsigned_abs();
    if units >= 100_000_000_000 {
        let step = 10_u64.pow(width(units) as u32 - 11);
        units = (units + step / 2) / step * step;
    }
    if price.billionths() < 0 {
        out.push(b'-');
    }
    whole(out, units / 1_000_000_000);
    let fraction = units % 1_000_000_000;
    if fraction > 0 {
        out.push(b'.');
        padded(out, fraction, 9);
        while out.pop_if(|last| *last == b'0').is_some() {}
    }
}

/// Writes instants in UTC, to the nanosecond, and works out only what has changed since the last.
pub(super) struct Clock {
    at: i64,
    text: [u8; 30],
}

impl Default for Clock {
    fn default() -> Self {
        Self { at: 0, text: *b"1970-01-01T00:00:00.000000000Z" }
    }
}

impl Clock {
    #[inline]
    pub(super) fn text(&mut self, Timestamp(at): Timestamp) -> &[u8; 30] {
        let at = at.max(0);
        if at != self.at {
            let (second, before) = ((at / SECOND_NS) as u64, (self.at / SECOND_NS) as u64);
            if second / 86_400 != before / 86_400 {
                self.text[..10].copy_from_slice(&Timestamp(at).to_jiff().to_string().as_bytes()[..10]);
            }
            if second != before {
                for (place, value) in [(11, second / 3_600 % 24), (14, second / 60 % 60), (17, second % 60)] {
                    fill(&mut self.text[place..place + 2], value);
                }
            }
            fill(&mut self.text[20..29], (at % SECOND_NS) as u64);
            self.at = at;
        }
        &self.text
    }
}
