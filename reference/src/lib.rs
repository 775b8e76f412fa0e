//! Reference data as people keep it: a CSV file or a workbook, whose columns are the fields of a command.
//!
//! The schema's type for a field says how its cells are read, so a new field needs no code here. Whatever
//! could mean two things is an error that names its line.
//!
//! ```no_run
//! use cedola_reference::{Kind, Options, Table};
//!
//! let table = Table::read("bonds.xlsx".as_ref(), Kind::Instruments, &Options::default())?;
//! for row in &table.rows {
//!     println!("{} matures on {}", row.fields["isin"], row.fields["maturity"]);
//! }
//! # Ok::<(), cedola_reference::Problems>(())
//! ```

#![forbid(unsafe_code)]

mod bonds;
mod cells;
mod contracts;
mod dates;
mod delimited;
mod esma;
mod grid;
mod headings;
mod kind;
mod numbers;
mod options;
mod problem;
mod sheet;
mod table;
mod text;
mod vocabulary;
mod workbook;

pub use bonds::matured;
pub use kind::{Fields, Kind, fields_of};
pub use options::{DateOrder, DecimalMark, Options};
pub use problem::{Problem, Problems};
pub use sheet::{SheetRow, read_sheet};
pub use table::{MAX_ROWS, Row, Table};
pub use text::{Lines, read_text};
