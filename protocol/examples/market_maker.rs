//! A market maker for one bond. It quotes both sides around the reference price, quotes again after each
//! fill, and reconnects when the link drops.
//!
//! `cargo run -p cedola-protocol --example market_maker -- ADDRESS USER PASSWORD ISIN`

use std::error::Error;
use std::process::ExitCode;
use std::time::Duration;

use cedola_protocol::client::{self, Client, Market, Place};
use cedola_protocol::commands::Quote;
use cedola_protocol::events::Event;
use cedola_protocol::{InstrumentState, Phase, Price, QuoteSide, Quoting, Symbol};

/// How far each side stands from the reference price.
const HALF_SPREAD_TICKS: i64 = 2;

struct Maker {
    bond: Symbol,
    market: Market,
    needs_quote: bool,
}

impl Maker {
    fn on_event(&mut self, event: &Event<'_>) {
        self.market.apply(event);
        match event {
            Event::Fill(fill) if fill.instrument == self.bond => {
                println!("trade {}: {} {} at {}", fill.trade, fill.side, fill.qty, fill.price);
                self.needs_quote = true;
            }
            Event::Rejected(rejection) => println!("rejected: {}", rejection.reason.meaning()),
            Event::Cancelled(side) => println!("{} side cancelled: {}", side.side, side.reason.meaning()),
            Event::Connected(_) | Event::PhaseChanged(_) | Event::Listing(_) | Event::Resumed(_) => {
                self.needs_quote = true;
            }
            _ => {}
        }
    }

    /// The quote to show, if the bond can be quoted now.
    fn quote(&self) -> Option<Quote> {
        let listing = self.market.instrument(self.bond)?.listing;
        if self.market.phase()?.phase == Phase::Closed || listing.state != InstrumentState::Trading {
            return None;
        }
        let (tick, qty) = (listing.limits.tick?.billionths(), listing.limits.min_quote?);
        let middle = listing.reference_price.billionths() / tick;
        let side = |ticks: i64| QuoteSide::new(Price::from_billionths((middle + ticks) * tick), qty);
        // In yield, the bid is the higher number.
        let up = if listing.quoting == Quoting::Yield { -HALF_SPREAD_TICKS } else { HALF_SPREAD_TICKS };
        let (bid, ask) = (side(-up), side(up));
        println!("quoting {qty} at {} / {}", bid.price, ask.price);
        // The same id each time, so that a quote replaces the one before.
        Some(Quote { instrument: self.bond, id: 1, bid: Some(bid), ask: Some(ask), ..Default::default() })
    }

    fn step(&mut self, client: &mut Client) -> Result<(), client::Error> {
        if std::mem::take(&mut self.needs_quote)
            && let Some(quote) = self.quote()
        {
            client.send(quote)?;
        }
        if let Some(event) = client.receive(Duration::from_secs(1))? {
            self.on_event(&event);
        }
        Ok(())
    }
}

fn run() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [address, user, password, isin] = &arguments[..] else {
        return Err("usage: market_maker ADDRESS USER PASSWORD ISIN".into());
    };
    let mut maker = Maker { bond: isin.parse()?, market: Market::default(), needs_quote: true };
    // The stream opens with the phase and the listings.
    let mut client =
        Client::resume(address, user, password, Place::STREAM_START, |event| maker.market.apply(event))?;
    if maker.market.instrument(maker.bond).is_none() {
        return Err(format!("{isin} is not listed").into());
    }
    loop {
        match maker.step(&mut client) {
            Err(error) if error.is_link_down() => {
                println!("{error}; reconnecting");
                client.reconnect(Duration::from_secs(60), |event| maker.on_event(event))?;
            }
            result => result?,
        }
    }
}

fn main() -> ExitCode {
    run().inspect_err(|error| eprintln!("error: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
