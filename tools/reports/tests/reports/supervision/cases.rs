//! The procedure. Every date here is counted on a calendar from the articles.

use cedola_protocol::Timestamp;
use cedola_reports::Kind;
use cedola_reports::supervision::{Case, Stage, cases, record_step};
use serde_json::{Value, json};

use crate::rig::Rig;

pub(super) fn noon(day: &str) -> Timestamp {
    format!("{day}T11:00:00Z").parse().unwrap()
}

pub(super) struct Desk(pub(super) Rig);

impl Desk {
    pub(super) fn new(profile: &str) -> Self {
        let role = if profile.starts_with("bondvision") { "dealer" } else { "market_maker" };
        Self(Rig::new(&format!(
            r#"{{"op":"segment","profile":"{profile}"}}
            {{"op":"participant","code":"A","role":"{role}"}}"#
        )))
    }

    fn attempt(&self, case: Option<u64>, day: &str, step: Value) -> Result<Case, String> {
        let step = serde_json::from_value(step).map_err(|error| error.to_string())?;
        record_step(self.0.venue(), "segment", case, "OP".parse().unwrap(), noon(day), step)
            .map_err(|it| it.to_string())
    }

    #[track_caller]
    pub(super) fn step(&self, case: u64, day: &str, step: Value) -> Case {
        self.attempt(Some(case), day, step).unwrap()
    }

    #[track_caller]
    fn refuses(&self, day: &str, step: Value, rule: &str) {
        let error = self.attempt(Some(1), day, step).unwrap_err();
        assert!(error.contains(rule), "{error}");
    }

    fn open(&self, day: &str) -> u64 {
        let step = json!({"step": "open", "participant": "A", "breach": "=<b>spoofing</b>", "occurred": day});
        self.attempt(None, day, step).unwrap().number
    }

    /// Opens a case and sends its notice.
    pub(super) fn notify(&self, day: &str) -> u64 {
        self.step(self.open(day), day, json!({"step": "notice"})).number
    }

    fn next(&self, day: &str) -> String {
        let next = cases(self.0.venue(), noon(day)).unwrap().remove(0).deadline;
        next.map_or("none".into(), |it| {
            format!("{} {}{}", it.step, it.day, if it.overdue { " overdue" } else { "" })
        })
    }
}

pub(super) fn decision(measure: Value) -> Value {
    json!({"step": "decision", "measure": measure, "reasons": "It is proven."})
}

pub(super) fn suspension(days: u16) -> Value {
    json!({"kind": "suspension", "days": days})
}

fn fine(euros: &str) -> Value {
    json!({"kind": "fine", "euros": euros})
}

pub(super) fn appeal() -> Value {
    json!({"step": "appeal", "grounds": "It is not."})
}

pub(super) fn ruling(step: &str, outcome: &str) -> Value {
    json!({"step": step, "outcome": outcome, "reasons": "So be it."})
}

