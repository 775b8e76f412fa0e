//! A real venue on AF_XDP, with its members on the other side of a veth pair.

#[path = "bypass/members.rs"]
mod members;
#[path = "bypass/starting.rs"]
mod starting;

mod harness;

use cedola_link::{Error, Link};
use cedola_protocol::commands::{Order, Quote};
use cedola_protocol::{Qty, QuoteSide, Side};
use harness::live::{Live, of};
use harness::*;

/// `None` if the test is skipped.
fn link(queues: u32) -> Option<Link> {
    match Link::new(queues).and_then(|link| link.members.execute("nft list tables").map(|_| link)) {
        Err(why @ (Error::Unprivileged(_) | Error::Missing(_))) => {
            skip(&why.to_string());
            None
        }
        link => Some(link.unwrap()),
    }
}

/// The test venue on the link, with `tables` added to its config.
fn venue_with(tables: &str) -> TestVenue {
    let venue = TestVenue::new();
    venue.edit("venue.toml", |config| {
        let config = config.replacen("127.0.0.1:0", &format!("{}:7100", Link::VENUE_ADDRESS), 1);
        config
            .replacen("127.0.0.1:0", &format!("{}:0", Link::VENUE_ADDRESS), 1)
            .replace("= \"auto\"", "= \"xdp\"")
            + tables
    });
    venue.edit("credentials.toml", |logins| logins.replace("127.0.0.0/8", "198.18.0.0/15"));
    venue
}

fn serve(link: &Link, venue: TestVenue) -> Live {
    link.venue.run(|| Live::at(venue, MORNING))
}

fn quote(id: u64, bid: &str, ask: &str) -> Quote {
    let [bid, ask] = [bid, ask].map(|price| Some(QuoteSide::new(of(price), Qty(50_000_000))));
    Quote { instrument: of(BTP), id, bid, ask, ..Default::default() }
}

fn buy() -> Order {
    Order {
        instrument: of(BTP),
        side: Side::Buy,
        price: of("102.10"),
        qty: Qty(2_000_000),
        ..Default::default()
    }
}
