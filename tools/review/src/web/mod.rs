//! The questions that the console's review page asks, and their answers as JSON.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::{Error, History};

/// Answers one question. It may block. Keep the `History` between questions, for it holds their index.
pub fn answer(_: &History, question: &str, _: &BTreeMap<String, String>) -> Result<Value, Error> {
    Err(Error::Question(format!("there is no question `{question}`")))
}
