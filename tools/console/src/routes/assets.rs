//! The pages' files, which a release build has inside it, and the API's description.

use axum::http::StatusCode;
use axum::http::header::{CACHE_CONTROL, ETAG, IF_NONE_MATCH};
use axum::response::IntoResponse;

use super::Access::Anyone;
use super::Type::Text;
use super::{Route, session};
use crate::app::{Lane, Mode};
use crate::call::Call;
use crate::logins::hex;
use crate::openapi;
use crate::reply::{self, Refusal, Reply};

#[derive(rust_embed::Embed)]
#[folder = "web"]
struct Web;

const HTML: &str = "text/html; charset=utf-8";
/// A file with any other ending, such as a type declaration, is not served.
const TYPES: [(&str, &str); 5] = [
    (".html", HTML),
    (".js", "text/javascript; charset=utf-8"),
    (".css", "text/css; charset=utf-8"),
    (".svg", "image/svg+xml"),
    (".LICENSE", "text/plain; charset=utf-8"),
];

pub(super) const ROUTES: &[Route] = &[
    Route::get("/", Anyone, index, "The console's page")
        .lane(Lane::Quick)
        .params(&[(
            "token?",
            Text,
            "Under `cedola review`: the printed token, which is exchanged for a cookie.",
        )])
        .gives_other(HTML),
    Route::get(
        "/{*file}",
        Anyone,
        |call| file(call, call.param("file")?),
        "A script, style sheet or licence",
    )
    .lane(Lane::Quick)
    .params(&[("file", Text, "Its path, such as app.js.")])
    .gives_other("*/*"),
    Route::get("/openapi.json", Anyone, |call| reply::json(openapi::describe(&call.app)), "This description"),
];

fn index(call: &Call) -> Reply {
    match (&call.app.mode, call.query.get("token")) {
        (Mode::Review(token), Some(given)) => session::enter_review(call, given, token),
        _ => file(call, "index.html"),
    }
}

fn file(call: &Call, path: &str) -> Reply {
    let is_plain =
        path.split('/').all(|part| !part.is_empty() && !part.starts_with('.')) && !path.contains('\\');
    let found = TYPES.iter().find(|(ending, _)| is_plain && path.ends_with(ending));
    let (media_type, file) = found
        .and_then(|&(_, media_type)| Some((media_type, Web::get(path)?)))
        .ok_or_else(|| Refusal::not_found("There is no such file or route: see /openapi.json."))?;
    let tag = format!("\"{}\"", hex(&file.metadata.sha256_hash()[..16]));
    let known = call.headers.get(IF_NONE_MATCH).and_then(|tags| tags.to_str().ok());
    let response = match known.is_some_and(|tags| tags.contains(&tag)) {
        true => StatusCode::NOT_MODIFIED.into_response(),
        false => reply::typed(media_type, file.data),
    };
    reply::with(reply::with(response, ETAG, &tag)?, CACHE_CONTROL, "no-cache")
}
