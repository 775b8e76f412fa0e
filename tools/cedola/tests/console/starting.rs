//! Settings, TLS, `cedola demo` and `cedola review`.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

use crate::client::{Answer, CASH, Site, Visitor};
use crate::harness::*;

/// Killed when it is dropped.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[test]
fn bad_settings_and_users_name_their_file_line_and_cause() {
    let venue = TestVenue::new();
    let refuses = |file: &str, text: &str, cause: &str| {
        std::fs::write(venue.path().join(file), format!("# First line\n{text}")).unwrap();
        let error = fails(&mut venue.serve_command(MORNING));
        assert!(error.contains(&format!("{file}, line 2: ")) && error.contains(cause), "{text}: {error}");
        std::fs::remove_file(venue.path().join(file)).unwrap();
    };
    refuses("console.toml", "listen = \"0.0.0.0:0\"", "off loopback the console needs TLS");
    refuses("console.toml", "listen = \"here\"", "socket address");
    refuses("console.toml", "port = 80", "unknown field `port`");
    refuses("console.toml", "limits.streams = 0", "nonzero");
    refuses("console.toml", "hosts = [\"https://console.example\"]", "a bare name");
    refuses("console.toml", "key = \"web.key\"", "both `certificate` and `key`");
    refuses("console.toml", "certificate = \"venue.toml\"\nkey = \"venue.toml\"", "no certificate");
    let user = "[[users]]\nuser = \"ada\"\nrole = \"auditor\"\npassword_hash = \"secret\"";
    refuses("console-users.toml", user, "not an Argon2 hash");
}

#[test]
fn the_address_is_printed_and_kept_in_the_folder() {
    let site = Site::new("");
    let kept: Value =
        std::fs::read_to_string(site.venue.path().join("running.json")).unwrap().parse().unwrap();
    assert_eq!(kept["http"], site.public().address.to_string());
    assert!(site.public().address.ip().is_loopback());
}

#[test]
fn openssl_logs_in_over_both_versions_of_tls_and_a_request_in_clear_gets_no_answer() {
    let venue = TestVenue::new();
    if !venue.make_identity("web") {
        return;
    }
    let site = Site::of(venue, "certificate = \"web.crt\"\nkey = \"web.key\"");
    let public = site.public();
    let body = json!({ "user": "mm1", "password": site.venue.password("mm1") }).to_string();
    let request =
        public.with("Origin", &format!("https://{}", public.address)).request("POST", "/api/login", &body);
    for version in ["-tls1_2", "-tls1_3"] {
        let mut client = Command::new("openssl");
        client.args([
            "s_client",
            "-quiet",
            "-verify_return_error",
            "-CAfile",
            "web.crt",
            version,
            "-connect",
        ]);
        client.arg(public.address.to_string()).current_dir(site.venue.path());
        let answer = Answer::read(&run_with_input(&mut client, &*request).stdout[..]);
        assert_eq!(answer.json()["participant"], "MM1");
        assert!(answer.headers["set-cookie"].ends_with("; Secure"));
        assert!(answer.headers.contains_key("strict-transport-security"));
    }
    assert!(!public.connect(&request).fill_buf().unwrap_or_default().starts_with(b"HTTP"));
}

#[test]
fn a_review_needs_its_token_and_serves_no_venue() {
    let Site { server, venue } = Site::new("");
    drop(server);
    let review = || {
        let mut command = cedola();
        command.args(["review", "--json"]).arg(venue.journal());
        command
    };
    assert!(fails(review().args(["--listen", "0.0.0.0:0"])).contains("loopback"));
    let mut running = Running(review().stdout(Stdio::piped()).spawn().unwrap());
    let line = BufReader::new(running.0.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();
    let url = json_lines(&line)[0]["url"].as_str().unwrap().to_owned();
    let (address, query) = url.strip_prefix("http://").unwrap().split_once('/').unwrap();

    let (stranger, overview) = (Visitor::at(address), "/api/review/italy-cash/overview");
    stranger.get(overview).is_refusal(401, "Log in");
    stranger.get("/?token=0").is_refusal(403, "token");
    assert_eq!(
        stranger.get("/api/session").json(),
        json!({ "mode": "review", "role": "public", "segments": [] })
    );
    let entry = stranger.get(&format!("/{query}"));
    assert_eq!((entry.status, &*entry.headers["location"]), (303, "/"));
    let reviewer = stranger.with_cookie_of(&entry);
    assert_eq!(reviewer.get("/api/session").json()["segments"][0]["name"], "italy-cash");
    assert_eq!(reviewer.get(overview).json()["first"]["seq"], 1);
    for path in ["/metrics", "/api/supervision/status", &format!("{CASH}/stream")] {
        reviewer.get(path).is_refusal(404, "no such");
    }
}

#[test]
fn each_demo_gives_fresh_passwords_and_soon_has_trades_for_the_public() {
    let folder = tempfile::tempdir().unwrap();
    let demo = |extra: &[&str]| {
        let mut command = cedola();
        command.arg("demo").args(extra).arg("--dir").arg(folder.path());
        command
    };
    let printed = succeeds(&mut demo(&["--seconds", "0"]));
    assert!(printed.contains("Open http://127.0.0.1:"), "{printed}");
    let old = printed.split_whitespace().skip_while(|&word| word != "trader").nth(1).unwrap();

    let mut running = Running(demo(&["--json"]).stderr(Stdio::piped()).spawn().unwrap());
    let mut lines = BufReader::new(running.0.stderr.as_mut().unwrap()).lines();
    let ready: Value = lines.find_map(|line| line.unwrap().parse().ok()).unwrap();
    let (public, user) = (Visitor::at(ready["http"].as_str().unwrap()), &ready["console_users"][2]);
    public.try_password("trader", old).is_refusal(401, "wrong");
    let session = public.try_password("trader", user["password"].as_str().unwrap()).json();
    assert_eq!((&session["participant"], session["segments"].as_array().unwrap().len()), (&json!("YOU"), 6));
    wait_until("the public has a trade", || !public.rows(CASH, "tape").is_empty());
}
