//! What the tables begin with, when the replica starts from a snapshot.

use std::collections::BTreeMap;

use cedola_engine::Segment;
use cedola_protocol::record::Frames;

use super::names::Name;

/// The market, and the trades that a table has room for. The `restart` that follows a snapshot says the rest
/// again: memberships, credit lines, pending matches and allocations.
pub(super) fn restate(replica: &Segment) -> Frames {
    let (room, mut counts) = (Name::Fills.limit().unwrap_or(usize::MAX), BTreeMap::new());
    let wanted = replica.registered_trades().rev().filter(|trade| {
        let have_room = [trade.buyer, trade.seller].map(|party| {
            let count = counts.entry(party).or_insert(0);
            *count += 1;
            *count <= room
        });
        have_room.contains(&true) || replica.is_disputed(trade.trade)
    });
    let (numbers, mut events) = (wanted.map(|trade| trade.trade).collect::<Vec<_>>(), Frames::default());
    replica.restate_market(&mut events);
    replica.restate_trades(numbers.into_iter().rev(), &mut events);
    events
}
