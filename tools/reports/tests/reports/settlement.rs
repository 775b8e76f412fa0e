//! Settlement instructions, their delivery, and the replies to them.

mod instructions;
mod outbox;
mod replies;

use std::fs;
use std::path::PathBuf;

use cedola_reports::Settings;
use cedola_reports::settlement::Outbox;

use crate::rig::Rig;

const BTP: &str = "IT0005607970";
/// A Tuesday. Its trades settle on the 15th, with 1.925 × 164 / 181 = 1.74420 accrued.
const DAY: &str = "2027-07-13";

fn market(profile: &str, members: &[(&str, &str)]) -> String {
    let mut lines = format!(
        r#"{{"op":"segment","profile":"{profile}"}}
        {{"op":"instrument","isin":"{BTP}","class":"BTP","coupon":"3.85","frequency":2,"maturity":"2035-02-01","reference_price":"100"}}
        "#
    );
    lines.extend(
        members
            .iter()
            .map(|(code, rest)| format!(r#"{{"op":"participant","code":"{code}","role":{rest}}}"#) + "\n"),
    );
    lines + r#"{"op":"clock","at":"2027-07-13T10:00:00+02:00"}"# + "\n"
}

/// MM sells 2 million at 100 to each of these, for 2,034,884.00. PT clears, and BIL does not.
fn sales(buyers: &[&str]) -> String {
    let sale = |buyer: &&str| {
        format!(
            r#"{{"op":"quote","by":"MM","id":1,"instrument":"{BTP}","ask":{{"price":"100","qty":2000000}}}}
            {{"op":"order","by":"{buyer}","id":1,"instrument":"{BTP}","side":"buy","price":"100","qty":2000000,"tif":"fak"}}
            "#
        )
    };
    buyers.iter().map(sale).collect()
}

fn cash(buyers: &[&str]) -> Rig {
    // On the Italian segment everybody clears.
    let is_bilateral = buyers.contains(&"BIL");
    let profile = if is_bilateral { "domestic-austria" } else { "italy-cash" };
    let members = [
        ("MM", r#""market_maker","lei":"000000CEDOLAVENUE006""#),
        ("PT", r#""price_taker""#),
        ("BIL", r#""price_taker","ccp":false"#),
    ];
    let account =
        r#"{"op":"arrange","participant":"MM","settlement_account":"=A<&>1","clearing_member":"GCM"}"#;
    Rig::new(&format!(
        "{}{account}\n{}",
        market(profile, &members[..2 + usize::from(is_bilateral)]),
        sales(buyers)
    ))
}

fn amend(trade: u64, parties: [&str; 2], price: &str) -> String {
    let asks =
        parties.map(|by| format!(r#"{{"op":"dispute","by":"{by}","trade":{trade},"price":"{price}"}}"#));
    format!("{}\n{{\"op\":\"amend_trade\",\"trade\":{trade},\"price\":\"{price}\"}}\n", asks.join("\n"))
}

fn cancel(trade: u64) -> String {
    format!(r#"{{"op":"cancel_trade","trade":{trade},"cause":"disorderly_market"}}"#) + "\n"
}

fn open(rig: &Rig) -> Outbox {
    Outbox::open(rig.venue(), "segment", &rig.journal(), &Settings::of_venue(rig.venue()).unwrap()).unwrap()
}

fn noon(day: &str) -> cedola_protocol::Timestamp {
    format!("{day}T12:00:00Z").parse().unwrap()
}

fn folder(rig: &Rig, name: &str) -> PathBuf {
    rig.venue().join("settlement").join(name)
}

fn files(folder: PathBuf) -> Vec<PathBuf> {
    let mut files = Vec::from_iter(fs::read_dir(folder).into_iter().flatten().map(|it| it.unwrap().path()));
    files.retain(|path| path.is_file());
    files.sort();
    files
}

/// A file's name without the segment's tag and `.xml`, such as `1-T1D-1`.
fn short(path: &std::path::Path) -> String {
    path.file_stem().unwrap().to_str().unwrap()[9..].into()
}

/// Takes the outbox's files away, as its consumer does.
fn collect(rig: &Rig) -> Vec<String> {
    fs::create_dir_all(folder(rig, "taken")).unwrap();
    let take = |path: &PathBuf| {
        let to = folder(rig, "taken").join(path.file_name().unwrap());
        assert!(!to.exists(), "{} came twice", path.display());
        fs::rename(path, to).unwrap();
        short(path)
    };
    files(folder(rig, "outbox")).iter().map(take).collect()
}

/// The text of a file among these, by its short name.
fn text(files: &[PathBuf], name: &str) -> String {
    fs::read_to_string(files.iter().find(|path| short(path) == name).expect(name)).unwrap()
}

#[track_caller]
fn has(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "no {part} in {text}"));
}
