//! `init`, `serve`, `operator`, `demo` and `bench`, as an operator and members use them.

mod harness;

use cedola_protocol::client::{Client, Error};
use cedola_protocol::commands::{Order, Quote};
use cedola_protocol::events::Event;
use cedola_protocol::{Qty, QuoteSide, Reason, Side};
use harness::*;
use rustix::process::Signal;
use serde_json::{Value, json};

fn connect(venue: &TestVenue, server: &Server, user: &str) -> Client {
    Client::connect(server.binary(), user, venue.password(user)).unwrap()
}

fn next<T>(client: &mut Client, pick: impl Fn(Event<'_>) -> Option<T>) -> T {
    loop {
        if let Some(picked) = pick(client.receive(PATIENCE).unwrap().expect("an event in time")) {
            return picked;
        }
    }
}

fn answer(client: &mut Client) -> Result<(), Reason> {
    next(client, |event| match event {
        Event::Accepted(_) => Some(Ok(())),
        Event::Rejected(rejected) => Some(Err(rejected.reason)),
        _ => None,
    })
}

fn quote(client: &mut Client, bid: &str, ask: &str) -> Result<(), Reason> {
    let [bid, ask] = [bid, ask].map(|price| Some(QuoteSide::new(price.parse().unwrap(), Qty(5_000_000))));
    client.send(Quote { instrument: BTP.parse().unwrap(), id: 1, bid, ask, ..Default::default() }).unwrap();
    answer(client)
}

/// The number of the trade.
fn buy(client: &mut Client) -> u64 {
    let (instrument, price) = (BTP.parse().unwrap(), "102.10".parse().unwrap());
    client
        .send(Order { instrument, side: Side::Buy, price, qty: Qty(2_000_000), ..Default::default() })
        .unwrap();
    next(client, |event| if let Event::Fill(fill) = event { Some(fill.trade) } else { None })
}

fn cancellation(client: &mut Client) -> &'static str {
    next(client, |event| if let Event::Cancelled(gone) = event { Some(gone.reason.as_str()) } else { None })
}

fn status(venue: &TestVenue) -> Value {
    json_lines(&succeeds(&mut venue.operator(&["status", "--json"]))).remove(0)
}

#[test]
fn three_runs_of_one_command_line_keep_all_three_trades() {
    let venue = TestVenue::new();
    for (number, signal) in [(1, Some(Signal::INT)), (2, None), (3, Some(Signal::TERM))] {
        let server = venue.serve();
        let (mut maker, mut taker) = (connect(&venue, &server, "MM1"), connect(&venue, &server, "PT1"));
        quote(&mut maker, "102.00", "102.10").unwrap();
        assert_eq!(buy(&mut taker), number);
        match signal {
            Some(signal) => server.stop(signal),
            None => drop(server),
        }
    }
    assert_eq!(venue.stored("trade").iter().map(|trade| &trade["trade"]).collect::<Vec<_>>(), [1, 2, 3]);
    assert!(succeeds(cedola().args(["journal", "verify"]).arg(venue.journal())).contains("closed cleanly"));
    succeeds(cedola().arg("replay").arg(venue.journal()));
}

#[test]
fn a_restart_pulls_crossed_quotes_before_the_open_can_match_them() {
    let venue = TestVenue::new();
    let server = venue.serve_at("2027-03-01T08:01:00+01:00");
    let (mut first, mut second) = (connect(&venue, &server, "MM1"), connect(&venue, &server, "MM2"));
    quote(&mut first, "102.00", "102.10").unwrap();
    quote(&mut second, "102.20", "102.30").unwrap();
    drop(server);

    let server = venue.serve_at("2027-03-01T08:20:00+01:00");
    assert_eq!(status(&venue)["segments"][0]["phase"], "open");
    assert_eq!(venue.stored("trade"), [] as [Value; 0]);
    let mut missed = Vec::new();
    first.set_address(server.binary()).unwrap();
    first
        .reconnect(PATIENCE, |event| {
            missed.extend(matches!(event, Event::Cancelled(_)).then(|| format!("{event:?}")))
        })
        .unwrap();
    assert_eq!(missed.len(), 2);
    assert!(missed.iter().all(|event| event.contains("Restart") && event.contains("T07:0")), "{missed:?}");
}

