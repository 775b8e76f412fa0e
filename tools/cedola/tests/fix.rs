//! The FIX acceptor of a real `cedola serve`: logins, restarts, drop copies, limits and TLS.

mod harness;
#[path = "fix/logins.rs"]
mod logins;
#[path = "fix/restarts.rs"]
mod restarts;
#[path = "fix/settings.rs"]
mod settings;

use harness::BTP;
use harness::fix::{FixMember, Received, now};

/// Rests a quote of 50 million on each side.
fn quote<S: std::io::Read + std::io::Write>(maker: &mut FixMember<S>) {
    let id = maker.session.next_out;
    maker.send(&format!("35=S|117=Q{id}|48={BTP}|22=4|132=102.00|133=102.10|134=50000000|135=50000000"));
    maker.expect(&format!("35=AI|117=Q{id}|297=0"));
}

fn buy(qty: u64) -> String {
    format!("35=D|11=O{qty}|48={BTP}|22=4|54=1|60={}|38={qty}|40=2|44=102.10|59=3", now())
}

/// The quantity of each trade that these messages report.
fn fills(messages: &[Received]) -> Vec<u64> {
    messages.iter().filter(|it| it.has("150=F")).map(|it| it.get(32).unwrap().parse().unwrap()).collect()
}
