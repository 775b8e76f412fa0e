//! Small files as people save them, with the values that their authors meant.

use cedola_reference::{DateOrder, DecimalMark, Kind, Options, Table};
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};

const A: &str = "IT0005607970";
const B: &str = "IT0005246134";

fn read_with(bytes: impl AsRef<[u8]>, kind: Kind, options: &Options) -> Result<Table, String> {
    let folder = tempfile::TempDir::new().unwrap();
    let path = folder.path().join("file");
    std::fs::write(&path, bytes).unwrap();
    Table::read(&path, kind, options).map_err(|problems| problems.to_string())
}

fn read(bytes: impl AsRef<[u8]>, kind: Kind) -> Result<Table, String> {
    read_with(bytes, kind, &Options::default())
}

/// These fields of each row, with spaces between.
fn values(table: &Table, names: &str) -> Vec<String> {
    let row = |row: &cedola_reference::Row| {
        let values = names.split(' ').map(|name| row.fields.get(name).map_or("-", String::as_str));
        values.collect::<Vec<_>>().join(" ")
    };
    table.rows.iter().map(row).collect()
}

#[track_caller]
fn assert_two_bonds(bytes: impl AsRef<[u8]>) {
    let table = read(bytes, Kind::Instruments).unwrap();
    let expected = [format!("{A} BTP 3.85 2 2035-02-01"), format!("{B} BTPei 1.3 2 2028-05-15")];
    assert_eq!(values(&table, "isin class coupon frequency maturity"), expected);
}

