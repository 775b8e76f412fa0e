//! Messages, scenarios, snapshots and profiles, and the engine behind them.

use std::sync::LazyLock;

use cedola_engine::{BUILTIN_PROFILES, Segment, builtin_profile};
use cedola_protocol::commands::Command;
use cedola_protocol::events::Event;
use cedola_protocol::record::{Entry, Frames, Messages, Stamp, write_event_line};
use cedola_protocol::scenario::{Parser, Step, write_command_line};
use cedola_protocol::state::Saved;
use cedola_protocol::{Message, Timestamp};

/// Each day that passes takes time, so a longer leap would only slow the fuzzer.
const LONGEST_LEAP_NS: i64 = 20 * 86_400_000_000_000;

/// The markets, as places in [`SET_UP`] and [`TRADING`].
pub(crate) const CASH: usize = 0;
pub(crate) const REPO: usize = 1;
pub(crate) const ITALIA: usize = 2;
pub(crate) const EUROPE: usize = 3;
pub(crate) const GCM: usize = 4;
const MARKETS: usize = 5;

pub(crate) const SET_UP: [&str; MARKETS] = [
    include_str!("set_up.jsonl"),
    include_str!("repo_set_up.jsonl"),
    include_str!("italia_set_up.jsonl"),
    include_str!("europe_set_up.jsonl"),
    include_str!("gcm_set_up.jsonl"),
];
/// One line for each command, so that every rule is near some seed.
pub(crate) const TRADING: [&str; MARKETS] = [
    include_str!("trading.jsonl"),
    include_str!("repo_trading.jsonl"),
    include_str!("italia_trading.jsonl"),
    include_str!("europe_trading.jsonl"),
    include_str!("gcm_trading.jsonl"),
];

pub(crate) fn steps(text: &str) -> Vec<Step> {
    let mut parser = Parser::default();
    let load = |name: &str| builtin_profile(name).map(String::from).ok_or_else(String::new);
    text.lines().filter_map(|line| parser.parse(line, load).ok().flatten()).collect()
}

/// Every event must be readable and printable.
pub(crate) fn apply(segment: &mut Segment, stamp: Stamp, command: &Command<'_>) -> Frames {
    let (mut events, now) = (Frames::default(), segment.now());
    let at =
        if now == Timestamp::UNSET { stamp.at } else { stamp.at.min(Timestamp(now.0 + LONGEST_LEAP_NS)) };
    segment.apply(&Stamp { at, ..stamp }, command, &mut events);
    for event in events.iter() {
        write_event_line(
            &Event::decode(event).expect("the engine writes whole events"),
            &stamp,
            0,
            &mut String::new(),
        );
    }
    events
}

fn play(segment: &mut Segment, steps: &[Step]) -> Frames {
    let mut all = Frames::default();
    for step in steps {
        apply(segment, step.stamp, &step.command()).iter().for_each(|event| all.push_encoded(event));
    }
    all
}

fn set_up(market: usize) -> Segment {
    static SEGMENTS: LazyLock<[Segment; MARKETS]> = LazyLock::new(|| {
        SET_UP.map(|text| {
            let mut segment = Segment::new();
            play(&mut segment, &steps(text));
            segment
        })
    });
    SEGMENTS[market].clone()
}

fn trading(market: usize) -> &'static [Step] {
    static STEPS: LazyLock<[Vec<Step>; MARKETS]> = LazyLock::new(|| TRADING.map(steps));
    &STEPS[market]
}

/// Sound events of many kinds.
pub(crate) fn events() -> Frames {
    let mut events = Frames::default();
    for market in 0..MARKETS {
        play(&mut set_up(market), trading(market)).iter().for_each(|event| events.push_encoded(event));
    }
    events
}

fn save(segment: &Segment) -> Vec<u8> {
    let mut state = Frames::default();
    segment.save(&mut state);
    state.as_bytes().into()
}

fn restore(state: &[u8]) -> Result<Segment, String> {
    let mut segment = Segment::new();
    for saved in Messages::new(state) {
        segment
            .restore(&Saved::decode_known(saved).map_err(|error| error.to_string())?)
            .map_err(|error| error.to_string())?;
    }
    Ok(segment)
}

/// Whatever state commands lead to comes back from its snapshot.
fn check_snapshot_of(segment: &Segment) {
    let state = save(segment);
    assert!(save(&restore(&state).expect("a reachable state can be restored")) == state);
}

