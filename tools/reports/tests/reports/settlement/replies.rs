//! Replies, fails, recycling and buy-ins.

use std::fs;

use cedola_protocol::Timestamp;
use cedola_reports::Kind;
use cedola_reports::settlement::{Outbox, status};

use super::{BTP, DAY, amend, cancel, cash, collect, files, folder, has, noon, open};
use crate::rig::{Rig, validate};

const MATCHED: &str = "<MtchgSts><Mtchd/></MtchgSts>";
const CANCELLED: &str = "<PrcgSts><Canc><NoSpcfdRsn>NORE</NoSpcfdRsn></Canc></PrcgSts>";

fn with_reason(kind: &str, status: &str, reason: &str) -> String {
    format!("<{kind}><{status}><Rsn><Cd><Cd>{reason}</Cd></Cd></Rsn></{status}></{kind}>")
}

fn failing(reason: &str) -> String {
    with_reason("SttlmSts", "Flng", reason)
}

/// A venue whose instructions have left, and the settlement service at the other end.
struct Desk {
    rig: Rig,
    tag: String,
}

impl Desk {
    fn new(rig: Rig) -> Self {
        open(&rig).poll(u64::MAX, noon(DAY)).unwrap();
        collect(&rig);
        let tag = files(folder(&rig, "taken"))[0].file_name().unwrap().to_str().unwrap()[..8].into();
        Self { rig, tag }
    }

    fn advice(&self, name: &str, statuses: &str) -> String {
        format!(
            r#"<Document xmlns="urn:iso:std:iso:20022:tech:xsd:sese.024.001.14"><SctiesSttlmTxStsAdvc>
            <TxId><AcctOwnrTxId>{}-{name}</AcctOwnrTxId></TxId>{statuses}</SctiesSttlmTxStsAdvc></Document>"#,
            self.tag
        )
    }

    fn confirmation(&self, name: &str, nominal: u64, cash: &str, day: &str) -> String {
        let (way, sign) = if name.contains('D') { ("DELI", "CRDT") } else { ("RECE", "DBIT") };
        format!(
            r#"<Document xmlns="urn:iso:std:iso:20022:tech:xsd:sese.025.001.13"><SctiesSttlmTxConf>
            <TxIdDtls><AcctOwnrTxId>{}-{name}</AcctOwnrTxId><SctiesMvmntTp>{way}</SctiesMvmntTp><Pmt>APMT</Pmt></TxIdDtls>
            <TradDtls><FctvSttlmDt><Dt><Dt>{day}</Dt></Dt></FctvSttlmDt></TradDtls><FinInstrmId><ISIN>{BTP}</ISIN></FinInstrmId>
            <QtyAndAcctDtls><SttldQty><Qty><FaceAmt>{nominal}</FaceAmt></Qty></SttldQty></QtyAndAcctDtls>
            <SttlmParams><SctiesTxTp><Cd>TRAD</Cd></SctiesTxTp></SttlmParams>
            <SttldAmt><Amt Ccy="EUR">{cash}</Amt><CdtDbtInd>{sign}</CdtDbtInd></SttldAmt></SctiesSttlmTxConf></Document>"#,
            self.tag
        )
    }

    fn put(&self, name: &str, content: impl AsRef<[u8]>) -> std::path::PathBuf {
        self.rig.file(&format!("settlement/inbox/{name}"), content)
    }

    /// Validates the replies, and has a restarted outbox read them. Gives its warnings.
    fn answer(&self, day: &str, replies: &[String]) -> String {
        for (at, reply) in replies.iter().enumerate() {
            let schema = if reply.contains("sese.024") { "sese.024.001.14" } else { "sese.025.001.13" };
            validate(schema, &[self.put(&format!("{at}.xml"), reply)]);
        }
        open(&self.rig).poll(u64::MAX, noon(day)).unwrap().join("\n")
    }

    fn states(&self, day: &str) -> Vec<&'static str> {
        status(&self.rig.job(day)).unwrap().iter().map(|it| it.state.as_str()).collect()
    }

    fn cause(&self, name: &str) -> String {
        assert!(folder(&self.rig, "set-aside").join(name).exists(), "{name} is not set aside");
        fs::read_to_string(folder(&self.rig, &format!("set-aside/{name}.cause.txt"))).unwrap()
    }
}

