use super::*;

const LIFE: &str = "SubmitgNtty OrdrTp EvtTp/Cd BuySellInd LmtPric/Pctg RmngQty/NmnlVal";

#[test]
fn cash_quotes_and_orders_are_recorded_from_entry_to_the_close() {
    let rig = market(
        "italy-cash",
        r#"{"op":"quote",$NINE,"by":"MM","id":1,$BTP,"bid":{"price":"99.9","qty":5000000},"ask":{"price":"100.1","qty":9000000,"show":3000000}}
        {"op":"quote","at":"2027-03-01T08:01:00Z","by":"MM","id":1,$BTP,"bid":{"price":"99.9","qty":4000000},"ask":{"price":"100.1","qty":9000000,"show":3000000}}
        {"op":"order","at":"2027-03-01T08:02:00Z","by":"PT","id":1,$BTP,"side":"buy","price":"100.1","qty":2000000,"tif":"fak"}
        {"op":"order","at":"2027-03-01T08:03:00Z","by":"PT","id":2,$BTP,"side":"sell","price":"99.9","qty":6000000,"tif":"fak"}
        {"op":"mass_quote","by":"MM","quotes":[{"id":2,$BTP,"bid":{"price":"99.123456789","qty":5000000}},{"id":3,$BTP,"bid":{"price":"99.5","qty":5000000}}]} !
        {"op":"quote","at":"2027-03-01T08:04:00Z","by":"MM","id":3,$BTP,"bid":{"price":"99.6","qty":5000000}}
        {"op":"cancel","by":"MM","id":3,$BTP}
        {"op":"clock","at":"2027-03-02T10:00:00Z"}"#,
    );
    let records = entries(&rig, Kind::Orders, DAY);
    assert_eq!(
        fields(&records, &format!("SeqNb {LIFE} DispdQty/NmnlVal Prty/TmStmp TxId PssvOrAggrssvInd")),
        [
            "1 MM quote NEWO BUYI 99.9 5m 5m 08:00:00 - -",
            "2 MM quote NEWO SELL 100.1 9m 3m 08:00:00 - -",
            "3 MM quote REME BUYI 99.9 4m 4m 08:00:00 - -",
            "4 PT order NEWO BUYI 100.1 2m 0 08:02:00 - -",
            "5 PT order FILL BUYI 100.1 0 0 08:02:00 1 AGRE",
            "6 MM quote PARF SELL 100.1 7m 3m 08:02:00 1 PASV",
            "7 PT order NEWO SELL 99.9 6m 0 08:03:00 - -",
            "8 MM quote FILL BUYI 99.9 0 0 08:00:00 2 PASV",
            "9 PT order PARF SELL 99.9 2m 0 08:03:00 2 AGRE",
            "10 PT order EXPI SELL 99.9 0 0 08:03:00 - -",
            "11 MM quote REMO BUYI 99.123456789 0 0 - - -",
            "12 MM quote NEWO BUYI 99.5 5m 5m 08:03:00 - -",
            "13 MM quote REME BUYI 99.6 5m 5m 08:04:00 - -",
            "14 MM quote CAME BUYI 99.6 0 0 08:04:00 - -",
            "15 MM quote EXPI SELL 100.1 0 0 08:02:00 - -",
        ]
    );
    let ids = fields(&records, "OrdrId");
    assert_eq!([&ids[0], &ids[1]], [&ids[7], &ids[14]]);
    assert_eq!(std::collections::BTreeSet::from_iter(&ids).len(), 6);
    assert!(records[14].contains("</Prty><TmStmp>2027-03-01T16:30:00.000000000Z"));
}

#[test]
fn mid_price_orders_and_registrations_are_recorded() {
    let rig = market(
        "italy-cash",
        r#"{"op":"quote",$NINE,"by":"MM","id":1,$BTP,"bid":{"price":"99.9","qty":5000000},"ask":{"price":"100.1","qty":5000000}}
        {"op":"mid_order","by":"MM","id":1,$BTP,"side":"buy","price":"100","qty":9000000,"tif":"fas"}
        {"op":"mid_order","by":"PT","id":1,$BTP,"side":"sell","price":"100","qty":4000000,"tif":"fok"}
        {"op":"register","by":"PT","id":2,$BTP,"side":"sell","price":"100","qty":5000000,"counterparty":"MM"}
        {"op":"reply","by":"MM","registration":1,"reply":"counter","price":"99.95"}
        {"op":"reply","by":"PT","registration":1,"reply":"accept"}
        {"op":"kill","participant":"MM"}"#,
    );
    assert_eq!(
        fields(&entries(&rig, Kind::Orders, DAY)[2..], LIFE),
        [
            "MM mid_order NEWO BUYI 100 9m",
            "PT mid_order NEWO SELL 100 4m",
            "MM mid_order PARF BUYI 100 5m",
            "PT mid_order FILL SELL 100 0",
            "PT registration NEWO SELL 100 5m",
            "MM registration NEWO BUYI 99.95 5m",
            "PT registration REME SELL 99.95 5m",
            "MM registration FILL BUYI 99.95 0",
            "PT registration FILL SELL 99.95 0",
            "MM quote CAMO BUYI 99.9 0",
            "MM quote CAMO SELL 100.1 0",
            "MM mid_order CAMO BUYI 100 0",
        ]
    );
}

