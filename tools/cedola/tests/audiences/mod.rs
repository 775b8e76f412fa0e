//! Who is told what, and what a journal replays to.

use cedola_protocol::commands::Ping;
use cedola_protocol::events::Event;
use cedola_protocol::schema::Route;
use serde_json::Value;

use crate::harness::live::*;
use crate::harness::*;

/// Reads all that the member has been sent so far.
pub(crate) fn catch_up(member: &mut Member) {
    let token = member.heard.len() as u64;
    member.client.send(Ping { token, ..Default::default() }).unwrap();
    while member.next("pong")["token"] != token {}
}

/// Each member has had exactly the stream's events for its participant, in order, and none for the record.
pub(crate) fn check_audiences<'a>(
    live: &Live,
    segment: &str,
    members: impl IntoIterator<Item = (&'a str, &'a mut Member)>,
) {
    let journal = live.venue.path().join("journal").join(segment);
    let stored = json_lines(&succeeds(cedola().args(["journal", "dump"]).arg(journal)));
    let route = |event: &Value| Event::ALL.iter().find(|it| event["event"] == it.name).unwrap().route;
    let private = |events: &[Value], only: Option<&str>| -> Vec<Value> {
        let all = events.iter().filter(|event| route(event) == Route::ToParticipant);
        let own = all.filter(|event| only.is_none_or(|code| event["participant"] == code));
        own.map(|event| pick(event, "event at participant trade counterparty dealer prices stage")).collect()
    };
    for (code, member) in members {
        catch_up(member);
        let is_start = |it: &Value| {
            it["event"] == "stream_started" || (it["event"] == "login_opened" && it["participant"] == code)
        };
        let start = stored.iter().rposition(is_start).unwrap();
        assert_eq!(private(&member.heard, None), private(&stored[start..], Some(code)), "{code}");
        assert_eq!(member.heard.iter().find(|it| matches!(route(it), Route::ToRecord | Route::ToFeed)), None);
    }
}

/// Kills the venue, replays these segments, and gives the number of trades of each.
pub(crate) fn replayed_trades<const N: usize>(live: Live, segments: [&str; N]) -> [u64; N] {
    drop(live.server);
    segments.map(|segment| {
        let journal = live.venue.path().join("journal").join(segment);
        json_lines(&succeeds(cedola().args(["replay", "--json"]).arg(journal)))[0]["trades"].as_u64().unwrap()
    })
}