#[test]
fn an_italian_case_keeps_every_term_from_notice_to_award() {
    let desk = Desk::new("italy-cash");
    desk.open("2027-03-01");
    assert_eq!(desk.next("2027-03-01"), "notice 2028-03-01");
    desk.refuses("2027-03-01", decision(fine("10000")), "Italy Rules 52.5");
    desk.refuses("2027-03-02", json!({"step": "notice", "reply_by": "2027-03-16"}), "Italy Rules 52.2");
    desk.step(1, "2027-03-02", json!({"step": "notice"}));
    assert_eq!(desk.next("2027-03-02"), "defence 2027-03-17");
    desk.refuses("2027-03-17", decision(fine("10000")), "may answer until 2027-03-17");
    desk.refuses("2027-03-18", json!({"step": "defence", "hearing": true}), "Italy Rules 52.2");
    desk.step(1, "2027-03-17", json!({"step": "defence", "brief": "No.", "hearing": true}));
    desk.refuses("2027-03-16", json!({"step": "hearing", "on": "2027-04-01"}), "before the case's last step");
    desk.refuses("2027-03-18", decision(fine("10000")), "Italy Rules 52.4");
    desk.step(1, "2027-03-18", json!({"step": "hearing", "on": "2027-04-01"}));
    assert_eq!(
        [desk.next("2027-04-01"), desk.next("2027-04-02")],
        ["hearing 2027-04-01", "decision 2027-05-16"]
    );
    desk.refuses("2027-04-01", json!({"step": "further_term", "until": "2027-04-10"}), "Italy Rules 52.4");
    desk.step(1, "2027-04-01", json!({"step": "further_term"}));
    desk.refuses("2027-04-12", json!({"step": "further_brief", "brief": "Still no."}), "Italy Rules 52.4");
    desk.step(1, "2027-04-11", json!({"step": "further_brief", "brief": "Still no."}));
    assert_eq!(desk.next("2027-05-27"), "decision 2027-05-26 overdue");
    desk.refuses("2027-05-27", decision(fine("10000")), "Italy Rules 52.5");
    desk.refuses("2027-05-26", json!({"step": "costs", "euros": 900}), "Italy Rules 52.6");
    desk.step(1, "2027-05-26", decision(fine("10000")));
    desk.step(1, "2027-05-26", json!({"step": "costs", "euros": 900}));
    assert_eq!(
        [desk.next("2027-06-10"), desk.next("2027-06-11")],
        ["appeal 2027-06-10", "publication 2027-06-11"]
    );
    let arbitration = json!({"step": "arbitration", "subject": "The fine."});
    desk.refuses("2027-06-01", arbitration.clone(), "Italy Rules 55.2");
    desk.refuses("2027-06-11", appeal(), "Italy Rules 53.2");
    desk.step(1, "2027-06-10", appeal());
    desk.refuses("2027-07-11", ruling("appeal_decision", "upheld"), "Italy Rules 54.4");
    desk.step(1, "2027-07-10", ruling("appeal_decision", "upheld"));
    desk.refuses("2027-07-20", json!({"step": "publication"}), "Italy Rules 53.3");
    assert_eq!(desk.step(1, "2027-07-21", json!({"step": "publication"})).published.len(), 1);
    assert_eq!(desk.next("2027-07-21"), "arbitration 2027-09-08");
    desk.refuses("2027-09-09", arbitration.clone(), "Italy Rules 55.2");
    desk.step(1, "2027-09-08", arbitration);
    let case = desk.step(1, "2028-01-10", ruling("award", "overturned"));
    assert_eq!((case.stage, case.measure, case.costs, case.steps.len()), (Stage::Awarded, None, None, 13));
}

#[test]
fn a_procedure_begins_within_a_year_of_learning_and_three_of_the_breach() {
    let desk = Desk::new("italy-cash");
    let open = |occurred, learned: Option<&str>| {
        let step = json!({"step": "open", "participant": "A", "breach": "x", "occurred": occurred, "learned": learned});
        desk.attempt(None, "2027-03-01", step).map(|case| case.notice_by.to_string())
    };
    assert!(open("2026-02-28", None).unwrap_err().contains("Italy Rules 52.1"));
    assert!(open("2024-02-28", Some("2027-02-01")).unwrap_err().contains("Italy Rules 52.1"));
    assert!(open("2027-03-02", None).is_err());
    assert_eq!(open("2026-03-01", None).unwrap(), "2027-03-01");
    assert_eq!(open("2024-06-01", Some("2027-02-01")).unwrap(), "2027-06-01");
    desk.refuses("2027-03-02", json!({"step": "notice"}), "Italy Rules 52.1");
    assert_eq!(
        desk.step(1, "2027-03-02", json!({"step": "withdrawal", "reasons": "Late."})).stage,
        Stage::Withdrawn
    );
}

#[test]
fn fines_and_suspensions_keep_to_each_rulebooks_limits() {
    for (profile, rule) in [
        ("italy-cash", "Italy Rules 51.1"),
        ("bondvision-italia", "Italy Rules 51.1"),
        ("bondvision-europe", "BV Europe 7.2.1"),
        ("domestic-spain", "Domestic 7.2.1"),
    ] {
        let desk = Desk::new(profile);
        desk.notify("2027-03-01");
        for beyond in [fine("9999.99"), fine("500000.01"), suspension(0)] {
            desk.refuses("2027-04-01", decision(beyond), rule);
        }
        let (days, until) =
            if profile == "domestic-spain" { (365, "2028-03-30") } else { (61, "2027-05-31") };
        if days == 61 {
            desk.refuses("2027-04-01", decision(suspension(62)), rule);
        }
        assert_eq!(desk.step(1, "2027-04-01", decision(suspension(days))).until.unwrap().to_string(), until);
        desk.step(1, "2027-04-01", appeal());
        let varied = json!({"step": "appeal_decision", "outcome": "varied", "measure": fine("500000"), "reasons": "x"});
        let last = desk.step(1, "2027-04-01", varied).arbitration_by.unwrap().to_string();
        assert_eq!(last, if days == 61 { "2027-05-31" } else { "2027-06-30" });
    }
}

