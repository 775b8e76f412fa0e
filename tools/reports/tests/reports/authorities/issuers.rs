use super::*;

const BUND: &str = r#"{"op":"instrument","isin":"DE000BU2Z007","class":"Bund","coupon":"2.3","frequency":1,"maturity":"2033-02-15","reference_price":"100"}"#;

#[test]
fn reference_data_has_the_days_bonds_and_lists_what_is_missing() {
    for profile in ["italy-cash", "italy-repo", "bondvision-europe"] {
        let rig = market(
            profile,
            r#"{"op":"instrument","isin":"IT0000000015","class":"CCTeu","spread":"1.05","frequency":2,"maturity":"2032-04-15","reference_price":"100"}
            {"op":"delist","at":"2027-03-02T09:00:00Z","instrument":"IT0000000015"}"#,
        );
        rig.file("reports.toml", expand("[authorities.offices.IT]\nlei = \"$FUND\""));
        rig.file(
            "bond-details.csv",
            "isin,full_name,short_name,cfi,issued,unit,first_traded,index\n\
             IT0000000015,<CCT> & co,CCT,DBVTFB,9000000000,1000,2025-01-02,EURIBOR",
        );
        assert_eq!(
            fields(
                &entries(&rig, Kind::Instruments, DAY),
                "Id FullNm ClssfctnTp Issr TtlIssdNmnlAmt BsisPtSprd"
            ),
            [
                "IT0005607970 BTP 3.85% 2035-02-01 DXXXXX FUND - -",
                "IT0000000015 &lt;CCT&gt; &amp; co DBVTFB FUND 9000m 105"
            ]
        );
        let missing = rig.columns("instruments-missing.csv", "field");
        assert_eq!(missing, ["full_name", "short_name", "cfi", "issued", "unit", "first_traded"]);
        assert!(
            at(&entries(&rig, Kind::Instruments, "2027-03-02")[1], "TermntnDt").starts_with("2027-03-02")
        );
        assert_eq!(entries(&rig, Kind::Instruments, "2027-03-03").len(), 1);
    }
}

#[test]
fn an_office_sees_its_own_bonds_only() {
    let lines = r#"{"op":"rfq",$NINE,"by":"PT","id":1,"kind":"list","dealers":["MM"],"legs":[{$BTP,"side":"buy","qty":2000000},{$BUND,"side":"sell","qty":1000000}]}
        {"op":"rfq_quote","by":"MM","to":"PT","id":1,"prices":["100.1","99.9"]}
        {"op":"rfq_execute","by":"PT","id":1}
        {"op":"rfq_accept","by":"PT","id":1,"dealer":"MM"}"#;
    let rig = market("bondvision-europe", &format!("{BUND}\n{lines}"));
    let columns = "participant isin requests responses volume_bought volume_sold volume_aggressor share";
    rig.report(Kind::DebtOffice, DAY);
    assert_eq!(
        rig.columns("debt-office-IT.csv", columns),
        ["MM IT0005607970 0 1 0 2000000 0 50.00", "PT IT0005607970 1 0 2000000 0 2000000 50.00"]
    );
    assert!(!rig.text("debt-office-DE.html").contains("IT0005607970"));
    rig.file(
        "reports.toml",
        "[authorities.offices.\"<Bund>\"]\nclasses = [\"Bund\"]\nparticipants = [\"MM\"]",
    );
    Kind::DebtOffice.write(&rig.job(DAY)).unwrap();
    assert_eq!(rig.columns("debt-office-_3CBund_3E.csv", columns), ["MM DE000BU2Z007 0 1 1000000 0 0 50.00"]);
    assert!(!rig.out().join("debt-office-DE.csv").exists());
    rig.report(Kind::DebtOffice, "2027-03-06");
    assert!(
        rig.rows("debt-office-IT.csv").is_empty() && rig.text("debt-office-IT.html").contains("no trading")
    );
}

#[test]
fn an_office_sees_repos_on_its_bonds_without_cancelled_trades() {
    let lines = r#"{"op":"participant","code":"D2","role":"dealer"}
        {"op":"quote",$NINE,"by":"MM","id":1,"instrument":"S<&>N","bid":{"price":"2.05","qty":30000000},"ask":{"price":"2","qty":30000000}}
        {"op":"order","by":"D2","id":1,"instrument":"S<&>N","side":"sell","price":"2.05","qty":5000000,"tif":"fak"}
        {"op":"order","by":"D2","id":2,"instrument":"S<&>N","side":"sell","price":"2.05","qty":7000000,"tif":"fak"}
        {"op":"cancel_trade","trade":1,"cause":"disorderly_market"}"#;
    let rig = market("italy-repo", &format!("{SPECIAL}\n{lines}"));
    rig.file("reports.toml", "[authorities.offices.IT]\nsees_deferred = true");
    rig.report(Kind::DebtOffice, DAY);
    assert_eq!(
        rig.columns(
            "debt-office-IT.csv",
            "participant isin market quotes orders trades_sold volume volume_passive"
        ),
        ["D2 IT0005607970 repo 0 2 1 7000000 0", "MM IT0005607970 repo 2 0 0 7000000 7000000"]
    );
}

#[test]
fn general_collateral_counts_by_its_bonds_and_needs_an_isin() {
    let rig = market(
        "italy-repo",
        r#"{"op":"participant","code":"D2","role":"dealer"}
        {"op":"contract","symbol":"GC-1W","basket":"ITALY","term":"1W","reference_price":"2"}
        {"op":"quote",$NINE,"by":"MM","id":1,"instrument":"GC-1W","bid":{"price":"2","qty":100000000}}
        {"op":"order","by":"D2","id":1,"instrument":"GC-1W","side":"sell","price":"2","qty":100000000,"tif":"fak"}
        {"op":"collateral","by":"D2","trade":1,"securities":[{"isin":"IT0005607970","qty":100000000}]}"#,
    );
    let isin = || fields(&entries(&rig, Kind::Orders, DAY)[..1], "FinInstrm/Id InitlQty/MntryVal");
    assert_eq!(isin(), ["XX0000000001 100m"]);
    assert_eq!(rig.columns("orders-missing.csv", "kind code")[0], "isin ITALY");
    rig.file(
        "reports.toml",
        "[authorities]\nbaskets.ITALY = \"IT0000000015\"\noffices.IT.sees_deferred = true",
    );
    assert_eq!(isin(), ["IT0000000015 100m"]);
    rig.report(Kind::DebtOffice, DAY);
    // The cash at a dirty price of 100.31906 is a nominal of 99,681,955, which goes up to a whole lot.
    let nominal: u64 = rig.rows("debt-office-IT.csv")[0]["volume_sold"].parse().unwrap();
    assert!((99_681_955..=99_700_000).contains(&nominal), "{nominal}");
}
