//! Numbers, with either decimal mark and any separator of thousands.

use crate::DecimalMark;

/// What a field holds, which settles some numbers that would otherwise be ambiguous.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Magnitude {
    /// A rate or a bond's price: it never reaches a thousand.
    Small,
    /// A size or a count.
    Whole,
    Any,
}

/// What a file says of its decimal mark.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Marks {
    pub(crate) given: Option<DecimalMark>,
    pub(crate) shown: Option<DecimalMark>,
}

/// The number in a scenario's spelling, if it is well formed with this decimal mark.
fn read_with(text: &str, mark: DecimalMark, magnitude: Magnitude) -> Option<String> {
    let (point, thousands) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let text = match magnitude {
        Magnitude::Small => text.strip_suffix('%').unwrap_or(text),
        Magnitude::Whole => text.trim_matches(['€', '£']).trim_start_matches("EUR").trim_end_matches("EUR"),
        Magnitude::Any => text,
    };
    let (mantissa, exponent) = text.trim().split_once(['e', 'E']).unwrap_or((text.trim(), "0"));
    let (sign, unsigned) = mantissa.split_at(usize::from(mantissa.starts_with(['-', '+'])));
    let (whole, fraction) = unsigned.split_once(point).unwrap_or((unsigned, ""));
    let groups: Vec<_> = whole.split([thousands, ' ', '\'', '’', '_']).collect();
    let is_grouped = magnitude != Magnitude::Small
        && (1..=3).contains(&groups[0].len())
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    let (whole, exponent) = (groups.concat(), exponent.parse::<i8>().ok()?);
    let is_digits = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
    let is_number =
        is_digits && !(whole.is_empty() && fraction.is_empty()) && (groups.len() == 1 || is_grouped);
    let fraction = fraction.trim_end_matches('0');
    is_number.then(|| match (fraction, exponent) {
        ("", 0) => format!("{sign}{whole:0>1}"),
        (_, 0) => format!("{sign}{whole:0>1}.{fraction}"),
        _ => format!("{sign}{whole:0>1}.{fraction:0<1}e{exponent}"),
    })
}

fn readings(text: &str, magnitude: Magnitude) -> [Option<String>; 2] {
    [DecimalMark::Point, DecimalMark::Comma].map(|mark| read_with(text, mark, magnitude))
}

/// The decimal mark that this number proves.
pub(crate) fn evidence(text: &str, magnitude: Magnitude) -> Option<DecimalMark> {
    match readings(text, magnitude) {
        [Some(_), None] => Some(DecimalMark::Point),
        [None, Some(_)] => Some(DecimalMark::Comma),
        _ => None,
    }
}

/// The error completes a sentence that begins with the text.
pub(crate) fn read(text: &str, magnitude: Magnitude, marks: Marks) -> Result<String, String> {
    if let Some(mark) = marks.given {
        let name = if mark == DecimalMark::Point { "point" } else { "comma" };
        return read_with(text, mark, magnitude)
            .ok_or_else(|| format!("is not a number with a decimal {name}"));
    }
    match readings(text, magnitude) {
        [None, None] => Err("is not a number".into()),
        [Some(only), None] | [None, Some(only)] => Ok(only),
        [Some(point), Some(comma)] if point == comma => Ok(point),
        [Some(point), Some(comma)] => {
            // Nobody writes a size with three decimals, so other cells cannot vouch for that reading.
            let is_odd = |mark: char| magnitude == Magnitude::Whole && text.contains(mark);
            match marks.shown {
                Some(DecimalMark::Point) if !is_odd('.') => Ok(point),
                Some(DecimalMark::Comma) if !is_odd(',') => Ok(comma),
                _ => Err(format!(
                    "is ambiguous: {point} with a decimal point, or {comma} with a decimal comma; write it \
                     without separators, or set the option `decimal` to point or comma"
                )),
            }
        }
    }
}
