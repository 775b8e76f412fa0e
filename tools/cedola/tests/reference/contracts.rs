//! Repo contracts as reference data.

use rustix::process::Signal;
use serde_json::{Value, json};

use crate::harness::*;
use crate::{load, write};

const SEGMENT: &str = "italy-repo";
const HEADINGS: &str = "symbol,isin,basket,term,start,end";

/// Its standard output, or else its standard error.
fn check(text: &str) -> Result<String, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    let output = cedola().args(["instruments", "check", "--contracts"]).arg(file.path()).output().unwrap();
    let [out, error] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    if output.status.success() { Ok(out) } else { Err(error) }
}

fn listed(venue: &TestVenue) -> Vec<Value> {
    let journal = venue.path().join("journal").join(SEGMENT);
    json_lines(&succeeds(cedola().args(["journal", "dump", "--kind", "contract"]).arg(journal)))
}

#[test]
fn a_list_reads_as_a_desk_keeps_it() {
    let kept = format!(
        "Contratti repo\n\nContratto;Sottostante;Paniere;Durata;Data inizio;Data fine;Forma;Tasso\n\
         GC-1;;ITALY;Tom/Next;;;classico;-0,125\nGC-2;;ITALY;3 mesi;;;BSB;2,5%\n\
         TURN;{};;;30/12/2027;03/01/2028;Buy/Sell-back;\n",
        BTP.to_lowercase()
    );
    let understood = format!(
        "{HEADINGS},form,reference_price\nGC-1,,ITALY,TN,,,classic,-0.125\nGC-2,,ITALY,3M,,,buy_sell_back,2.50\n\
         TURN,{BTP},,,2027-12-30,2028-01-03,buy_sell_back,\n"
    );
    assert_eq!(check(&kept).as_ref(), Ok(&understood));
    assert_eq!(check(&understood), Ok(understood));
}

#[test]
fn no_name_or_note_breaks_out_of_its_cell() {
    let understood = check("symbol,basket,term,note\n\"A,=1\",ITALY,ON,\"=B1, too\"\n").unwrap();
    assert_eq!(understood, "symbol,isin,basket,term,note\n\"A,=1\",,ITALY,ON,\"'=B1, too\"\n");
    assert_eq!(check(&understood), Ok(understood));
}

#[test]
fn a_bad_row_is_named_with_its_line() {
    for (row, cause) in [
        ("X,,,ON,,", "either an `isin` or a `basket`"),
        ("X,IT0005607970,ITALY,ON,,", "either an `isin` or a `basket`"),
        ("X,IT0005607971,,ON,,", "IT0005607971"),
        ("X,,ITALY,3D,,", "is not ON, TN, SN"),
        ("X,,ITALY,0M,,", "is not ON, TN, SN"),
        ("X,,ITALY,,,", "invalid_term"),
        ("X,,ITALY,1W,,2027-04-01", "invalid_term"),
        ("X,,ITALY,ON,2027-04-01,", "invalid_term"),
        ("=1+1,,ITALY,ON,,", "is not a name"),
        ("GOOD,,ITALY,TN,,", "GOOD"),
    ] {
        let error = check(&format!("{HEADINGS}\nGOOD,,ITALY,ON,,\n{row}\n")).unwrap_err();
        assert!(error.contains("line 3") && error.contains(cause), "{row}: {error}");
    }
}

