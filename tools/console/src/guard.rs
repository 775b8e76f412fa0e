//! What every request passes through, in order: `screen`, the router, and then `admit`.

use std::net::{IpAddr, Ipv4Addr};
use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::body::{Body, Bytes};
use axum::extract::{FromRequestParts, RawPathParams, Request};
use axum::http::header::{CACHE_CONTROL, CONTENT_LENGTH, CONTENT_TYPE, COOKIE, HOST, ORIGIN};
use axum::http::uri::Authority;
use axum::http::{HeaderMap, HeaderValue, StatusCode};
use axum::response::Response;
use http_body_util::{BodyExt, LengthLimitError, Limited};
use tokio::time::timeout;

use crate::Settings;
use crate::app::{App, Lane, lock};
use crate::call::{Call, Caller};
use crate::logins::is_same_secret;
use crate::reply::{JSON, Refusal, Reply};
use crate::routes::{Access, Content, Route};

pub(crate) const CSRF_HEADER: &str = "X-CSRF-Token";
/// How long a request waits for its lane.
const LONGEST_QUEUE: Duration = Duration::from_secs(30);
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
                      connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
const HEADERS: [(&str, &str); 7] = [
    ("content-security-policy", POLICY),
    ("x-content-type-options", "nosniff"),
    ("x-frame-options", "DENY"),
    ("referrer-policy", "same-origin"),
    ("cross-origin-opener-policy", "same-origin"),
    ("cross-origin-resource-policy", "same-origin"),
    ("permissions-policy", "camera=(), geolocation=(), microphone=()"),
];

/// Adds the headers that every answer has.
pub(crate) fn harden(mut response: Response, settings: &Settings) -> Response {
    let headers = response.headers_mut();
    let transport = settings.is_secure().then_some(("strict-transport-security", "max-age=31536000"));
    for (name, value) in HEADERS.into_iter().chain(transport) {
        headers.insert(name, HeaderValue::from_static(value));
    }
    headers.entry(CACHE_CONTROL).or_insert(HeaderValue::from_static("no-store"));
    response
}

fn header(headers: &HeaderMap, name: impl AsRef<str>) -> Option<&str> {
    headers.get(name.as_ref()).map(|value| value.to_str().unwrap_or_default())
}

/// Says who asks, unless the request comes too fast, or by a way that the console does not answer.
pub(crate) fn screen(app: &App, peer: IpAddr, request: &Request) -> Result<Caller, Refusal> {
    let (settings, headers) = (&app.settings, request.headers());
    let address = address(settings, peer, request)?;
    let cookies =
        headers.get_all(COOKIE).iter().flat_map(|line| line.to_str().unwrap_or_default().split(';'));
    let mut tokens = cookies.filter_map(|it| it.trim().strip_prefix(&app.cookie_name)?.strip_prefix('='));
    let caller = Caller { address, login: tokens.next().and_then(|token| lock(&app.logins).find(token)) };

    let counted = lock(&app.throttle).request(caller.client(), &settings.limits, Instant::now());
    counted.map_err(|wait| {
        let most = settings.limits.requests_per_second.count();
        Refusal::wait(&format!("Too many requests: the limit is {most} a second."), wait)
    })?;

    let host = header(headers, HOST).unwrap_or_default();
    if !is_own_host(settings, host) {
        let cause = "The console does not answer to this host name: add it to `hosts` in console.toml.";
        return Err(Refusal::new(StatusCode::MISDIRECTED_REQUEST, cause));
    }
    let own_origin = format!("{}://{host}", if settings.is_secure() { "https" } else { "http" });
    let is_foreign = header(headers, ORIGIN).is_some_and(|origin| !origin.eq_ignore_ascii_case(&own_origin))
        // A link from another site may open the first page, and nothing else.
        || request.uri().path() != "/" && matches!(header(headers, "sec-fetch-site"), Some("cross-site" | "same-site"));
    if is_foreign {
        return Err(Refusal::forbidden("The request comes from another site."));
    }
    Ok(caller)
}

/// A proxy adds its own client at the end of the list. What comes before, that client may have made up.
fn address(settings: &Settings, peer: IpAddr, request: &Request) -> Result<IpAddr, Refusal> {
    if !settings.is_proxy(peer) {
        let is_probe = settings.is_monitor(peer) && matches!(request.uri().path(), "/health" | "/metrics");
        return match settings.proxies.is_empty() || settings.identity.is_some() || is_probe {
            true => Ok(peer),
            false => Err(Refusal::forbidden("The console is reached through its proxy alone.")),
        };
    }
    let Some(line) = request.headers().get_all("x-forwarded-for").iter().next_back() else { return Ok(peer) };
    let last = line.to_str().ok().and_then(|line| line.rsplit(',').next()?.trim().parse::<IpAddr>().ok());
    last.map(|it| it.to_canonical())
        .ok_or_else(|| Refusal::invalid("X-Forwarded-For does not end in an address."))
}

