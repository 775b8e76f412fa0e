//! `console.toml`: where the console listens, how it is protected, and its limits.

use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::num::NonZeroU32;
use std::path::{Path, PathBuf};
use std::time::Duration;

use cedola_gateway::transport::Identity;
use cedola_venue::{Error, Text};
use ipnet::IpNet;
use serde::Deserialize;
use toml::Spanned;

const FILE: &str = "console.toml";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    listen: Option<Spanned<SocketAddr>>,
    certificate: Option<Spanned<PathBuf>>,
    key: Option<Spanned<PathBuf>>,
    #[serde(default)]
    proxies: Vec<IpNet>,
    #[serde(default)]
    hosts: Vec<Spanned<String>>,
    monitors: Option<Vec<IpNet>>,
    #[serde(default)]
    limits: Limits,
}

/// A whole number above zero.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(transparent)]
pub(crate) struct Limit(NonZeroU32);

impl Limit {
    pub(crate) fn count(self) -> usize {
        self.0.get() as usize
    }

    pub(crate) fn seconds(self) -> Duration {
        Duration::from_secs(self.0.get().into())
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Limits {
    pub(crate) connections: Limit,
    pub(crate) connections_per_address: Limit,
    pub(crate) streams: Limit,
    pub(crate) public_streams: Limit,
    pub(crate) streams_per_client: Limit,
    pub(crate) requests_per_second: Limit,
    pub(crate) request_burst: Limit,
    pub(crate) body_bytes: Limit,
    pub(crate) header_seconds: Limit,
    pub(crate) body_seconds: Limit,
    pub(crate) idle_seconds: Limit,
    pub(crate) login_seconds: Limit,
    pub(crate) absent_seconds: Limit,
    pub(crate) failures_per_user: Limit,
    pub(crate) failures_per_address: Limit,
    pub(crate) failure_wait_seconds: Limit,
}

impl Default for Limits {
    fn default() -> Self {
        let of = |number| Limit(NonZeroU32::new(number).expect("above zero"));
        Self {
            // Half of the usual limit of open files, so that the journals always have theirs.
            connections: of(512),
            connections_per_address: of(256),
            streams: of(256),
            public_streams: of(128),
            streams_per_client: of(64),
            requests_per_second: of(200),
            request_burst: of(2_000),
            body_bytes: of(64 << 10),
            header_seconds: of(10),
            body_seconds: of(30),
            idle_seconds: of(30 * 60),
            login_seconds: of(12 * 3_600),
            absent_seconds: of(10),
            failures_per_user: of(5),
            failures_per_address: of(20),
            failure_wait_seconds: of(1),
        }
    }
}

/// A console's settings.
#[derive(Clone, Debug)]
pub struct Settings {
    pub(crate) listen: SocketAddr,
    pub(crate) identity: Option<Identity>,
    pub(crate) proxies: Vec<IpNet>,
    pub(crate) hosts: Vec<String>,
    monitors: Option<Vec<IpNet>>,
    pub(crate) limits: Limits,
}

impl Default for Settings {
    fn default() -> Self {
        let (identity, proxies, hosts, monitors, limits) = Default::default();
        Self { listen: (Ipv4Addr::LOCALHOST, 0).into(), identity, proxies, hosts, monitors, limits }
    }
}

impl Settings {
    /// Reads `console.toml` in a venue's folder. Without one, the console takes a free port on loopback.
    pub fn of_venue(folder: &Path) -> Result<Self, Error> {
        let path = folder.join(FILE);
        if !path.exists() {
            return Ok(Self::default());
        }
        let text = Text::read(&path)?;
        let File { listen, certificate, key, proxies, hosts, monitors, limits } = text.parse_toml()?;
        let identity = text.identity(folder, certificate.as_ref(), key.as_ref())?;
        let is_bare = identity.is_none() && proxies.is_empty();
        if let Some(listen) = listen.as_ref().filter(|it| is_bare && !it.get_ref().ip().is_loopback()) {
            let cause = "off loopback the console needs TLS: give `certificate` and `key`, \
                         or list in `proxies` the proxies that provide it";
            return Err(text.error(listen.span(), cause));
        }
        let is_name = |host: &str| {
            !host.is_empty() && host.bytes().all(|it| it.is_ascii_alphanumeric() || b"-._".contains(&it))
        };
        if let Some(host) = hosts.iter().find(|host| !is_name(host.get_ref())) {
            return Err(text.error(host.span(), "a host is a bare name, such as console.example.org"));
        }
        let hosts = hosts.into_iter().map(Spanned::into_inner).collect();
        let listen = listen.map_or(Self::default().listen, Spanned::into_inner);
        Ok(Self { listen, identity, proxies, hosts, monitors, limits })
    }

    /// Whether browsers reach it over TLS, its own or a proxy's.
    pub(crate) fn is_secure(&self) -> bool {
        self.identity.is_some() || !self.proxies.is_empty()
    }

    pub(crate) fn is_proxy(&self, peer: IpAddr) -> bool {
        self.proxies.iter().any(|network| network.contains(&peer))
    }

    /// Behind a proxy anybody may seem to be on loopback, so none is a monitor unless it is listed.
    pub(crate) fn is_monitor(&self, address: IpAddr) -> bool {
        match &self.monitors {
            Some(networks) => networks.iter().any(|network| network.contains(&address)),
            None => self.proxies.is_empty() && address.is_loopback(),
        }
    }
}
