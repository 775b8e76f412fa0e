//! A segment's live tables, as Server-Sent Events.
//!
//! An update is made only when the connection has room for it, from the rows that changed since the last.
//! So a slow reader gets fewer updates, and nothing queues for it.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use axum::body::Body;
use axum::http::HeaderName;
use cedola_board::{Cursor, StreamGuard};
use futures_util::stream::{self, StreamExt};

use crate::app::{App, lock};
use crate::call::{Call, Caller};
use crate::reply::{self, EVENTS, Refusal, Reply};
use crate::throttle::Place;

const BEAT_MS: u64 = 250;

struct Stream {
    app: Arc<App>,
    caller: Caller,
    segment: String,
    cursor: Cursor,
    _held: (Place, StreamGuard),
}

impl Stream {
    fn update(&mut self) -> Result<String, Refusal> {
        if self.caller.login.as_ref().is_some_and(|login| !lock(&self.app.logins).keep_watching(&login.token))
        {
            return Err(Refusal::needs_login());
        }
        let changes = self.app.board()?.changes(&self.segment, self.caller.viewer(), &mut self.cursor)?;
        Ok(format!("data: {changes}\n\n"))
    }

    /// All streams keep one beat, so that the thread wakes once for them.
    async fn next(mut self) -> Option<(String, Self)> {
        let beats = self.app.started.elapsed().as_millis() as u64 / BEAT_MS;
        tokio::time::sleep_until((self.app.started + Duration::from_millis((beats + 1) * BEAT_MS)).into())
            .await;
        tokio::task::spawn_blocking(|| Some((self.update().ok()?, self))).await.ok()?
    }
}

pub(super) fn open(call: &Call) -> Reply {
    let (app, caller) = (Arc::clone(&call.app), call.caller.clone());
    // The public has places of its own, so that it cannot shut traders out.
    let limits = &app.settings.limits;
    let (places, all) = match caller.login {
        Some(_) => (&app.streams, limits.streams.count()),
        None => (&app.public_streams, limits.public_streams.count()),
    };
    let own = limits.streams_per_client.count();
    let place = places.take(caller.client(), own, all).ok_or_else(|| {
        let cause = format!("Too many streams: the limits are {own} for one client and {all} in all.");
        Refusal::wait(&cause, Duration::from_secs(1))
    })?;
    let (segment, held) = (call.param("segment")?.into(), (place, call.board()?.stream_guard()));
    let mut source = Stream { app, caller, segment, cursor: Cursor::default(), _held: held };
    let updates = stream::iter([source.update()?]).chain(stream::unfold(source, Stream::next));
    let response = reply::typed(EVENTS, Body::from_stream(updates.map(Ok::<_, Infallible>)));
    // Without this, nginx holds updates back.
    reply::with(response, HeaderName::from_static("x-accel-buffering"), "no")
}
