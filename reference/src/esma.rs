//! ESMA's transparency results for bonds (auth.045), read as a stream into rows of thresholds.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::BufRead;
use std::path::Path;

use quick_xml::events::{BytesStart, Event};
use rust_decimal::Decimal;

use crate::problem::quoted;
use crate::{MAX_ROWS, Options, Problem, Row, text};

const MAX_FILE_BYTES: u64 = 4 << 30;
/// The longest tag, text or comment.
const MAX_PIECE_BYTES: u64 = 1 << 20;
const MAX_DEPTH: usize = 32;
const MESSAGE: &str = "FinInstrmRptgNonEqtyTradgActvtyRslt";
const RECORD: &str = "NonEqtyTrnsprncyData";
const THRESHOLDS: [(&str, &str); 4] = [
    ("PreTradLrgInScaleThrshld", "pre_trade_lis"),
    ("PstTradLrgInScaleThrshld", "post_trade_lis"),
    ("PreTradInstrmSzSpcfcThrshld", "pre_trade_ssti"),
    ("PstTradInstrmSzSpcfcThrshld", "post_trade_ssti"),
];

#[derive(Default)]
struct Record {
    line: usize,
    isin: Option<String>,
    is_not_bond: bool,
    /// The last day of the period that it was worked out from.
    period: String,
    values: Vec<(&'static str, String)>,
    fault: Option<(usize, String)>,
}

/// A bond's first line, and each of its values with that value's period.
type Bond = (usize, BTreeMap<&'static str, (String, String)>);

#[derive(Default)]
struct Results {
    has_message: bool,
    /// The open elements.
    path: Vec<String>,
    text: String,
    record: Record,
    bonds: BTreeMap<String, Bond>,
}

/// One row for each bond, or `None` if the file is not XML.
pub(crate) fn read(
    path: &Path,
    options: &Options,
    warnings: &mut Vec<Problem>,
) -> Result<Option<Vec<Row>>, Problem> {
    // A pipe cannot be read twice, so it is left to the readers of tables.
    let Some(size) = path.metadata().ok().filter(|it| it.is_file()).map(|it| it.len()) else {
        return Ok(None);
    };
    let mut source = File::open(path).and_then(text::without_utf16).map_err(Problem::unreadable(path))?;
    if !source.fill_buf().map_err(Problem::unreadable(path))?.trim_ascii_start().starts_with(b"<") {
        return Ok(None);
    } else if size > MAX_FILE_BYTES {
        return Err(Problem::new(path, None, format!("is larger than {MAX_FILE_BYTES} bytes")));
    }
    let mut results = Results::default();
    results.read(source, options).map_err(|(line, cause)| Problem::new(path, line, cause))?;
    if !results.has_message {
        return Err(Problem::new(path, None, format!("is XML, but not auth.045: it has no {MESSAGE}")));
    } else if results.bonds.is_empty() {
        warnings.push(Problem::new(path, None, "has no thresholds of bonds"));
    }
    let row = |(isin, (line, values)): (String, Bond)| {
        let values = values.into_iter().map(|(name, (_, value))| (name.into(), value));
        Row::new(line, values.chain([("instrument".into(), isin)]).collect())
    };
    let mut rows: Vec<_> = results.bonds.into_iter().map(row).collect();
    rows.sort_by_key(|row| row.line);
    Ok(Some(rows))
}

impl Results {
    fn read(&mut self, source: impl BufRead, options: &Options) -> Result<(), (usize, String)> {
        let mut reader = quick_xml::Reader::from_reader(source.take(0));
        reader.config_mut().expand_empty_elements = true;
        let (mut piece, mut line) = (Vec::new(), 1);
        loop {
            line += piece.drain(..).filter(|&byte| byte == b'\n').count();
            reader.get_mut().set_limit(MAX_PIECE_BYTES);
            let event = reader.read_event_into(&mut piece);
            if reader.get_ref().limit() == 0 || self.text.len() as u64 > MAX_PIECE_BYTES {
                return Err((line, format!("a tag or text is longer than {MAX_PIECE_BYTES} bytes")));
            }
            match event.map_err(|cause| (line, format!("is not well-formed XML: {cause}")))? {
                Event::Start(start) => self.open(&start, line).map_err(|cause| (line, cause))?,
                Event::End(_) => self.close(line, options)?,
                Event::Text(text) => self.text.push_str(&text),
                Event::CData(text) => self.text.push_str(&text),
                Event::GeneralRef(name)
                    if name.starts_with('#') || ["amp", "lt", "gt", "quot", "apos"].contains(&&*name) =>
                {
                    self.text.push(name.resolve_char_ref().ok().flatten().unwrap_or('&'));
                }
                Event::DocType(_) | Event::GeneralRef(_) => {
                    return Err((line, "a document type or an entity is refused".into()));
                }
                Event::Eof => {
                    return self
                        .path
                        .last()
                        .map_or(Ok(()), |open| Err((line, format!("ends inside {}", quoted(open)))));
                }
                _ => {}
            }
        }
    }

    fn open(&mut self, start: &BytesStart<'_>, line: usize) -> Result<(), String> {
        let name = start.local_name().as_ref().to_owned();
        self.has_message |= name == MESSAGE;
        if name == RECORD {
            self.record = Record { line, ..Record::default() };
        }
        self.text.clear();
        self.path.push(name);
        if self.path.len() > MAX_DEPTH {
            Err(format!("elements nest more than {MAX_DEPTH} deep"))
        } else {
            Ok(())
        }
    }

    fn close(&mut self, line: usize, options: &Options) -> Result<(), (usize, String)> {
        let name = self.path.pop().unwrap_or_default();
        let (parent, text, record) =
            (self.path.last().map_or("", String::as_str), self.text.trim(), &mut self.record);
        let mut give = |field, value: Option<String>, wanted: &str| {
            record.values.retain(|(other, _)| *other != field);
            match value {
                Some(value) => record.values.push((field, value)),
                None => record.fault = Some((line, format!("{field}: {} is not {wanted}", quoted(text)))),
            }
        };
        match (name.as_str(), THRESHOLDS.iter().find(|(element, _)| *element == parent)) {
            ("Amt" | "Nb", Some((_, field))) => {
                let amount = text.parse::<Decimal>().ok().filter(|amount| !amount.is_sign_negative());
                give(field, amount.map(|amount| amount.ceil().normalize().to_string()), "an amount");
            }
            ("Lqdty", _) => {
                let place = ["false", "true", "0", "1"].iter().position(|word| *word == text);
                give("liquid", place.map(|place| (place % 2 == 1).to_string()), "true or false");
            }
            ("ISIN", _) => record.isin = Some(text.into()),
            ("FinInstrmClssfctn", _) => record.is_not_bond = text != "BOND",
            ("Dt" | "FrDt" | "ToDt", _) => record.period = text.chars().take(10).collect(),
            (RECORD, _) => self.keep(options)?,
            _ => {}
        }
        self.text.clear();
        Ok(())
    }

    /// Liquidity and thresholds come in separate records. Of two values, that of the later period counts.
    fn keep(&mut self, options: &Options) -> Result<(), (usize, String)> {
        let Record { line, isin, is_not_bond, period, values, fault } = std::mem::take(&mut self.record);
        let is_wanted = |isin: &String| {
            options.isins.is_empty()
                || options.isins.iter().any(|start| isin.starts_with(&start.trim().to_uppercase()))
        };
        let Some(isin) = isin.filter(|isin| !is_not_bond && is_wanted(isin)) else { return Ok(()) };
        fault.map_or(Ok(()), Err)?;
        isin::validate(&isin).map_err(|_| (line, format!("{} is not an ISIN", quoted(&isin))))?;
        for (field, value) in values {
            let known =
                self.bonds.entry(isin.clone()).or_insert((line, BTreeMap::new())).1.entry(field).or_default();
            if known.0 <= period {
                *known = (period.clone(), value);
            }
        }
        match self.bonds.len() > MAX_ROWS {
            true => Err((line, format!("there are more than {MAX_ROWS} bonds; choose some with `isins`"))),
            false => Ok(()),
        }
    }
}