#[test]
fn a_load_is_taken_whole_or_not_at_all_and_changes_only_limits() {
    let venue = TestVenue::of(&[SEGMENT]);
    let _server = venue.serve();
    let before = listed(&venue).len();
    let effects = |rows: &str, more: &[&str]| {
        let (is_ok, report) = load(&venue, "contracts", &format!("{HEADINGS},max_qty\n{rows}"), more);
        (
            is_ok,
            ["added", "changed", "unchanged", "left_out", "refused"].map(|key| report[key].as_u64().unwrap()),
        )
    };
    let rows = format!(
        "GC-ON,,italy,o/n,,,\nNEW,{BTP},,2 weeks,,,\nPAST,,ITALY,,2027-02-26,2027-03-05,\nGC-TN,,ITALY,TN,,,900000000\n"
    );
    assert_eq!(effects(&rows, &["--dry-run"]), (true, [1, 1, 1, 1, 0]));
    for bad in ["GC-SN,,ITALY,1W,,,", "LONG,,ITALY,2Y,,,", "EASTER,,ITALY,,2027-03-26,2027-04-01,"] {
        assert_eq!(effects(&format!("{rows}{bad}\n"), &[]), (false, [1, 1, 1, 1, 1]), "{bad}");
    }
    assert_eq!(listed(&venue).len(), before);
    assert_eq!(effects(&rows, &[]), (true, [1, 1, 1, 1, 0]));
    assert_eq!(effects(&rows, &[]), (true, [0, 0, 3, 1, 0]));
    let listings = venue.stored_in(SEGMENT, "listing");
    let now = |symbol: &str, key: &str| {
        listings.iter().rfind(|it| it["instrument"] == symbol).unwrap()[key].clone()
    };
    assert_eq!(
        json!([now("NEW", "start"), now("NEW", "maturity"), now("GC-TN", "max_qty")]),
        json!(["2027-03-03", "2027-03-17", 900_000_000])
    );

    let mistyped = write(&venue, "basket.csv", "symbol,basket,term\nODD,ITALLY,1W\n");
    let output = venue.operator(&["load", "contracts", &mistyped, "--dry-run"]).output().unwrap();
    assert!(
        output.status.success() && String::from_utf8_lossy(&output.stderr).contains("no basket `ITALLY`")
    );
    let (is_ok, report) = load(&venue, "thresholds", "contract,max_qty\nNEW,800000000\n", &[]);
    assert!(is_ok && report["changed"] == 1, "{report}");
    // The four tri-party contracts.
    let (is_ok, report) = load(&venue, "thresholds", "class,max_qty,liquid\ntriparty,700000000,yes\n", &[]);
    assert!(is_ok && report["changed"] == 4, "{report}");
}

#[test]
fn the_test_venue_lists_every_contract_and_starts_on_any_later_day() {
    let venue = TestVenue::of(&[SEGMENT]);
    venue.edit("italy-repo/contracts.csv", |text| {
        let (head, rows) = text.split_once("reference_price\n").unwrap();
        let rows = rows.replace('\n', ",,\n");
        format!("{head}reference_price,start,end\n{rows}TURN,,ITALY,,classic,2,2027-03-30,2027-04-02\n")
    });
    let contracts = std::fs::read_to_string(venue.path().join("italy-repo/contracts.csv")).unwrap();
    let server = venue.serve();
    assert!(!server.log().contains(".csv"), "{}", server.log());
    server.stop(Signal::TERM);
    let first = listed(&venue);
    assert_eq!(first.len(), contracts.lines().count() - 2);
    let listings = venue.stored_in(SEGMENT, "listing");
    for contract in &first {
        let listing = listings.iter().rfind(|it| it["instrument"] == contract["symbol"]).unwrap();
        assert_eq!(listing["state"], "trading", "{listing}");
    }

    // By then the broken dates have passed, and the bill has matured.
    const LATER: &str = "2027-10-01T09:00:00+02:00";
    for time in [MORNING, LATER] {
        let server = venue.serve_at(time);
        assert!(!server.log().contains("contracts.csv"), "{}", server.log());
        server.stop(Signal::TERM);
        assert_eq!(listed(&venue), first);
    }
    succeeds(cedola().arg("replay").arg(venue.path().join("journal").join(SEGMENT)));

    std::fs::remove_dir_all(venue.path().join("journal")).unwrap();
    let server = venue.serve_at(LATER);
    assert!(
        server.log().contains("TURN") && server.log().contains("its start has passed"),
        "{}",
        server.log()
    );
    server.stop(Signal::TERM);
    assert_eq!(listed(&venue).len(), first.len() - 1 - contracts.matches(",IT0005730681,").count());
}