#[test]
fn the_open_comes_by_itself_and_the_clock_never_goes_back() {
    let venue = TestVenue::new();
    let server = venue.serve_at("2027-03-01T08:14:59+01:00");
    wait_until("the market opens", || venue.stored("phase").last().unwrap()["phase"] == "open");
    server.stop(Signal::TERM);
    let _server = venue.serve_at("2027-03-01T06:00:00+01:00");
    assert_eq!(status(&venue)["segments"][0]["phase"], "open");
}

#[test]
fn a_second_process_on_the_folder_is_refused_and_harms_nothing() {
    let venue = TestVenue::new();
    let _server = venue.serve();
    assert!(fails(&mut venue.serve_command(MORNING)).contains("is already running"));
    assert!(fails(cedola().arg("init").arg(venue.path())).contains("venue.toml already exists"));
    assert_eq!(status(&venue)["segments"][0]["phase"], "open");
}

#[test]
fn the_operator_suspends_resumes_and_kills() {
    let venue = TestVenue::new();
    assert!(fails(&mut venue.operator(&["status"])).contains("no venue is running"));
    let server = venue.serve();
    let mut maker = connect(&venue, &server, "MM1");
    for (target, name, reason) in [
        ("--instrument", BTP, Reason::InstrumentSuspended),
        ("--participant", "MM1", Reason::ParticipantSuspended),
    ] {
        quote(&mut maker, "102.00", "102.10").unwrap();
        succeeds(&mut venue.operator(&["suspend", target, name, "--note", "perché sì"]));
        assert_eq!(cancellation(&mut maker), "suspension");
        assert_eq!(quote(&mut maker, "102.00", "102.10"), Err(reason));
        assert!(succeeds(&mut venue.operator(&["status"])).contains(&format!("{name} is suspended")));
        succeeds(&mut venue.operator(&["resume", target, name]));
        assert!(fails(&mut venue.operator(&["resume", target, name])).contains("not_suspended"));
    }
    quote(&mut maker, "102.00", "102.10").unwrap();
    succeeds(&mut venue.operator(&["kill", "MM1"]));
    assert_eq!(cancellation(&mut maker), "operator");
    succeeds(&mut venue.operator(&["do", "limits", &format!("instrument={BTP}"), "price_collar=0.1"]));
    assert_eq!(quote(&mut maker, "101.00", "102.10"), Err(Reason::PriceOutsideCollar));
    assert!(fails(&mut venue.operator(&["do", "restart"])).contains("not an operator's command"));

    venue.edit("operator.credential", |_| "operator:guess".into());
    assert!(fails(&mut venue.operator(&["suspend", "--participant", "MM1"])).contains("credential is wrong"));
    quote(&mut maker, "102.00", "102.10").unwrap();
}

