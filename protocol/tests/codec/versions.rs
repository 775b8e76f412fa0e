//! Messages from a later version of the schema.

use cedola_protocol::commands::{Command, Order};
use cedola_protocol::events::{PhaseChanged, Rejected};
use cedola_protocol::{DecodeError, Message, Phase, Reason};

use crate::samples::{Any, Shape, samples};

#[test]
fn longer_blocks_longer_entries_and_further_groups_are_read() {
    let later = samples(1, Shape { added_bytes: 5, ..Shape::default() });
    for ((name, current), (_, mut later)) in samples(1, Shape::default()).into_iter().zip(later) {
        later.extend([1, 0, 1, 0, 0xee]);
        assert_eq!(Any::decode(&later).map(|message| message.to_bytes()), Ok(current), "{name}");
    }
}

#[test]
fn a_new_value_in_an_event_is_read_as_unknown() {
    let mut phase = PhaseChanged::default().to_bytes();
    phase[16] = 200;
    assert_eq!(PhaseChanged::decode(&phase).map(|event| event.phase), Ok(Phase::Unknown));

    let mut rejected = Rejected { reason: Reason::MarketClosed, ..Default::default() }.to_bytes();
    rejected[56..58].copy_from_slice(&60_000_u16.to_le_bytes());
    assert_eq!(Rejected::decode(&rejected).map(|event| event.reason), Ok(Reason::Unknown));
}

#[test]
fn a_new_value_in_an_order_is_refused_rather_than_guessed() {
    let mut order = Order::default().to_bytes();
    *order.last_mut().unwrap() = 99;
    assert_eq!(Command::decode(&order), Err(DecodeError::UnknownValue { kind: "TimeInForce", value: 99 }));
}
