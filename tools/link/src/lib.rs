//! Two hosts on one machine: network namespaces joined by a veth pair.
//!
//! The namespaces have no names and are held by descriptors, so the kernel removes them and the link when the
//! last process in them ends, however it ends. The machine's own network is never touched.
//!
//! ```no_run
//! use std::net::{TcpListener, TcpStream};
//!
//! use cedola_link::Link;
//!
//! let link = Link::new(1)?;
//! let listener = link.venue.run(|| TcpListener::bind((Link::VENUE_ADDRESS, 0)))?;
//! let address = listener.local_addr()?;
//! let member = link.members.run(|| TcpStream::connect(address))?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod loss;
mod namespace;

use std::io;
use std::net::Ipv4Addr;
use std::time::{Duration, Instant};

pub use namespace::Namespace;

const UP_LIMIT: Duration = Duration::from_secs(30);

/// Why a link cannot be made or changed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The process may not make namespaces.
    #[error("cannot make a network namespace: {0}. Run as root, or with CAP_SYS_ADMIN and CAP_NET_ADMIN")]
    Unprivileged(io::Error),
    /// A program is not installed.
    #[error("cannot run `{0}`. Install iproute2 for `ip`, and nftables for `nft`")]
    Missing(String),
    /// A command has failed.
    #[error("`{command}` failed: {cause}")]
    Failed {
        /// The command line.
        command: String,
        /// What it said.
        cause: String,
    },
}

/// A veth pair between two new namespaces, with the kernel's usual offloads and an MTU of 1,500.
#[derive(Debug)]
#[non_exhaustive]
pub struct Link {
    /// The host with [`Link::VENUE_ADDRESS`].
    pub venue: Namespace,
    /// The host with [`Link::MEMBERS_ADDRESS`].
    pub members: Namespace,
}

impl Link {
    /// The venue's address, from a range that is reserved for benchmarks.
    pub const VENUE_ADDRESS: Ipv4Addr = Ipv4Addr::new(198, 18, 0, 1);
    /// The members' address, in the same /24.
    pub const MEMBERS_ADDRESS: Ipv4Addr = Ipv4Addr::new(198, 18, 0, 2);
    /// The venue's end of the pair.
    pub const VENUE_INTERFACE: &str = "venue0";
    /// The members' end of the pair.
    pub const MEMBERS_INTERFACE: &str = "members0";

    /// Makes a link with this many queues each way, and returns once it carries packets. It needs `ip`.
    pub fn new(queues: u32) -> Result<Self, Error> {
        let (venue, members) = (Namespace::new()?, Namespace::new()?);
        let ends = [
            (&venue, Self::VENUE_INTERFACE, Self::VENUE_ADDRESS),
            (&members, Self::MEMBERS_INTERFACE, Self::MEMBERS_ADDRESS),
        ];
        join(ends, queues)?;
        Ok(Self { venue, members })
    }

    /// Adds a third host, which reaches the venue with the members' host as its router. Call it once.
    pub fn add_remote_host(&self) -> Result<Namespace, Error> {
        let (remote, router) = (Namespace::new()?, Ipv4Addr::new(198, 18, 1, 1));
        join([(&self.members, "router0", router), (&remote, "remote0", Ipv4Addr::new(198, 18, 1, 2))], 1)?;
        remote.execute(&format!("ip route add default via {router}"))?;
        let forwarding = "/proc/sys/net/ipv4/ip_forward";
        self.members.run(|| std::fs::write(forwarding, "1")).map_err(|cause| Error::Failed {
            command: format!("echo 1 > {forwarding}"),
            cause: cause.to_string(),
        })?;
        Ok(remote)
    }
}

/// Each end is a namespace, with the name and the address of its new interface.
fn join(ends: [(&Namespace, &str, Ipv4Addr); 2], queues: u32) -> Result<(), Error> {
    let [(near, near_name, _), (far, far_name, _)] = ends;
    let (queues, path) = (format!("numtxqueues {queues} numrxqueues {queues}"), far.path());
    near.execute(&format!(
        "ip link add {near_name} {queues} type veth peer {far_name} {queues} netns {path}"
    ))?;
    for (host, name, address) in ends {
        host.execute(&format!("ip address add {address}/24 dev {name}"))?;
        host.execute(&format!("ip link set {name} up"))?;
    }
    let deadline = Instant::now() + UP_LIMIT;
    for (host, name, _) in ends {
        let command = format!("ip link show {name}");
        while !host.execute(&command)?.contains("state UP") {
            if Instant::now() > deadline {
                return Err(Error::Failed { command, cause: "the link does not come up".into() });
            }
            std::thread::sleep(Duration::from_millis(5));
        }
    }
    Ok(())
}