#[test]
fn a_pending_repo_match_keeps_both_orders_alive() {
    let lines = r#"{"op":"quote",$NINE,"by":"MM","id":1,"instrument":"S<&>N","bid":{"price":"-0.05","qty":20000000}}
        {"op":"order","by":"PT","id":1,"instrument":"S<&>N","side":"sell","price":"0","qty":5000000,"tif":"fak"}
        {"op":"answer","by":"MM","to":"PT","id":1,"accept":false,"reason":"credit"}
        {"op":"order","by":"PT","id":2,"instrument":"S<&>N","side":"sell","price":"0","qty":25000000,"tif":"fak"}
        {"op":"clock","at":"2027-03-01T08:10:00Z"}"#;
    let records = entries(&market("italy-repo", &format!("{SPECIAL}\n{lines}")), Kind::Orders, DAY);
    assert_eq!(
        fields(&records, &format!("{LIFE} DispdQty/NmnlVal")),
        [
            "MM quote NEWO BUYI -0.05 20m 20m",
            "PT order NEWO SELL 0 5m 0",
            "MM quote REMA BUYI -0.05 20m 15m",
            "PT order CAME SELL 0 0 0",
            "MM quote REMA BUYI -0.05 20m 20m",
            "PT order NEWO SELL 0 25m 0",
            "MM quote REMA BUYI -0.05 20m 0",
            "PT order EXPI SELL 0 20m 0",
            "MM quote FILL BUYI -0.05 0 0",
            "PT order FILL SELL 0 0 0",
        ]
    );
    assert_eq!(fields(&records[..1], "OrdrBookId FinInstrm/Id"), ["S&lt;&amp;&gt;N IT0005607970"]);
}

#[test]
fn bondvision_requests_answers_indications_and_clicks_are_recorded() {
    let rig = market(
        "bondvision-europe",
        r#"{"op":"participant","code":"D2","role":"dealer"}
        {"op":"rfq",$NINE,"by":"PT","id":1,"dealers":["MM","D2"],"legs":[{$BTP,"side":"buy","qty":5000000}]}
        {"op":"rfq_quote","by":"MM","to":"PT","id":1,"prices":["100.1"]}
        {"op":"rfq_quote","by":"D2","to":"PT","id":1,"prices":["100.2"]}
        {"op":"rfq_execute","by":"PT","id":1}
        {"op":"rfq_accept","by":"PT","id":1,"dealer":"MM"}
        {"op":"indicate","by":"MM","id":1,$BTP,"ask":{"price":"100.3","qty":5000000}}
        {"op":"click","by":"PT","id":2,"dealer":"MM",$BTP,"side":"buy","price":"100.3","qty":2000000}
        {"op":"answer","by":"MM","to":"PT","id":2,"accept":true}
        {"op":"mass_cancel","by":"MM"}
        {"op":"indicate","by":"MM","id":1,$BTP,"bid":{"price":"99","qty":5000000}}
        {"op":"rfq","by":"PT","id":3,"dealers":["MM"],"legs":[{$BTP,"side":"sell","qty":5000000}]}
        {"op":"clock","at":"2027-03-01T20:00:00Z"}"#,
    );
    assert_eq!(
        fields(&entries(&rig, Kind::Orders, DAY), &format!("{LIFE} OrdrSts")),
        [
            "PT rfq RFQS BUYI - 5m -",
            "MM rfq_quote RFQR SELL 100.1 5m INDI",
            "- rfq_quote RFQR SELL 100.2 5m INDI",
            "- rfq_quote CHMO SELL 100.2 5m FIRM",
            "MM rfq_quote CHMO SELL 100.1 5m FIRM",
            "- rfq_quote CAMO SELL 100.2 0 FIRM",
            "PT rfq FILL BUYI - 0 -",
            "MM rfq_quote FILL SELL 100.1 0 FIRM",
            "MM indication NEWO SELL 100.3 5m INDI",
            "PT click NEWO BUYI 100.3 2m -",
            "MM rfq_quote RFQR SELL 100.3 2m INDI",
            "PT click FILL BUYI 100.3 0 -",
            "MM rfq_quote FILL SELL 100.3 0 FIRM",
            "MM indication CAME SELL 100.3 0 INDI",
            "MM indication NEWO BUYI 99 5m INDI",
            "PT rfq RFQS SELL - 5m -",
            "PT rfq EXPI SELL - 0 -",
            "MM indication EXPI BUYI 99 0 INDI",
        ]
    );
    assert!(rig.columns("orders-missing.csv", "participant kind count").contains(&"D2 lei 3".into()));
}

