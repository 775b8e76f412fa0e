//! Answers and refusals.

use std::time::Duration;

use axum::body::Body;
use axum::http::header::{CONTENT_DISPOSITION, CONTENT_TYPE, RETRY_AFTER};
use axum::http::{HeaderName, HeaderValue, StatusCode};
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use serde_json::json;

pub(crate) const JSON: &str = "application/json";
pub(crate) const CSV: &str = "text/csv; charset=utf-8";
pub(crate) const BYTES: &str = "application/octet-stream";
pub(crate) const EVENTS: &str = "text/event-stream";

pub(crate) type Reply = Result<Response, Refusal>;

pub(crate) fn typed(content_type: &'static str, body: impl Into<Body>) -> Response {
    ([(CONTENT_TYPE, content_type)], body.into()).into_response()
}

pub(crate) fn json(value: impl Serialize) -> Reply {
    Ok(typed(JSON, serde_json::to_string(&value).map_err(Refusal::internal)?))
}

pub(crate) fn with(mut response: Response, name: HeaderName, value: &str) -> Reply {
    response.headers_mut().insert(name, HeaderValue::from_str(value).map_err(Refusal::internal)?);
    Ok(response)
}

/// A file that a browser saves, and never shows.
pub(crate) fn download(content_type: &'static str, name: &str, body: impl Into<Body>) -> Reply {
    let name = name.replace(|it: char| !it.is_ascii_alphanumeric() && !"-._".contains(it), "_");
    with(typed(content_type, body), CONTENT_DISPOSITION, &format!("attachment; filename=\"{name}\""))
}

#[derive(Debug)]
pub(crate) struct Refusal {
    status: StatusCode,
    cause: String,
    retry_seconds: Option<u64>,
}

impl Refusal {
    pub(crate) fn new(status: StatusCode, cause: impl ToString) -> Self {
        Self { status, cause: cause.to_string(), retry_seconds: None }
    }

    pub(crate) fn invalid(cause: impl ToString) -> Self {
        Self::new(StatusCode::BAD_REQUEST, cause)
    }

    pub(crate) fn forbidden(cause: impl ToString) -> Self {
        Self::new(StatusCode::FORBIDDEN, cause)
    }

    pub(crate) fn not_found(cause: impl ToString) -> Self {
        Self::new(StatusCode::NOT_FOUND, cause)
    }

    pub(crate) fn unavailable(cause: impl ToString) -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, cause)
    }

    pub(crate) fn internal(cause: impl ToString) -> Self {
        tracing::error!(target: "console", cause = cause.to_string(), "a request failed");
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, cause)
    }

    pub(crate) fn needs_login() -> Self {
        Self::new(StatusCode::UNAUTHORIZED, "Log in first: there is no login, or it has ended.")
    }

    pub(crate) fn wait(cause: &str, wait: Duration) -> Self {
        let seconds = wait.as_nanos().div_ceil(1_000_000_000) as u64;
        let cause = format!("{cause} Try again in {seconds} s.");
        Self { status: StatusCode::TOO_MANY_REQUESTS, cause, retry_seconds: Some(seconds) }
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let mut response =
            (self.status, typed(JSON, json!({ "error": self.cause }).to_string())).into_response();
        response
            .headers_mut()
            .extend(self.retry_seconds.map(|seconds| (RETRY_AFTER, HeaderValue::from(seconds))));
        response
    }
}

impl From<cedola_board::Error> for Refusal {
    fn from(error: cedola_board::Error) -> Self {
        use cedola_board::Error::*;
        let (status, retry_seconds) = match &error {
            NotFound(_) => (StatusCode::NOT_FOUND, None),
            Forbidden(_) => (StatusCode::FORBIDDEN, None),
            Invalid(_) => (StatusCode::BAD_REQUEST, None),
            TooFast(_) => (StatusCode::TOO_MANY_REQUESTS, Some(1)),
            _ => (StatusCode::SERVICE_UNAVAILABLE, None),
        };
        Self { status, cause: error.to_string(), retry_seconds }
    }
}

impl From<cedola_review::Error> for Refusal {
    fn from(error: cedola_review::Error) -> Self {
        match error {
            cedola_review::Error::Question { .. } => Self::invalid(error),
            _ => Self::internal(error),
        }
    }
}
