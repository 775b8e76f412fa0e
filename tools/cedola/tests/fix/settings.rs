//! `[fix]` and `[[threads]]`: limits, placement and TLS.

use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::process::{Command, Stdio};

use rustix::process::Signal;

use crate::harness::fix::{Counterparty, FixMember, connect, now};
use crate::harness::live::Live;
use crate::harness::*;
use crate::{buy, quote};

fn with_fix_keys(venue: &TestVenue, keys: &str) {
    venue.edit("venue.toml", |config| config.replace("[fix]\n", &format!("[fix]\n{keys}\n")));
}

/// Fails unless the start is refused for this cause, at the key that is `below` the first.
#[track_caller]
fn refuses(venue: &TestVenue, keys: &str, below: usize, cause: &str) {
    let good = std::fs::read_to_string(venue.path().join("venue.toml")).unwrap();
    let line = 2 + below + good.lines().position(|line| line == "[fix]").unwrap();
    with_fix_keys(venue, keys);
    let error = fails(&mut venue.serve_command(MORNING));
    assert!(error.contains(&format!("venue.toml, line {line}: ")) && error.contains(cause), "{error}");
    venue.edit("venue.toml", |_| good);
}

#[test]
fn it_trades_on_a_thread_of_its_own_or_the_matchers_and_then_every_thread_sleeps() {
    let shared =
        "[[threads]]\nstages = [\"gateway\", \"fix\", \"matcher\", \"feed\", \"flusher\", \"fix-journal\"]\n";
    for (transport, threads) in [("\"auto\"", ""), ("\"epoll\"", shared)] {
        let venue = TestVenue::new();
        venue.edit("venue.toml", |config| config.replace("\"auto\"", transport) + threads);
        let server = venue.serve();
        let [mut maker, mut taker] = ["MM1", "PT1"].map(|user| FixMember::log_on(&venue, &server, user));
        quote(&mut maker);
        taker.send(&buy(2_000_000));
        maker.expect("150=F|32=2000000");
        let stats = || -> Vec<_> {
            let tasks = std::fs::read_dir(format!("/proc/{}/task", server.id())).unwrap();
            tasks.flat_map(|task| std::fs::read_to_string(task.unwrap().path().join("stat"))).collect()
        };
        assert_eq!(stats().iter().any(|stat| stat.contains("(fix)")), threads.is_empty());
        wait_until("every thread sleeps", || stats().iter().all(|stat| stat.contains(") S ")));
    }
}

#[test]
fn a_message_or_a_backlog_past_the_limit_ends_that_connection_alone() {
    let venue = TestVenue::new();
    with_fix_keys(&venue, "limits = { backlog_kib = 256 }");
    let live = Live::at(venue, MORNING);
    let [mut long, mut deaf, mut other] =
        ["MM1", "MM2", "MM3"].map(|user| FixMember::log_on(&live.venue, &live.server, user));
    long.stream.write_all(b"8=FIX.4.4\x019=99999999\x0135=D\x01").unwrap();
    long.expect("35=5");
    assert_eq!(long.read(), None);

    let request = format!("35=1|112={}", "x".repeat(30_000));
    while !live.server.log().contains("262144")
        && deaf.stream.write_all(&deaf.session.encode(&request, &now())).is_ok()
    {}
    live.warns("262144");
    quote(&mut other);
    assert_eq!(live.json("status")[0]["fix"]["cut_offs"], 2);
}

#[test]
fn bad_settings_are_named_with_their_line() {
    let venue = TestVenue::new();
    refuses(&venue, "limits = { backlog_kib = 1 }", 0, "`backlog_kib` is 1, and must be from 256");
    refuses(&venue, "limits = { backlog = 1 }", 0, "unknown field `backlog`");
    refuses(&venue, "key = \"a.key\"", 0, "TLS needs both");
    refuses(&venue, "certificate = \"absent.crt\"\nkey = \"a.key\"", 0, "absent.crt");
    if venue.make_identity("a") && venue.make_identity("b") {
        refuses(&venue, "certificate = \"a.key\"\nkey = \"a.key\"", 0, "a.key: it holds no certificate");
        refuses(
            &venue,
            "certificate = \"a.crt\"\nkey = \"a.crt\"",
            1,
            "a.crt: it holds no unencrypted private key",
        );
        refuses(
            &venue,
            "certificate = \"a.crt\"\nkey = \"b.key\"",
            1,
            "b.key: it is not the key of the first",
        );
    }
    venue.edit("venue.toml", |config| config + "[[threads]]\nstages = [\"fix:italy-cash\"]\n");
    assert!(fails(&mut venue.serve_command(MORNING)).contains("one fix serves every segment"));
}

#[test]
fn openssl_trades_over_both_versions_of_tls_and_a_logon_in_clear_is_cut_off() {
    let venue = TestVenue::new();
    if !venue.make_identity("fix") {
        return;
    }
    with_fix_keys(&venue, "certificate = \"fix.crt\"\nkey = \"fix.key\"");
    let mut live = Live::at(venue, MORNING);
    let [(first, mut maker), (second, mut taker)] =
        [("MM1", "-tls1_2"), ("PT1", "-tls1_3")].map(|(user, version)| {
            let (stream, its_end) = UnixStream::pair().unwrap();
            stream.set_read_timeout(Some(PATIENCE)).unwrap();
            let mut client = Command::new("openssl");
            client.args([
                "s_client",
                "-quiet",
                "-verify_return_error",
                "-CAfile",
                "fix.crt",
                version,
                "-connect",
            ]);
            client.arg(live.server.fix().to_string()).current_dir(live.venue.path()).stderr(Stdio::null());
            client.stdin(OwnedFd::from(its_end.try_clone().unwrap())).stdout(OwnedFd::from(its_end));
            let (client, mut member) =
                (client.spawn().unwrap(), FixMember { stream, session: Counterparty::new(user) });
            member.send(&member.session.logon(live.venue.password(user)));
            member.expect("35=A");
            (client, member)
        });
    // Longer than one TLS record.
    let id = format!("112={}", "x".repeat(60_000));
    maker.send(&format!("35=1|{id}"));
    maker.expect(&format!("35=0|{id}"));

    let (mut plain, mut session, mut answer) =
        (connect(live.server.fix()), Counterparty::new("MM2"), Vec::new());
    plain.write_all(&session.encode(&session.logon(live.venue.password("MM2")), &now())).unwrap();
    let _ = plain.read_to_end(&mut answer);
    assert!(!answer.starts_with(b"8=FIX"));
    live.warns("the connection failed: TLS");

    quote(&mut maker);
    taker.send(&buy(2_000_000));
    taker.expect("150=F");
    live.server.signal(Signal::TERM);
    for (mut client, mut member) in [(first, maker), (second, taker)] {
        member.expect("35=5");
        let _ = member.stream.write_all(&member.session.encode("35=5", &now()));
        assert_eq!(member.read(), None);
        client.wait().unwrap();
    }
    assert!(live.server.wait().success());
}
