//! `cedola bench serve`: the serving side, for a client on another host.

use std::io::ErrorKind;
use std::net::{SocketAddr, SocketAddrV4, TcpListener, TcpStream};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde_json::json;

use super::site::{LONGEST_SILENCE, Ticket, secret};
use super::station::orders::Line;
use super::station::{Ends, Station};
use super::{MAX_SECONDS, Serving, up_to};
use crate::console::{self, say, tell};

const KEY_LEN: usize = 20;
const KEY_DEADLINE: Duration = Duration::from_secs(10);
const NAP: Duration = Duration::from_millis(20);

/// Run the venues and the echo for `cedola bench --connect` on another host, one client at a time
#[derive(clap::Args)]
pub(super) struct Serve {
    /// This host's address on the link, and a port; 0 takes a free one
    #[arg(value_name = "ADDRESS:PORT")]
    listen: SocketAddrV4,
    /// Stop once no client has come for this long
    #[arg(long, default_value_t = 600, value_parser = up_to(MAX_SECONDS))]
    seconds: u32,
    /// Print the ticket as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    serving: Serving,
}

impl Serve {
    pub(super) fn run(self) -> Result<()> {
        ensure!(
            !self.listen.ip().is_unspecified(),
            "name the address that the client will call, not 0.0.0.0"
        );
        let station = Station::new(&self.serving)?;
        let listener =
            TcpListener::bind(self.listen).with_context(|| format!("cannot listen on {}", self.listen))?;
        listener.set_nonblocking(true)?;
        let address = SocketAddrV4::new(*self.listen.ip(), listener.local_addr()?.port());
        let ticket = Ticket { key: secret(KEY_LEN)?, address };
        match self.json {
            true => say(json!({"ticket": ticket.to_string()}))?,
            false => say(format_args!("On the client's host, run: cedola bench --connect {ticket}"))?,
        }
        let mut idle_since = Instant::now();
        while idle_since.elapsed().as_secs() < self.seconds.into() {
            let (socket, peer) = match listener.accept() {
                Err(error)
                    if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::ConnectionAborted) =>
                {
                    std::thread::sleep(NAP);
                    continue;
                }
                accepted => accepted.context("cannot take a connection")?,
            };
            let served = admit(socket, &ticket.key).and_then(|line| {
                let served =
                    station.serve(line, Ends { venue: SocketAddr::V4(address).ip(), client: peer.ip() });
                idle_since = Instant::now();
                served
            });
            match served {
                Ok(()) => tell(format_args!("served {peer}")),
                Err(error) => console::warn(format_args!("{peer}: {error:#}")),
            }
        }
        Ok(())
    }
}

fn admit(socket: TcpStream, key: &str) -> Result<Line> {
    socket.set_nodelay(true)?;
    socket.set_read_timeout(Some(KEY_DEADLINE))?;
    socket.set_write_timeout(Some(KEY_DEADLINE))?;
    let (mut line, own_version) = (Line::new(socket.try_clone()?), env!("CARGO_PKG_VERSION"));
    let (given, version): (String, String) = line.receive()?.context("it sent no key")?;
    // Every byte is compared, so that the time says nothing of the key.
    let differences = given.bytes().zip(key.bytes()).fold(0, |sum, (given, own)| sum | (given ^ own));
    let verdict = match () {
        () if differences != 0 || given.len() != key.len() => Err("the ticket's key is wrong".to_owned()),
        () if version != own_version => Err(format!("the serving side is version {own_version}")),
        () => Ok(()),
    };
    line.send(&verdict)?;
    verdict.map_err(anyhow::Error::msg)?;
    socket.set_read_timeout(Some(LONGEST_SILENCE))?;
    Ok(line)
}
