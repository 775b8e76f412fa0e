//! `report settlement`.

use std::path::PathBuf;

use cedola_reports::{Job, Kind, Settings};

use super::{BTP, DAY, amend, cancel, cash, collect, files, has, market, noon, open, sales, short, text};
use crate::rig::{Rig, validate};

const INDEX: &str = "settlement.csv";

/// The day's instructions, validated, and the report's notes.
fn report(rig: &Rig) -> (Vec<PathBuf>, String) {
    let notes = rig.report(Kind::Settlement, DAY).notes.join("\n");
    let mut xml = files(rig.out());
    xml.retain(|path| path.extension().unwrap() == "xml");
    if !xml.is_empty() {
        validate("sese.023.001.11", &xml);
    }
    (xml, notes)
}

fn names(files: &[PathBuf]) -> Vec<String> {
    files.iter().map(|path| short(path)).collect()
}

/// DLA sells 10 million for a month at 2% to DLB: the example in docs/repo.md.
fn repo(contract: &str) -> Rig {
    Rig::new(&format!(
        r#"{}{{"op":"instrument","isin":"IT0000000015","class":"BTP","coupon":"0","frequency":2,"maturity":"2030-03-01","reference_price":"80"}}
        {{"op":"contract","symbol":"C","term":"1M",{contract}}}
        {{"op":"quote","by":"DLB","id":1,"instrument":"C","bid":{{"price":"2","qty":10000000}}}}
        {{"op":"order","by":"DLA","id":1,"instrument":"C","side":"sell","price":"2","qty":10000000,"tif":"fak"}}"#,
        market("italy-repo", &[("DLA", r#""dealer""#), ("DLB", r#""dealer""#)])
    ))
}

fn request(id: u64, instrument: &str, price: &str) -> String {
    format!(
        r#"{{"op":"rfq","by":"RQ","id":{id},"dealers":["PR"],"legs":[{{"instrument":"{instrument}","side":"buy","qty":10000000}}]}}
        {{"op":"rfq_quote","by":"PR","to":"RQ","id":{id},"prices":["{price}"],"live_seconds":10}}
        {{"op":"rfq_accept","by":"RQ","id":{id},"dealer":"PR"}}
        "#
    )
}

#[test]
fn each_party_is_instructed_against_the_ccp_or_the_other() {
    let rig = cash(&["PT", "BIL"]);
    rig.file("reports.toml", "[settlement]\ndepository = \"MOTIITMM\"");
    let (xml, notes) = report(&rig);
    assert_eq!(names(&xml), ["1-T1D-1", "1-T1R-1", "2-T1D-1", "2-T1R-1"]);
    assert_eq!(
        rig.columns(INDEX, "participant direction counterparty nominal cash settlement_date account"),
        [
            "PT receive CCP 2000000 2034884.00 2027-07-15 ",
            "MM deliver CCP 2000000 2034884.00 2027-07-15 '=A<&>1",
            "BIL receive MM 2000000 2034884.00 2027-07-15 ",
            "MM deliver BIL 2000000 2034884.00 2027-07-15 '=A<&>1",
        ]
    );
    let (delivery, receipt) = (text(&xml, "1-T1D-1"), text(&xml, "1-T1R-1"));
    has(
        &delivery,
        &["DELI", "\"EUR\">2034884.00</Amt><CdtDbtInd>CRDT", "=A&lt;&amp;&gt;1", "<Nm>GCM<", "MOTIITMM"],
    );
    has(
        &receipt,
        &["RECE", "DBIT", "<FaceAmt>2000000<", "<Rate>100<", BTP, "<Nm>CCP<", "<TradDt><Dt><Dt>2027-07-13"],
    );
    assert!(!receipt.contains(">MM<") && !delivery.contains(">PT<"), "a cleared trade is anonymous");
    has(&text(&xml, "2-T1R-1"), &["<DlvrgSttlmPties><Dpstry>", "<Pty1><Id><PrtryId><Id>MM<"]);
    has(&notes, &["PT has no settlement account", "BIL has no well-formed LEI"]);
    assert!(!notes.contains("MM has"));

    let mut job = rig.job(DAY);
    job.participant = Some("PT".parse().unwrap());
    assert_eq!(Kind::Settlement.write(&job).unwrap().files.len(), 2);
    assert_eq!(rig.columns(INDEX, "participant"), ["PT"]);
}

#[test]
fn only_what_stands_is_left_even_in_the_folder_of_an_earlier_run() {
    let rig = cash(&["PT", "PT"]);
    report(&rig);
    rig.play(&amend(2, ["MM", "PT"], "100.02"));
    rig.play(&format!(
        "{{\"op\":\"clock\",\"at\":\"2027-07-14T10:00:00+02:00\"}}\n{}{}",
        cancel(1),
        sales(&["PT"])
    ));
    Kind::Settlement.write(&rig.job(DAY)).unwrap();
    let all = files(rig.out());
    assert_eq!((all.len(), names(&all[..2])), (3, vec!["2-T1D-2".into(), "2-T1R-2".into()]));
    assert_eq!(rig.columns(INDEX, "cash"), ["2035284.00"; 2]);
    validate("sese.023.001.11", &all[..2]);
}

#[test]
fn a_dispute_is_followed_past_the_settlement_date() {
    let rig = cash(&["PT"]);
    let lines = amend(1, ["MM", "PT"], "100.02");
    let (asks, decision) = lines.trim_end().rsplit_once('\n').unwrap();
    rig.play(&format!("{asks}\n{{\"op\":\"clock\",\"at\":\"2027-07-28T10:00:00+02:00\"}}\n{decision}"));
    assert_eq!(names(&report(&rig).0), ["1-T1D-2", "1-T1R-2"]);
}

#[test]
fn a_day_without_trades_says_so() {
    let rig = cash(&[]);
    let (xml, notes) = report(&rig);
    assert!(xml.is_empty() && rig.rows(INDEX).is_empty());
    has(&notes, &["no standing trade on 2027-07-13"]);
    has(&rig.report(Kind::SettlementStatus, DAY).notes[0], &["No instruction was open"]);
}

#[test]
fn a_copy_of_a_journal_gives_the_same_files_under_any_name() {
    let rig = cash(&["PT"]);
    let mut journal = rig.journal();
    let [first, second] = ["a", "b"].map(|name| {
        let from = std::mem::replace(&mut journal, rig.venue().join(name));
        std::fs::rename(from, &journal).unwrap();
        let written = Kind::Settlement.write(&Job::new(&journal, DAY.parse().unwrap(), &rig.out()).unwrap());
        Vec::from_iter(written.unwrap().files.into_iter().map(|path| (std::fs::read(&path).unwrap(), path)))
    });
    assert_eq!((first.len(), &first), (3, &second));
}

#[test]
fn what_lacks_its_cash_or_has_too_long_an_account_is_on_hold() {
    let rig = cash(&[]);
    let linker = r#"{"op":"instrument","isin":"IT0000000015","class":"BTPei","coupon":"1","frequency":2,"maturity":"2030-03-01","reference_price":"100"}"#;
    let account =
        format!(r#"{{"op":"arrange","participant":"PT","settlement_account":"{}"}}"#, "9".repeat(36));
    rig.play(&format!(
        "{linker}\n{}{account}\n{}",
        sales(&["PT"]).replace(BTP, "IT0000000015"),
        sales(&["PT"])
    ));
    let (xml, notes) = report(&rig);
    assert_eq!(rig.columns(INDEX, "status"), ["on_hold", "on_hold", "on_hold", "instructed"]);
    has(&notes, &["trade 1 has no cash amount", "PT has an account of over 35"]);
    has(&text(&xml, "1-T1D-1"), &["<HldInd><Ind>true"]);
    assert!(!text(&xml, "1-T1D-1").contains("SttlmAmt"));
    has(&text(&xml, "2-T1R-1"), &["<HldInd><Ind>true", &"9".repeat(36)]);
}

#[test]
fn a_bill_is_instructed_at_its_yield_which_may_be_negative() {
    let rig = cash(&[]);
    let bill = r#"{"op":"instrument","isin":"IT0000000015","class":"BOT","maturity":"2028-07-09","reference_price":"-0.5"}"#;
    rig.play(&format!(
        "{bill}\n{}",
        sales(&["PT"]).replace(BTP, "IT0000000015").replace("\"100\"", "\"-0.5\"")
    ));
    // It has 360 days to run, so its price is 100 / 0.995.
    has(&text(&report(&rig).0, "1-T1R-1"), &["<Yldd>true</Yldd></Tp><Val><Rate>-0.5<", ">2010050.2"]);
}

#[test]
fn a_special_has_two_legs_in_either_form() {
    for (form, end_cash, types) in
        [("classic", "10192507.86", ["REPU", "RVPO"]), ("buy_sell_back", "9999858.14", ["SBBK", "BSBK"])]
    {
        let rig = repo(&format!(r#""isin":"{BTP}","form":"{form}""#));
        let (xml, _) = report(&rig);
        assert_eq!(
            rig.columns(INDEX, "leg participant direction settlement_date cash"),
            [
                "opening DLB receive 2027-07-15 10174420.00".into(),
                "opening DLA deliver 2027-07-15 10174420.00".into(),
                format!("closing DLB deliver 2027-08-16 {end_cash}"),
                format!("closing DLA receive 2027-08-16 {end_cash}"),
            ]
        );
        has(&text(&xml, "1-O1D-1"), &[types[0], "OPEP", BTP, ">DLA<"]);
        has(&text(&xml, "1-C1D-1"), &[types[1], "CLOP", end_cash, ">DLB<"]);
        rig.play(&amend(1, ["DLA", "DLB"], "2.25"));
        assert_eq!(names(&report(&rig).0), ["1-C1D-2", "1-C1R-2", "1-O1D-1", "1-O1R-1"]);
    }
}

#[test]
fn general_collateral_is_instructed_by_security_and_a_new_rate_replaces_the_closing_leg() {
    let rig = repo(r#""basket":"ITALY""#);
    let (xml, notes) = report(&rig);
    assert!(xml.is_empty());
    has(&notes, &["awaits_collateral"]);
    assert_eq!(open(&rig).poll(u64::MAX, noon(DAY)).unwrap(), [""; 0]);
    rig.play(&format!(
        r#"{{"op":"collateral","by":"DLA","trade":1,"securities":[{{"isin":"{BTP}","qty":6000000}},{{"isin":"IT0000000015","qty":4000000}}]}}"#
    ));
    assert_eq!(report(&rig).0.len(), 8);
    let sellers = || Vec::from_iter(rig.columns(INDEX, "isin nominal cash").into_iter().skip(1).step_by(2));
    // 6,000,000 / 1.017442 is 5,897,142, and 32 days at 2% add 10,666.67.
    let opening = ["IT0005607970 5898000 6000000.00", "IT0000000015 5000000 4000000.00"];
    assert_eq!(
        sellers(),
        [opening, ["IT0005607970 5898000 6010666.67", "IT0000000015 5000000 4007111.11"]].concat()
    );
    open(&rig).poll(u64::MAX, noon(DAY)).unwrap();
    assert_eq!(collect(&rig).len(), 8);

    rig.play(&amend(1, ["DLA", "DLB"], "2.25"));
    report(&rig);
    assert_eq!(
        sellers(),
        [opening, ["IT0005607970 5898000 6012000.00", "IT0000000015 5000000 4008000.00"]].concat()
    );
    open(&rig).poll(u64::MAX, noon(DAY)).unwrap();
    let sent = collect(&rig);
    assert!(sent.len() == 8 && sent.iter().all(|name| name.starts_with("1-C")), "{sent:?}");
}

#[test]
fn a_tri_party_repo_names_its_basket_and_gives_its_agent_the_data() {
    let rig = repo(r#""basket":"ITALY-TRIPARTY""#);
    let (xml, _) = report(&rig);
    has(
        &text(&xml, "1-O1D-1"),
        &["TRPO", "<OthrId><Id>ITALY-TRIPARTY<", "<Nm>TRIPARTY-AGENT<", "10000000.00"],
    );
    has(&text(&xml, "1-C1D-1"), &["TRVO", "10017777.78"]);
    let agent = rig.columns("triparty-TRIPARTY-AGENT.csv", "cash");
    assert_eq!(agent, ["10000000.00", "10000000.00", "10017777.78", "10017777.78"]);
}

#[test]
fn the_requester_chooses_for_both_unless_the_trade_clears() {
    for profile in ["italy-repo", "bondvision-gcm"] {
        let choose = |it| format!(r#"{{"op":"arrange","participant":"RQ","venue_instructs":{it}}}"#) + "\n";
        let contract = |name, ccp| {
            format!(r#"{{"op":"contract","symbol":"{name}","isin":"{BTP}","term":"1M","ccp":{ccp}}}"#) + "\n"
        };
        let members = market(profile, &[("PR", r#""quote_provider""#), ("RQ", r#""quote_requester""#)]);
        let trades =
            [request(1, "B", "2"), choose(true), request(2, "B", "2"), choose(false), request(3, "C", "2")];
        let rig = Rig::new(&[members, contract("B", false), contract("C", true), trades.concat()].concat());
        let statuses = || Vec::from_iter(rig.columns(INDEX, "status").into_iter().step_by(4));
        let (xml, notes) = report(&rig);
        assert_eq!(names(&xml), ["2-C1D-1", "2-C1R-1", "2-O1D-1", "2-O1R-1"]);
        assert_eq!(statuses(), ["members_instruct", "instructed", "awaits_ccp"]);
        has(&notes, &["members_instruct", "awaits_ccp"]);
        open(&rig).poll(u64::MAX, noon(DAY)).unwrap();
        assert_eq!(collect(&rig), names(&xml));

        rig.play(r#"{"op":"ccp_confirm","trade":3}"#);
        let (xml, _) = report(&rig);
        assert_eq!(statuses(), ["members_instruct", "instructed", "instructed"]);
        open(&rig).poll(u64::MAX, noon(DAY)).unwrap();
        assert_eq!(collect(&rig), names(&xml[4..]));
    }
}

fn split(profile: &str) -> String {
    let shares = r#"{"op":"split","by":"RQ","trade":1,"shares":[{"account":"FUND-A","qty":7500000},{"account":"B&C","qty":2500000}]}"#;
    market(profile, &[("PR", r#""dealer""#), ("RQ", r#""end_user""#)]) + &request(1, BTP, "100") + shares
}

#[test]
fn on_bondvision_cash_the_members_get_the_data_and_instruct() {
    let rig = Rig::new(&split("bondvision-italia"));
    assert!(report(&rig).0.is_empty());
    let rows = rig.columns(INDEX, "participant sub_account cash status");
    assert_eq!(
        rows[..3],
        ["RQ FUND-A 7630815.00", "PR FUND-A 7630815.00", "RQ B&C 2543605.00"]
            .map(|it| format!("{it} members_instruct"))
    );
    assert_eq!(open(&rig).poll(u64::MAX, noon(DAY)).unwrap(), [""; 0]);
    assert!(collect(&rig).is_empty() && !rig.venue().join("control").exists());
}

#[test]
fn a_split_replaces_the_instructions_where_a_profile_has_the_venue_instruct() {
    let rig = Rig::new("");
    let profile = cedola_engine::builtin_profile("bondvision-italia").unwrap();
    rig.file("own.toml", profile.replace("instructs = \"members\"", "instructs = \"venue\""));
    rig.play(&format!("{}\n{}", split("own.toml"), amend(1, ["PR", "RQ"], "100.02")));
    let (xml, _) = report(&rig);
    assert_eq!(names(&xml), ["1-T1D-3", "1-T1R-3", "1-T2D-3", "1-T2R-3"]);
    has(
        &text(&xml, "1-T2R-3"),
        &["<Nm>B&amp;C<", ">2544105.00<", "<FaceAmt>2500000<", "-1-T2R-2</SctiesSttlmTxId>"],
    );
}

#[test]
fn bad_settings_are_named() {
    let rig = cash(&[]);
    for (line, cause) in
        [("depository = \"Monte\"", "not a BIC"), ("recycle_days_by_country.de = 5", "two capitals")]
    {
        rig.file("reports.toml", format!("[settlement]\n{line}"));
        has(&Settings::of_venue(rig.venue()).unwrap_err().to_string(), &[cause]);
    }
}
