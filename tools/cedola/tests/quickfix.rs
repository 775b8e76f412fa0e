//! QuickFIX, with its validation on, against a real venue.

#[path = "quickfix/engine.rs"]
mod engine;
mod harness;

use std::process::Command;

use cedola_protocol::commands::{Dispute, Rfq, RfqAccept, RfqExecute, RfqQuote};
use cedola_protocol::{Group, Leg, Qty, RfqKind, Side};
use engine::{Engine, Program, has_python, python};
use harness::fix::{Counterparty, FixMember, connect};
use harness::live::{Live, of};
use harness::*;
use rustix::process::Signal;
use serde_json::json;

const ITALIA: &str = "bondvision-italia";
const EUROPE: &str = "bondvision-europe";
const OPEN: &str = "2027-03-01T10:00:00+01:00";
const LATER: &str = "2027-03-01T10:30:00+01:00";

/// The bond has accrued 1.925 x 30 / 181 = 0.31906 by 3 March, so 100 of it at 102.07 costs 102.38906.
#[test]
fn the_example_lifts_the_best_of_three_offers_and_allocates() {
    if !has_python() {
        return;
    }
    let Live { server, venue } = Live::at(TestVenue::of(&[ITALIA]), OPEN);
    let logins = venue.path().join("logins.json");
    std::fs::write(&logins, json!({ "logins": venue.logins() }).to_string()).unwrap();
    let example = |name: &str| {
        let mut command = python(&format!("examples/python/{name}.py"));
        command.arg(server.fix().to_string()).arg(&logins);
        command
    };
    let dealers = Program::start(&mut example("fix_dealers"));
    let error = fails(example("fix_client").args(["--user", "BICL2", "--dealers", "DL4", "--wait", "0"]));
    assert!(error.contains("no dealer has quoted"), "{error}");
    assert_eq!(dealers.line().unwrap(), "the dealers are ready");
    assert_eq!(
        succeeds(example("fix_client").args(["--wait", "80"])),
        "DL1 offers at 102.10\nDL2 offers at 102.07\nDL3 offers at 102.09\n\
         bought 5000000 from DL2 at 102.07, paying 5119453.00 on 20270303\n\
         FUND-A takes 3000000 for 3071671.80\nFUND-B takes 2000000 for 2047781.20\n"
    );
    assert_eq!(dealers.line().unwrap(), "BIDL2 trades 5000000 at 102.07");
    assert_eq!(venue.stored_in(ITALIA, "trade").len(), 1);
}

/// CL1 buys from DL1, both on QuickFIX, and splits the trade.
fn trade_and_allocate(client: &mut Engine, dealer: &mut Engine, millions: u64) {
    let qty = millions * 1_000_000;
    client.send(&format!("35=R|131=r{qty}|146=1|55={BTP}|54=1|38={qty}|453=2|448=DL1|452=17|448=DL2|452=17"));
    let request = dealer.expect("35=R");
    dealer.send(&format!("35=S|131={}|117=q{qty}|55={BTP}|133=102.10", request.get(131).unwrap()));
    let quote = client.expect("35=S|448=DL1|133=102.10");
    client.send(&format!("35=AJ|693=h{qty}|117={}|694=1|11=o{qty}|55={BTP}", quote.get(117).unwrap()));
    let fill = client.expect(&format!("150=F|11=o{qty}|32={qty}|31=102.10"));
    client.send(&format!(
        "35=J|70=s{qty}|71=0|626=1|857=0|124=1|32={qty}|17={}|54=1|55={BTP}|53={qty}|6=102.10|75=20270301|\
         78=2|79=A|80=1000000|79=B|80={}",
        fill.get(17).unwrap(),
        qty - 1_000_000
    ));
    for engine in [client, dealer] {
        engine.expect("35=AS|79=A|154=1024190.60|79=B");
    }
}

/// The same firms trade on the binary protocol, and agree to amend their first trade of the day if there is a price.
fn trade_without_fix(live: &Live, users: [&str; 2], amended: Option<&str>) {
    let [mut client, mut dealer] = live.members(users);
    let legs = [Leg { instrument: of(BTP), side: Side::Buy, qty: Qty(4_000_000), start: None, end: None }];
    let (dealers, prices) = ([of("DL1")], [Some(of("102.20"))]);
    let (dealers, legs, prices) = (Group::new(&dealers), Group::new(&legs), Group::new(&prices));
    client.must(Rfq { id: 1, kind: RfqKind::Outright, dealers, legs, ..Default::default() });
    dealer.must(RfqQuote { to: of("CL1"), id: 1, prices, ..Default::default() });
    if users[0].starts_with("BE") {
        client.must(RfqExecute { id: 1, ..Default::default() });
    }
    client.must(RfqAccept { id: 1, dealer: of("DL1"), ..Default::default() });
    if let Some(price) = amended {
        for member in [&mut client, &mut dealer] {
            member.must(Dispute { trade: 1, price: Some(of(price)), ..Default::default() });
        }
        live.says(&format!("amend-trade 1 --price {price} --segment {ITALIA}"), &["trade_amended"]);
    }
}

