//! Passwords, cookies, how logins end, and `cedola user`.

use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use serde_json::{Value, json};

use crate::client::{CASH, Site, Visitor};
use crate::harness::*;

fn manage(site: &Site, words: &str) -> Command {
    let mut command = cedola();
    command.arg("user").arg(site.venue.path()).args(words.split(' ')).arg("--json");
    command
}

fn password_from(site: &Site, words: &str) -> String {
    json_lines(&succeeds(&mut manage(site, words)))[0]["password"].as_str().unwrap().into()
}

#[track_caller]
fn wait_for_bids(watcher: &Visitor, count: usize) {
    let levels = |book: &Value| book["bids"].as_array().map_or(0, Vec::len);
    wait_until("the book shows it", || {
        watcher.rows(CASH, "books").iter().map(levels).sum::<usize>() == count
    });
}

#[test]
fn passwords_are_fresh_and_only_their_hashes_are_kept_in_a_private_file() {
    let (site, other) = (Site::new(""), TestVenue::new());
    let password = site.venue.password("supervisor");
    assert_ne!(password, other.password("supervisor"));
    let answer = site.public().try_password("supervisor", password);
    assert_eq!(answer.json()["role"], "supervisor");
    let (_, attributes) = answer.headers["set-cookie"].split_once("; ").unwrap();
    assert_eq!(attributes, "Path=/; HttpOnly; SameSite=Strict");

    let file = site.venue.path().join("console-users.toml");
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    let text = std::fs::read_to_string(file).unwrap();
    assert_eq!(text.matches("$argon2id$v=19$m=19456,t=2,p=1$").count(), 5);
    assert!(!text.contains(password) && !site.server.log().contains(password));
}

#[test]
fn failures_are_slowed_alike_for_known_and_unknown_users_and_for_an_address() {
    let site =
        Site::new("[limits]\nfailures_per_user = 2\nfailures_per_address = 5\nfailure_wait_seconds = 300");
    let public = site.public();
    for user in ["mm1", "nobody"] {
        for _ in 0..2 {
            public.try_password(user, "wrong").is_refusal(401, "The user or the password is wrong.");
        }
        let answer = public.try_password(user, site.venue.password("mm1"));
        answer.is_refusal(429, "Too many failed logins");
        assert!((1..=300).contains(&answer.headers["retry-after"].parse().unwrap()));
    }
    assert_eq!(site.user("pt1").role(), "trader");
    public.try_password("mm2", "wrong").is_refusal(401, "wrong");
    public.try_password("pt1", site.venue.password("pt1")).is_refusal(429, "Too many failed logins");
}

#[test]
fn checking_many_passwords_takes_no_more_memory_than_a_few() {
    let site = Site::new("limits.failures_per_address = 100");
    let kib = |key: &str| -> u64 {
        let status = std::fs::read_to_string(format!("/proc/{}/status", site.server.id())).unwrap();
        status.split_whitespace().skip_while(|&word| word != key).nth(1).unwrap().parse().unwrap()
    };
    // This sets the peak back to what is resident now.
    std::fs::write(format!("/proc/{}/clear_refs", site.server.id()), "5").unwrap();
    let before = kib("VmRSS:");
    (0..15).for_each(|user| site.public().try_password(&format!("u{user}"), "x").is_refusal(401, "wrong"));
    let [peak, kept] = ["VmHWM:", "VmRSS:"].map(|key| kib(key).saturating_sub(before));
    // At least one hash's 19 MiB shows that unknown users are hashed too.
    assert!((15 << 10..57 << 10).contains(&peak) && kept < 19 << 10, "{peak} KiB, and {kept} KiB kept");
}

