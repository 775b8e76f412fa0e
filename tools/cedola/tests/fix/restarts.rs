//! Numbers and reports through a stop and a kill.

use rustix::process::Signal;

use crate::harness::fix::FixMember;
use crate::harness::*;
use crate::{buy, fills, quote};

#[test]
fn a_stop_logs_members_out_and_each_missed_report_comes_once_after_it_and_after_a_kill() {
    let venue = TestVenue::new();
    let mut server = venue.serve();
    let [mut maker, mut taker, mut copy] =
        ["MM1", "PT1", "DCPT1"].map(|user| FixMember::log_on(&venue, &server, user));
    for (is_clean, qty) in [(true, 2_000_000), (false, 3_000_000), (true, 4_000_000)] {
        copy.log_out();
        quote(&mut maker);
        taker.send(&buy(qty));
        taker.expect("150=F");
        if is_clean {
            server.signal(Signal::TERM);
            taker.expect("35=5|58=the venue is stopping");
            taker.send("35=5");
            assert_eq!(taker.read(), None);
            // The maker reads nothing more, so its report is lost with its socket.
            assert!(server.wait().success(), "{}", server.log());
        }
        drop(server);
        server = venue.serve();
        let expected = taker.session.next_in;
        assert_eq!(fills(&taker.resume(&venue, &server)), [0_u64; 0]);
        assert_eq!(taker.session.next_in > expected + 1_000, !is_clean, "only a kill skips numbers");
        for member in [&mut maker, &mut copy] {
            let missed = member.resume(&venue, &server);
            assert!(fills(&missed) == [qty] && missed.iter().any(|it| it.has("150=F|43=Y")), "{missed:?}");
        }
    }
    assert_eq!(venue.stored("trade").len(), 3);
}

#[test]
fn a_damaged_fix_journal_stops_the_start_and_removing_it_starts_every_session_afresh() {
    let venue = TestVenue::new();
    let server = venue.serve();
    FixMember::log_on(&venue, &server, "MM1").log_out();
    server.stop(Signal::TERM);
    let file = venue.path().join("fix/odd/0000000001.journal");
    let mut bytes = std::fs::read(&file).unwrap();
    bytes[170] ^= 1;
    std::fs::write(&file, bytes).unwrap();
    let error = fails(&mut venue.serve_command(MORNING));
    assert!(error.contains("FIX: ") && error.contains("fix/odd/0000000001.journal"), "{error}");
    std::fs::remove_dir_all(venue.path().join("fix")).unwrap();
    let server = venue.serve();
    quote(&mut FixMember::log_on(&venue, &server, "MM1"));
}