/// The input is the payloads of journal records, each behind its length.
pub(crate) fn commands<const MARKET: usize>(input: &[u8]) {
    let mut segment = set_up(MARKET);
    for entry in Messages::new(input).filter_map(|payload| Entry::decode(payload).ok()) {
        if let Ok(command) = Command::decode_strictly(entry.command) {
            let mut again = Vec::new();
            command.encode(&mut again);
            assert_eq!(Command::decode(&again), Ok(command));
            write_command_line(&command, &entry.stamp, &mut String::new());
            apply(&mut segment, entry.stamp, &command);
        }
    }
    check_snapshot_of(&segment);
}

pub(crate) fn command_seeds<const MARKET: usize>() -> Vec<Vec<u8>> {
    let mut records = Frames::default();
    for step in trading(MARKET) {
        let mut payload = Frames::default();
        payload.push_encoded(&step.stamp.to_bytes());
        payload.push_encoded(&step.bytes);
        records.push_encoded(payload.as_bytes());
    }
    vec![records.as_bytes().into()]
}

/// Each line that can be read is written back as one that means the same.
pub(crate) fn scenario<const MARKET: usize>(input: &[u8]) {
    let (mut segment, parsed) = (set_up(MARKET), steps(&String::from_utf8_lossy(input)));
    for step in &parsed {
        let mut line = String::new();
        write_command_line(&step.command(), &step.stamp, &mut line);
        assert_eq!(steps(&line).first().map(Step::command), Some(step.command()), "{line}");
    }
    play(&mut segment, &parsed);
    check_snapshot_of(&segment);
}

pub(crate) fn scenario_seeds<const MARKET: usize>() -> Vec<Vec<u8>> {
    TRADING[MARKET].lines().chain([TRADING[MARKET]]).map(Vec::from).collect()
}

/// A state that is accepted can trade.
pub(crate) fn snapshot<const MARKET: usize>(input: &[u8]) {
    if let Ok(mut segment) = restore(input)
        && segment.next_due().is_none_or(|due| due > segment.now())
    {
        play(&mut segment, trading(MARKET));
    }
}

pub(crate) fn snapshot_seeds<const MARKET: usize>() -> Vec<Vec<u8>> {
    let mut segment = set_up(MARKET);
    play(&mut segment, &trading(MARKET)[..trading(MARKET).len() / 2]);
    vec![save(&segment)]
}

/// A profile that is accepted can trade.
pub(crate) fn profile<const MARKET: usize>(input: &[u8]) {
    if let Ok(command) = cedola_protocol::scenario::set_profile(&String::from_utf8_lossy(input)) {
        let mut segment = Segment::new();
        apply(&mut segment, Stamp::default(), &Command::decode(&command).expect("it was just encoded"));
        play(&mut segment, &steps(SET_UP[MARKET])[1..]);
        play(&mut segment, trading(MARKET));
    }
}

pub(crate) fn profile_seeds<const MARKET: usize>() -> Vec<Vec<u8>> {
    let is_own =
        |name: &str| SET_UP[MARKET].contains(name) || (MARKET == CASH && name.starts_with("domestic"));
    let of_market = BUILTIN_PROFILES.iter().filter(|(name, _)| is_own(name));
    of_market.take(3).map(|(_, text)| text.as_bytes().into()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_seeds_are_sound_and_use_every_command() {
        let all = [SET_UP, TRADING].concat();
        let names: Vec<_> =
            all.iter().flat_map(|text| steps(text)).map(|step| step.command().info().name).collect();
        assert_eq!(names.len(), all.concat().lines().count());
        let unused: Vec<_> =
            Command::ALL.iter().map(|info| info.name).filter(|name| !names.contains(name)).collect();
        assert_eq!(unused, [""; 0]);
        assert!(events().iter().any(|event| matches!(Event::decode(event), Ok(Event::Trade(_)))));
        for market in [REPO, ITALIA, EUROPE, GCM] {
            let mut segment = set_up(market);
            for step in trading(market) {
                for event in apply(&mut segment, step.stamp, &step.command()).iter().map(Event::decode) {
                    assert!(!matches!(event, Ok(Event::Rejected(_))), "{:?} gives {event:?}", step.command());
                }
            }
        }
    }
}
