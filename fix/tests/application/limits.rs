//! The translator at its stated limits, and the form of its saved state.

use cedola_fix::application::{BadState, Translator};

use crate::rig::Rig;

fn last_text(rig: &mut Rig) -> String {
    rig.members[0].inbox.drain(..).next_back().unwrap()
}

#[test]
fn a_name_is_up_to_128_bytes() {
    let mut rig = Rig::new("italy-cash", &["MMA"]);
    for (len, answer) in [(128, "|297=0|"), (129, "QuoteID (117) is longer than 128 bytes")] {
        rig.send(0, &format!("35=S|117={}|55=IT0005607970|132=99|134=5000000", "n".repeat(len)));
        assert!(last_text(&mut rig).contains(answer));
    }
}

#[test]
fn a_mass_quote_has_up_to_400_entries_and_names_each_that_is_rejected() {
    let mut rig = Rig::new("italy-cash", &["MMA"]);
    let mut send = |count: usize| {
        let entries: String = (0..count)
            .map(|n| format!("|299=e{n}|55=IT0005607970|132=99|134={}", [5_000_000, 1][n % 2]))
            .collect();
        rig.send(0, &format!("35=i|117=m|296=1|302=s|304={count}|295={count}{entries}"));
        last_text(&mut rig)
    };
    let answer = send(400);
    assert!((0..400).all(|n| answer.contains(&format!("|299=e{n}|")) == (n % 2 == 1)), "{answer}");
    assert!(send(401).contains("|58=mass_quote_size"));
}

#[test]
fn a_request_too_large_for_a_command_is_refused() {
    let mut rig = Rig::new("bondvision-europe", &["EUA"]);
    rig.send(0, &format!("35=R|131=r|146=1000{}", "|55=IT0005607970|54=1|38=1000000".repeat(1_000)));
    assert!(last_text(&mut rig).contains("more entries than any segment takes"));
}

#[test]
fn a_long_list_of_securities_comes_in_parts() {
    let mut rig = Rig::new("italy-repo", &["DLA"]);
    (0..200).for_each(|n| {
        rig.play(&format!(
            r#"{{"op":"contract","symbol":"C{n}","isin":"IT0005607970","term":"{}W","form":"{}","ccp":{}}}"#,
            n % 50 + 1,
            ["classic", "buy_sell_back"][n / 50 % 2],
            n < 100
        ))
    });
    rig.send(0, "35=x|320=l|559=4");
    let parts = rig.members[0]
        .inbox
        .iter()
        .map(|part| (part.matches("|55=").count(), part.contains("|393=201|893=Y|")));
    assert_eq!(parts.collect::<Vec<_>>(), [(100, false), (100, false), (1, true)]);
}

#[test]
fn unanswered_messages_use_up_its_room_until_they_are_answered() {
    let mut rig = Rig::new("italy-cash", &["MMA"]);
    rig.held = Some(Vec::new());
    let mut send = || {
        rig.send(0, "35=S|117=q|55=IT0005607970|132=99|134=5000000|301=0");
        rig.members[0].translator.has_room()
    };
    // 256 KiB of messages of 100 to 150 bytes.
    assert!((1_700..2_700).contains(&(0..10_000).take_while(|_| send()).count()));
    rig.held.take().unwrap().iter().for_each(|(member, command)| rig.apply_for(*member, command));
    assert!(rig.members[0].translator.has_room());
}

#[test]
fn a_change_to_a_trade_older_than_the_last_10_000_is_still_reported() {
    let mut rig = Rig::new("italy-cash", &["PTA"]);
    for id in 0..=10_000 {
        rig.play(r#"{"op":"quote","by":"MMA","id":1,"instrument":"IT0005607970","ask":{"price":"100","qty":2000000}}"#);
        rig.send(
            0,
            &format!("35=D|11=o{id}|55=IT0005607970|54=1|60=20270301-08:00:00|38=2000000|40=2|44=100"),
        );
    }
    for (trade, has_name) in [(1, false), (2, true)] {
        rig.play(&format!(r#"{{"op":"cancel_trade","trade":{trade},"cause":"disorderly_market"}}"#));
        let report = last_text(&mut rig);
        assert!(
            report.contains("|150=H|") && report.contains(&format!("|19=italy-cash-{trade}B|")),
            "{report}"
        );
        assert_eq!(report.contains("|11=o"), has_name, "{report}");
    }
}

/// Worked out from the postcard specification: a segment with one quote, of which a fill has the name.
#[test]
fn a_state_of_version_1_is_read() {
    let (tables_before, tables_after) = ([0, 1], [0, 0]);
    let key = [&[2, 12][..], b"IT0005607970", &[1, 4], b"sell"].concat();
    let order =
        [&[1, 1, 2][..], b"q9", &[0, 0, 0, 5, 1], &[0x80, 0x89, 0x7a, 0x80, 0x89, 0x7a, 0, 0]].concat();
    let state = [&[1, 10][..], b"italy-cash", &tables_before, &key, &order, &tables_after].concat();
    let mut rig = Rig::new("italy-cash", &["MMA"]);
    rig.play(
        r#"{"op":"quote","by":"MMA","id":1,"instrument":"IT0005607970","ask":{"price":"100","qty":2000000}}"#,
    );
    rig.members[0].translator.restore(&state).unwrap();
    rig.play(r#"{"op":"order","by":"PTA","id":1,"instrument":"IT0005607970","side":"buy","price":"100","qty":2000000,"tif":"fak"}"#);
    let report = last_text(&mut rig);
    assert!(report.contains("|11=q9|") && report.contains("|38=2000000|"), "{report}");

    let restore =
        |state: &[u8]| Translator::new("MMA".parse().unwrap(), "MMA".parse().unwrap()).restore(state);
    assert!((2..state.len()).all(|len| matches!(restore(&state[..len]), Err(BadState::Damaged))));
    assert!(matches!(restore(&[2]), Err(BadState::Version(2))));
}

#[test]
fn a_message_names_up_to_1_000_other_firms() {
    let mut rig = Rig::new("bondvision-europe", &["DLA"]);
    for (count, answer) in [(1_000, "|58=counterparty_cannot_trade"), (1_001, "names more than 1000 firms")] {
        let parties: String = (0..count).map(|n| format!("|448=F{n}|452=17")).collect();
        rig.send(0, &format!("35=S|117=i|537=0|453={count}{parties}|55=IT0005607970|132=99"));
        let text = last_text(&mut rig);
        assert!(text.contains(answer), "{text}");
    }
}
