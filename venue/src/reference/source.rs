//! A file of reference data as `venue.toml` names it: a path, or a table of `file` and options.

use std::path::Path;

use cedola_reference::{Kind, Options, Table};
use toml::{Spanned, Value};

use crate::Error;
use crate::text::Text;

pub(crate) fn read_source(
    kind: Kind,
    given: Spanned<Value>,
    config: &Text,
    folder: &Path,
) -> Result<Table, Error> {
    let span = given.span();
    let in_config = |cause: String| config.error(span.clone(), cause);
    let (file, options) = match given.into_inner() {
        Value::Table(mut table) => (table.remove("file"), table),
        file => (Some(file), toml::Table::new()),
    };
    let Some(Value::String(file)) = file else {
        return Err(in_config(format!("`{kind}` is a path, or a table with the path as `file`")));
    };
    let mut options: Options = options.try_into().map_err(|error| in_config(error.message().into()))?;
    options.prices = options.prices.map(|prices| folder.join(prices));
    // A fault inside the file keeps that file's line. One with no line belongs to the line that names it.
    Table::read(&folder.join(file.trim()), kind, &options).map_err(|problems| match &problems.0[..] {
        [only] if only.line.is_none() => in_config(only.to_string()),
        _ => problems.into(),
    })
}
