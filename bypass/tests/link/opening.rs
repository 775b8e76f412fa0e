//! Taking the card, giving it back, and watching it.

use std::net::{Ipv4Addr, SocketAddrV4};

use cedola_bypass::{Bypass, Mode, Settings};
use cedola_link::Link;

use crate::rig::*;

fn refusal(link: &Link, settings: &Settings) -> String {
    open(link, settings).unwrap_err().to_string()
}

#[test]
fn a_veth_gives_copy_mode_and_refuses_a_demand_for_more() {
    let Some(link) = link(3) else { return };
    let demand = refusal(&link, &settings(|it| it.mode = Mode::ZeroCopy));
    assert!(demand.starts_with("the driver of venue0 refuses zero-copy mode"), "{demand}");
    let bypass = open(&link, &settings(|it| it.busy_poll = Some(false))).unwrap();
    assert_eq!(
        bypass.attachment.to_string(),
        "copy mode on 3 queues of venue0, without busy polling, for order entry and the feed"
    );
    assert!(refusal(&link, &Settings::default()).starts_with("venue0 has another XDP program"));
}

#[test]
fn a_driver_without_xdp_gets_generic_mode_and_says_so() {
    let Some(link) = link(1) else { return };
    for command in
        ["link add bridge0 up type bridge", "link set venue0 master bridge0", "address flush venue0"]
    {
        link.venue.execute(&format!("ip {command}")).unwrap();
    }
    link.venue
        .execute(&format!("ip address add {}/24 dev bridge0 label bridge0:1", Link::VENUE_ADDRESS))
        .unwrap();
    let demand = refusal(&link, &settings(|it| it.mode = Mode::Copy));
    assert!(demand.starts_with("the driver of bridge0 refuses copy mode"), "{demand}");
    let got = open(&link, &Settings::default()).unwrap().attachment;
    assert_eq!((got.mode, &*got.interface, got.busy_poll), (Mode::Generic, "bridge0", false));
}

#[test]
fn an_address_of_no_card_and_a_feed_that_does_not_fit_are_refused() {
    let Some(link) = link(1) else { return };
    for address in [Ipv4Addr::LOCALHOST, Link::MEMBERS_ADDRESS] {
        let opened =
            link.venue.run(|| Bypass::open(&Settings::default(), SocketAddrV4::new(address, 0), &[], 1));
        let expected = format!("no Ethernet interface has the address {address}.");
        assert!(opened.unwrap_err().to_string().starts_with(&expected));
    }
    link.venue.execute("ip link set venue0 mtu 1280").unwrap();
    assert!(refusal(&link, &Settings::default()).starts_with("`feed.packet_bytes` must be at most 1252"));
}

#[test]
fn the_monitor_reports_each_change_once() {
    let Some(link) = link(1) else { return };
    let (mut bypass, mut now_ns) = (open(&link, &Settings::default()).unwrap(), 0);
    let mut after = |command: &str| {
        link.venue.execute(&format!("ip link {command}")).unwrap();
        now_ns += 1_000_000_000;
        bypass.monitor.look(now_ns).unwrap_or_default()
    };
    assert_eq!(after("show"), "");
    assert!(after("set venue0 mtu 1400").starts_with("venue0 now has an MTU of 1400, and packets of 1500"));
    assert_eq!(after("show"), "");
    assert_eq!(after("set venue0 mtu 1500"), "venue0 is in order again");
    assert_eq!(after("set venue0 down"), "venue0 is down");
    assert!(after("delete venue0").starts_with("venue0 is gone"));
}
