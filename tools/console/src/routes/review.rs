//! Questions about a segment's journal.

use super::Access::Overseers;
use super::Type::{Flag, Integer, List, Object, Text, Time};
use super::{Field, INSTRUMENT, Route, SEGMENT};
use crate::app::Lane;
use crate::call::Call;
use crate::reply::{self, Refusal, Reply};

const AT: Field = ("at?", Text, "A record's number or an RFC 3339 time.");
const ONLY_INSTRUMENT: Field = ("instrument?", Text, "Only this instrument.");

const fn question(path: &'static str, summary: &'static str) -> Route {
    Route::get(path, Overseers, answer, summary).lane(Lane::Slow)
}

pub(super) const ROUTES: &[Route] = &[
    question("/api/review/{segment}/overview", "What the journal holds").params(&[SEGMENT]).gives(&[
        ("first?", Object, "The first record's `seq` and `at`."),
        ("last?", Object, "The last record's."),
        ("complete", Flag, "Whether all of it has been read."),
        ("damage?", Text, "Why it cannot be read further."),
        ("instruments", List, "Its instruments."),
        ("participants", List, "Its participants."),
    ]),
    question("/api/review/{segment}/timeline", "Activity and notable events over time")
        .params(&[
            SEGMENT,
            ("from?", Time, "The start."),
            ("to?", Time, "The end."),
            ("buckets?", Integer, "Into how many parts; at most 1,000."),
            ONLY_INSTRUMENT,
        ])
        .gives(&[
            ("records", List, "A count for each bucket."),
            ("marks", List, "Trades, halts and the like."),
        ]),
    question("/api/review/{segment}/records", "The records around a moment")
        .params(&[
            SEGMENT,
            AT,
            ("before?", Integer, "How many before it; at most 200."),
            ("after?", Integer, "How many after it; at most 200."),
            ONLY_INSTRUMENT,
            ("participant?", Text, "Only this participant."),
            ("kind?", Text, "Only these commands or events, with commas between."),
            ("mark?", Text, "Only these marks of the timeline, or `any`."),
        ])
        .gives(&[("records", List, "Each with `seq`, `at`, `command`, `events` and `marks`.")]),
    question("/api/review/{segment}/record", "One record in full").params(&[SEGMENT, AT]).gives(&[
        ("command", Object, "Its command."),
        ("events", List, "At most 1,000; a refusal or a halt has `why`."),
    ]),
    question("/api/review/{segment}/book", "A book with its queue, at a moment")
        .params(&[SEGMENT, INSTRUMENT, AT])
        .gives(&[("bids", List, "In order of priority."), ("asks", List, "In order of priority.")]),
    question(
        "/api/review/{segment}/life",
        "Every step of one trade, match, registration, quote, order or request",
    )
    .params(&[
        SEGMENT,
        ("trade?", Integer, "A trade's number."),
        ("match?", Integer, "A match's number."),
        ("registration?", Integer, "A registration's number."),
        ("participant?", Text, "Whose quote, order or request."),
        ("quote?", Integer, "A quote's id."),
        ("order?", Integer, "An order's id."),
        ("rfq?", Integer, "A request's id."),
        ONLY_INSTRUMENT,
        AT,
        ("before?", Integer, "How many steps of a quote, order or request up to it; at most 200."),
        ("after?", Integer, "How many after it; at most 200."),
    ])
    .gives(&[("steps", List, "Each with `seq`, `at`, `command` and `events`.")]),
];

fn answer(call: &Call) -> Reply {
    let segment = call.param("segment")?;
    let history = call.app.histories.get(segment);
    let history = history.ok_or_else(|| Refusal::not_found(format!("There is no segment {segment}.")))?;
    reply::json(cedola_review::web::answer(history, call.question(), &call.query)?)
}
