//! What monitoring systems read.

use axum::http::StatusCode;
use axum::response::IntoResponse;
use cedola_board::METRICS_TYPE;

use super::Access::Monitors;
use super::Route;
use super::Type::{Flag, List};
use crate::app::Lane;
use crate::call::Call;
use crate::reply::{self, Reply};

pub(super) const ROUTES: &[Route] = &[
    Route::get("/health", Monitors, health, "Whether the venue is well; 503 with the same body if not")
        .lane(Lane::Quick)
        .gives(&[("ok", Flag, "Whether it is well."), ("causes", List, "What is wrong, in plain words.")]),
    Route::get("/metrics", Monitors, metrics, "Prometheus metrics")
        .lane(Lane::Quick)
        .gives_other(METRICS_TYPE),
];

fn health(call: &Call) -> Reply {
    let health = call.board()?.health();
    let status = if health.ok { StatusCode::OK } else { StatusCode::SERVICE_UNAVAILABLE };
    Ok((status, reply::json(health)?).into_response())
}

fn metrics(call: &Call) -> Reply {
    Ok(reply::typed(METRICS_TYPE, call.board()?.metrics()))
}
