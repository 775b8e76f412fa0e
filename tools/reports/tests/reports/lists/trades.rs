use cedola_reports::Kind;

use super::{AMEND_SECOND, CASH, DAY, REPO, rig};

#[test]
fn the_register_has_every_trade_with_its_parties_and_state() {
    let changes = r#"{"op":"cancel_trade","trade":1,"cause":"disorderly_market"}
        {"op":"exclude_trade","trade":3}"#;
    let rig = rig(&[CASH, AMEND_SECOND, changes]);
    rig.file("reports.toml", "[venue]\nccp_name = 'C&G<b>'");
    rig.report(Kind::Register, DAY);
    assert_eq!(
        rig.columns(
            "register.csv",
            "trade record time buyer seller ccp price qty currency state cause original_price"
        ),
        [
            "1 8 2027-03-31T07:00:10Z PT MM C&G<b> 100.10 2000000 EUR cancelled disorderly_market ",
            "2 10 2027-03-31T07:02:00Z MM PT C&G<b> 100.00 3000000 EUR amended  99.95",
            "3 13 2027-03-31T07:05:00Z PT MB C&G<b> 100.03 4000000 EUR excluded  ",
        ]
    );
    // 60 days of 181 accrue 1.925 * 60 / 181 = 0.63812, and 3m at 100.63812 is 3,019,143.60.
    assert_eq!(rig.columns("register.csv", "settlement cash method")[1], "2027-04-02 3019143.60 book");
    assert!(rig.text("register.html").contains("C&amp;G&lt;b&gt;"));
}

#[test]
fn a_participant_sees_its_own_trades_and_only_the_names_that_it_settles_with() {
    let rig = rig(&[REPO]);
    rig.report(Kind::Register, DAY);
    assert_eq!(rig.columns("register.csv", "state"), ["standing", "standing", "standing", "awaiting_ccp"]);
    let mut job = rig.job(DAY);
    job.participant = "A".parse().ok();
    Kind::Register.write(&job).unwrap();
    assert_eq!(
        rig.columns("register.csv", "trade buyer seller ccp end"),
        ["1 A  CCP 2027-04-05", "2 BIL A  2027-04-05", "3 A  CCP 2027-04-12"]
    );
    assert_eq!(rig.columns("register.csv", "seller_id")[0], "");
    job.participant = "NOBODY".parse().ok();
    for kind in [Kind::Register, Kind::Fees] {
        assert!(kind.write(&job).unwrap_err().to_string().contains("no participant NOBODY"));
    }
}

#[test]
fn a_period_with_no_trading_says_so() {
    let rig = rig(&[CASH]);
    rig.file("reports.toml", "[[fees.charge]]\nname = 'Seat'\nmonthly = 100");
    for kind in [Kind::Register, Kind::OfficialList, Kind::ExecutionQuality, Kind::Fees] {
        for date in ["2026-11-02", "2027-08-02"] {
            let (written, name) = (rig.report(kind, date), kind.name());
            assert!(written.notes[0].contains("no trading"), "{name}: {written:?}");
            assert_eq!(rig.text(&format!("{name}.csv")).lines().count(), 1, "{name}");
            assert!(rig.text(&format!("{name}.html")).contains("no trading"));
        }
    }
}
