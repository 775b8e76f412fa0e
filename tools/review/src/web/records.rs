//! The records around a point, and one record in full.

use std::collections::{BTreeSet, VecDeque};

use cedola_protocol::{Symbol, Timestamp};
use serde_json::{Value, json};

use super::Asking;
use crate::explanation::Explainer;
use crate::index::block_of;
use crate::marks::{Mark, MarkKind};
use crate::records::{Records, Stored};
use crate::search::{Open, Search};
use crate::{Error, Filter, Item, Window, requests};

/// On each side of the point.
const MAX_RECORDS: usize = 200;
/// Of one record in a page, and of the entries in each of its groups.
pub(super) const MAX_BRIEF: usize = 12;
const MAX_EVENTS: usize = 1_000;

/// The records on either side of a point.
pub(super) struct Page {
    pub(super) seqs: Vec<u64>,
    pub(super) earlier: bool,
    pub(super) later: bool,
}

impl Page {
    /// How many are wanted up to the point, and after it.
    pub(super) fn sizes(asking: &Asking<'_>) -> Result<[usize; 2], Error> {
        let size = |name| asking.params.count(name, 0, 25, MAX_RECORDS);
        Ok([size("before")?, size("after")?])
    }

    /// From one more than is wanted on each side, or all that there are.
    pub(super) fn of([before, after]: [usize; 2], up_to: &[u64], beyond: &[u64]) -> Self {
        let seqs =
            [&up_to[up_to.len().saturating_sub(before)..], &beyond[..after.min(beyond.len())]].concat();
        Self { seqs, earlier: up_to.len() > before, later: beyond.len() > after }
    }
}

/// How many to look for on a side. One that is not wanted is not searched.
pub(super) fn sought(size: usize) -> usize {
    size + usize::from(size > 0)
}

/// What every form of a record says of it.
pub(super) fn heading(asking: &Asking<'_>, stored: &Stored<'_>, items: &[Item]) -> Value {
    let (seq, index) = (stored.seq(), asking.index());
    let marks = index.marks_in(seq, seq + 1);
    let marked = marks.iter().find_map(|mark| mark.instrument);
    let of_request = || {
        let request = requests::of_command(stored)?;
        index.open_legs(block_of(seq)).into_iter().find(|leg| leg.0 == request).map(|leg| leg.1)
    };
    json!({
        "seq": seq,
        "at": Some(stored.stamp.at).filter(|&at| at != Timestamp::UNSET),
        "by": stored.sender,
        "instrument": marked.or_else(|| items.iter().find_map(Item::instrument)).or_else(of_request),
        "marks": marks.iter().map(|mark| mark.kind).collect::<BTreeSet<_>>(),
    })
}

/// A message whose groups are cut short, with `omitted` for the entries that are left out.
pub(super) fn abridged(mut message: Value, instrument: Option<Symbol>) -> Value {
    let mut omitted = 0;
    let fields = message.as_object_mut().into_iter().flat_map(|object| object.values_mut());
    for entries in fields.filter_map(Value::as_array_mut).filter(|entries| entries.len() > MAX_BRIEF) {
        entries.sort_by_key(|entry| instrument.is_some_and(|symbol| entry["instrument"] != *symbol.to_str()));
        omitted += entries.drain(MAX_BRIEF..).count();
    }
    if omitted > 0 {
        message["omitted"] = omitted.into();
    }
    message
}

/// Its command, and the `most` events that say the most, in their order.
fn items_of(stored: &Stored<'_>, most: usize) -> Result<(Vec<Item>, usize), Error> {
    let mut events =
        stored.events().collect::<Result<Vec<_>, _>>()?.into_iter().enumerate().collect::<Vec<_>>();
    events.sort_by_key(|(_, event)| match event.info().name {
        "trade" | "rejected" | "halted" | "phase" | "trade_cancelled" => 0,
        "accepted" | "levels" | "names" | "mid_price" | "statistics" => 2,
        _ => 1,
    });
    let omitted = events.drain(most.min(events.len())..).count();
    events.sort_by_key(|(place, _)| *place);
    let events = events.iter().map(|(_, event)| Item::of_event(event, stored));
    Ok(([stored.command_item()?].into_iter().chain(events).collect(), omitted))
}

/// `values` are the command and its events.
pub(super) fn with_items(
    mut heading: Value,
    mut values: impl Iterator<Item = Value>,
    omitted: usize,
) -> Value {
    heading["command"] = values.next().unwrap_or_default();
    heading["events"] = values.collect();
    heading["omitted"] = omitted.into();
    heading
}

