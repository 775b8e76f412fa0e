//! Requests from other sites, the headers of answers, proxies, and the limits.

use std::io::Read;

use serde_json::json;

use crate::client::{Answer, CASH, Site};
use crate::harness::*;

#[test]
fn a_request_from_another_site_or_by_another_name_is_refused() {
    let site = Site::new("hosts = [\"console.example\"]");
    let (maker, path) = (site.user("mm1"), format!("{CASH}/commands"));
    let cancel = || json!({ "op": "cancel", "id": 1, "instrument": BTP });
    let others_token = site.user("mm2").get("/api/session").json()["csrf"].clone();
    for token in ["", "0", others_token.as_str().unwrap()] {
        maker.with("X-CSRF-Token", token).post(&path, cancel()).is_refusal(403, "X-CSRF-Token");
    }
    for origin in
        ["http://elsewhere.example", "null", "http://127.0.0.1:1", &format!("https://{}", maker.address)]
    {
        let foreign = maker.with("Origin", origin);
        foreign.post(&path, cancel()).is_refusal(403, "another site");
        foreign.post("/api/logout", json!({})).is_refusal(403, "another site");
        foreign.try_password("mm1", site.venue.password("mm1")).is_refusal(403, "another site");
    }
    let linked = maker.with("Sec-Fetch-Site", "same-site");
    linked.get(&format!("{CASH}/tables/fills")).is_refusal(403, "another site");
    assert_eq!(linked.get("/").status, 200);
    maker.with("Content-Type", "text/plain").try_password("mm1", "x").is_refusal(415, "application/json");
    assert_eq!(site.venue.stored("rejected").len(), 0);

    for host in ["", "rebound.example", "localhost.rebound.example:80"] {
        maker.with("Host", host).get("/metrics").is_refusal(421, "`hosts`");
    }
    for host in ["console.example", "localhost:8080", "[::1]:8080"] {
        maker.with("Host", host).with("Origin", &format!("http://{host}")).quote();
    }
}

#[test]
fn files_have_their_types_and_tags_and_every_answer_has_the_policy() {
    let site = Site::new("");
    let public = site.public();
    for (path, media_type) in [
        ("/", "text/html"),
        ("/app.js", "text/javascript"),
        ("/styles/base.css", "text/css"),
        ("/icon.svg", "image/svg+xml"),
        ("/vendor/preact.LICENSE", "text/plain"),
    ] {
        let answer = public.get(path);
        assert!(answer.status == 200 && answer.headers["content-type"].starts_with(media_type), "{answer:?}");
        assert_eq!(public.with("If-None-Match", &answer.headers["etag"]).get(path).status, 304);
        assert_eq!(public.with("If-None-Match", "\"other\"").get(path).status, 200);
    }
    for path in
        ["/lib/types.d.ts", "/../vendor.js", "/%2e%2e/vendor.js", "/api/nothing", "/api/segments/x/stream"]
    {
        public.get(path).is_refusal(404, "");
    }
    public.send("DELETE", "/api/session", "").is_refusal(405, "method");
    public.send("POST", "/api/login", "{").is_refusal(400, "line 1");
    for answer in [public.get("/"), public.get("/api/supervision/status"), public.with("Host", "x").get("/")]
    {
        let policy = &answer.headers["content-security-policy"];
        assert!(policy.starts_with("default-src 'none'; script-src 'self';") && !policy.contains("unsafe"));
        assert!(policy.contains("frame-ancestors 'none'"));
        assert_eq!(answer.headers["x-content-type-options"], "nosniff");
    }
    assert_eq!(public.get("/api/session").headers["cache-control"], "no-store");
    assert_eq!(public.get("/health").json()["ok"], true);
    assert!(public.get("/metrics").body.contains("cedola_console_streams"));
}

