//! Thresholds from ESMA's auth.045.

use std::path::Path;
use std::process::Command;

use cedola_reference::{Kind, Options, Row, Table};

const SAMPLE: &str = include_str!("auth.045.xml");

fn read(content: impl AsRef<[u8]>, options: &Options) -> Result<Table, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, content).unwrap();
    Table::read(file.path(), Kind::Thresholds, options).map_err(|problems| problems.to_string())
}

fn rows(table: &Table) -> Vec<String> {
    let cells =
        |row: &Row| row.fields.iter().map(|(name, value)| format!(" {name}={value}")).collect::<String>();
    table.rows.iter().map(|row| format!("{}{}", row.line, cells(row))).collect()
}

#[test]
fn each_bond_gets_its_latest_values_however_the_file_was_saved() {
    let utf16: Vec<_> = format!("\u{feff}{SAMPLE}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let wrapped = SAMPLE.replace("<Document", "<BizData><Pyld><Document") + "</Pyld></BizData>";
    for content in [SAMPLE.into(), utf16, format!("\u{feff}{wrapped}").replace('\n', "\r\n").into_bytes()] {
        let table = read(content, &Options::default()).unwrap();
        assert_eq!(
            rows(&table),
            [
                "6 instrument=IT0005607970 liquid=true post_trade_lis=25000000 post_trade_ssti=10000000 \
                 pre_trade_lis=6000000 pre_trade_ssti=900000",
                "21 instrument=DE000BU2Z007 liquid=false post_trade_lis=1000000 post_trade_ssti=2000001",
            ]
        );
        let warnings: Vec<_> = table.warnings.iter().map(|it| (it.line, it.cause.as_str())).collect();
        assert_eq!(
            warnings,
            [(Some(21), "the post-trade SSTI, 2000001, is above the Large in Scale, 1000000")]
        );
    }
    let mut options = Options::default();
    options.isins = vec!["de".into()];
    assert_eq!(read(SAMPLE, &options).unwrap().rows.len(), 1);
}

#[test]
fn a_bad_file_is_refused_with_its_line_and_cause() {
    for (content, cause) in [
        (SAMPLE.replace("<Document", "<!DOCTYPE d [<!ENTITY e 'x'>]><Document"), "line 3: a document type"),
        (SAMPLE.replace("&amp;", "&e;"), "line 8: a document type or an entity"),
        (SAMPLE.replace("900000", "-9"), "line 18: pre_trade_ssti: `-9` is not an amount"),
        (SAMPLE.replace(">0<", ">no<"), "line 23: liquid: `no` is not true or false"),
        (SAMPLE.replace("Z007", "Z008"), "line 21: `DE000BU2Z008` is not an ISIN"),
        (SAMPLE.replace("</Document>", ""), "ends inside `Document`"),
        (SAMPLE.replace("</FullNm>", "</Nm>"), "line 8: is not well-formed"),
        (SAMPLE.replace("2035", &"9".repeat(2 << 20)), "line 8: a tag or text is longer"),
        ("<a>".repeat(40), "nest more than 32"),
        ("<a/>".into(), "not auth.045"),
    ] {
        let error = read(content, &Options::default()).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_file_above_four_gibibytes_is_refused_unread() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, SAMPLE).unwrap();
    file.as_file().set_len((4 << 30) + 1).unwrap();
    let error = Table::read(file.path(), Kind::Thresholds, &Options::default()).unwrap_err();
    assert!(error.to_string().contains("is larger than"), "{error}");
}

#[test]
fn the_sample_is_valid_against_the_schema() {
    let run = |data: std::ffi::OsString| {
        let schema = Path::new(&data).join("iso20022/auth.045.001.03.xsd");
        let sample = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/auth.045.xml");
        Command::new("xmllint").args(["--noout", "--nonet", "--schema"]).arg(schema).arg(sample).output().ok()
    };
    match std::env::var_os("CEDOLA_CONFORMANCE_DATA").and_then(run) {
        Some(output) => assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr)),
        None => {
            assert!(
                std::env::var_os("CEDOLA_NO_SKIP").is_none(),
                "no xmllint, or no CEDOLA_CONFORMANCE_DATA"
            );
            eprintln!("skipped: validating auth.045 needs xmllint and CEDOLA_CONFORMANCE_DATA");
        }
    }
}
