//! The members' door.

use cedola_board::Error;
use cedola_venue::Login;
use serde_json::json;

use crate::rig::*;

#[test]
fn a_command_is_journaled_with_the_traders_login_and_nothing_in_it_can_be_forged() {
    let rig = Rig::new();
    let short_code = json!({"op": "short_code", "participant": "MM1", "kind": "trader", "code": 42});
    rig.operate(CASH, short_code);
    let mut anna = trader("MM1");
    (anna.login, anna.codes.trader) = ("anna".parse().unwrap(), 42);
    for key in [
        "by",
        "user",
        "at",
        "request",
        "trader",
        "decision_maker",
        "algorithm",
        "client",
        "capacity",
        "market_making",
    ] {
        let answer = rig.board.send(CASH, &anna, &json!({"op": "mass_cancel", key: 1}).to_string());
        assert_eq!(answer, Err(Error::Invalid(format!("`{key}` comes from your login, and cannot be sent"))));
    }
    for line in [
        r#"{"op":"suspend","all":true}"#,
        r#"{"op":"login","login":"X","participant":"MM2"}"#,
        r#"{"op":"clock"}"#,
    ] {
        assert!(matches!(rig.board.send(CASH, &anna, line), Err(Error::Forbidden(_))), "{line}");
    }
    for line in ["", "[]", "{}", r#"{"op":"nope"}"#, r#"{"op":"cancel"}"#, r#"{"op":"mass_cancel","x":1}"#] {
        assert!(matches!(rig.board.send(CASH, &anna, line), Err(Error::Invalid(_))), "{line}");
    }
    let ping = r#"{"op":"ping","token":1}"#;
    assert!(matches!(rig.board.send(REPO, &anna, ping), Err(Error::Forbidden(_))));
    assert!(matches!(rig.board.send("nowhere", &anna, ping), Err(Error::NotFound(_))));
    let asked = rig.board.send(CASH, &anna, r#"{"op":"inquire","topic":"participants"}"#).unwrap();
    assert_eq!(asked["events"].as_array().unwrap().len(), 1 + 4 + 1);
    assert!(rig.journaled(CASH).is_empty());

    for _ in 0..2 {
        assert_eq!(rig.board.send(CASH, &anna, r#"{"op":"mass_cancel"}"#).unwrap()["accepted"], true);
    }
    let lines = rig.journaled(CASH);
    assert_eq!(lines.len(), 3);
    assert_has(&lines[0], json!({"op": "connect", "by": "MM1", "user": "anna"}));
    assert_has(
        &lines[2],
        json!({"op": "mass_cancel", "by": "MM1", "user": "anna", "request": 2, "trader": 42}),
    );
}

#[test]
fn a_refusal_is_explained_with_its_numbers() {
    let rig = Rig::new();
    let order = |price, qty| json!({"op": "order", "instrument": BTP, "id": 1, "side": "buy", "price": price, "qty": qty, "tif": "fak"});
    let answer = rig.try_send(CASH, "PT1", order("103.7005", 2_000_000)).unwrap();
    assert_has(&answer, json!({"accepted": false, "reason": "price_off_tick"}));
    assert_eq!(
        answer["explanation"],
        "The price is not a multiple of the tick. Yours is 103.7005; the tick is 0.01."
    );
    let answer = rig.try_send(CASH, "PT1", order("103.70", 2_250_000)).unwrap();
    let explanation = answer["explanation"].as_str().unwrap();
    assert!(explanation.contains("the size increment"), "{explanation}");
    assert!(explanation.ends_with("Yours is 2,250,000; the increment is 500,000."), "{explanation}");
}

#[test]
fn a_mass_quote_costs_a_token_a_quote_even_after_leaving() {
    let rig = Rig::new();
    let mut slow = trader("MM1");
    slow.rate = 1;
    let quote = json!({"instrument": BTP, "id": 1, "bid": {"price": "103.60", "qty": 5_000_000}});
    let many = json!({"op": "mass_quote", "quotes": vec![quote; 400]}).to_string();
    assert_eq!(rig.board.send(CASH, &slow, &many).unwrap()["accepted"], true);
    assert_eq!(rig.journaled(CASH).len(), 2);
    rig.board.leave(&slow);
    assert!(matches!(rig.board.send(CASH, &slow, r#"{"op":"mass_cancel"}"#), Err(Error::TooFast(_))));
    rig.send(CASH, "MM2", json!({"op": "mass_cancel"}));
}

#[test]
fn leaving_pulls_the_traders_own_quotes_and_it_can_come_back() {
    let rig = Rig::new();
    let mut colleague = trader("MM1");
    colleague.login = "bruno".parse().unwrap();
    let quote =
        json!({"op": "quote", "instrument": BTP, "id": 2, "bid": {"price": "103.50", "qty": 5_000_000}});
    rig.board.send(CASH, &colleague, &quote.to_string()).unwrap();
    rig.quote(CASH, "MM1", BTP, ["103.60", "103.70"]);
    rig.board.leave(&trader("MM1"));
    rig.quote(CASH, "MM1", BOT, ["2.10", "2.08"]);
    assert_eq!(
        keys(&rig.rows(CASH, firm("MM1"), "quotes")),
        [format!("{BTP}/book/2"), format!("{BOT}/book/1")]
    );
    let own = rig.journaled(CASH).into_iter().filter(|line| line["user"] == "mm1");
    assert_eq!(
        own.map(|line| line["op"].clone()).collect::<Vec<_>>(),
        ["connect", "quote", "disconnect", "connect", "quote"]
    );
}

#[test]
fn a_console_user_and_a_gateway_login_never_share_a_name() {
    let rig = Rig::new();
    let add = |user: &str| {
        let login = Login::new(user.parse().unwrap(), CASH, "MM1".parse().unwrap(), "");
        rig.venue.operator().set_login("operator".parse().unwrap(), login)
    };
    add("mm1").unwrap();
    rig.send(CASH, "MM1", json!({"op": "mass_cancel"}));
    assert_has(&rig.journaled(CASH)[1], json!({"by": "MM1", "user": "@mm1", "request": 1}));
    assert!(add("@mm1").unwrap_err().to_string().contains("a console user trades as @mm1"));
}

#[test]
fn traders_at_once_each_get_their_own_answer_and_a_stopped_venue_says_so() {
    let Rig { board, venue, folder: _folder } = Rig::new();
    std::thread::scope(|scope| {
        for (code, first) in [("MM1", 0), ("MM1", 100), ("PT1", 200)] {
            let board = &board;
            scope.spawn(move || {
                for token in first..first + 30 {
                    let answer =
                        board.send(CASH, &trader(code), &json!({"op": "ping", "token": token}).to_string());
                    assert_eq!(answer.unwrap()["events"][0]["token"], token);
                }
            });
        }
    });
    venue.stop().unwrap();
    assert!(matches!(
        board.send(CASH, &trader("MM1"), r#"{"op":"mass_cancel"}"#),
        Err(Error::Unavailable(_))
    ));
}
