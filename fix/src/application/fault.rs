//! Why an application message is not carried out.

use std::fmt::{Display, Write};

use cedola_protocol::Reason;
use cedola_protocol::events::Rejected;

use crate::{Dictionary, Rejection, Tag};

/// Its text opens with a word for programs: the segment's reason, or else `invalid_message`.
#[derive(Debug)]
pub(super) struct Fault {
    pub(super) reason: Option<Reason>,
    pub(super) text: String,
}

impl Fault {
    pub(super) fn new(word: &str, cause: impl Display) -> Self {
        Self { reason: None, text: format!("{word}: {cause}") }
    }

    /// `cause` follows the field's name.
    pub(super) fn field(tag: Tag, cause: impl Display) -> Self {
        let name = Dictionary::get().field_name(tag).unwrap_or("tag");
        Self::new("invalid_message", format_args!("{name} ({tag}) {cause}"))
    }

    pub(super) fn missing(tag: Tag) -> Self {
        Self::field(tag, "is missing")
    }
}

impl From<Reason> for Fault {
    fn from(reason: Reason) -> Self {
        Self { reason: Some(reason), ..Self::new(reason.as_str(), reason.meaning()) }
    }
}

impl From<&Rejected> for Fault {
    fn from(rejected: &Rejected) -> Self {
        let mut fault = Self::from(rejected.reason);
        let prices = [("price", rejected.price), ("price_limit", rejected.price_limit)];
        let qtys = [("qty", rejected.qty), ("qty_limit", rejected.qty_limit)];
        let mut add =
            |key: &str, value: &dyn Display| write!(fault.text, " {key}={value}").expect("it is a string");
        prices.iter().for_each(|(key, price)| price.iter().for_each(|price| add(key, price)));
        qtys.iter().for_each(|(key, qty)| qty.iter().for_each(|qty| add(key, qty)));
        fault
    }
}

impl From<Rejection> for Fault {
    fn from(rejection: Rejection) -> Self {
        match rejection.tag.and_then(|tag| tag.try_into().ok()) {
            Some(tag) if rejection.reason == crate::RejectReason::RequiredTagMissing => Self::missing(tag),
            Some(tag) => Self::field(tag, "is out of range"),
            None => Self::new("invalid_message", rejection),
        }
    }
}