/// A stranger's page can point its own name at this machine, but cannot take an address or `localhost`.
fn is_own_host(settings: &Settings, host: &str) -> bool {
    host.parse::<Authority>().is_ok_and(|authority| {
        let name = authority.host();
        let mut known = settings.hosts.iter().map(String::as_str).chain(["localhost"]);
        name.starts_with('[')
            || name.parse::<Ipv4Addr>().is_ok()
            || known.any(|it| it.eq_ignore_ascii_case(name))
    })
}

/// Checks the caller against the route, reads the body, and runs the handler off the network's thread.
pub(crate) async fn admit(app: Arc<App>, route: &'static Route, request: Request) -> Reply {
    let (mut parts, body) = request.into_parts();
    let caller = parts.extensions.remove::<Caller>().ok_or_else(Refusal::needs_login)?;
    authorize(&app.settings, route, &caller, &parts.headers)?;
    let path = RawPathParams::from_request_parts(&mut parts, &()).await.map_err(Refusal::invalid)?;
    let path = path.iter().map(|(name, value)| (name.into(), value.into())).collect();
    let query =
        form_urlencoded::parse(parts.uri.query().unwrap_or_default().as_bytes()).into_owned().collect();
    let body = read_body(&app.settings, route, &parts.headers, body).await?;

    let is_public = caller.login.is_none() && route.lane == Lane::Questions;
    let lane = app.lane(if is_public { Lane::PublicQuestions } else { route.lane });
    let Ok(Ok(turn)) = timeout(LONGEST_QUEUE, lane.acquire_owned()).await else {
        return Err(Refusal::unavailable("The console is too busy, so nothing was done."));
    };
    // The login may have ended while the body came, or in the queue.
    if caller.login.as_ref().is_some_and(|login| lock(&app.logins).find(&login.token).is_none()) {
        return Err(Refusal::needs_login());
    }
    let call = Call { app, caller, uri: parts.uri, headers: parts.headers, path, query, body };
    let work = tokio::task::spawn_blocking(move || {
        let _turn = turn;
        (route.handler)(&call)
    });
    work.await.map_err(|_| Refusal::internal("The request could not be answered."))?
}

fn authorize(
    settings: &Settings,
    route: &Route,
    caller: &Caller,
    headers: &HeaderMap,
) -> Result<(), Refusal> {
    if route.access == Access::Anyone
        || route.access == Access::Monitors && settings.is_monitor(caller.address)
    {
        return Ok(());
    }
    let login = caller.login.as_ref().ok_or_else(Refusal::needs_login)?;
    if !route.access.roles().contains(&login.account.role) {
        let (user, role) = (login.account.user, login.account.role.as_str());
        tracing::warn!(target: "console", %user, path = route.path, "refused for its role");
        return Err(Refusal::forbidden(format!("This is not open to the role {role}.")));
    }
    if route.needs_csrf() && !header(headers, CSRF_HEADER).is_some_and(|it| is_same_secret(it, &login.csrf)) {
        return Err(Refusal::forbidden(format!(
            "The header {CSRF_HEADER} must hold `csrf` of /api/session."
        )));
    }
    Ok(())
}

async fn read_body(
    settings: &Settings,
    route: &Route,
    headers: &HeaderMap,
    body: Body,
) -> Result<Bytes, Refusal> {
    let media_type = header(headers, CONTENT_TYPE).and_then(|it| it.split(';').next()).unwrap_or_default();
    let most = match route.body {
        Content::Json(_) if !media_type.trim().eq_ignore_ascii_case(JSON) => {
            return Err(Refusal::new(
                StatusCode::UNSUPPORTED_MEDIA_TYPE,
                format!("The body must be {JSON}."),
            ));
        }
        Content::Other(_) => cedola_board::MAX_UPLOAD_BYTES,
        _ => settings.limits.body_bytes.count(),
    };
    let too_large =
        || Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, format!("The body is longer than {most} bytes."));
    if header(headers, CONTENT_LENGTH).and_then(|it| it.parse::<usize>().ok()).is_some_and(|len| len > most) {
        return Err(too_large());
    }
    let patience = settings.limits.body_seconds.seconds();
    match timeout(patience, Limited::new(body, most).collect()).await {
        Ok(Ok(body)) => Ok(body.to_bytes()),
        Ok(Err(cause)) if cause.is::<LengthLimitError>() => Err(too_large()),
        Ok(Err(cause)) => Err(Refusal::invalid(format!("The body cannot be read: {cause}."))),
        Err(_) => {
            let cause = format!("The body took longer than {} s.", patience.as_secs());
            Err(Refusal::new(StatusCode::REQUEST_TIMEOUT, cause))
        }
    }
}