#[test]
fn short_codes_are_resolved_listed_when_missing_and_corrected() {
    let rig = market(
        "italy-cash",
        r#"{"op":"quote",$NINE,"by":"MM","request":1,"id":1,$BTP,"bid":{"price":"99.1","qty":5000000},"trader":1,"decision_maker":1,"algorithm":2,"market_making":true}
        {"op":"quote","by":"MM","request":2,"id":1,$BTP,"bid":{"price":"99.2","qty":5000000},"trader":9,"decision_maker":2}
        {"op":"quote","by":"MM","request":3,"id":1,$BTP,"bid":{"price":"99.3","qty":5000000},"trader":9,"decision_maker":2}
        {"op":"order","by":"NOBODY","id":1,"instrument":"<x>","side":"buy","price":"100.123456785","qty":18000000000000000000,"tif":"fak"} !"#,
    );
    let sheet = "\u{feff}Participant;Kind;Code;Long code;Valid to\r\nMM;trader;1;ITWRONG;\r\nMM;trader;1;ITRIGHT;\r\n\
                 MM;algorithm;2;\"<a;&é>\";\r\nMM;trader;9;ITGONE;2027-02-28\r\n";
    rig.file("short-codes.csv", sheet.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    let who =
        "InvstmtDcsnPrsn/Id InvstmtDcsnPrsn/Algo ExctgPrsn/Id ExctgPrsn/Algo TradgCpcty LqdtyPrvsnActvty";
    let records = entries(&rig, Kind::Orders, DAY);
    assert_eq!(
        fields(&records[..2], who),
        ["ITRIGHT - - &lt;a;&amp;é&gt; DEAL true", "- &lt;a;&amp;é&gt; 9 - DEAL false"]
    );
    assert_eq!(at(&records[3], "LmtPric/Pctg"), "100.12345679");
    assert_eq!(
        rig.columns("orders-missing.csv", "participant kind code first_record count"),
        [
            " isin '<x> 8 1",
            "MM trader 9 6 2",
            "NOBODY decision_maker 0 8 1",
            "NOBODY lei  8 1",
            "NOBODY trader 0 8 1"
        ]
    );
    rig.file("corrections.csv", "participant,of,first,last,trader,date\nMM,request,2,3,8,\nMM,record,7,,1,\nMM,request,2,,7,2027-03-02\n");
    assert_eq!(fields(&entries(&rig, Kind::Orders, DAY)[1..3], "ExctgPrsn/Id"), ["8", "ITRIGHT"]);
}

#[test]
fn bad_files_are_refused_with_their_line() {
    let rig = market("italy-cash", "");
    for (name, text, cause) in [
        (
            "short-codes.csv",
            "participant,kind,code,long_code\nMM,client,1,NOTANLEI",
            "not a legal entity identifier",
        ),
        (
            "short-codes.csv",
            "participant,kind,code,long_code\nMM,trader,1,\"IT\nMM,trader,2,IT\"",
            "quotation mark",
        ),
        ("short-codes.csv", "\nparticipant,kind,cod", "`cod`"),
        ("corrections.csv", "participant,of,first,last\nMM,trade,5,4", "below `first`"),
    ] {
        let path = rig.file(name, text);
        let error = Kind::Orders.write(&rig.job(DAY)).unwrap_err().to_string();
        let place = error.split_once(name).expect(&error).1;
        assert!(place.contains(cause) && place[..10].contains('2'), "{error}");
        std::fs::remove_file(path).unwrap();
    }
}

#[test]
fn files_are_split_at_their_size_and_none_is_left_of_an_earlier_run() {
    let quote = |cents| {
        format!(
            r#"{{"op":"quote",$NINE,"by":"MM","id":1,$BTP,"bid":{{"price":"99.{cents}","qty":5000000}}}}"#
        )
    };
    let rig = market("italy-cash", &(10..70).map(quote).collect::<Vec<_>>().join("\n"));
    rig.file("reports.toml", "[authorities]\nfile_bytes = 20000");
    let numbers = fields(&entries(&rig, Kind::Orders, DAY), "SeqNb");
    assert_eq!(numbers, Vec::from_iter((1..=60).map(|it| it.to_string())));
    let sizes =
        || Vec::from_iter(rig.out().read_dir().unwrap().map(|it| it.unwrap().metadata().unwrap().len()));
    assert!(sizes().len() > 3 && sizes().iter().all(|&size| size <= 20_000));
    rig.file("reports.toml", "");
    Kind::Orders.write(&rig.job(DAY)).unwrap();
    assert_eq!(sizes().len(), 2);
    let quiet = Kind::Orders.write(&rig.job("2027-03-06")).unwrap();
    assert!(quiet.notes[0].contains("no trading"));
    assert_eq!((sizes().len(), rig.rows("orders-missing.csv").len()), (1, 0));
}