#[test]
fn an_instruction_is_matched_and_settles_in_parts() {
    let desk = Desk::new(cash(&["PT"]));
    assert_eq!(desk.states(DAY), ["sent", "sent"]);
    let accepted = "<PrcgSts><AckdAccptd><NoSpcfdRsn>NORE</NoSpcfdRsn></AckdAccptd></PrcgSts>";
    let unmatched = with_reason("MtchgSts", "Umtchd", "CMIS");
    assert_eq!(desk.answer(DAY, &[desk.advice("1-T1R-1", accepted), desk.advice("1-T1D-1", &unmatched)]), "");
    desk.answer("2027-07-14", &["1-T1R-1", "1-T1D-1"].map(|name| desk.advice(name, MATCHED)));
    let (day, next) = ("2027-07-15", "2027-07-16");
    let first = [
        desk.confirmation("1-T1R-1", 2_000_000, "2034884", day),
        desk.confirmation("1-T1D-1", 500_000, "508721.00", day),
    ];
    assert_eq!(desk.answer(day, &first), "");
    desk.rig.report(Kind::SettlementStatus, next);
    assert_eq!(
        desk.rig.columns("settlement-fails.csv", "participant state settled remaining"),
        ["MM failed 500000 1500000"]
    );
    has(&desk.rig.text("settlement-fails.html"), &["<td>failed</td>"]);
    let late = desk.advice("1-T1D-1", &failing("LACK"));
    assert_eq!(desk.answer(next, &[desk.confirmation("1-T1D-1", 1_500_000, "1526163.00", next), late]), "");
    assert_eq!(
        ["2027-07-12", DAY, "2027-07-14", day, next, "2027-07-19"].map(|day| desk.states(day).join(" ")),
        ["", "accepted unmatched", "matched matched", "settled partly_settled", "settled", ""]
    );
}

/// Italy Provisions 11 and 19; Italy Rules 23.5 and 45.6; Domestic 5.5.
#[test]
fn a_fail_is_recycled_for_ten_days_and_a_cleared_one_falls_due_for_buy_in() {
    let desk = Desk::new(cash(&["PT", "BIL", "PT"]));
    let reasons = [("1-T1D-1", "LACK"), ("1-T1R-1", "CLAC"), ("3-T1R-1", "MONY"), ("3-T1D-1", "CMON")];
    desk.answer("2027-07-15", &reasons.map(|(name, reason)| desk.advice(name, &failing(reason))));
    assert_eq!(desk.states("2027-07-15"), ["failed", "failed", "sent", "sent", "failed", "failed"]);
    // After Thursday the 15th, the seventh settlement day is the 26th and the tenth the 29th.
    assert_eq!([desk.states("2027-07-29"), desk.states("2027-07-30")], [["failed"; 6], ["expired"; 6]]);
    let due = |day| {
        desk.rig.report(Kind::SettlementStatus, day);
        desk.rig.columns("buy-ins.csv", "trade participant due reasons")
    };
    assert!(due("2027-07-26").is_empty());
    assert_eq!(due("2027-07-27"), ["1 MM buy_in LACK", "3 PT sell_out MONY"]);
    has(&desk.answer("2027-07-27", &[]), &["being recycled: 6", "sell-out: 2"]);
    let ends = [
        desk.advice("1-T1D-1", &with_reason("PrcgSts", "Canc", "CANS")),
        desk.confirmation("3-T1R-1", 2_000_000, "2034884", "2027-07-30"),
    ];
    has(&desk.answer("2027-07-30", &ends), &["was cancelled by the service (CANS)"]);
    assert_eq!(due("2027-08-02"), ["1 MM buy_in CANS"]);
}

#[test]
fn another_countrys_bonds_may_be_recycled_for_another_time() {
    let rig = cash(&["PT"]);
    rig.file(
        "reports.toml",
        "[settlement]\nrecycle_days = 60\nrecycle_days_by_country = { DE = 20, IT = 2 }",
    );
    let desk = Desk::new(rig);
    assert_eq!([desk.states("2027-07-19"), desk.states("2027-07-20")], [["failed"; 2], ["expired"; 2]]);
}

