//! The operator's controls, and what supervisors and auditors read.

use std::fs::File;
use std::io::Read;

use axum::body::Body;
use futures_util::stream;
use serde_json::json;

use super::Access::{Anyone, Overseers, Supervisors};
use super::Type::{Date, Flag, Integer, List, Object, Text, Word};
use super::{Field, NOW, OUTCOME, Route, SEGMENT};
use crate::app::{Lane, lock};
use crate::call::Call;
use crate::reply::{self, BYTES, Refusal, Reply};

const CHUNK_BYTES: u64 = 64 << 10;
const LOGGED_REASON: Field = ("reason?", Text, "Why. It goes into the log.");
const REASON: Field = ("reason", Text, "Why. It goes into the journal.");

pub(super) const ROUTES: &[Route] = &[
    Route::get(
        "/api/schema",
        Anyone,
        |_| reply::json(cedola_board::schema()),
        "The operator's forms, and refusals",
    )
    .gives(&[
        ("commands", List, "Each of the operator's commands, with `op`, `doc` and `fields`."),
        ("reasons", Object, "The meaning of each refusal."),
    ]),
    Route::get("/api/supervision/status", Overseers, status, "The state of each segment and login").gives(&[
        NOW,
        ("segments", List, "Each one's phase, halts, disputes, incidents and alerts."),
        ("logins", List, "Members' programs, and whether they are connected."),
        ("users", List, "The console's users, each with `user`, `role` and a trader's `participant`."),
    ]),
    Route::post("/api/supervision/commands", Supervisors, order, "Give one of the operator's commands")
        .takes(&[
            ("segment?", Text, "Left out, it goes to every segment concerned."),
            REASON,
            ("command", Object, "A scenario line: see /api/schema."),
        ])
        .gives(OUTCOME),
    Route::post("/api/supervision/logins", Supervisors, logins, "Change the login of a member's program")
        .takes(&[
            ("action", Word(&["add", "rotate", "revoke"]), "What to do."),
            ("user", Text, "The login's name."),
            ("segment?", Text, "The segment of a new login."),
            ("participant?", Text, "The firm of a new login."),
            REASON,
        ])
        .gives(&[("password?", Text, "The new password, which is shown only now.")]),
    Route::post("/api/supervision/load", Supervisors, load, "Load reference data, or try it")
        .lane(Lane::Slow)
        .params(&[
            SEGMENT,
            ("kind", Text, "What the file holds: one of `load_kinds` in /api/schema."),
            ("name?", Text, "The file's name, for messages."),
            ("dry_run?", Flag, "Only say what would change."),
            ("reason?", Text, "Why; needed unless it is a dry run."),
        ])
        .takes_file()
        .gives(&[
            ("loaded?", Flag, "Whether anything was journaled."),
            ("findings?", List, "What each line does."),
            ("problems?", List, "Why the file cannot be read."),
        ]),
    Route::get(
        "/api/supervision/cases",
        Overseers,
        |call| reply::json(call.board()?.cases()?),
        "Disciplinary cases",
    )
    .gives(&[("cases", List, "Each with its stage, deadlines and steps.")]),
    Route::post(
        "/api/supervision/cases",
        Supervisors,
        case_step,
        "Open a case or take its next step; gives the case",
    )
    .takes(&[
        SEGMENT,
        ("case?", Integer, "Its number; left out to open one."),
        ("step", Object, "`step` names it, and the rest are its fields."),
        LOGGED_REASON,
    ]),
    Route::get("/api/supervision/settlement", Overseers, settlement, "Settlement instructions, fails first")
        .lane(Lane::Slow)
        .params(&[SEGMENT])
        .gives(&[
            ("total", Integer, "How many there are."),
            ("fails", Integer, "How many have failed."),
            ("rows", List, "At most 2,000 of them."),
        ]),
    Route::get("/api/supervision/reports", Overseers, reports, "The kinds of report, and the files written")
        .params(&[SEGMENT])
        .gives(&[
            ("kinds", List, "Each with `kind` and `about`."),
            ("files", List, "Each with `path`, `date`, `kind` and `bytes`, newest first."),
        ]),
    Route::post("/api/supervision/reports", Supervisors, write_report, "Write a report now")
        .lane(Lane::Slow)
        .takes(&[SEGMENT, ("kind", Text, "The report."), ("date", Date, "Its day."), LOGGED_REASON])
        .gives(&[("files", List, "The paths written."), ("notes", List, "What a reader should know.")]),
    Route::get("/api/supervision/reports/file", Overseers, report_file, "Download a report")
        .params(&[("path", Text, "As the list of reports gives it.")])
        .gives_other(BYTES),
];

fn status(call: &Call) -> Reply {
    let mut status = call.board()?.status()?;
    let users = lock(&call.app.logins).users.current().to_vec();
    let rows =
        users.iter().map(|it| json!({ "user": it.user, "role": it.role, "participant": it.participant() }));
    status["users"] = rows.collect();
    reply::json(status)
}

fn order(call: &Call) -> Reply {
    reply::json(call.board()?.order(call.account()?.user, &call.json()?)?)
}

fn logins(call: &Call) -> Reply {
    reply::json(call.board()?.logins(call.account()?.user, &call.json()?)?)
}

fn load(call: &Call) -> Reply {
    reply::json(call.board()?.load(call.account()?.user, &call.query, &call.body)?)
}

fn case_step(call: &Call) -> Reply {
    reply::json(call.board()?.case_step(call.account()?.user, &call.json()?)?)
}

fn settlement(call: &Call) -> Reply {
    reply::json(call.board()?.settlement(call.param("segment")?)?)
}

fn reports(call: &Call) -> Reply {
    reply::json(call.board()?.reports(call.param("segment")?)?)
}

fn write_report(call: &Call) -> Reply {
    reply::json(call.board()?.write_report(call.account()?.user, &call.json()?)?)
}

/// A report may be larger than memory, so it goes a piece at a time.
fn report_file(call: &Call) -> Reply {
    let path = call.board()?.report_file(call.param("path")?)?;
    let file = File::open(&path)
        .map_err(|cause| Refusal::not_found(format!("The file cannot be read: {cause}.")))?;
    let chunks = stream::try_unfold(file, |file| async {
        let read = move || {
            let mut chunk = Vec::new();
            let len = (&file).take(CHUNK_BYTES).read_to_end(&mut chunk)?;
            std::io::Result::Ok((len > 0).then_some((chunk, file)))
        };
        tokio::task::spawn_blocking(read).await?
    });
    reply::download(BYTES, &path.file_name().unwrap_or_default().to_string_lossy(), Body::from_stream(chunks))
}
