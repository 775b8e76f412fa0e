//! What the venue says of the bypass, how it refuses to start, and what it leaves behind.

use std::io::ErrorKind;
use std::net::TcpStream;
use std::process::Command;

use cedola_protocol::CancelReason;
use cedola_protocol::events::Event;
use rustix::process::Signal;
use rustix::thread::{CapabilitySet, remove_capability_from_bounding_set};
use serde_json::json;

use super::*;

const NEEDED: [CapabilitySet; 3] = [CapabilitySet::BPF, CapabilitySet::NET_ADMIN, CapabilitySet::NET_RAW];

fn is_attached(link: &Link) -> bool {
    link.venue.execute(&format!("ip link show {}", Link::VENUE_INTERFACE)).unwrap().contains("xdp")
}

/// The processes that `start` spawns on the venue's host have only these capabilities.
fn with_only<T: Send>(
    link: &Link,
    kept: impl IntoIterator<Item = CapabilitySet>,
    start: impl FnOnce() -> T + Send,
) -> T {
    let others = CapabilitySet::all() - kept.into_iter().collect();
    link.venue.run(|| {
        // An older kernel does not know them all.
        others.iter_names().for_each(|(_, other)| _ = remove_capability_from_bounding_set(other));
        start()
    })
}

#[test]
fn it_says_which_mode_it_got_and_leaves_fix_and_the_operator_to_the_kernel() {
    let Some(link) = link(2) else { return };
    let live = serve(&link, venue_with("[xdp]\nbusy_poll = false\n"));
    let got = json!({"interface": "venue0", "mode": "copy", "queues": 2, "busy_poll": false, "feed": true});
    let said = "xdp: copy mode on 2 queues of venue0, without busy polling, for order entry and the feed";
    assert_eq!(live.server.addresses["xdp"], got);
    assert!(live.server.log().contains(said));
    link.venue.run(|| {
        let status = &live.json("status")[0];
        assert_eq!([&status["transport"], &status["xdp"]], [&json!("xdp"), &got]);
        live.says("status", &[said]);
    });
    link.members.run(|| TcpStream::connect(live.server.fix())).unwrap();
    link.venue.execute(&format!("ip link set {} down", Link::VENUE_INTERFACE)).unwrap();
    live.warns("warning: xdp: venue0 is down");
    live.server.stop(Signal::TERM);
    assert!(!is_attached(&link));
}

#[test]
fn a_kill_detaches_the_program_and_members_carry_on_after_a_restart() {
    let Some(link) = link(2) else { return };
    let Live { mut server, venue } = serve(&link, venue_with(""));
    let (address, password) = (server.binary(), venue.password("MM1"));
    let client = link.members.run(|| cedola_protocol::client::Client::connect(address, "MM1", password));
    let mut maker = live::Member { client: client.unwrap(), heard: Vec::new() };
    maker.must(quote(1, "102.00", "102.10"));
    assert!(is_attached(&link));

    server.signal(Signal::KILL);
    server.wait();
    assert!(!is_attached(&link));
    // Only the kernel is left to say so.
    let refusal = link.members.run(|| TcpStream::connect(address)).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::ConnectionRefused);

    let _live = serve(&link, venue);
    let mut pulled = 0;
    let count = |event: &Event<'_>| {
        pulled += u32::from(matches!(event, Event::Cancelled(side) if side.reason == CancelReason::Restart));
    };
    link.members.run(|| maker.client.reconnect(PATIENCE, count)).unwrap();
    assert_eq!(pulled, 2);
    maker.must(quote(1, "102.00", "102.10"));
}

#[test]
fn each_of_three_capabilities_is_needed_and_together_they_suffice() {
    let Some(link) = link(1) else { return };
    if !rustix::process::geteuid().is_root() {
        return skip("only root can give a child process some of its capabilities");
    }
    let venue = venue_with("[xdp]\nframes = 64\n");
    for missing in NEEDED {
        let kept = NEEDED.into_iter().filter(|&it| it != missing);
        let error = with_only(&link, kept, || fails(&mut venue.serve_command(MORNING)));
        assert!(error.contains("cannot use xdp: not permitted to "), "{missing:?}: {error}");
        assert!(error.contains("setcap cap_bpf,cap_net_admin,cap_net_raw+ep"), "{error}");
        assert!(!is_attached(&link) && !venue.journal().exists());
    }
    let live = with_only(&link, NEEDED, || Live::at(venue, MORNING));
    link.members.run(|| live.members(["MM1"])[0].must(quote(1, "102.00", "102.10")));
}

#[test]
fn too_little_locked_memory_is_named_with_its_remedy() {
    let Some(link) = link(3) else { return };
    let venue = venue_with("");
    let mut command = Command::new("sh");
    command
        .args(["-c", "ulimit -l 64 && exec \"$@\"", "sh", env!("CARGO_BIN_EXE_cedola"), "serve"])
        .arg(venue.path());
    let error = with_only(&link, NEEDED, || fails(&mut command));
    // Three queues and the sender, each with 2,048 frames of 2 KiB.
    let parts = ["need 16384 KiB of locked memory", "may lock 64 KiB", "`ulimit -l`", "`xdp.frames`"];
    assert!(parts.iter().all(|part| error.contains(part)), "{error}");
    assert!(!is_attached(&link));
}

#[test]
fn a_config_that_cannot_bypass_the_kernel_is_refused_with_its_line() {
    let venue = venue_with("[xdp]\nmtu = 1500\n");
    let good = std::fs::read_to_string(venue.path().join("venue.toml")).unwrap();
    let (unplaced, placed) =
        ("requests = \"127.0.0.1:0\"", "requests = \"198.18.0.1:0\", interface = \"198.18.0.1\"");
    for (old, new, line, cause) in [
        ("198.18.0.1:7100", "0.0.0.0:7100", "transport =", "xdp needs a card's own IPv4 address as `listen`"),
        ("198.18.0.1:7100", "[::1]:7100", "transport =", "not [::1]:7100"),
        ("= \"xdp\"", "= \"dpdk\"", "transport =", "expected `auto`, `io-uring`, `epoll` or `xdp`"),
        ("= \"xdp\"", "= \"auto\"", "[xdp]", "`[xdp]` has no effect unless `transport` is `xdp`"),
        ("mtu = 1500", "frames = 1000", "[xdp]", "`frames` is 1000, and must be a power of two"),
        ("mtu = 1500", "mtu = 9000", "[xdp]", "`mtu` is 9000, and must be from 576 to 1500"),
        ("mtu = 1500", "mode = \"fast\"", "mode =", "unknown variant `fast`"),
        ("mtu = 1500", "mtu = 1400", "feed =", "`feed.packet_bytes` must be at most 1372"),
        (unplaced, "requests = \"127.0.0.1:7300\"", "feed =", "`feed.interface` must be 198.18.0.1 on xdp"),
        (unplaced, "interface = \"198.18.0.1\"", "feed =", "`feed.requests` must be a port of 198.18.0.1"),
        (unplaced, placed, "feed =", "`feed.ttl` must be 1 or more"),
        (
            &format!("239.255.77.1:0\", {unplaced}"),
            &format!("198.18.0.2:9\", {placed}"),
            "feed =",
            "a multicast group",
        ),
    ] {
        let bad = good.replacen(old, new, 1);
        let line = bad.lines().position(|text| text.starts_with(line)).unwrap() + 1;
        venue.edit("venue.toml", |_| bad);
        let error = fails(&mut venue.serve_command(MORNING));
        assert!(error.contains(&format!("line {line}: ")) && error.contains(cause), "{new}: {error}");
    }
}