pub(super) fn one(asking: &Asking<'_>) -> Result<Value, Error> {
    let (seq, history) = (asking.seq()?, asking.history);
    let (mut records, mut explainer) = (Records::new(history, Window::default())?, Explainer::new(history)?);
    let stored = records.get(history, seq)?;
    let (items, omitted) = items_of(&stored, MAX_EVENTS)?;
    let values = items.iter().map(|item| item.explained(explainer.explain(item).as_ref()));
    Ok(with_items(heading(asking, &stored, &items), values, omitted))
}

fn mark_kinds(text: &str) -> Option<Vec<MarkKind>> {
    let kind = |name| serde_json::from_value(json!(name)).ok();
    if text == "any" { Some(Vec::new()) } else { text.split(',').map(kind).collect() }
}

/// The first `count` records among `marks` that have a wanted one.
fn marked<'a>(
    marks: impl Iterator<Item = &'a Mark>,
    is_wanted: impl Fn(&Mark) -> bool,
    count: usize,
) -> Vec<u64> {
    let mut last = 0;
    let seqs = marks.filter(|mark| is_wanted(mark)).map(|mark| mark.seq);
    let mut seqs: Vec<_> = seqs.filter(|&seq| std::mem::replace(&mut last, seq) != seq).take(count).collect();
    seqs.sort_unstable();
    seqs
}

/// The page, and whether the search ran out of time.
fn find(asking: &Asking<'_>, seq: u64) -> Result<(Page, bool), Error> {
    let (params, sizes) = (&asking.params, Page::sizes(asking)?);
    let ([before, after], instrument) = (sizes.map(sought), params.instrument()?);
    let kinds = params.read("kind", "names", |text| Some(text.split(',').map(String::from).collect()))?;
    let filter = Filter {
        participants: Vec::from_iter(params.participant()?),
        instruments: Vec::from_iter(instrument),
        kinds: kinds.unwrap_or_default(),
        commands: true,
        window: Window::default(),
    };
    filter.check()?;
    let is_narrowed = !filter.participants.is_empty() || !filter.kinds.is_empty();
    let takes = "any, or some of trade, cancellation, halt, suspension, restart and operator";
    if let Some(kinds) = params.read("mark", takes, mark_kinds)? {
        if is_narrowed {
            return Err(Error::Question(
                "`mark` goes with `instrument`, not with `participant` or `kind`".into(),
            ));
        }
        let is_wanted =
            |mark: &Mark| (kinds.is_empty() || kinds.contains(&mark.kind)) && mark.concerns(instrument);
        let index = asking.index();
        let up_to = marked(index.marks_in(1, seq + 1).iter().rev(), is_wanted, before);
        let beyond = marked(index.marks_in(seq + 1, u64::MAX).iter(), is_wanted, after);
        return Ok((Page::of(sizes, &up_to, &beyond), false));
    }
    if !is_narrowed && instrument.is_none() {
        let up_to = Vec::from_iter(seq.saturating_sub(before as u64) + 1..=seq);
        let beyond = Vec::from_iter((seq + 1..=asking.index().last).take(after));
        return Ok((Page::of(sizes, &up_to, &beyond), false));
    }
    let passes = |stored: &Stored<'_>, open: &mut Open| {
        let mut items = VecDeque::new();
        filter.select(stored, open, &mut items).map(|()| !items.is_empty())
    };
    let mut search = Search::new(asking.history, &format!("{filter:?}"), passes)?;
    (search.instrument, search.deadline) = (instrument, Some(asking.deadline));
    let page = Page::of(sizes, &search.up_to(seq, before)?, &search.after(seq, after)?);
    Ok((page, search.is_partial))
}

pub(super) fn page(asking: &Asking<'_>) -> Result<Value, Error> {
    let (seq, history, instrument) = (asking.seq()?, asking.history, asking.params.instrument()?);
    let (Page { seqs, earlier, later }, partial) = find(asking, seq)?;
    let (mut records, mut rows) = (Records::new(history, Window::default())?, Vec::new());
    for seq in seqs {
        let stored = records.get(history, seq)?;
        let (items, omitted) = items_of(&stored, MAX_BRIEF)?;
        let values = items.iter().map(|item| abridged(item.explained(None), instrument));
        rows.push(with_items(heading(asking, &stored, &items), values, omitted));
    }
    Ok(
        json!({ "seq": seq, "records": Value::Array(rows), "earlier": earlier, "later": later, "partial": partial }),
    )
}
