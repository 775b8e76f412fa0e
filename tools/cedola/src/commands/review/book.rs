//! `cedola journal book`.

use anyhow::Result;
use cedola_protocol::{Side, Symbol, Timestamp};
use cedola_review::{Asked, Indicated, Pending, Point, Requested, Resting, Waiting};

use super::listing;
use super::source::Folder;
use crate::console::{grouped, say, section};

const REPO_HEADINGS: [&str; 10] =
    ["Side", ">Rate", ">Place", "Participant", "Login", ">Id", ">Displayed", ">Hidden", ">Reserved", "Marks"];

/// Show an instrument's whole book as it stood, with owners, hidden size, queue order, mid-price orders, pending matches, indications and open requests
#[derive(clap::Args)]
pub(crate) struct Book {
    #[command(flatten)]
    folder: Folder,
    /// The bond or the repo contract
    #[arg(long, value_name = "SYMBOL")]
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
        if let Some([start, end]) = book.term {
            say(format_args!("from {start} to {end}"))?;
        }
        if book.bids.is_empty() && book.asks.is_empty() && book.indications.is_empty() {
            say("the book is empty")?;
        }
        let sides = book.bids.iter().map(|bid| ("bid", bid)).chain(book.asks.iter().map(|ask| ("ask", ask)));
        if book.term.is_some() {
            section(REPO_HEADINGS, sides.map(|(side, resting)| repo_row(side, resting)))?;
            let headings = [
                ">Match",
                "Order",
                ">Rate",
                ">Qty",
                "Taker",
                ">Id",
                "Maker",
                ">Id",
                "Accepted at",
                "If refused",
            ];
            section(headings, book.matches.iter().map(match_row))?;
        } else {
            let rows = sides.map(|(side, resting)| row(side, resting));
            section(
                ["Side", ">Price", ">Place", "Participant", "Login", ">Id", ">Displayed", ">Hidden"],
                rows,
            )?;
            let headings = ["Mid-price", ">Limit", "Participant", "Login", ">Id", ">Open", ">Least fill"];
            section(headings, book.mid_orders.iter().map(order_row))?;
        }
        let price = if book.term.is_some() { ">Rate" } else { ">Price" };
        let headings = ["Indication", price, "Participant", "Login", ">Id", ">Least", ">Qty", "Seen by"];
        section(headings, book.indications.iter().map(indication_row))?;
        let headings =
            ["Requester", ">Id", "Kind", ">Leg", "Side", ">Qty", "Expires", "Dealer", ">Quote", "State"];
        let asked = book.requests.iter().flat_map(|leg| leg.dealers.iter().map(move |asked| (leg, asked)));
        Ok(section(headings, asked.map(|(leg, asked)| request_row(leg, asked, book.at)))?)
    }
}

fn indication_row(it: &Indicated) -> [String; 8] {
    let to = it.to.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ");
    [
        if it.side == Side::Buy { "bid" } else { "ask" }.into(),
        it.price.to_string(),
        it.participant.to_string(),
        it.login.unwrap_or_default().to_string(),
        it.id.to_string(),
        it.min_qty.map(grouped).unwrap_or_default(),
        if it.qty == 0 { "any".into() } else { grouped(it.qty) },
        if to.is_empty() { "all".into() } else { to } + if it.named { "" } else { ", unnamed" },
    ]
}

fn request_row(leg: &Requested, asked: &Asked, now: Timestamp) -> [String; 10] {
    [
        leg.requester.to_string(),
        leg.id.to_string(),
        leg.kind.to_string(),
        leg.leg.to_string(),
        leg.side.to_string(),
        grouped(leg.qty),
        listing::time(leg.expires),
        asked.dealer.to_string(),
        asked
            .price
            .map(|price| format!("{price}{}", if leg.in_yield { "%" } else { "" }))
            .unwrap_or_default(),
        leg.state_of(asked, now).into(),
    ]
}

fn repo_row(side: &str, resting: &Resting) -> [String; 10] {
    let marks = [resting.ccp_only.then_some("ccp_only"), resting.named.then_some("named")];
    let more = [grouped(resting.reserved), marks.into_iter().flatten().collect::<Vec<_>>().join(" ")];
    let mut cells = row(side, resting).into_iter().chain(more);
    std::array::from_fn(|_| cells.next().unwrap_or_default())
}

fn match_row(pending: &Pending) -> [String; 10] {
    [
        pending.number.to_string(),
        pending.side.to_string(),
        pending.price.to_string(),
        grouped(pending.qty),
        pending.taker.to_string(),
        pending.order_id.to_string(),
        pending.maker.to_string(),
        pending.quote_id.to_string(),
        pending.expires.map(listing::time).unwrap_or_default(),
        if pending.returns { "returns" } else { "lapses" }.into(),
    ]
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
        resting.place.map_or("out".into(), |place| place.to_string()),
        resting.participant.to_string(),
        resting.login.unwrap_or_default().to_string(),
        resting.id.to_string(),
        grouped(resting.displayed),
        grouped(resting.hidden),
    ]
}