/// Each report of a trade: segment, number, ExecType, price, and whether it was resent.
fn trade_reports(engine: &Engine) -> Vec<String> {
    let reports = engine.heard.iter().filter(|it| it.has("35=8"));
    reports.map(|it| [336, 527, 150, 31, 43].map(|tag| it.get(tag).unwrap_or("N")).join(" ")).collect()
}

/// The client has QuickFIX's own dictionary, and the others the published one.
fn misses_nothing_across(signal: Signal, venue: TestVenue, settings: &[&str]) {
    let mut live = Live::at(venue, OPEN);
    let mut client = Engine::new("BICL1", &[settings, &["DataDictionary=stock"]].concat());
    let [mut dealer, mut copy] = ["BIDL1", "DCCL1"].map(|user| Engine::new(user, settings));
    Engine::connect(&live, [&mut client, &mut dealer, &mut copy]);
    trade_and_allocate(&mut client, &mut dealer, 2);
    trade_and_allocate(&mut client, &mut dealer, 3);
    copy.expect("150=F|527=2");

    live.server.signal(signal);
    assert_eq!(live.server.wait().success(), signal != Signal::KILL);
    [&mut client, &mut dealer, &mut copy].into_iter().for_each(Engine::read_to_end);
    let mut live = live.restart_at(LATER);
    trade_without_fix(&live, ["BICL1", "BIDL1"], Some("102.15"));
    live.says(&format!("cancel-trade --trade 2 --cause disorderly_market --segment {ITALIA}"), &[]);
    trade_without_fix(&live, ["BECL1", "BEDL1"], None);

    // What was missed must outlive the venue too.
    live.server.signal(signal);
    live.server.wait();
    let live = live.restart_at("2027-03-01T11:00:00+01:00");
    Engine::connect(&live, [&mut client, &mut dealer, &mut copy]);
    for engine in [&mut client, &mut dealer, &mut copy] {
        engine.expect("150=H");
    }
    trade_and_allocate(&mut client, &mut dealer, 5);
    copy.expect("150=F|527=4");
    live.server.stop(Signal::TERM);
    [&mut client, &mut dealer, &mut copy].into_iter().for_each(Engine::read_to_end);

    let expected =
        ["1 F 102.10 N", "2 F 102.10 N", "3 F 102.20 Y", "1 G 102.15 Y", "2 H 102.10 Y", "4 F 102.10 N"];
    let expected = expected.map(|report| format!("{ITALIA} {report}"));
    assert_eq!(trade_reports(&client), expected);
    assert_eq!(trade_reports(&dealer), expected);
    let (italian, other): (Vec<_>, Vec<_>) =
        trade_reports(&copy).into_iter().partition(|it| it.starts_with(ITALIA));
    assert_eq!((&italian[..], &other[..]), (&expected[..], &[format!("{EUROPE} 1 F 102.20 Y")][..]));
    assert!(client.heard.iter().any(|it| it.has("150=G|11=o2000000|19=bondvision-italia-1B")));
    assert_eq!(client.heard.iter().filter(|it| it.has("35=AS")).count(), 3);
}

#[test]
fn it_gets_each_missed_report_once_across_kills() {
    if has_python() {
        misses_nothing_across(Signal::KILL, TestVenue::of(&[ITALIA, EUROPE]), &[]);
    }
}

#[test]
fn it_gets_each_missed_report_once_across_clean_stops_over_tls() {
    if !has_python() {
        return;
    }
    let venue = TestVenue::of(&[ITALIA, EUROPE]);
    let words = "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout fix.key -out fix.crt";
    match Command::new("openssl").args(words.split(' ')).current_dir(venue.path()).output() {
        Ok(output) => assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr)),
        Err(error) => return skip(&format!("the certificate is made with `openssl`: {error}")),
    }
    venue.edit("venue.toml", |config| {
        config.replace("# certificate =", "certificate =").replace("# key =", "key =")
    });
    misses_nothing_across(Signal::TERM, venue, &["CertificationAuthoritiesFile=fix.crt"]);
}

/// QuickFIX gives the venue no cause to send some of these, so a plain member draws them out.
#[test]
fn every_kind_of_session_message_passes_the_published_dictionary_and_the_stock_one() {
    if !has_python() {
        return;
    }
    let live = Live::new();
    let mut member = FixMember { stream: connect(live.server.fix()), session: Counterparty::new("MM1") };
    let logon = member.session.logon(live.venue.password("MM1")).replace("108=30", "108=1");
    let texts = [&logon, "35=1|112=a", "35=1|112=b|9999=1", "35=2|7=1|16=0"];
    let mut bytes = texts.map(|text| member.session.encode(text, &fix::now())).concat();
    bytes.extend(member.session.encode_as(9, "35=0", &fix::now()));
    std::io::Write::write_all(&mut member.stream, &bytes).unwrap();
    // It is then silent, until it is tested and cut off.
    let mut heard: Vec<_> = std::iter::from_fn(|| member.read()).collect();
    heard.extend(FixMember::knock(&live.server, "MM2", "wrong").read());
    let input: String = heard.iter().map(|message| message.0.replace('|', "\x01") + "\n").collect();
    let output = run_with_input(&mut python("fix/tests/application/validate.py"), input);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert_eq!(String::from_utf8_lossy(&output.stdout), "0 1 2 3 4 5 A\n");
}
