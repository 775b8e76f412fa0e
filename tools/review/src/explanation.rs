//! The rule and the numbers behind a refusal, a cancellation or a halt.

use cedola_protocol::{JsonWriter, Message};
use serde::Serialize;
use serde_json::{Map, Value};

use crate::catalog::Leaf;
use crate::follower::Follower;
use crate::{Error, History, Item};

/// The enumerations that say why something happened.
const CAUSES: [&str; 3] = ["reason", "band", "cause"];
/// The types of the values that rules hold against each other.
const NUMBERS: [&str; 3] = ["Price", "Qty", "Percent"];

/// Why an event happened.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The rule, with its article where it has one.
    pub rule: String,
    /// The event's prices and quantities, then each limit that the rule names, as it was in force.
    pub numbers: Map<String, Value>,
}

/// Explains events in the order of their records.
pub(crate) struct Explainer<'a> {
    history: &'a History,
    /// `None` once replay has failed. The stored events are still worth reading then.
    follower: Option<Follower<'a>>,
}

impl<'a> Explainer<'a> {
    pub(crate) fn new(history: &'a History) -> Result<Self, Error> {
        Ok(Self { history, follower: Some(Follower::new(history)?) })
    }

    pub(crate) fn explain(&mut self, item: &Item) -> Option<Explanation> {
        let leaves = item.leaves();
        let cause = leaves.iter().find(|leaf| !item.is_command() && CAUSES.contains(&leaf.path.as_str()))?;
        // The register's own entry has just said why.
        if item.kind() == "fill_changed" {
            return None;
        }
        let meaning = cause.field?.meaning_of(cause.value.as_str()?)?;
        let rule = if cause.path == "reason" {
            meaning.into()
        } else {
            format!("{} {meaning}", item.info.meaning())
        };
        let is_number = |leaf: &&Leaf<'_>| NUMBERS.iter().any(|name| leaf.is_a(name));
        let mut numbers: Map<_, _> =
            leaves.iter().filter(is_number).map(|leaf| (leaf.path.clone(), leaf.value.clone())).collect();
        let quoted = rule.split('`').skip(1).step_by(2);
        for name in quoted.chain(rule.contains("reference price").then_some("reference_price")) {
            numbers.extend(self.in_force(item, name).map(|value| (name.into(), value)));
        }
        Some(Explanation { rule, numbers })
    }

    fn in_force(&mut self, item: &Item, name: &str) -> Option<Value> {
        let listing = match self.follower.as_mut()?.advance_to(item.seq()) {
            Ok(segment) => segment.listing(&item.instrument()?)?,
            Err(error) => {
                self.history.warn(Error::Question(format!("the limits in force are left out: {error}")));
                self.follower = None;
                return None;
            }
        };
        let mut json = String::new();
        JsonWriter::write_object(&mut json, |out| listing.write_json(out));
        serde_json::from_str::<Value>(&json).ok()?.get(name).cloned()
    }
}
