//! A question's parameters. Each refusal names the parameter and what it takes.

use std::collections::BTreeMap;
use std::str::FromStr;

use cedola_protocol::{Code, Symbol, Timestamp};

use crate::{Error, Point};

pub(super) struct Params<'a>(&'a BTreeMap<String, String>);

impl<'a> Params<'a> {
    pub(super) fn new(given: &'a BTreeMap<String, String>, known: &[&str]) -> Result<Self, Error> {
        let Some(unknown) = given.keys().find(|name| !known.contains(&name.as_str())) else {
            return Ok(Self(given));
        };
        let known = if known.is_empty() { "none".into() } else { known.join(", ") };
        Err(Error::Question(format!("there is no parameter `{unknown}`: this question takes {known}")))
    }

    pub(super) fn read<T>(
        &self,
        name: &str,
        takes: &str,
        read: impl FnOnce(&str) -> Option<T>,
    ) -> Result<Option<T>, Error> {
        let Some(text) = self.0.get(name).filter(|text| !text.is_empty()) else { return Ok(None) };
        read(text).map(Some).ok_or_else(|| Error::Question(format!("`{name}` must be {takes}, not `{text}`")))
    }

    fn parse<T: FromStr>(&self, name: &str, takes: &str) -> Result<Option<T>, Error> {
        self.read(name, takes, |text| text.parse().ok())
    }

    pub(super) fn point(&self) -> Result<Option<Point>, Error> {
        self.parse("at", "a record's number or an RFC 3339 time")
    }

    pub(super) fn time(&self, name: &str) -> Result<Option<Timestamp>, Error> {
        self.parse(name, "an RFC 3339 time")
    }

    pub(super) fn number(&self, name: &str) -> Result<Option<u64>, Error> {
        self.parse(name, "a whole number")
    }

    pub(super) fn instrument(&self) -> Result<Option<Symbol>, Error> {
        self.parse("instrument", "an ISIN or a contract's symbol")
    }

    pub(super) fn participant(&self) -> Result<Option<Code>, Error> {
        self.parse("participant", "a participant's code")
    }

    pub(super) fn count(
        &self,
        name: &str,
        least: usize,
        default: usize,
        most: usize,
    ) -> Result<usize, Error> {
        let takes = format!("a whole number from {least} to {most}");
        let read = |text: &str| text.parse().ok().filter(|count| (least..=most).contains(count));
        Ok(self.read(name, &takes, read)?.unwrap_or(default))
    }
}
