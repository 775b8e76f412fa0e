//! The parameters of a question.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::str::FromStr;

use crate::Error;

pub(crate) type Params = BTreeMap<String, String>;

pub(crate) fn parse<T: FromStr<Err: Display>>(name: &str, text: &str) -> Result<T, Error> {
    text.trim().parse().map_err(|cause| Error::Invalid(format!("`{name}`: {cause}")))
}

/// An empty parameter is a missing one, as a form sends it.
pub(crate) fn optional<T: FromStr<Err: Display>>(params: &Params, name: &str) -> Result<Option<T>, Error> {
    params.get(name).filter(|text| !text.is_empty()).map(|text| parse(name, text)).transpose()
}

pub(crate) fn required<T: FromStr<Err: Display>>(params: &Params, name: &str) -> Result<T, Error> {
    optional(params, name)?.ok_or_else(|| Error::Invalid(format!("`{name}` is missing")))
}