#[test]
fn logging_out_ends_the_cookie_and_the_stream_and_pulls_the_quotes() {
    let site = Site::new("");
    let [maker, taker] = ["mm1", "pt1"].map(|it| site.user(it));
    let stream = maker.stream(CASH);
    maker.quote();
    wait_for_bids(&taker, 1);
    assert!(maker.post("/api/logout", json!({})).headers["set-cookie"].contains("Max-Age=0"));
    assert_eq!(maker.role(), "public");
    stream.ends();
    wait_for_bids(&taker, 0);
}

#[test]
fn a_trader_whose_stream_has_gone_loses_its_quotes_but_not_its_login() {
    let site = Site::new("limits.absent_seconds = 1");
    let [maker, taker] = ["mm1", "pt1"].map(|it| site.user(it));
    maker.quote();
    wait_for_bids(&taker, 1);
    drop(maker.stream(CASH));
    wait_for_bids(&taker, 0);
    maker.quote();
    wait_for_bids(&taker, 1);
}

#[test]
fn a_login_ends_at_its_age_even_while_it_streams() {
    let site = Site::new("limits.login_seconds = 10");
    let auditor = site.user("auditor");
    auditor.stream(CASH).ends();
    auditor.get("/api/supervision/status").is_refusal(401, "Log in");
}

#[test]
fn an_idle_login_ends_and_its_quotes_go() {
    let site = Site::new("limits.idle_seconds = 10");
    let [taker, maker] = ["pt1", "mm1"].map(|it| site.user(it));
    maker.quote();
    wait_for_bids(&taker, 1);
    wait_for_bids(&taker, 0);
    assert_eq!([maker.role(), taker.role()], ["public", "trader"]);
}

#[test]
fn changes_of_users_take_effect_at_once_beside_a_running_venue() {
    let site = Site::new("");
    let add = "add ada --role trader --participant MM3 --login ADA --trader-code 4711";
    let first = password_from(&site, add);
    let (ada, taker) = (site.public().logged_in("ada", &first), site.user("pt1"));
    ada.quote();
    wait_for_bids(&taker, 1);
    let journal = succeeds(cedola().args(["journal", "export"]).arg(site.venue.journal()));
    let quote = journal.lines().find(|line| line.contains(r#""op":"quote""#)).unwrap();
    assert!(["MM3", "ADA", "4711"].iter().all(|part| quote.contains(part)), "{quote}");

    let stream = ada.stream(CASH);
    let second = password_from(&site, "password ada");
    assert_eq!(ada.role(), "public");
    stream.ends();
    wait_for_bids(&taker, 0);
    site.public().try_password("ada", &first).is_refusal(401, "wrong");
    let ada = site.public().logged_in("ada", &second);

    succeeds(&mut manage(&site, "remove ada"));
    assert_eq!([ada.role(), taker.role()], ["public", "trader"]);
    let listed = &json_lines(&succeeds(&mut manage(&site, "list")))[0]["users"];
    let names: Value = listed.as_array().unwrap().iter().map(|it| it["user"].clone()).collect();
    assert_eq!(names, json!(["supervisor", "auditor", "mm1", "mm2", "pt1"]));

    for (words, cause) in [
        ("add mm1 --role auditor", "there is already a user called mm1"),
        ("add bob --role trader", "a trader needs --participant"),
        ("add bob --role auditor --participant MM1", "nobody else has"),
        ("add bob --role trader --participant MM1 --login WMM1", "another trader has the login WMM1"),
        ("add bob --role trader --participant MM1 --login MM1", "a member's program has the login MM1"),
        ("password ada", "there is no user ada"),
    ] {
        let error = fails(&mut manage(&site, words));
        assert!(error.contains(cause), "{words}: {error}");
    }
}

#[test]
fn a_traders_commands_are_held_to_its_rate() {
    let site = Site::new("");
    let password = password_from(&site, "add slow --role trader --participant MM3 --rate 1");
    let slow = site.public().logged_in("slow", &password);
    let cancel = json!({ "op": "cancel", "id": 1, "instrument": BTP });
    wait_until("it is throttled", || slow.post(&format!("{CASH}/commands"), cancel.clone()).status == 429);
}
