//! Reference data: a CSV file whose columns are the fields of a command, and whose rows are commands.

use std::path::{Path, PathBuf};

use cedola_protocol::JsonObject;
use cedola_protocol::commands::Command;

use crate::Error;
use crate::text::Text;

/// A column for people, which no command has.
const DESCRIPTION: &str = "description";

/// An encoded command, and where it was written.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub(crate) file: PathBuf,
    pub(crate) line: usize,
    pub(crate) command: Vec<u8>,
}

/// Reads each row as the command called `op`.
pub(crate) fn read_rows(path: &Path, op: &str) -> Result<Vec<Row>, Error> {
    let text = Text::read(path)?.content;
    let first_line =
        text.lines().find(|line| !line.trim().is_empty() && !line.starts_with('#')).unwrap_or_default();
    let delimiter = [b';', b'\t', b'|', b',']
        .into_iter()
        .max_by_key(|&byte| first_line.matches(char::from(byte)).count());
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter.unwrap_or(b','))
        .comment(Some(b'#'))
        .has_headers(false)
        .flexible(true)
        .trim(csv::Trim::All)
        .from_reader(text.as_bytes());
    let (mut header, mut rows) = (None::<Vec<String>>, Vec::new());
    let mut cells = csv::StringRecord::new();
    while reader
        .read_record(&mut cells)
        .map_err(|error| Error::invalid(path, reader.position().line() as usize, error))?
    {
        let line = reader.position().line() as usize - 1;
        if cells.iter().all(str::is_empty) {
            continue;
        }
        let Some(header) = &header else {
            header = Some(cells.iter().map(|name| name.to_lowercase().replace([' ', '-'], "_")).collect());
            continue;
        };
        let command = to_command(header, &cells, op).map_err(|cause| Error::invalid(path, line, cause))?;
        rows.push(Row { file: path.into(), line, command });
    }
    Ok(rows)
}

fn to_command(header: &[String], cells: &csv::StringRecord, op: &str) -> Result<Vec<u8>, String> {
    let mut fields = serde_json::Map::new();
    for (index, cell) in cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
        let name = header
            .get(index)
            .filter(|name| !name.is_empty())
            .ok_or(format!("`{cell}` is under no heading"))?;
        if name != DESCRIPTION && fields.insert(name.clone(), cell.into()).is_some() {
            return Err(format!("there are two columns called `{name}`"));
        }
    }
    let json = serde_json::Value::Object(fields).to_string();
    let read = JsonObject::parse(&json).and_then(|mut object| {
        let command = Command::json_to_bytes(op, &mut object)?;
        object.finish().map(|()| command)
    });
    read.map_err(|error| error.to_string().replace(" key `", " column `"))
}
