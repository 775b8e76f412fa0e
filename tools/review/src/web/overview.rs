//! What a journal spans, and whom and what it names.

use cedola_protocol::events::Listing;
use serde_json::{Value, json};

use super::Asking;
use crate::Error;
use crate::follower::Follower;
use crate::marks::MarkKind;

/// Of instruments, and of participants.
const MAX_NAMES: usize = 10_000;

fn terms((listed, listing): &(u64, Listing)) -> Value {
    let Listing { instrument, class, coupon, maturity, quoting, limits, .. } = listing;
    json!({
        "instrument": instrument,
        "listed": listed,
        "class": class,
        "coupon": coupon,
        "maturity": maturity,
        "quoting": quoting,
        "tick": limits.tick,
    })
}

pub(super) fn answer(asking: &Asking<'_>) -> Result<Value, Error> {
    let index = asking.index();
    let mut answer = json!({
        "first": { "seq": index.last.min(1), "at": index.first_at },
        "last": { "seq": index.last, "at": index.last_at },
        "complete": asking.is_complete,
        "damage": index.damage,
        "last_traded": index.marks.iter().rfind(|mark| mark.kind == MarkKind::Trade).map(|mark| mark.instrument),
        "kinds": index.kinds,
    });
    let (last, mut listings, mut participants) =
        (index.last, index.listings.clone(), index.participants.clone());
    let restored = index.restored;
    drop(index);
    // A journal that starts from a saved state has no event for what was in it.
    let mut follower = Follower::new(asking.history)?;
    let state = follower.advance_to(if asking.is_complete { last } else { 0 });
    answer["unreplayable"] = json!(state.as_ref().err().map(ToString::to_string));
    let segment = follower.segment();
    for listing in segment.symbols().filter_map(|symbol| segment.listing(&symbol)) {
        listings.entry(listing.instrument).or_insert((restored, listing));
    }
    participants.extend(segment.members().map(|member| member.participant));
    answer["time_zone"] = json!(segment.time_zone().unwrap_or("UTC"));
    answer["instruments"] = listings.values().take(MAX_NAMES).map(terms).collect();
    answer["participants"] = participants.iter().take(MAX_NAMES).map(|code| json!(code)).collect();
    Ok(answer)
}
