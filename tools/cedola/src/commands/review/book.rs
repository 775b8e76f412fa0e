//! `cedola journal book`.

use anyhow::Result;
use cedola_protocol::Symbol;
use cedola_review::{Point, Resting, Waiting};

use super::source::Folder;
use crate::console::{grouped, say, section};

/// Show an instrument's whole book as it stood, with owners, hidden size, queue order and mid-price orders
#[derive(clap::Args)]
pub(crate) struct Book {
    #[command(flatten)]
    folder: Folder,
    /// The instrument
    #[arg(long, value_name = "ISIN")]
    instrument: Symbol,
    /// After this sequence number or RFC 3339 time, instead of the last record
    #[arg(long, value_name = "SEQ|TIME")]
    at: Option<Point>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Book {
    pub(super) fn run(self) -> Result<()> {
        let book = self.folder.open()?.book(self.instrument, self.at)?;
        if self.json {
            return Ok(say(serde_json::to_string(&book)?)?);
        }
        say(format_args!("{} at {}, after record {}", book.instrument, book.at, book.seq))?;
        say(format_args!(
            "market {}, instrument {}, reference {} {}",
            book.phase, book.state, book.quoting, book.reference_price
        ))?;
        if book.bids.is_empty() && book.asks.is_empty() {
            say("the book is empty")?;
        }
        let rows =
            book.bids.iter().map(|bid| row("bid", bid)).chain(book.asks.iter().map(|ask| row("ask", ask)));
        section(["Side", ">Price", ">Place", "Participant", "Login", ">Id", ">Displayed", ">Hidden"], rows)?;
        let headings = ["Mid-price", ">Limit", "Participant", "Login", ">Id", ">Open", ">Least fill"];
        Ok(section(headings, book.mid_orders.iter().map(order_row))?)
    }
}

fn order_row(order: &Waiting) -> [String; 7] {
    [
        order.side.to_string(),
        order.price.to_string(),
        order.participant.to_string(),
        order.login.unwrap_or_default().to_string(),
        order.id.to_string(),
        grouped(order.qty),
        order.min_fill.map(grouped).unwrap_or_default(),
    ]
}

fn row(side: &str, resting: &Resting) -> [String; 8] {
    [
        side.into(),
        resting.price.to_string(),
        resting.place.to_string(),
        resting.participant.to_string(),
        resting.login.unwrap_or_default().to_string(),
        resting.id.to_string(),
        grouped(resting.displayed),
        grouped(resting.hidden),
    ]
}