#[test]
fn a_withdrawal_is_confirmed_and_what_has_settled_is_never_instructed_again() {
    let desk = Desk::new(cash(&["PT", "PT"]));
    has(
        &desk.answer(DAY, &[desk.confirmation("2-T1D-1", 2_000_000, "2034880", DAY)]),
        &["and not for 2034884.00"],
    );
    desk.rig.play(&(cancel(1) + &amend(2, ["MM", "PT"], "100.02")));
    has(&desk.answer(DAY, &[]), &["trade 2 has changed after it began to settle"]);
    assert_eq!(collect(&desk.rig), ["1-T1D-1.cancel", "1-T1R-1.cancel"]);
    assert_eq!(desk.answer(DAY, &[desk.advice("1-T1R-1", CANCELLED)]), "");
    assert_eq!(desk.states(DAY), ["withdrawn", "withdrawing", "sent", "settled"]);
    let replies = [
        desk.confirmation("1-T1D-1", 2_000_000, "2034884", DAY),
        desk.advice("2-T1R-1", &with_reason("PrcgSts", "Rjctd", "SAFE")),
    ];
    has(&desk.answer(DAY, &replies), &["although it was withdrawn", "was rejected by the service (SAFE)"]);
}

#[test]
fn bad_replies_are_set_aside_with_their_causes_and_the_rest_go_on() {
    let desk = Desk::new(cash(&["PT"]));
    desk.rig.file("reports.toml", "[settlement]\npatience_seconds = 0");
    let (good, part) = (desk.advice("1-T1R-1", MATCHED), desk.confirmation("1-T1D-1", 500_000, "1", DAY));
    let bad = [
        (String::new(), "ends before a whole message"),
        (good.replace("</TxId>", "</Tx>"), "not well-formed XML: line 2"),
        (format!("<!DOCTYPE Document [<!ENTITY a \"b\">]>{good}"), "DOCTYPE"),
        (good.replace("1-T1R", "&a;"), "entity &a;"),
        (good.clone() + &" ".repeat(256 << 10), "larger than 262144 bytes"),
        ("<a>".repeat(1_000), "nested too deeply"),
        (good.repeat(2), "more than one message"),
        (good.replace("TxStsAdvc", "TxInstr"), "neither a sese.024"),
        (good.replace("AcctOwnrTxId", "Id"), "lacks TxId/AcctOwnrTxId"),
        (good.replace("Mtchd", "Maybe"), "no status Maybe"),
        (desk.advice("1-T1R-1", ""), "gives no status"),
        (desk.advice("9-T1R-1", MATCHED), "no instruction has"),
        (desk.advice("1-T1R-2", MATCHED), "no instruction has"),
        (good.replace(&desk.tag, "00000000"), "no instruction has"),
        (part.replace('\n', "\r\n  "), "repeats an earlier reply"),
        (part.replace("500000", "1500001"), "1500000 of"),
        (part.replace("500000", "-5"), "not an amount"),
        (part.replace(BTP, "IT0000000015"), "it is in IT0000000015"),
        (part.replace("DELI", "RECE"), "the other way"),
        (part.replace(DAY, "13/07/2027"), "not a date"),
    ];
    desk.put("a.xml", &part);
    bad.iter().enumerate().for_each(|(at, (content, _))| drop(desk.put(&format!("b{at}.xml"), content)));
    desk.put("c.xml", &good);
    assert_eq!(desk.answer(DAY, &[]).matches("is set aside").count(), bad.len());
    bad.iter().enumerate().for_each(|(at, (_, cause))| has(&desk.cause(&format!("b{at}.xml")), &[cause]));
    assert_eq!(desk.states(DAY), ["matched", "partly_settled"]);

    desk.put("b0.xml", &good);
    desk.answer(DAY, &[]);
    has(&desk.cause("b0.xml.2"), &["repeats"]);
    assert!(files(folder(&desk.rig, "inbox")).is_empty());
    assert_eq!(files(folder(&desk.rig, "read/2027-07-13")).len(), 2);
}

