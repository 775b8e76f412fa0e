//! Logins over FIX, as `init` and the operator make them.

use cedola_protocol::client::Client;
use cedola_protocol::commands::{Order, Quote};
use cedola_protocol::{Qty, QuoteSide, Side};
use serde_json::{Value, json};

use crate::harness::fix::FixMember;
use crate::harness::live::{Live, of, pick};
use crate::harness::*;
use crate::{buy, fills, quote};

/// The text of the Logout that a Logon gets.
#[track_caller]
fn refusal(live: &Live, user: &str, password: &str) -> String {
    let mut member = FixMember::knock(&live.server, user, password);
    let text = member.expect("35=5").get(58).unwrap().into();
    assert_eq!(member.read(), None);
    text
}

fn protocol(live: &Live, user: &str) -> Value {
    let status = live.json("status").remove(0);
    status["logins"].as_array().unwrap().iter().find(|login| login["user"] == user).unwrap()["protocol"]
        .clone()
}

#[test]
fn the_operator_adds_rotates_and_revokes_and_the_log_has_no_password() {
    let live = Live::new();
    assert_eq!(refusal(&live, "MM1", "guess1"), "not authorised");
    live.warns("FIX: login \"MM1\"");
    let password = |words| live.json(words)[0]["password"].as_str().unwrap().to_owned();
    let first = password("login add NEW MM2");
    let mut member = FixMember::knock(&live.server, "NEW", &first);
    member.expect("35=A");
    live.says("status", &[" fix"]);

    let second = password("login rotate NEW");
    quote(&mut member);
    assert_eq!(refusal(&live, "NEW", &first), "not authorised");
    member.log_out();
    member.resume_with(&live.server, &second);

    live.says("login revoke NEW", &["revoked"]);
    member.expect("35=5|58=the login was revoked");
    wait_until("its quote is gone", || live.json("status")[0]["segments"][0]["quotes"] == 0);
    assert_eq!(refusal(&live, "NEW", &second), "not authorised");
    assert!(["guess1", &first, &second].iter().all(|secret| !live.server.log().contains(secret)));
}

#[test]
fn a_login_is_live_on_one_protocol_at_a_time_and_can_move_between_them() {
    let live = Live::new();
    let (password, address) = (live.venue.password("MM1"), live.server.binary());
    let [mut binary] = live.members(["MM1"]);
    let bid = Some(QuoteSide::new(of("101.90"), Qty(5_000_000)));
    binary.must(Quote { instrument: of(BTP), id: 1, bid, ..Default::default() });
    assert_eq!(refusal(&live, "MM1", password), "the login is connected over the other protocol");
    assert_eq!(protocol(&live, "MM1"), "binary");
    drop(binary);
    wait_until("the venue has seen it go", || protocol(&live, "MM1").is_null());

    let mut member = FixMember::log_on(&live.venue, &live.server, "MM1");
    quote(&mut member);
    assert!(Client::connect(address, "MM1", password).is_err());
    live.warns("refused: the login is connected over the other protocol");
    assert_eq!(protocol(&live, "MM1"), "fix");
    member.log_out();
    let [mut binary] = live.members(["MM1"]);
    binary.must(Quote { instrument: of(BTP), id: 1, bid, ..Default::default() });
}

#[test]
fn a_drop_copy_gets_its_firms_trades_from_every_segment_and_can_do_nothing() {
    let venue = TestVenue::new();
    venue.edit("venue.toml", |config| {
        let files = ["participants", "instruments"].map(|key| format!("{key} = \"italy-cash/{key}.csv\"\n"));
        config + "[[segments]]\nname = \"second\"\nprofile = \"italy-cash\"\n" + &files.concat()
    });
    let live = Live::at(venue, MORNING);
    let add =
        |words: &str| live.json(&format!("login add {words}"))[0]["password"].as_str().unwrap().to_owned();
    let [mut maker, mut taker, mut copy, mut stranger] =
        ["MM1", "PT1", "DCMM1", "DCMM2"].map(|user| FixMember::log_on(&live.venue, &live.server, user));
    let mut added = FixMember::knock(&live.server, "COPY", &add("COPY PT2 --drop-copy"));
    added.expect("35=A");

    quote(&mut maker);
    taker.send(&buy(2_000_000));
    copy.expect("150=F|32=2000000");
    let [mut maker, mut taker] = [("M", "MM1"), ("T", "PT2")]
        .map(|(user, code)| live.login(user, &add(&format!("{user} {code} --segment second"))));
    let (instrument, price) = (of(BTP), of("102.10"));
    let ask = Some(QuoteSide::new(price, Qty(5_000_000)));
    maker.must(Quote { instrument, id: 1, ask, ..Default::default() });
    taker
        .client
        .send(Order { instrument, side: Side::Buy, price, qty: Qty(3_000_000), ..Default::default() })
        .unwrap();
    copy.expect("150=F|32=3000000");
    assert!(added.expect("150=F").has("32=3000000"));

    stranger.send(&buy(4_000_000));
    let heard = stranger.drain();
    assert!(heard.len() == 1 && heard[0].has("35=j|372=D"), "{heard:?}");
    assert_eq!([fills(&copy.drain()), fills(&added.drain())], [[0_u64; 0]; 2]);
    let status = live.json("status").remove(0);
    assert_eq!([0, 1].map(|index| pick(&status["segments"][index], "trades")), [json!([1]), json!([1])]);

    assert!(Client::connect(live.server.binary(), "DCMM3", live.venue.password("DCMM3")).is_err());
    live.warns("a drop copy connects over FIX");
    live.refuses("login add X NOBODY --drop-copy", &["unknown_participant"]);
    live.refuses("login add X MM1 --drop-copy --segment second", &["leave out --segment"]);
}