#[test]
fn logins_are_created_rotated_and_revoked_while_it_runs_and_stay_so() {
    let venue = TestVenue::new();
    let server = venue.serve();
    let password = |arguments: &[&str]| {
        let printed = json_lines(&succeeds(venue.operator(&["login", "--json"]).args(arguments)));
        printed[0]["password"].as_str().unwrap().to_owned()
    };
    let refused = |server: &Server, user, password: &str| {
        matches!(Client::connect(server.binary(), user, password), Err(Error::Refused { .. }))
    };
    let (first, elsewhere) =
        (password(&["add", "NEW", "MM1"]), password(&["add", "FAR", "MM1", "--allow", "192.0.2.0/24"]));
    let mut client = Client::connect(server.binary(), "NEW", &first).unwrap();
    assert!(refused(&server, "FAR", &elsewhere));
    assert!(fails(&mut venue.operator(&["login", "add", "NEW", "MM2"])).contains("already a login"));
    assert!(fails(&mut venue.operator(&["login", "add", "X", "NOBODY"])).contains("unknown_participant"));

    let second = password(&["rotate", "NEW"]);
    assert!(refused(&server, "NEW", &first));
    quote(&mut client, "102.00", "102.10").unwrap();

    let mut revoked = connect(&venue, &server, "MM2");
    quote(&mut revoked, "102.00", "102.10").unwrap();
    succeeds(&mut venue.operator(&["login", "revoke", "MM2"]));
    wait_until("its quote goes", || status(&venue)["segments"][0]["quotes"] == 1);
    assert!(refused(&server, "MM2", venue.password("MM2")));

    drop(server);
    let server = venue.serve();
    Client::connect(server.binary(), "NEW", &second).unwrap();
    assert!(refused(&server, "MM2", venue.password("MM2")));
    for file in [venue.path().join("credentials.toml"), venue.journal().join("0000000001.journal")] {
        let bytes = std::fs::read(file).unwrap();
        assert!(!bytes[..bytes.len().min(1 << 20)].windows(10).any(|window| window == second.as_bytes()));
    }
}

#[test]
fn two_segments_trade_apart_on_threads_of_their_own() {
    let venue = TestVenue::new();
    let core = cedola_venue::usable_cores()[0];
    venue.edit("venue.toml", |config| {
        config.replace("\"auto\"", "\"epoll\"").replace("\"trades\"\n", "\"all\"\n")
            + &format!(
                r#"
                [[segments]]
                name = "second"
                profile = "italy-cash"
                participants = "italy-cash/participants.csv"
                instruments = "italy-cash/instruments.csv"
                [[threads]]
                stages = ["matcher:second"]
                core = {core}
                idle = "sleep"
                [[threads]]
                stages = ["matcher:italy-cash"]
                [[threads]]
                stages = ["feed"]
                "#
            )
    });
    let server = venue.serve();
    let [mut maker, mut taker] = [("M", "MM1"), ("T", "PT1")].map(|(user, participant)| {
        let added = succeeds(&mut venue.operator(&[
            "login",
            "add",
            user,
            participant,
            "--segment",
            "second",
            "--json",
        ]));
        Client::connect(server.binary(), user, json_lines(&added)[0]["password"].as_str().unwrap()).unwrap()
    });
    quote(&mut maker, "102.00", "102.10").unwrap();
    assert_eq!(buy(&mut taker), 1);
    let segments = status(&venue)["segments"].clone();
    assert_eq!([&segments[0]["trades"], &segments[1]["trades"]], [0, 1]);

    let tasks = std::fs::read_dir(format!("/proc/{}/task", server.id())).unwrap();
    let mut statuses =
        tasks.map(|task| std::fs::read_to_string(task.unwrap().path().join("status")).unwrap());
    assert!(
        statuses.any(|text| text.starts_with("Name:\tmatcher")
            && text.contains(&format!("Cpus_allowed_list:\t{core}\n")))
    );

    succeeds(&mut venue.operator(&["suspend", "--participant", "MM1"]));
    for segment in status(&venue)["segments"].as_array().unwrap() {
        assert_eq!(segment["suspended_participants"], json!(["MM1"]));
    }
    server.stop(Signal::TERM);
    succeeds(cedola().arg("replay").arg(venue.path().join("journal/second")));
}

