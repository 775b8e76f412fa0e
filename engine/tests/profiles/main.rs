//! A profile that is wrong is refused with its line and the cause.

use cedola_engine::{builtin_profile, check_profile};

#[test]
fn a_bad_repo_profile_is_refused_with_its_line_and_cause() {
    let good = builtin_profile("italy-repo").unwrap();
    for (from, to, cause) in [
        ("pending_seconds = 120", "pending_seconds = 0", "nonzero"),
        ("pending_seconds = 120", "pending_minutes = 2", "pending_minutes"),
        ("max_term_days = 370", "max_term_days = 0", "from 1 to 732"),
        ("max_term_days = 370", "max_term_days = 733", "from 1 to 732"),
        ("max_forward_days = 370", "max_forward_days = -1", "-1"),
        (r#"term = "TN""#, r#"term = "2D""#, "`2D` is not a term"),
        (r#"class = "special""#, r#"class = "BTP""#, "`BTP`"),
        (r#"at = "15:30""#, r#"at = "25:30""#, "`25:30` is not a time"),
        ("seconds = 7200", "seconds = 0", "nonzero"),
        ("[75_000_000, 10]", "[10_000_000, 10]", "sizes must rise"),
        ("[0, 2]", "[0, 0]", "allow a security"),
        ("lot = 1000", "lot = 0", "nonzero"),
        ("lot = 1000", "lot = 9_000_000_000_000_000", "`lot` is at most"),
        ("tolerance_bp = 10", "tolerance_bp = 0.1", "0.1"),
        ("max_years = 10", r#"isins = ["IT0005607971"]"#, "`IT0005607971` is not an ISIN"),
        ("[repo.baskets.ITALY-TRIPARTY]", "[repo.baskets.italy]", "italy is described twice"),
        (
            "[repo.baskets.ITALY-10Y]",
            "[repo.baskets.UK]\nclasses = [\"Gilt\"]\n[repo.baskets.B]",
            "no class Gilt",
        ),
        ("outright = 300", "outright = 0", "nonzero"),
        ("outright = 300", "auction = 300", "auction"),
        ("max_dealers = 20", "max_dealers = 0", "nonzero"),
        ("max_dealers = 20", "max_dealers = 256", "256"),
        ("max_legs = 30", "max_legs = 0", "nonzero"),
        (r#"quote_provider = ["provide"]"#, r#"quote_provider = ["answer"]"#, "answer"),
    ] {
        assert_refused(good, from, to, cause);
    }
}

#[test]
fn a_bad_bondvision_profile_is_refused_with_its_line_and_cause() {
    for (name, from, to, cause) in [
        ("europe", "outright = 90", "click = 90", "`seconds` is for outright"),
        ("europe", "extension_seconds = 30", "extension_seconds = 0", "nonzero"),
        ("europe", ", max_extensions = 3", "", "max_extensions"),
        ("europe", "max_extensions = 3", "max_extensions = 256", "256"),
        ("europe", "click_seconds = 10", "click_seconds = 0", "nonzero"),
        ("europe", "publish = true", r#"publish = "yes""#, "boolean"),
        ("europe", r#"source = "dealers""#, r#"source = "dealer""#, "`dealer`"),
        ("europe", "exempt_waiver", "exempt_waivers", "exempt_waivers"),
        ("europe", "pre_trade_ssti = 1_000_000", "pre_trade_ssti = -1", "-1"),
        ("europe", r#"dealer_categories = ["eu_bank""#, r#"dealer_categories = ["bank""#, "bank"),
        ("italia", "last_look_seconds = 5", "last_look_seconds = 0", "nonzero"),
        ("italia", "max_value_days = 370", "max_value_days = -1", "-1"),
        ("italia", "after_close_seconds = 300", "until = 300", "until"),
        ("italia", "short = 10", "short = 0", "nonzero"),
        ("italia", "long = 7", "long = 0", "nonzero"),
        ("italia", "short_months = 78", "short_months = 6.5", "6.5"),
        ("gcm", "triparty_classic_only = true", "triparty_classic_only = 1", "boolean"),
        ("gcm", "tolerance_bp = 50", "tolerance_bp = -50", "-50"),
    ] {
        assert_refused(builtin_profile(&format!("bondvision-{name}")).unwrap(), from, to, cause);
    }
    let (good, table) = (include_str!("dealers.toml"), "[rfq.classes.Corporate]");
    assert_refused(good, table, "[rfq.classes.Covered]", "no class Covered");
    assert_refused(good, table, "[rfq.classes.corporate]\n[rfq.classes.Corporate]", "described twice");
    assert_refused(good, "max_dealers = 3", "max_dealers = 0", "nonzero");
    assert_refused(good, "max_dealers = 3", "max_legs = 3", "max_legs");
    assert_refused(&good.replace("switch = 120, ", ""), "list = 600", "switch = 600", "no switch requests");
    let without_rfq = builtin_profile("italy-cash").unwrap();
    assert_refused(
        without_rfq,
        "[classes.BTP]",
        "[classes.BTP]\nmid_price = \"dealers\"",
        "needs an `rfq` table",
    );
}

#[test]
fn a_bad_deferral_is_refused_with_its_line_and_cause() {
    let good = include_str!("deferring.toml");
    for (from, to, cause) in [
        (r#"classes = ["OAT"]"#, r#"classes = ["Gilt"]"#, "no class Gilt"),
        (", full = { seconds = 900 }", "", "needs `aggregate` or `full`"),
        ("{ seconds = 900 }", "{ seconds = 900, days = 1 }", "either `seconds` alone"),
        ("full = { seconds = 900 }", "aggregate = { seconds = 900 }", "an aggregate needs `at`"),
        (r#"days = 2, at = "19:00""#, r#"days = 2, at = "25:00""#, "`25:00` is not a time"),
        ("below_qty = 10_000_000", "below_qty = 5_000_000", "must be above"),
        ("[[deferral]]\nfrom = \"2027-04-12\"", "[[deferral]]", "a later `from`"),
    ] {
        assert_refused(good, from, to, cause);
    }
}

/// The fault is on the line where `from` was.
fn assert_refused(good: &str, from: &str, to: &str, cause: &str) {
    let line = 1 + good[..good.find(from).expect(from)].matches('\n').count();
    let error = check_profile(&good.replacen(from, to, 1)).expect_err(to).to_string();
    assert!(error.contains(cause) && error.contains(&format!("line {line}:")), "{to}: {error}");
}

#[test]
fn the_limits_of_a_repo_profile_can_be_reached() {
    let good = builtin_profile("italy-repo").unwrap();
    for (from, to) in [
        ("max_term_days = 370", "max_term_days = 1"),
        ("max_term_days = 370", "max_term_days = 732"),
        ("max_forward_days = 370", "max_forward_days = 0"),
        ("max_dealers = 20", "max_dealers = 255"),
    ] {
        assert!(good.contains(from) && check_profile(&good.replacen(from, to, 1)).is_ok(), "{to}");
    }
}
