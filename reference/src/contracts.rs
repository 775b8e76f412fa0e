//! What a list of repo contracts takes for granted: names that are not ISINs, and terms in words.

use cedola_engine::Segment;
use cedola_protocol::commands::ListContract;

use crate::Kind;
use crate::grid::Cell;
use crate::vocabulary::TERM_UNITS;

/// Whether a cell names a contract or a basket, rather than a bond. A mistyped ISIN must stay an error.
pub(crate) fn is_name(kind: Kind, field: &str, text: &str) -> bool {
    let code = text.replace(' ', "");
    let is_like_isin = (10..=13).contains(&code.len())
        && code.bytes().all(|byte| byte.is_ascii_alphanumeric())
        && code.bytes().filter(u8::is_ascii_digit).count() >= 4;
    match kind {
        Kind::Contracts => field != "isin",
        Kind::Thresholds => !is_like_isin,
        _ => false,
    }
}

/// The error completes a sentence that begins with the cell.
pub(crate) fn name(cell: &Cell) -> Result<String, String> {
    let text = cell.to_string();
    match cell {
        Cell::Date(_) => Err("is a date, not a name; format the column as text".into()),
        _ if text.starts_with(|first: char| first.is_ascii_alphanumeric()) => Ok(text),
        _ => Err("is not a name, which begins with a letter or a digit".into()),
    }
}

/// Such as `3M` for `3 months`. The error completes a sentence that begins with the text.
pub(crate) fn term(text: &str) -> Result<String, String> {
    let lower = text.to_lowercase();
    let (count, unit) = lower.split_at(lower.bytes().take_while(u8::is_ascii_digit).count());
    let letter = TERM_UNITS.iter().find(|names| names.contains(&unit.trim_start_matches([' ', '-'])));
    match (count.parse::<u8>(), letter) {
        (Ok(count @ 1..), Some(names)) => Ok(format!("{count}{}", names[0].to_uppercase())),
        _ if ["on", "tn", "sn"].contains(&&*lower) => Ok(text.to_uppercase()),
        _ => Err("is not ON, TN, SN, or a number of weeks, months or years such as 1W or 3M".into()),
    }
}

/// The engine's checks that hold in every segment.
pub(crate) fn check(contract: &ListContract) -> Result<(), String> {
    if contract.isin.is_some() == contract.basket.is_some() {
        return Err("a contract has either an `isin` or a `basket` (invalid_contract)".into());
    }
    Segment::check_term(contract).map_err(|reason| format!("{reason}: {}", reason.meaning()))
}