#[test]
fn a_bad_file_is_named_with_its_line_and_cause_and_loads_nothing() {
    let venue = TestVenue::new();
    let (config, bonds, members) =
        ("venue.toml", "italy-cash/instruments.csv", "italy-cash/participants.csv");
    for (file, from, to, cause) in [
        (config, "listen =", "lisen =", "unknown field `lisen`"),
        (config, "\"127.0.0.1:0\"\n", "\"nowhere\"\n", "address"),
        (config, "durability = \"trades\"", "durability = \"some\"", "unknown durability `some`"),
        (config, "instruments.csv", "absent.csv", "absent.csv"),
        (config, "# [[threads]]", "threads = 1", "unknown field `threads`"),
        (bonds, "IT0005607970", "IT0005607971", "invalid_isin"),
        (bonds, "IT0005607970", "IT0005733115", "duplicate_instrument"),
        (bonds, ",102.05", ",much", "`reference_price`: `much` is not a number"),
        (members, "PT1,price_taker", "PT1,dealer", "role_not_in_segment"),
    ] {
        let good = std::fs::read_to_string(venue.path().join(file)).unwrap();
        let line = 1 + good[..good.find(from).unwrap()].matches('\n').count();
        venue.edit(file, |text| text.replacen(from, to, 1));
        let error = fails(&mut venue.serve_command(MORNING));
        assert!(error.contains(&format!("{file}, line {line}: ")) && error.contains(cause), "{error}");
        venue.edit(file, |_| good);
    }
    assert_eq!(venue.stored("listing"), [] as [Value; 0]);
}

#[test]
fn a_demo_carries_on_in_its_folder_and_its_trades_are_those_of_the_journal() {
    let folder = tempfile::TempDir::new().unwrap();
    let (mut runs, mut trades, mut counts) = (0, 0, std::collections::BTreeMap::<&str, u64>::new());
    let wanted = "italy-cash/trades italy-repo/rfq_trades italy-repo/matches_accepted italy-repo/allocations \
        bondvision-italia/requests/butterfly bondvision-italia/last_looks bondvision-italia/splits \
        bondvision-europe/requests/click bondvision-europe/requests/switch bondvision-europe/rfq_trades \
        bondvision-gcm/requests/list bondvision-gcm/cleared domestic-netherlands/trades";
    // On a busy machine the seconds may pass before the members have done everything, so each run is longer.
    wait_until("two demos have traded in every way", || {
        runs += 1;
        let seconds = runs.to_string();
        let printed =
            succeeds(cedola().args(["demo", "--seconds", &seconds, "--json", "--dir"]).arg(folder.path()));
        let summary = &json_lines(&printed)[0];
        assert_eq!(summary["rejected"], 0);
        trades += summary["trades"].as_u64().unwrap();
        for path in wanted.split(' ') {
            let count = summary.pointer(&format!("/segments/{path}")).and_then(Value::as_u64);
            *counts.entry(path).or_default() += count.unwrap_or(0);
        }
        runs >= 2 && summary["quotes"] != 0 && counts.values().all(|&count| count > 0)
    });
    let replayed = |journal: std::io::Result<std::fs::DirEntry>| {
        let printed = succeeds(cedola().args(["replay", "--json"]).arg(journal.unwrap().path()));
        json_lines(&printed)[0]["trades"].as_u64().unwrap()
    };
    assert_eq!(std::fs::read_dir(folder.path().join("journal")).unwrap().map(replayed).sum::<u64>(), trades);
    assert!(succeeds(cedola().args(["demo", "--seconds", "0"])).contains("Members and prices are simulated"));
}

#[test]
fn bench_measures_every_request_and_leaves_nothing_behind() {
    let folder = tempfile::TempDir::new().unwrap();
    let mut bench = cedola();
    bench
        .args(["bench", "--transport", "epoll", "--seconds", "3", "--rate", "300", "--json", "--dir"])
        .arg(folder.path());
    let report = json_lines(&succeeds(&mut bench)).remove(0);
    for (key, samples) in [("venue", 180), ("fix", 180), ("echo", 180), ("order", 150), ("fdatasync", 150)] {
        let at = ["p50_ns", "p99_ns", "p999_ns", "p9999_ns"]
            .map(|percentile| report[key][percentile].as_u64().unwrap());
        assert!(at[0] > 0 && at.is_sorted() && report[key]["samples"] == samples, "{report}");
    }
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 0);
}
