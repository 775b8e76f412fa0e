//! Activity and marks in the buckets of a window. It reads only the index.

use std::collections::BTreeMap;

use cedola_protocol::Timestamp;
use serde_json::{Value, json};

use super::Asking;
use crate::index::TICK_NS;
use crate::{Error, Point, Window};

const MAX_BUCKETS: usize = 1_000;

pub(super) fn answer(asking: &Asking<'_>) -> Result<Value, Error> {
    let (params, index) = (&asking.params, asking.index());
    let (most, instrument) = (params.count("buckets", 1, 200, MAX_BUCKETS)? as i64, params.instrument()?);
    let (from, to) = (params.time("from")?.or(index.first_at), params.time("to")?.or(index.last_at));
    let Some((from, to)) = from.zip(to) else {
        return Ok(json!({ "from": null, "bucket_ms": TICK_NS / 1_000_000, "records": [], "marks": [] }));
    };
    Window::new(Some(Point::Time(from)), Some(Point::Time(to)))?;
    let first = from.0.div_euclid(TICK_NS);
    let ticks = to.0.div_euclid(TICK_NS) - first + 1;
    let width = (ticks + most - 1) / most;
    let edge = |bucket: i64| index.first_from(first + (bucket * width).min(ticks));
    let edges: Vec<_> = (0..=(ticks + width - 1) / width).map(edge).collect();
    let mut marks = Vec::new();
    for (bucket, pair) in edges.windows(2).enumerate() {
        // The first mark of each kind, the last record with one, and how many records have one.
        let mut kinds = BTreeMap::new();
        for mark in index.marks_in(pair[0], pair[1]).iter().filter(|mark| mark.concerns(instrument)) {
            let (_, last, count) = kinds.entry(mark.kind).or_insert((mark, 0, 0));
            (*count, *last) = (*count + u64::from(*last != mark.seq), mark.seq);
        }
        marks.extend(kinds.into_values().map(|(mark, _, count)| {
            json!({ "kind": mark.kind, "bucket": bucket, "count": count, "seq": mark.seq, "at": mark.at })
        }));
    }
    Ok(json!({
        "from": Timestamp(first.saturating_mul(TICK_NS)),
        "bucket_ms": width * (TICK_NS / 1_000_000),
        "records": edges.windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<_>>(),
        "marks": marks,
    }))
}