#[test]
fn only_bondvision_europe_stops_its_terms_in_august() {
    let terms = |profile, day| {
        let desk = Desk::new(profile);
        let case = desk.step(desk.open(day), day, json!({"step": "notice"}));
        format!("{} {} {}", case.notice_by, case.defence_by.unwrap(), case.decision_by.unwrap())
    };
    assert_eq!(terms("italy-cash", "2027-07-25"), "2028-07-25 2027-08-09 2027-09-23");
    assert_eq!(terms("domestic-spain", "2027-07-25"), "2028-07-25 2027-08-09 2027-09-23");
    // Six days of July and nine of September. The year loses one August, and then runs into the next.
    assert_eq!(terms("bondvision-europe", "2027-07-25"), "2028-09-25 2027-09-09 2027-10-24");
    assert!(terms("bondvision-europe", "2027-08-10").contains(" 2027-09-15 "));
}

#[test]
fn silence_brings_the_measure_of_the_notice() {
    let desk = Desk::new("domestic-spain");
    desk.step(desk.open("2027-03-01"), "2027-03-01", json!({"step": "notice", "measure": fine("20000")}));
    desk.refuses("2027-03-17", decision(fine("30000")), "Domestic 7.3.3");
    desk.refuses("2027-03-17", decision(Value::Null), "Domestic 7.3.3");
    assert_eq!(desk.step(1, "2027-03-17", decision(fine("20000.00"))).stage, Stage::Decided);
}

#[test]
fn bad_steps_change_nothing() {
    let desk = Desk::new("bondvision-europe");
    let open = |participant, breach| json!({"step": "open", "participant": participant, "breach": breach, "occurred": "2027-03-01"});
    assert!(desk.attempt(None, "2027-03-01", open("Z", "x")).unwrap_err().contains("no participant Z"));
    assert!(desk.attempt(None, "2027-03-01", open("A", " ")).unwrap_err().contains("`breach`"));
    desk.refuses("2027-03-01", appeal(), "no case 1");
    assert_eq!(desk.notify("2027-03-01"), 1);
    desk.refuses("2027-03-01", json!({"step": "defence", "haering": true}), "haering");
    desk.step(1, "2027-04-01", decision(json!({"kind": "reprimand"})));
    desk.refuses(
        "2027-04-01",
        json!({"step": "publication", "full_text_for": "authority"}),
        "BV Europe 7.4.3",
    );
    desk.refuses("2027-04-01", ruling("award", "upheld"), "BV Europe 7.7.2");
    assert_eq!(cases(desk.0.venue(), noon("2028-01-01")).unwrap()[0].steps.len(), 3);
}

#[test]
fn writers_at_once_each_get_a_number() {
    let desk = Desk::new("italy-cash");
    let mut numbers = std::thread::scope(|scope| {
        [(); 3].map(|()| scope.spawn(|| desk.open("2027-03-01"))).map(|writer| writer.join().unwrap())
    });
    numbers.sort_unstable();
    assert_eq!(numbers, [1, 2, 3]);
}

#[test]
fn the_report_has_the_register_of_its_day_and_the_public_page_only_what_is_published() {
    let desk = Desk::new("italy-cash");
    let rig = &desk.0;
    assert!(rig.report(Kind::Cases, "2027-03-01").notes[0].contains("no cases"));
    desk.notify("2027-03-01");
    desk.open("2027-03-02");
    desk.step(1, "2027-03-17", decision(fine("25000")));
    desk.step(1, "2027-04-02", json!({"step": "publication"}));
    desk.step(1, "2027-04-05", json!({"step": "publication", "full_text_for": "authority"}));

    rig.report(Kind::Cases, "2027-04-01");
    assert_eq!(
        rig.columns("cases.csv", "case stage next_step deadline overdue measure"),
        ["1 decided appeal 2027-04-01 false fine of EUR 25000.00", "2 open notice 2028-03-02 false "]
    );
    assert!(rig.rows("published-measures.csv").is_empty());
    assert!(!rig.text("cases.html").contains("<b>") && !rig.rows("cases.csv")[0]["breach"].starts_with('='));
    assert_eq!(
        rig.columns("case-notifications.csv", "date case event rule"),
        [
            "2027-03-01 1 breach_detected Italy Rules 25.2",
            "2027-03-01 1 procedure_begun Italy Rules 52.7",
            "2027-03-02 2 breach_detected Italy Rules 25.2",
            "2027-03-17 1 measure_applied Italy Rules 52.7",
        ]
    );
    rig.report(Kind::Cases, "2027-04-02");
    assert_eq!(rig.columns("published-measures.csv", "date case"), ["2027-04-02 1"]);
    assert!(!rig.text("published-measures.html").contains("spoofing"));
    rig.report(Kind::Cases, "2027-04-05");
    assert!(rig.text("published-measures.html").contains("Reasons: It is proven."));
}
