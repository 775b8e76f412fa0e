//! Measurements across two network namespaces.

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};

use cedola_link::Link;

use crate::harness::{fails, json_lines, skip};
use crate::{assert_fair, bench, measured};

fn link() -> Option<Link> {
    Link::new(1).inspect_err(|cause| skip(&cause.to_string())).ok()
}

struct Server(Child);

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[test]
fn a_client_on_another_host_measures_the_venue_the_echo_and_the_feed() {
    let (Some(link), folder) = (link(), tempfile::TempDir::new().unwrap()) else { return };
    let mut serve =
        bench(&format!("serve {}:0 --json --seconds 120 --transport epoll --dir", Link::VENUE_ADDRESS));
    let mut server =
        Server(link.venue.run(|| serve.arg(folder.path()).stdout(Stdio::piped()).spawn().unwrap()));
    let line = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let ticket = json_lines(&line)[0]["ticket"].as_str().unwrap().to_owned();
    link.members.run(|| {
        let error = fails(&mut bench(&format!("--connect x{ticket}")));
        assert!(error.contains("key is wrong"), "{error}");

        let report = measured(&mut bench(&format!("--seconds 1 --rate 200 --connect {ticket}")));
        assert_eq!(report["link"], "the link from 198.18.0.2 to 198.18.0.1");
        assert!(
            ["venue", "fix", "echo", "quote_wait"].iter().all(|key| report[key]["samples"] == 40),
            "{report}"
        );
        assert!(report["transport"] == "epoll" && report["hardware"]["client"]["kernel"].is_string());

        let report =
            measured(&mut bench(&format!("sustained --seconds 1 --rounds 1 --members 1 --connect {ticket}")));
        assert!(report["dropped"] == 0 && report["feed_missed"] == 0, "{report}");
    });
}

#[test]
fn bypass_is_measured_on_a_link_of_its_own_and_favours_neither_racer() {
    let Some(_) = link() else { return };
    let report = measured(&mut bench("--transport xdp --seconds 1 --rate 200"));
    assert!(report["transport"].as_str().unwrap().starts_with("xdp"), "{report}");
    assert!(report["venue"]["samples"] == 40 && report["echo"]["samples"] == 40, "{report}");
    assert_fair("--transport xdp");
}
