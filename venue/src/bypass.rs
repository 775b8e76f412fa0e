//! `transport = "xdp"`: its part of the config, and the way by which the binary gateway is reached.

use std::net::{SocketAddr, SocketAddrV4, TcpListener};
use std::str::FromStr;

use cedola_bypass::{Attachment, Bypass, Monitor, Outlet, Port, Settings, check_feed};
use cedola_gateway::{TransportKind, feed};
use toml::Spanned;

use crate::config::{checked, feed_on_free_ports};
use crate::text::Text;
use crate::venue::listen;
use crate::{Config, Error};

/// The value of `transport`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Choice {
    /// For the listeners that the kernel keeps.
    pub(crate) kernel: TransportKind,
    is_xdp: bool,
}

impl FromStr for Choice {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name.parse() {
            Ok(kernel) => Ok(Self { kernel, is_xdp: false }),
            Err(_) if name == "xdp" => Ok(Self { kernel: TransportKind::Auto, is_xdp: true }),
            Err(_) => {
                Err(format!("unknown transport `{name}`: expected `auto`, `io-uring`, `epoll` or `xdp`"))
            }
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct XdpConfig {
    listen: SocketAddrV4,
    settings: Settings,
}

impl XdpConfig {
    /// The table is checked even if another transport is named. `span` is that of the choice.
    pub(crate) fn load(
        (choice, span): (Choice, std::ops::Range<usize>),
        listen: SocketAddr,
        table: Option<Spanned<Settings>>,
        text: &Text,
    ) -> Result<Option<Self>, Error> {
        if let Some(table) = table.as_ref().filter(|_| !choice.is_xdp && choice.kernel == TransportKind::Auto)
        {
            let cause =
                "`[xdp]` has no effect unless `transport` is `xdp`. Set that, or name another transport";
            return Err(text.error(table.span(), cause));
        }
        let settings = checked(table, Settings::check, text)?.unwrap_or_default();
        match listen {
            _ if !choice.is_xdp => Ok(None),
            SocketAddr::V4(listen) if !listen.ip().is_loopback() && !listen.ip().is_unspecified() => {
                Ok(Some(Self { listen, settings }))
            }
            _ => {
                Err(text
                    .error(span, format!("xdp needs a card's own IPv4 address as `listen`, not {listen}")))
            }
        }
    }

    /// A feed that nobody has placed moves to the card. Any other must be on it already.
    pub(crate) fn place_feed(&self, feed: &mut feed::Settings) -> Result<(), cedola_bypass::Error> {
        let address = *self.listen.ip();
        if !self.settings.feed {
            return Ok(());
        }
        if *feed == feed_on_free_ports() {
            (feed.interface, feed.requests, feed.ttl) = (address, SocketAddrV4::new(address, 0), 1);
        }
        check_feed(feed, address, self.settings.mtu)
    }
}

/// Where members' binary connections arrive.
pub(crate) enum Door {
    Kernel(TcpListener),
    Xdp(Box<Port>),
}

pub(crate) struct Entrance {
    pub(crate) door: Door,
    pub(crate) address: SocketAddr,
    /// One for each segment, or none if the feeds use the kernel.
    pub(crate) outlets: Vec<Outlet>,
    pub(crate) monitor: Option<Monitor>,
    pub(crate) xdp: Option<Attachment>,
}

impl Entrance {
    pub(crate) fn open(config: &Config) -> Result<Self, Error> {
        let Some(XdpConfig { listen, settings }) = &config.xdp else {
            let (listener, address) = listen(config.listen)?;
            let door = Door::Kernel(listener);
            return Ok(Self { door, address, outlets: Vec::new(), monitor: None, xdp: None });
        };
        let feeds = config.segments.iter().filter(|_| settings.feed).map(|segment| segment.feed.clone());
        let Bypass { port, address, outlets, monitor, attachment, .. } =
            Bypass::open(settings, *listen, &feeds.collect::<Vec<_>>(), config.gateway.max_connections)
                .map_err(|cause| Error::failed(format!("cannot use xdp: {cause}")))?;
        let (door, address) = (Door::Xdp(Box::new(port)), address.into());
        Ok(Self { door, address, outlets, monitor: Some(monitor), xdp: Some(attachment) })
    }
}