#[test]
fn a_reply_reads_alike_in_any_envelope_prefix_or_encoding() {
    let desk = Desk::new(cash(&["PT"; 8]));
    let party = "<FIId><FinInstnId><BICFI>MOTIITMM</BICFI></FinInstnId></FIId>";
    let header = format!(
        r#"<AppHdr xmlns="urn:iso:std:iso:20022:tech:xsd:head.001.001.02"><Fr>{party}</Fr><To>{party}</To><BizMsgIdr>1</BizMsgIdr>
        <MsgDefIdr>sese.024.001.14</MsgDefIdr><CreDt>2027-07-13T10:00:00Z</CreDt></AppHdr>"#
    );
    validate("head.001.001.02", &[desk.rig.file("header.xml", &header)]);
    let utf16 = |text: String, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let forms: [&dyn Fn(String) -> Vec<u8>; 8] = [
        &|it| format!("<Envelope>{header}{it}</Envelope>").into(),
        &|it| format!("{header}\n{it}").into(),
        &|it| it.replace('<', "<s:").replace("<s:/", "</s:").replace("xmlns", "xmlns:s").into(),
        &|it| format!("\u{feff}<?xml version=\"1.0\"?>\r\n<!-- a -->{}", it.replace('\n', "\r\n")).into(),
        &|it| utf16(format!("\u{feff}<?xml version=\"1.0\" encoding=\"UTF-16\"?>{it}"), u16::to_le_bytes),
        &|it| utf16(it, u16::to_be_bytes),
        &|it| {
            it.replace("LACK", "<![CDATA[LA]]>&#67;K").replace("<AcctOwnrTxId>", "<AcctOwnrTxId>\n ").into()
        },
        &|it| it.chars().map(|it| it as u8).collect(),
    ];
    let fail = failing("LACK").replace("</Rsn>", "<AddtlRsnInf>quantità &amp; più</AddtlRsnInf></Rsn>");
    for (at, form) in forms.iter().enumerate() {
        desk.put(&format!("{at}.XML"), form(desk.advice(&format!("{}-T1D-1", at + 1), &fail)));
    }
    assert_eq!(desk.answer(DAY, &[]), "instructions that have failed and are being recycled: 8");
    desk.rig.report(Kind::SettlementStatus, DAY);
    assert_eq!(desk.rig.columns("settlement-fails.csv", "reasons"), ["LACK quantità & più"; 8]);
}

#[test]
fn a_file_that_is_being_written_waits_until_it_is_whole_or_stops_growing() {
    let desk = Desk::new(cash(&["PT"]));
    let (reply, mut outbox) = (desk.advice("1-T1R-1", MATCHED), open(&desk.rig));
    let mut poll = |seconds: usize| {
        outbox.poll(u64::MAX, Timestamp(noon(DAY).0 + seconds as i64 * 1_000_000_000)).unwrap()
    };
    let temporary = desk.put("other.xml.tmp", "<");
    for length in 0..=reply.len() {
        desk.put("slow.xml", &reply[..length]);
        assert_eq!(poll(length * 9), [""; 0], "{}", &reply[..length]);
    }
    assert_eq!(desk.states(DAY), ["matched", "sent"]);
    desk.put("cut.xml", &reply[..100]);
    assert_eq!([5_000, 5_009, 5_010].map(|seconds| poll(seconds).len()), [0, 0, 1]);
    has(&desk.cause("cut.xml"), &["not well-formed"]);
    assert!(temporary.exists());
}

#[test]
fn a_reply_counts_once_whichever_segment_finds_it_and_wherever_a_crash_comes() {
    let desk = Desk::new(cash(&["PT"]));
    desk.put("part.xml", desk.confirmation("1-T1D-1", 500_000, "1", DAY));
    let empty = cash(&[]);
    let mut other = Outbox::open(desk.rig.venue(), "other", &empty.journal(), &Default::default()).unwrap();
    assert_eq!(other.poll(u64::MAX, noon(DAY)).unwrap(), [""; 0]);
    assert!(files(folder(&desk.rig, "inbox")).is_empty());

    let obstacle = desk.rig.file("settlement/read", "");
    open(&desk.rig).poll(u64::MAX, noon(DAY)).unwrap_err();
    fs::remove_file(obstacle).unwrap();
    assert_eq!(desk.answer(DAY, &[]), "");
    assert_eq!(status(&desk.rig.job(DAY)).unwrap()[1].settled, 500_000.into());
    assert_eq!(files(folder(&desk.rig, "read/2027-07-13")).len(), 1);
}