#[test]
fn behind_a_proxy_cookies_are_secure_and_each_client_has_its_own_limits() {
    let site = Site::new(
        "proxies = [\"127.0.0.1/32\"]\nlimits = { failures_per_address = 1, failure_wait_seconds = 300 }",
    );
    let from = |list: &str| site.public().with("X-Forwarded-For", list);
    from("192.0.2.1").try_password("mm1", "wrong").is_refusal(401, "wrong");
    from("192.0.2.9, 192.0.2.1").try_password("mm2", "wrong").is_refusal(429, "failed logins");
    from("nonsense").get("/").is_refusal(400, "X-Forwarded-For");
    let answer = from("192.0.2.2").try_password("mm1", site.venue.password("mm1"));
    let cookie = &answer.headers["set-cookie"];
    assert!(cookie.starts_with("__Host-") && cookie.ends_with("; Secure"), "{cookie}");
    assert!(answer.headers.contains_key("strict-transport-security"));
    site.public().get("/metrics").is_refusal(401, "Log in");

    let site = Site::new("proxies = [\"192.0.2.7/32\"]\nmonitors = [\"127.0.0.1/32\"]");
    site.public().with("X-Forwarded-For", "192.0.2.7").get("/").is_refusal(403, "proxy");
    assert_eq!(site.public().get("/health").status, 200);
}

#[test]
fn a_body_or_headers_too_long_or_too_slow_are_refused() {
    let site = Site::new("[limits]\nheader_seconds = 5\nbody_seconds = 5\nbody_bytes = 100");
    let public = site.public();
    let mut silent = public.connect("GET / HTTP/1.1\r\nHost: local");
    let unsent = public.connect(&public.with("Content-Length", "50").request("POST", "/api/login", "{"));
    public.with("Content-Length", "101").send("POST", "/api/login", "").is_refusal(413, "100 bytes");
    let head = "POST /api/login HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json";
    let chunked =
        format!("{head}\r\nTransfer-Encoding: chunked\r\n\r\n65\r\n{}\r\n0\r\n\r\n", " ".repeat(101));
    Answer::read(public.connect(&chunked)).is_refusal(413, "100 bytes");
    let upload = site.user("supervisor").with("Content-Length", "16777217");
    upload.send("POST", "/api/supervision/load", "").is_refusal(413, "16777216 bytes");
    let endless = format!("GET / HTTP/1.1\r\nX: {}", "x".repeat(65_536));
    assert_eq!(Answer::read(public.connect(&endless[..65_536])).status, 431);
    Answer::read(unsent).is_refusal(408, "5 s");
    assert_eq!(silent.read(&mut [0]).unwrap(), 0);
}

#[test]
fn too_many_requests_are_refused_for_that_client_alone() {
    let site = Site::new("[limits]\nrequests_per_second = 1\nrequest_burst = 3");
    let (maker, mut last) = (site.user("mm1"), None);
    wait_until("it is refused", || last.insert(site.public().get("/api/session")).status != 200);
    last.as_ref().unwrap().is_refusal(429, "the limit is 1 a second");
    assert_eq!(last.unwrap().headers["retry-after"], "1");
    assert_eq!(maker.role(), "trader");
}

#[test]
fn streams_are_limited_and_the_public_cannot_take_the_users_places() {
    let site = Site::new("[limits]\npublic_streams = 1\nstreams_per_client = 2\nstreams = 3");
    let (public, [maker, taker], path) =
        (site.public(), ["mm1", "pt1"].map(|it| site.user(it)), format!("{CASH}/stream"));
    let mut held = vec![public.stream(CASH), maker.stream(CASH), maker.stream(CASH)];
    public.get(&path).is_refusal(429, "1 in all");
    maker.get(&path).is_refusal(429, "2 for one client");
    held.push(taker.stream(CASH));
    taker.get(&path).is_refusal(429, "3 in all");
    held.clear();
    wait_until("a place is free", || maker.get(&path).status == 200);
}

#[test]
fn connections_are_limited() {
    let site = Site::new("[limits]\nconnections_per_address = 2\nheader_seconds = 600");
    let public = site.public();
    let held = [(); 2].map(|()| public.connect(""));
    public.get("/").is_refusal(503, "2 from one address");
    drop(held);
    wait_until("a place is free", || public.get("/").status == 200);
}

#[test]
fn fifty_streams_fit_the_defaults_and_each_gets_a_change() {
    let site = Site::new("");
    let taker = site.user("pt1");
    let streams: Vec<_> = (0..50).map(|_| taker.stream(CASH)).collect();
    site.user("mm1").quote();
    for mut stream in streams {
        assert_eq!(stream.next().unwrap()["reset"], true);
        wait_until("the bid comes", || {
            stream.next().unwrap()["rows"]["books"][BTP]["bids"][0]["price"] == "102.00"
        });
    }
}
