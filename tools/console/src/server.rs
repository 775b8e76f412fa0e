//! Connections: how many, how slow, and TLS.

use std::convert::Infallible;
use std::net::IpAddr;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::body::Body;
use axum::extract::Request;
use axum::http::StatusCode;
use axum::http::header::CONNECTION;
use axum::response::{IntoResponse, Response};
use axum::routing::{MethodFilter, on};
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use socket2::SockRef;
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::{TcpListener, TcpStream};
use tokio::time::{sleep, timeout};
use tokio_rustls::TlsAcceptor;

use crate::app::App;
use crate::guard;
use crate::reply::Refusal;
use crate::routes;
use crate::throttle::{Client, Places};

/// The most that is held for a connection each way, beside the update that it is being sent.
const BUFFER_BYTES: usize = 64 << 10;
const KERNEL_BUFFER_BYTES: usize = 256 << 10;
/// A peer that takes nothing for this long is cut off.
const LONGEST_STALL: Duration = Duration::from_secs(30);
/// So many connections beyond the limit are told why at a time. Any more are just closed.
const MOST_REFUSING: usize = 32;
const SWEEP_EVERY: Duration = Duration::from_millis(500);
const PAUSE_AFTER_ERROR: Duration = Duration::from_millis(100);

fn router(app: &Arc<App>) -> Router {
    let add = |router: Router, route: &'static routes::Route| {
        let (app, method) =
            (Arc::clone(app), if route.is_post { MethodFilter::POST } else { MethodFilter::GET });
        router.route(route.path, on(method, move |request: Request| guard::admit(app, route, request)))
    };
    routes::of(&app.mode)
        .fold(Router::new(), add)
        .fallback(async || Refusal::not_found("There is no such route: see /openapi.json."))
        .method_not_allowed_fallback(async || {
            Refusal::new(StatusCode::METHOD_NOT_ALLOWED, "The route does not take this method.")
        })
}

pub(crate) async fn sweep(app: Arc<App>) {
    loop {
        sleep(SWEEP_EVERY).await;
        let app = Arc::clone(&app);
        let _ = tokio::task::spawn_blocking(move || app.sweep()).await;
    }
}

pub(crate) async fn accept(app: Arc<App>, listener: TcpListener) {
    let (router, limits) = (router(&app), &app.settings.limits);
    let (served, refused) = (Places::default(), Places::default());
    loop {
        let (socket, peer) = match listener.accept().await {
            Ok((socket, peer)) => (socket, peer.ip().to_canonical()),
            Err(error) => {
                tracing::warn!(target: "console", %error, "cannot accept a connection");
                sleep(PAUSE_AFTER_ERROR).await;
                continue;
            }
        };
        let own =
            if app.settings.is_proxy(peer) { limits.connections } else { limits.connections_per_address };
        let place = served.take(Client::at(peer), own.count(), limits.connections.count());
        let link = Link { app: Arc::clone(&app), peer, router: place.is_some().then(|| router.clone()) };
        if let Some(place) = place.or_else(|| refused.take(Client::at(peer), MOST_REFUSING, MOST_REFUSING)) {
            tokio::spawn(async move {
                // A peer that breaks off or speaks nonsense concerns nobody else.
                let _ = link.open(socket).await;
                drop(place);
            });
        }
    }
}

struct Link {
    app: Arc<App>,
    peer: IpAddr,
    /// None for a connection beyond the limit.
    router: Option<Router>,
}

impl Link {
    async fn open(&self, socket: TcpStream) -> std::io::Result<()> {
        socket.set_nodelay(true)?;
        SockRef::from(&socket).set_send_buffer_size(KERNEL_BUFFER_BYTES)?;
        SockRef::from(&socket).set_tcp_user_timeout(Some(LONGEST_STALL))?;
        let settings = &self.app.settings;
        let Some(identity) = &settings.identity else { return self.serve(socket).await };
        let handshake = TlsAcceptor::from(identity.server_config()).accept(socket);
        self.serve(timeout(settings.limits.header_seconds.seconds(), handshake).await??).await
    }

    async fn serve(&self, socket: impl AsyncRead + AsyncWrite + Unpin) -> std::io::Result<()> {
        let service = service_fn(async |request: Request<_>| {
            Ok::<_, Infallible>(guard::harden(self.answer(request.map(Body::new)).await, &self.app.settings))
        });
        let mut http = http1::Builder::new();
        http.timer(TokioTimer::new()).max_buf_size(BUFFER_BYTES);
        http.header_read_timeout(self.app.settings.limits.header_seconds.seconds());
        http.serve_connection(TokioIo::new(socket), service).await.map_err(std::io::Error::other)
    }

    async fn answer(&self, mut request: Request) -> Response {
        let Some(router) = self.router.clone() else {
            let limits = &self.app.settings.limits;
            let (own, all) = (limits.connections_per_address.count(), limits.connections.count());
            let cause =
                format!("Too many connections: the limits are {own} from one address and {all} in all.");
            return ([(CONNECTION, "close")], Refusal::unavailable(cause)).into_response();
        };
        match guard::screen(&self.app, self.peer, &request) {
            Ok(caller) => request.extensions_mut().insert(caller),
            Err(refusal) => return refusal.into_response(),
        };
        let Ok(response) = TowerToHyperService::new(router).call(request).await;
        response
    }
}
