//! Logging in and out.

use std::time::Instant;

use axum::http::StatusCode;
use axum::http::header::SET_COOKIE;
use axum::response::{IntoResponse, Redirect, Response};
use cedola_board::Viewer;
use cedola_protocol::Code;
use serde::Deserialize;
use serde_json::{Value, json};

use super::Access::Anyone;
use super::Type::{List, Text, Time, Word};
use super::{Field, Route};
use crate::app::{App, Lane, Mode, lock};
use crate::call::Call;
use crate::logins::{Login, is_same_secret};
use crate::reply::{self, Refusal, Reply};
use crate::throttle::Client;
use crate::users;

const SESSION: &[Field] = &[
    ("mode", Word(&["venue", "review"]), "Whether a venue runs, or one journal is under review."),
    ("role", Word(&["public", "trader", "supervisor", "auditor"]), "What the caller may see and do."),
    ("user?", Text, "Who is logged in."),
    ("participant?", Text, "A trader's firm."),
    ("csrf?", Text, "What goes into the header X-CSRF-Token."),
    ("expires?", Time, "When the login ends at the latest, by the wall clock."),
    ("segments", List, "Each with `name` and `kind`. A trader gets those that know its firm."),
];

pub(super) const ROUTES: &[Route] =
    &[Route::get("/api/session", Anyone, session, "Who the caller is").lane(Lane::Quick).gives(SESSION)];

pub(super) const PASSWORD_ROUTES: &[Route] = &[
    Route::post("/api/login", Anyone, log_in, "Log in, and get the cookie")
        .lane(Lane::Hashing)
        .takes(&[("user", Text, "The user's name."), ("password", Text, "Its password.")])
        .gives(SESSION),
    Route::post("/api/logout", Anyone, log_out, "Log out, which pulls a trader's quotes")
        .lane(Lane::Trading)
        .gives(SESSION),
];

fn session(call: &Call) -> Reply {
    describe(&call.app, call.caller.login.as_deref())
}

fn describe(app: &App, login: Option<&Login>) -> Reply {
    let (mode, segments) = match &app.mode {
        Mode::Venue(board) => {
            ("venue", json!(board.segments(login.map_or(Viewer::Public, |it| it.account.viewer()))))
        }
        Mode::Review(_) => {
            let names = app.histories.keys().filter(|_| login.is_some());
            ("review", names.map(|name| json!({ "name": name })).collect::<Value>())
        }
    };
    let mut session = json!({ "mode": mode, "role": "public", "segments": segments });
    if let Some(Login { account, csrf, expires, .. }) = login {
        session["role"] = json!(account.role);
        session["user"] = json!(account.user);
        session["csrf"] = json!(csrf);
        session["expires"] = json!(format!("{expires:.0}"));
        if let Some(participant) = account.participant() {
            session["participant"] = json!(participant);
        }
    }
    reply::json(session)
}

/// With no login, it makes the browser drop the cookie.
fn with_cookie(app: &App, response: Response, login: Option<&Login>) -> Reply {
    let (token, age) = login.map_or(("", "; Max-Age=0"), |login| (&login.token, ""));
    let secure = if app.settings.is_secure() { "; Secure" } else { "" };
    let cookie = format!("{}={token}; Path=/; HttpOnly; SameSite=Strict{secure}{age}", app.cookie_name);
    reply::with(response, SET_COOKIE, &cookie)
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Attempt {
    user: String,
    password: String,
}

fn log_in(call: &Call) -> Reply {
    let (app, peer, Attempt { user, password }) = (&call.app, call.caller.address, call.json()?);
    let user = user.parse().unwrap_or(Code::EMPTY);
    let clients = [Client::User(user), Client::at(peer)];
    let waits = clients.map(|it| lock(&app.throttle).login_wait(it, &app.settings.limits, Instant::now()));
    if let Some(wait) = waits.into_iter().flatten().max() {
        return Err(Refusal::wait("Too many failed logins.", wait));
    }
    let account = lock(&app.logins).users.current().iter().find(|account| account.user == user).cloned();
    let is_right = users::verify(account.as_deref(), &password);
    call.board()?.count_console_login(is_right);
    match account {
        Some(account) if is_right => {
            tracing::info!(target: "console", %user, %peer, "login");
            lock(&app.throttle).forgive(Client::User(user));
            let login = lock(&app.logins).begin(account);
            with_cookie(app, describe(app, Some(&login))?, Some(&login))
        }
        known => {
            // An unknown name may be a password in the wrong box.
            let user = known.map_or("(unknown)".into(), |_| user.to_string());
            tracing::warn!(target: "console", %user, %peer, "login failed");
            clients.into_iter().for_each(|client| lock(&app.throttle).fail(client, Instant::now()));
            Err(Refusal::new(StatusCode::UNAUTHORIZED, "The user or the password is wrong."))
        }
    }
}

fn log_out(call: &Call) -> Reply {
    if let Some(login) = &call.caller.login {
        tracing::info!(target: "console", user = %login.account.user, "logout");
        lock(&call.app.logins).end(login);
        if let Some(seat) = &login.account.seat {
            call.board()?.leave(&seat.trader());
        }
    }
    with_cookie(&call.app, describe(&call.app, None)?, None)
}

/// The redirection takes the token out of the browser's address bar.
pub(super) fn enter_review(call: &Call, given: &str, token: &str) -> Reply {
    let mut logins = lock(&call.app.logins);
    let reviewer = logins.users.current().first().filter(|_| is_same_secret(given, token)).cloned();
    let wrong = || Refusal::forbidden("The token is wrong: open the address that the command printed.");
    let login = logins.begin(reviewer.ok_or_else(wrong)?);
    with_cookie(&call.app, Redirect::to("/").into_response(), Some(&login))
}
