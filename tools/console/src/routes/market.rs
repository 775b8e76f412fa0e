//! A segment's tables, the questions about it, and members' commands.

use super::Access::{Anyone, Overseers, Traders, Users};
use super::Type::{Date, Decimal, Flag, Integer, List, Object, Text, Time, Word};
use super::{INSTRUMENT, NOW, OUTCOME, Route, SEGMENT, stream};
use crate::app::Lane;
use crate::call::Call;
use crate::reply::{self, CSV, EVENTS, JSON, Refusal, Reply};

#[rustfmt::skip]
const TABLES: &[&str] = &[
    "segment", "instruments", "books", "tape", "notices", "participants", "me", "quotes", "fills", "registrations",
    "matches", "collateral", "credit", "requests", "axes", "members", "register", "disputes",
];

pub(super) const ROUTES: &[Route] = &[
    Route::get(
        "/api/segments/{segment}/stream",
        Anyone,
        stream::open,
        "Four times a second, the rows that have changed: `{now, reset?, rows: {TABLE: {KEY: row or null}}}`",
    )
    .params(&[SEGMENT])
    .gives_other(EVENTS),
    Route::get(
        "/api/segments/{segment}/tables/{table}",
        Anyone,
        table,
        "The rows of a table that the caller may see",
    )
    .params(&[SEGMENT, ("table", Word(TABLES), "The table.")])
    .gives(&[NOW, ("rows", Object, "Each row under its key.")]),
    Route::post("/api/segments/{segment}/commands", Traders, command, "Send a member's command")
        .lane(Lane::Trading)
        .params(&[SEGMENT])
        .takes(&[("op", Text, "The command. Its other fields are a scenario line's, without `by` and `at`.")])
        .gives(OUTCOME),
    Route::get("/api/segments/{segment}/blotter.csv", Users, blotter, "A trader's trades, or everybody's")
        .params(&[SEGMENT])
        .gives_other(CSV),
    Route::get("/api/segments/{segment}/ask/value", Users, ask, "What a trade would settle for")
        .params(&[
            SEGMENT,
            INSTRUMENT,
            ("price", Decimal, "The price, yield or rate, as the instrument is quoted."),
            ("qty", Integer, "The nominal."),
            ("in_yield?", Flag, "Whether `price` is a yield, for a bond that is quoted in price."),
            ("start?", Date, "The settlement date, or a repo's first leg."),
            ("end?", Date, "A repo's second leg."),
        ])
        .gives(&[
            ("settlement", Date, "When it settles."),
            ("price?", Decimal, "The clean price."),
            ("yield_pct?", Decimal, "The yield."),
            ("accrued?", Decimal, "Accrued interest."),
            ("cash?", Decimal, "The cash amount."),
            ("end?", Date, "A repo's second leg."),
            ("end_cash?", Decimal, "The cash of that leg."),
            ("unvalued?", Text, "Why there is no cash amount."),
        ]),
    Route::get("/api/segments/{segment}/ask/chart", Anyone, ask, "The day's prices; late for the public")
        .params(&[SEGMENT, INSTRUMENT])
        .gives(&[
            ("points", List, "Each `[time, bid, ask]`."),
            ("trades", List, "Each `[time, price, qty]`."),
        ]),
    Route::get(
        "/api/segments/{segment}/ask/ladder",
        Traders,
        ask,
        "The firm's repo prices, as a `ladder` event",
    )
    .params(&[SEGMENT, INSTRUMENT]),
    Route::get(
        "/api/segments/{segment}/ask/page",
        Traders,
        ask,
        "The firm's BondVision prices, as a `page` event",
    )
    .params(&[SEGMENT, INSTRUMENT]),
    Route::get("/api/segments/{segment}/ask/exposures", Traders, ask, "The firm's use of its limits")
        .params(&[SEGMENT])
        .gives(&[("rows", List, "`exposure_row` events.")]),
    Route::get(
        "/api/segments/{segment}/ask/collateral",
        Traders,
        ask,
        "The bonds that may be pledged for a repo",
    )
    .params(&[SEGMENT, ("trade", Integer, "The number of one of the firm's trades.")])
    .gives(&[("rows", List, "Each with `isin`, `class`, `coupon` and `maturity`.")]),
    Route::get(
        "/api/segments/{segment}/ask/official-list",
        Anyone,
        ask,
        "The official list; for the public once due",
    )
    .params(&[SEGMENT, ("date?", Date, "The day; by default the latest.")])
    .gives(&[
        ("date?", Date, "Its day, or null if none is due."),
        ("rows", List, "Each with `isin`, `min`, `max`, `average`, `volume` and `trades`."),
    ]),
    Route::get(
        "/api/segments/{segment}/ask/making",
        Users,
        ask,
        "Market makers' progress against their obligations",
    )
    .lane(Lane::Slow)
    .params(&[SEGMENT])
    .gives(&[("makers", List, "A trader's own figures beside the market's averages, or everybody's.")]),
    Route::get("/api/segments/{segment}/ask/surveillance", Overseers, ask, "The day's surveillance")
        .lane(Lane::Slow)
        .params(&[SEGMENT])
        .gives(&[
            ("date?", Date, "The day."),
            ("alerts", List, "Patterns that were found."),
            ("ratios", List, "Orders to trades, breaches first."),
            ("message_rates", List, "Each participant's peak."),
            ("refusals", List, "Refused repo matches."),
            ("late", List, "Late registrations and allocations."),
        ]),
    Route::get("/api/segments/{segment}/ask/incident", Overseers, ask, "Preview a Major Market Incident")
        .params(&[
            SEGMENT,
            ("from", Time, "When it began."),
            ("until?", Time, "When it ended; by default now."),
            ("except?", Text, "Trades that stand all the same, with commas between."),
            ("add?", Text, "Further trades to cancel, with commas between."),
        ])
        .gives(&[
            ("rows", List, "The trades that it would cancel."),
            ("declared", Object, "Its announcement."),
        ]),
];

fn table(call: &Call) -> Reply {
    Ok(reply::typed(
        JSON,
        call.board()?.table(call.param("segment")?, call.caller.viewer(), call.param("table")?)?,
    ))
}

fn ask(call: &Call) -> Reply {
    reply::json(call.board()?.ask(
        call.param("segment")?,
        call.caller.viewer(),
        call.question(),
        &call.query,
    )?)
}

fn blotter(call: &Call) -> Reply {
    let segment = call.param("segment")?;
    reply::download(
        CSV,
        &format!("blotter-{segment}.csv"),
        call.board()?.blotter_csv(segment, call.caller.viewer())?,
    )
}

fn command(call: &Call) -> Reply {
    let seat =
        call.account()?.seat.as_ref().ok_or_else(|| Refusal::forbidden("Only a trader has a firm."))?;
    let line = std::str::from_utf8(&call.body).map_err(|_| Refusal::invalid("The body is not UTF-8."))?;
    reply::json(call.board()?.send(call.param("segment")?, &seat.trader(), line)?)
}
