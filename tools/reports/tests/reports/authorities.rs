//! Order records, transaction reports, reference data and the debt offices' tables.

mod issuers;
mod orders;
mod scenarios;
mod transactions;

use std::path::PathBuf;

use cedola_reports::Kind;

use crate::rig::{Rig, validate};

const DAY: &str = "2027-03-01";

/// A made-up identifier with the right check digits (ISO 7064, mod 97-10).
fn lei(name: &str) -> String {
    let base = format!("{name:0<18}");
    let digits: String = format!("{base}00").chars().map(|it| it.to_digit(36).unwrap().to_string()).collect();
    let rest = digits.bytes().fold(0, |rest, digit| (rest * 10 + u32::from(digit - b'0')) % 97);
    format!("{base}{:02}", 98 - rest)
}

/// Fills in `$BTP`, `$BUND`, `$NINE` and the identifiers of `$MM`, `$PT` and `$FUND`.
fn expand(text: &str) -> String {
    let text = text.replace("$BTP", r#""instrument":"IT0005607970""#);
    let text = text.replace("$BUND", r#""instrument":"DE000BU2Z007""#);
    let text = text.replace("$NINE", r#""at":"2027-03-01T09:00:00+01:00""#);
    ["MM", "PT", "FUND"].iter().fold(text, |text, name| text.replace(&format!("${name}"), &lei(name)))
}

/// A segment with a BTP, the member `MM`, and `PT`, which is outside MiFID.
fn market(profile: &str, lines: &str) -> Rig {
    let [maker, taker] = match profile {
        "italy-cash" => ["market_maker", "price_taker"],
        "italy-repo" => ["dealer", "dealer"],
        _ => ["dealer", "end_user"],
    };
    Rig::new(&expand(&format!(
        r#"{{"op":"segment","profile":"{profile}"}}
        {{"op":"instrument","isin":"IT0005607970","class":"BTP","coupon":"3.85","frequency":2,"maturity":"2035-02-01","reference_price":"100","tick":"0.01","increment":1000000,"min_quote":2000000,"min_single":2000000,"min_trade":2000000,"min_mid":2000000,"min_registration":2000000,"pre_trade_lis":2000000,"mid_max_spread":"1","mid_min_depth":2000000}}
        {{"op":"participant","code":"MM","role":"{maker}","lei":"$MM"}}
        {{"op":"participant","code":"PT","role":"{taker}","lei":"$PT","mifid":false,"ccp":{}}}
        {lines}"#,
        profile == "italy-cash"
    )))
}

const SPECIAL: &str = r#"{"op":"contract","symbol":"S<&>N","isin":"IT0005607970","term":"SN","tick":"0.001","increment":1000000,"min_quote":5000000,"min_single":5000000,"min_trade":5000000}"#;

/// The text at a path such as `Buyr/LEI`, each element somewhere inside the one before; or `-`.
fn at<'a>(entry: &'a str, path: &str) -> &'a str {
    let inside = |text: &'a str, name: &str| {
        let start = text.find(&format!("<{name}>")).or_else(|| text.find(&format!("<{name} ")))?;
        let rest = text[start..].split_once('>')?.1;
        Some(rest.split_once(&format!("</{name}>")).map_or(rest, |it| it.0))
    };
    path.split('/').try_fold(entry, inside).unwrap_or("-")
}

/// Writes a report, validates it, and gives its entries.
fn entries(rig: &Rig, kind: Kind, date: &str) -> Vec<String> {
    let (schema, element) = match kind {
        Kind::Orders => ("auth.113.001.01", "<Ordr>"),
        Kind::Transactions => ("auth.016.001.03", "<Tx>"),
        _ => ("auth.017.001.02", "<RefData>"),
    };
    let mut files: Vec<PathBuf> = rig.report(kind, date).files;
    files.retain(|file| file.extension().unwrap() == "xml");
    if !files.is_empty() {
        validate(schema, &files);
    }
    let text: String = files.iter().map(|file| std::fs::read_to_string(file).unwrap()).collect();
    text.lines().filter(|line| line.starts_with(element)).map(String::from).collect()
}

/// Some fields of each entry, with millions as `m` and identifiers as their owners' names.
fn fields(entries: &[String], paths: &str) -> Vec<String> {
    let short = |text: &str| match ["MM", "PT", "FUND"].into_iter().find(|name| lei(name) == text) {
        Some(name) => name.into(),
        None if text.len() < 11 && text.ends_with("000000") => format!("{}m", &text[..text.len() - 6]),
        None => text.trim_start_matches("2027-03-01T").replace(".000000000Z", ""),
    };
    let line =
        |entry: &String| paths.split(' ').map(|path| short(at(entry, path))).collect::<Vec<_>>().join(" ");
    entries.iter().map(line).collect()
}