#[test]
fn every_way_of_writing_two_bonds_gives_the_same_terms() {
    let heading = "isin,class,coupon,maturity";
    for text in [
        format!("{heading}\n{A},BTP,3.85,2035-02-01\n{B},BTPei,1.3,2028-05-15"),
        format!("\u{feff}{heading}\r\n\r\n{A},btp,3.85%,2/1/2035\r\n,,,\r\n{B}, BTPEI ,1.30 %,5/15/2028\r\n"),
        format!("{heading}\r{A},BTP,\"3,85\",1 Feb 2035\r{B},BTPei,1.3E+00,\"May 15th, 2028\"\r"),
        format!("{heading}\n{A},BTP,3.85,49341\n{B},BTPei,1.3,46888.0\nTotal,,5.15,\n"),
        format!(
            "# it's \"ours\n{heading}\n{A},BTP,3.85,01-feb-35\n{heading}\n{B},BTPei,1.3,2028-05-15 00:00:00"
        ),
        format!(
            "sep=|\n#|ISIN|Type|Coupon (%)|Maturity Date|Desk\n1|{A}|BTP|3.85|20350201|x\n2|{B}|BTPei|1.3|2028/5/15"
        ),
        format!(
            "Titoli, al 30/09/2026\n\n;Codice ISIN;;Tipo titolo;Cedola;Scadenza\n;{A};;BTP 10;3,850;01.02.2035\n\
             ;{};;BTP€i 10; 1,300  Cedola reale;15.05.2028\n",
            B.to_lowercase()
        ),
    ] {
        assert_two_bonds(&text);
        let legacy = encoding_rs::WINDOWS_1252.encode(text.trim_start_matches('\u{feff}')).0;
        assert_two_bonds(legacy);
        assert_two_bonds(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    }
}

#[test]
fn a_workbook_gives_its_dates_and_percentages_as_it_shows_them() {
    let mut book = Workbook::new();
    book.add_worksheet().write(0, 0, "Notes").unwrap();
    let sheet = book.add_worksheet();
    let [percent, day] = ["0.00%", "dd/mm/yyyy"].map(|code| Format::new().set_num_format(code));
    sheet.write(0, 1, "Our bonds").unwrap().write_row(2, 1, ["ISIN", "Class", "Coupon", "Maturity"]).unwrap();
    sheet.write_row(3, 1, [A, "BTP"]).unwrap().write_with_format(3, 3, 0.0385, &percent).unwrap();
    sheet.write_with_format(3, 4, ExcelDateTime::from_ymd(2035, 2, 1).unwrap(), &day).unwrap();
    sheet.write_row(5, 1, [B, "BTPei"]).unwrap().write_row(5, 3, [1.1 + 0.2, 46888.0]).unwrap();
    let bytes = book.save_to_buffer().unwrap();
    assert_two_bonds(&bytes);
    assert!(read(&bytes[..bytes.len() / 2], Kind::Instruments).unwrap_err().contains("not a sound xlsx"));

    book.worksheet_from_index(1).unwrap().write(5, 4, "15/05/2028").unwrap();
    let error = read(book.save_to_buffer().unwrap(), Kind::Instruments).unwrap_err();
    assert!(error.contains("4: `Maturity`: `2035-02-01` may have its day and month swapped"), "{error}");
}

#[test]
fn every_error_of_a_file_names_its_line() {
    let text = format!(
        "isin,class,coupon,maturity\n\n# a comment\nIT0005607971,BTP,1,2030-01-31\n{A},BTP,1,01/02/2030\n\
         {A},BTP,much,2030-02-30\n{B},BTP,,2030-01-31\nIT0005733115,BOT,3,85,2030-01-31\n,BTP,1,2030-01-31\n"
    );
    let error = read(text, Kind::Instruments).unwrap_err();
    for cause in [
        "line 4: `isin`: `IT0005607971` has a wrong check digit",
        "line 5: `maturity`: `01/02/2030` is ambiguous: 2030-02-01 or 2030-01-02",
        "line 6: `coupon`: `much` is not a number",
        "line 6: `maturity`: `2030-02-30` is not a day",
        "line 6: IT0005607970 is also on line 5",
        "line 7: there is no value for `coupon`",
        "line 8: `2030-01-31` is under no heading",
        "line 9: there is no value for `isin`",
    ] {
        assert!(error.contains(cause), "{cause}: {error}");
    }
    let many = read(format!("date\n{}", "soon\n".repeat(130)), Kind::Holidays).unwrap_err();
    assert!(many.starts_with("130 errors") && many.ends_with("and 30 more"), "{many}");
}

#[test]
fn what_could_be_misread_is_refused() {
    for (kind, text, cause) in [
        (Kind::Instruments, "isin,class,cupon,maturity\n", "`cupon` is close to `coupon`"),
        (Kind::Instruments, "isin,class,maturity,Spread (bp)\n", "is close to `spread`"),
        (Kind::Instruments, "isin,class\n", "no column `maturity`"),
        (Kind::Instruments, "isin,class,maturity\nIT0005607970,=cmd,2030-01-31", "is not a name"),
        (Kind::Instruments, "isin,class,maturity\n#N/A,BOT,2030-01-31", "line 2"),
        (Kind::Instruments, "", "is empty"),
        (
            Kind::Holidays,
            "date\n31/01/2028\n30/01/2028\n01/29/2028",
            "line 4: `date`: `01/29/2028` has its month",
        ),
        (
            Kind::Holidays,
            "date,note\n2028-01-31,\"a\n2028-02-01,b\n",
            "line 2: a quotation mark is not closed",
        ),
        (Kind::Thresholds, "class;min_trade\nBTP;500.000", "`500.000` is ambiguous"),
        (Kind::Thresholds, "class,tick,min_trade\nBTP,0.01,500.000", "`500.000` is ambiguous"),
        (Kind::Thresholds, "isin,min_trade\n,500000", "neither an instrument nor a class"),
        (Kind::Participants, "code,role,ccp\nA,dealer,maybe", "neither yes nor no"),
    ] {
        let error = read(text, kind).unwrap_err();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn options_settle_what_a_file_does_not() {
    let mut options = Options::default();
    (options.dates, options.decimal) = (Some(DateOrder::MonthFirst), Some(DecimalMark::Comma));
    let table = read_with("class;min_trade;effective\nBTP;500.000;01/02/2028", Kind::Thresholds, &options);
    assert_eq!(values(&table.unwrap(), "min_trade effective"), ["500000 2028-01-02"]);
}

#[test]
fn each_kind_takes_its_own_headings_and_words() {
    for (kind, text, names, expected) in [
        (
            Kind::Participants,
            "Codice;Ruolo;CCP\nMM1;Market Maker;Sì",
            "code role ccp",
            "MM1 market_maker true",
        ),
        (Kind::Holidays, "Closing days\n2 giugno 2027;Festa", "date note", "2027-06-02 Festa"),
        (Kind::Holidays, "Holiday,Date\nEve,\"Friday, 24 December 2027\"", "date note", "2027-12-24 Eve"),
        (Kind::Fixings, "ISIN;Data;Tasso\nIT0005534984;15/04/2027;−0,125%", "date rate", "2027-04-15 -0.125"),
        (Kind::Indices, "Indice;Mese;Valore\nHICPxT;ott-26;128,35", "month value", "2026-10-01 128.35"),
        (
            Kind::Indices,
            "index,month,value\nHICPxT.,2026M10,128.355",
            "index month value",
            "HICPxT 2026-10-01 128.355",
        ),
        (
            Kind::Thresholds,
            "Tipo;LIS;Min trade\nBTP;5.000.000;500.000",
            "pre_trade_lis min_trade",
            "5000000 500000",
        ),
        (
            Kind::Thresholds,
            "isin,liquid,min_trade\nall,Illiquid,\"€500,000\"",
            "liquid min_trade",
            "false 500000",
        ),
    ] {
        assert_eq!(values(&read(text, kind).unwrap(), names), [expected], "{text}");
    }
}
