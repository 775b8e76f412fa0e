//! Uploads of reference data.

use std::io::Write;
use std::path::Path;

use cedola_protocol::{Code, Note};
use cedola_reference::{Kind, Options, Problem, Problems, Table};
use cedola_venue::Load;
use serde_json::{Value, json};

use super::{Params, optional, reason, required, to_json, unavailable};
use crate::{Board, Error};

/// The largest file that [`Board::load`] takes.
pub const MAX_UPLOAD_BYTES: usize = 16 << 20;
/// The reader's `prices` is not among them, since it names a file on the server.
const PARAMETERS: [&str; 13] = [
    "segment",
    "kind",
    "name",
    "dry_run",
    "reason",
    "dates",
    "decimal",
    "encoding",
    "sheet",
    "classes",
    "isins",
    "default_price",
    "default_yield",
];
const MAX_NAME_CHARACTERS: usize = 100;

impl Board {
    /// Loads a CSV file or a workbook: all of it, or nothing. With `dry_run` it only says what would happen.
    ///
    /// A file that cannot be understood gives `{error, problems}`, each problem with its line.
    pub fn load(&self, by: Code, params: &Params, bytes: &[u8]) -> Result<Value, Error> {
        if let Some(name) = params.keys().find(|name| !PARAMETERS.contains(&name.as_str())) {
            return Err(Error::Invalid(format!("`{name}` is not one of {}", PARAMETERS.join(", "))));
        }
        if bytes.len() > MAX_UPLOAD_BYTES {
            return Err(Error::Invalid(format!("a file has at most {} MiB", MAX_UPLOAD_BYTES >> 20)));
        }
        let (segment, kind) = (required::<String>(params, "segment")?, required::<Kind>(params, "kind")?);
        self.desk().dossier(&segment)?;
        let dry_run = optional(params, "dry_run")?.unwrap_or(false);
        let why: Note = match optional::<String>(params, "reason")? {
            None if dry_run => reason("a dry run")?,
            given => reason(&given.unwrap_or_default())?,
        };
        let name = optional::<String>(params, "name")?.unwrap_or("the file".into());
        let name = format!("{name:.MAX_NAME_CHARACTERS$}");
        let lines = |problems: Vec<Problem>| {
            let renamed = problems.into_iter().map(|it| Problem::new(Path::new(&name), it.line, it.cause));
            Vec::from_iter(Problems(renamed.collect()).lines())
        };

        let mut file = tempfile::NamedTempFile::new().map_err(unavailable)?;
        file.write_all(bytes).map_err(unavailable)?;
        let table = match Table::read(file.path(), kind, &options(params)?) {
            Ok(table) => table,
            Err(Problems(problems)) => {
                let error = format!("{name} cannot be read as {kind}, so nothing was loaded");
                return Ok(json!({ "error": error, "problems": lines(problems) }));
            }
        };
        let mut load = Load::new(&table, why);
        (load.segment, load.dry_run) = (Some(segment.clone()), dry_run);
        let report = self.desk().operator.load(by, &load).map_err(Error::from);
        let (loaded, rows) = (report.as_ref().is_ok_and(|it| it.loaded), table.rows.len());
        tracing::info!(target: "console", %by, segment, %kind, file = name, rows, reason = why.to_string(), dry_run, loaded, "reference data");

        let mut answer = to_json(report?)?;
        if let Some(findings) = answer["findings"].as_array_mut() {
            findings.extend(table.left_out.into_iter().map(|it| {
                json!({ "line": it.line.unwrap_or(0), "subject": "", "effect": "left_out", "detail": it.cause, "warning": null })
            }));
            findings.sort_by_key(|it| it["line"].as_u64());
        }
        answer["warnings"] = lines(table.warnings).into();
        Ok(answer)
    }
}

fn options(params: &Params) -> Result<Options, Error> {
    let list = |name| -> Result<Vec<String>, Error> {
        let text = optional::<String>(params, name)?;
        Ok(text.iter().flat_map(|text| text.split(',')).map(|word| word.trim().into()).collect())
    };
    let mut options = Options::default();
    (options.dates, options.decimal) = (optional(params, "dates")?, optional(params, "decimal")?);
    (options.encoding, options.sheet) = (optional(params, "encoding")?, optional(params, "sheet")?);
    (options.classes, options.isins) = (list("classes")?, list("isins")?);
    options.default_price = optional(params, "default_price")?;
    options.default_yield = optional(params, "default_yield")?;
    Ok(options)
}
