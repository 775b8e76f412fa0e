//! Trading, resends and the feed.

use cedola_protocol::client::{Subscriber, Subscription};
use cedola_protocol::commands::Inquire;
use cedola_protocol::events::Event;
use cedola_protocol::{Price, Topic};
use cedola_venue::Credentials;
use harness::live::Member;
use rustix::process::Signal;

use super::*;

/// Nobody is cut off for waiting while a busy machine checks the others' passwords.
const PATIENT: &str = "[gateway]\nsilence_limit_ms = 600000\nlogin_deadline_ms = 600000\n";

#[track_caller]
fn follow(feed: &mut Subscriber, what: &str, is_so: impl Fn(&Subscription) -> bool) {
    wait_until(what, || {
        while feed.poll(|_, _| {}).unwrap() {}
        feed.subscription().is_current() && is_so(feed.subscription())
    });
}

fn join(live: &Live) -> Subscriber {
    let (destination, requests) = live.server.feed();
    let mut feed = Subscriber::join(destination, requests, Link::MEMBERS_ADDRESS).unwrap();
    follow(&mut feed, "the snapshot has come", |it| it.market().instrument(of(BTP)).is_some());
    feed
}

fn best_bid(feed: &Subscription) -> Option<Price> {
    feed.market().instrument(of(BTP))?.bids.first().map(|level| level.price)
}

/// Asks for the table of all instruments, many times over.
fn ask_much(member: &mut Member, times: usize) {
    for _ in 0..times {
        member.client.queue(Inquire { topic: Topic::Instruments, ..Default::default() }).unwrap();
    }
    member.client.flush().unwrap();
}

#[test]
fn twenty_five_members_on_four_queues_trade_and_each_hears_the_end_of_the_session() {
    let Some(link) = link(4) else { return };
    let venue = venue_with(PATIENT);
    let mut credentials = Credentials::load(venue.path()).unwrap();
    let login = |number| {
        let mut login = cedola_venue::Login::new(of(&format!("T{number}")), "italy-cash", of("PT1"), "");
        login.allow = vec![of("198.18.0.2/32")];
        login
    };
    let passwords = credentials.set_logins((0..24).map(login).collect()).unwrap();
    credentials.save().unwrap();
    let live = serve(&link, venue);
    let mut takers = link.members.run(|| {
        let [mut maker] = live.members(["MM1"]);
        maker.must(quote(1, "102.00", "102.10"));
        let mut takers: Vec<_> =
            (0..).zip(&passwords).map(|(number, it)| live.login(&format!("T{number}"), it)).collect();
        takers.iter_mut().for_each(|taker| assert!(taker.client.send(buy()).is_ok()));
        // Each login of a participant hears all of its fills.
        for member in takers.iter_mut().chain([&mut maker]) {
            (1..=24).for_each(|trade| assert_eq!(member.next("fill")["trade"], trade));
        }
        takers
    });
    live.server.stop(Signal::TERM);
    for taker in &mut takers {
        let error = std::iter::repeat_with(|| taker.client.receive(PATIENCE).err()).flatten().next();
        assert!(matches!(error, Some(cedola_protocol::client::Error::StreamEnded)), "{error:?}");
    }
}

#[test]
fn a_slow_reader_is_cut_off_while_others_trade_and_is_then_resent_all_that_it_missed() {
    let Some(link) = link(1) else { return };
    let live = serve(&link, venue_with(&format!("{PATIENT}stall_limit_ms = 1000\n")));
    link.members.run(|| {
        let [mut slow, mut maker, mut taker] = live.members(["MM2", "MM1", "PT1"]);
        ask_much(&mut slow, 200);
        maker.must(quote(1, "102.00", "102.10"));
        taker.client.send(buy()).unwrap();
        assert_eq!(taker.next("fill")["trade"], 1);
        live.warns("slow reader");
        let mut ended = 0;
        slow.client
            .reconnect(PATIENCE, |event| ended += u32::from(matches!(event, Event::InquiryEnded(_))))
            .unwrap();
        assert_eq!(ended, 200);
    });
}

#[test]
fn over_a_lossy_router_each_order_trades_once_and_a_resend_repeats_the_stream() {
    let Some(link) = link(2) else { return };
    let remote = link.add_remote_host().unwrap();
    let live = serve(&link, venue_with(PATIENT));
    link.lose_forwarded_packets(11).unwrap();
    remote.run(|| {
        let [mut maker, mut taker] = live.members(["MM1", "PT1"]);
        maker.must(quote(1, "102.00", "102.10"));
        ask_much(&mut taker, 5);
        for trade in 1..=20 {
            taker.client.send(buy()).unwrap();
            assert_eq!([&taker.next("fill")["trade"], &maker.next("fill")["trade"]], [trade, trade]);
        }
        let Member { client, heard } = taker;
        client.logout().unwrap();
        let [again] = live.members(["PT1"]);
        let rows = |heard: &[serde_json::Value]| -> Vec<_> {
            heard
                .iter()
                .filter(|it| it["event"] == "fill" || it["event"] == "instrument_row")
                .cloned()
                .collect()
        };
        assert!(rows(&heard).len() > 400 && rows(&again.heard) == rows(&heard));
    });
    assert!(link.lost_packets().unwrap().iter().all(|&lost| lost > 3));
    assert_eq!(live.venue.stored("trade").len(), 20);
}

#[test]
fn the_feed_gives_snapshots_live_data_lost_packets_and_its_end_on_any_thread() {
    let Some(link) = link(2) else { return };
    for threads in ["", "[[threads]]\nstages = [\"feed\"]\nidle = \"sleep\"\n"] {
        let live = serve(&link, venue_with(&format!("{PATIENT}{threads}")));
        let (mut feed, _maker) = link.members.run(|| {
            let (mut feed, [mut maker]) = (join(&live), live.members(["MM1"]));
            maker.must(quote(1, "102.00", "102.10"));
            follow(&mut feed, "the quote shows", |it| best_bid(it) == Some(of("102.00")));

            // Heartbeats pass, and show the gap.
            let rule = "type filter hook input priority 0 ; ip daddr 224.0.0.0/4 udp length > 28 drop ;";
            link.members.execute(&format!("nft table ip loss {{ chain lossy {{ {rule} }} ; }}")).unwrap();
            maker.must(quote(1, "102.01", "102.10"));
            follow(&mut feed, "the lost quote shows", |it| best_bid(it) == Some(of("102.01")));
            link.members.execute("nft delete table ip loss").unwrap();
            assert!(feed.subscription().counters().gaps > 0);
            assert_eq!(feed.subscription().counters().snapshots, 1);
            assert_eq!(best_bid(join(&live).subscription()), Some(of("102.01")));
            (feed, maker)
        });
        // The venue's kernel has seen none of it.
        let counts = link.venue.run(|| std::fs::read_to_string("/proc/thread-self/net/snmp")).unwrap();
        assert!(counts.lines().any(|line| line.starts_with("Udp: 0 0 0 0 ")), "{counts}");
        live.server.stop(Signal::TERM);
        follow(&mut feed, "the stream has ended", Subscription::has_ended);
    }
}

#[test]
fn the_feed_can_be_left_to_the_kernel() {
    let Some(link) = link(1) else { return };
    let live = serve(&link, venue_with("[xdp]\nfeed = false\n"));
    assert!(live.server.log().contains("for order entry alone"));
    let [mut maker] = link.members.run(|| live.members(["MM1"]));
    maker.must(quote(1, "102.00", "102.10"));
    link.venue.run(|| live.feed_shows(|market| !market.instrument(of(BTP)).unwrap().bids.is_empty()));
}
