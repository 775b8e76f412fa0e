use super::*;

fn kinds(entries: &[String]) -> Vec<String> {
    entries.iter().map(|it| format!("{} {} {}", &it[5..8], at(it, "TxId"), at(it, "Pctg"))).collect()
}

#[test]
fn changes_are_reported_on_the_day_when_they_happen() {
    let order = r#"{"op":"order","by":"PT","id":1,$BTP,"side":"buy","price":"100","qty":2000000,"tif":"fak","trader":4}"#;
    let rig = market(
        "italy-cash",
        &format!(
            r#"{{"op":"quote",$NINE,"by":"MM","id":1,$BTP,"ask":{{"price":"100","qty":20000000}}}}
            {order}
            {order}
            {order}
            {order}
            {{"op":"cancel_trade","trade":1,"cause":"disorderly_market"}}
            {{"op":"dispute","by":"PT","trade":3,"price":"99.9"}}
            {{"op":"dispute","by":"MM","trade":3,"price":"99.9"}}"#
        ),
    );
    rig.play(
        r#"{"op":"cancel_trade","at":"2027-03-02T09:00:00+01:00","trade":2,"cause":"disorderly_market"}
        {"op":"amend_trade","trade":3,"price":"99.9"}"#,
    );
    rig.file(
        "short-codes.csv",
        "Short codes\nparticipant,kind,code,long_code,country,Remarks\nPT,trader,4.0,ITFOUR,IT,new\nPT,trader,5,ITFIVE,IT",
    );
    rig.file("reports.toml", expand("[venue]\nccp_lei = \"$FUND\""));
    let first = entries(&rig, Kind::Transactions, DAY);
    assert_eq!(
        kinds(&first),
        ["New SEGMENT20270301B2 100", "New SEGMENT20270301B3 100", "New SEGMENT20270301B4 100"]
    );
    // 30 days' interest of a period of 181: 1.925 * 30 / 181 = 0.31906 for each 100.
    assert_eq!(
        fields(
            &first[..1],
            "ExctgPty Buyr/LEI Sellr/LEI TradDt NmnlVal NetAmt ExctgPrsn/Id SctiesFincgTxInd"
        ),
        ["PT PT FUND 08:00:00 2m 2006381.20 ITFOUR false"]
    );
    let second = entries(&rig, Kind::Transactions, "2027-03-02");
    assert_eq!(
        kinds(&second),
        ["Cxl SEGMENT20270301B2 -", "Cxl SEGMENT20270301B3 -", "New SEGMENT20270301B3 99.9"]
    );
    assert_eq!(at(&second[2], "ExctgPrsn/Id"), "ITFOUR");
    assert!(rig.report(Kind::Transactions, "2027-03-22").notes[0].contains("no trading"));

    rig.file("corrections.csv", "participant,of,first,trader,resend_on\nPT,trade,4,5,2027-03-22");
    let corrected = entries(&rig, Kind::Transactions, "2027-03-22");
    assert_eq!(kinds(&corrected), ["Cxl SEGMENT20270301B4 -", "New SEGMENT20270301B4 100"]);
    assert_eq!(at(&corrected[1], "ExctgPrsn/Id"), "ITFIVE");
}

#[test]
fn a_repo_is_reported_only_with_a_central_bank() {
    let lines = r#"{"op":"quote",$NINE,"by":"MM","id":1,"instrument":"S<&>N","bid":{"price":"2.05","qty":20000000}}
        {"op":"order","by":"PT","id":1,"instrument":"S<&>N","side":"sell","price":"2.05","qty":5000000,"tif":"fak","trader":3}
        {"op":"answer","by":"MM","to":"PT","id":1,"accept":true}"#;
    let rig = market("italy-repo", &format!("{SPECIAL}\n{lines}"));
    assert!(entries(&rig, Kind::Transactions, DAY).is_empty());
    rig.file("reports.toml", "[authorities]\ncentral_banks = [\"MM\"]");
    assert_eq!(
        fields(
            &entries(&rig, Kind::Transactions, DAY),
            "Buyr/LEI Sellr/LEI Pctg FinInstrm/Id ExctgPrsn/Id SctiesFincgTxInd"
        ),
        ["MM PT 2.05 IT0005607970 3 true"]
    );
}

#[test]
fn bondvision_reports_name_the_client_and_invent_nobody() {
    let rig = market(
        "bondvision-europe",
        r#"{"op":"participant","code":"D2","role":"dealer","mifid":false}
        {"op":"arrange","participant":"PT","any_capacity":true}
        {"op":"rfq",$NINE,"by":"PT","id":1,"dealers":["D2"],"legs":[{$BTP,"side":"buy","qty":5000000}],"client":7,"capacity":"other"}
        {"op":"rfq_quote","by":"D2","to":"PT","id":1,"prices":["100.1"]}
        {"op":"rfq_execute","by":"PT","id":1}
        {"op":"rfq_accept","by":"PT","id":1,"dealer":"D2"}"#,
    );
    rig.file(
        "short-codes.csv",
        b"participant,kind,code,type,long_code,first_names,surnames,birth_date\nPT,client,7,passport,ITX1,Nicol\xf2,</Nm>&,1970-01-02",
    );
    assert_eq!(
        fields(
            &entries(&rig, Kind::Transactions, DAY),
            "ExctgPty Buyr/LEI FrstNm Nm BirthDt TradgCpcty ExctgPrsn/Prtry"
        ),
        [
            "00000000000000000000 PT - - - DEAL UNRESOLVED",
            "PT - Nicolò &lt;/Nm&gt;&amp; 1970-01-02 AOTC UNRESOLVED"
        ]
    );
    assert_eq!(
        rig.columns("transactions-missing.csv", "participant kind code"),
        [" venue_lei ", "D2 decision_maker 0", "D2 lei ", "D2 trader 0", "PT trader 0"]
    );
}

#[test]
fn a_member_that_comes_under_mifid_reports_its_later_trades_itself() {
    let order =
        r#"{"op":"order","by":"PT","id":1,$BTP,"side":"buy","price":"100","qty":2000000,"tif":"fak"}"#;
    let rig = market(
        "italy-cash",
        &format!(
            r#"{{"op":"quote",$NINE,"by":"MM","id":1,$BTP,"ask":{{"price":"100","qty":20000000}}}}
            {order}
            {{"op":"arrange","participant":"PT","mifid":true}}
            {order}"#
        ),
    );
    assert_eq!(kinds(&entries(&rig, Kind::Transactions, DAY)), ["New SEGMENT20270301B1 100"]);
}
