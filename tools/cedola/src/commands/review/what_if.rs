//! `cedola journal what-if`.

use std::io::Write;

use anyhow::{Context, Result};
use cedola_protocol::{Class, Code, JsonWriter, Message, Symbol};
use cedola_review::{Change, Difference};

use super::listing;
use super::source::Source;
use crate::console::{self, grouped};

const HEADING: [&str; 9] =
    ["Change", "Seq", "Time (UTC)", "Trade", "Instrument", "Buyer", "Seller", "Price", "Qty"];

/// Replay with a changed limit, or without a participant or a command, and list the trades that differ
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("change").required(true).multiple(true))]
pub(crate) struct WhatIf {
    #[command(flatten)]
    source: Source,
    /// Hold a limit at this value, such as static_band=2.5
    #[arg(long, value_name = "NAME=VALUE", group = "change")]
    limit: Vec<String>,
    /// Change the limits of this instrument alone
    #[arg(long, value_name = "ISIN", requires = "limit")]
    instrument: Option<Symbol>,
    /// Change the limits of this class alone
    #[arg(long, requires = "limit")]
    class: Option<Class>,
    /// Leave out these participants' quotes and requests
    #[arg(long, value_name = "CODE", value_delimiter = ',', group = "change")]
    without_participant: Vec<Code>,
    /// Leave out the commands of these records
    #[arg(long, value_name = "SEQ", value_delimiter = ',', group = "change")]
    without_command: Vec<u64>,
    /// Print JSON Lines: each trade that differs, then the counts
    #[arg(long)]
    json: bool,
}

impl WhatIf {
    pub(super) fn run(self) -> Result<()> {
        let ((history, window), mut change) = (self.source.open()?, Change::default());
        for limit in &self.limit {
            let (name, value) =
                limit.split_once('=').with_context(|| format!("the limit `{limit}` is not NAME=VALUE"))?;
            change.set_limit(name.trim(), value)?;
        }
        (change.instrument, change.class) = (self.instrument, self.class);
        change.without_participants = self.without_participant;
        change.without_commands = self.without_command.into_iter().collect();
        let (mut out, mut heading) = (console::data_out(), Some(columns(HEADING.map(String::from))));
        let counts = history.what_if(&change, window, |difference| {
            if self.json {
                return writeln!(out, "{}", json(difference));
            }
            heading.take().map_or(Ok(()), |heading| writeln!(out, "{heading}"))?;
            writeln!(out, "{}", row(difference))
        })?;
        if self.json {
            writeln!(out, "{}", serde_json::to_string(&counts)?)?;
        } else {
            let [same, removed, added] = [counts.same, counts.removed, counts.added].map(grouped);
            writeln!(out, "trades: same {same}, removed {removed}, added {added}")?;
        }
        Ok(out.flush()?)
    }
}

fn word(difference: &Difference) -> &'static str {
    if difference.is_added { "added" } else { "removed" }
}

fn json(difference: &Difference) -> String {
    let mut line = String::new();
    JsonWriter::write_object(&mut line, |out| {
        out.text("change", word(difference));
        difference.trade.write_json(out);
        out.literal("seq", difference.seq);
    });
    line
}

fn row(difference: &Difference) -> String {
    let trade = &difference.trade;
    columns([
        word(difference).into(),
        difference.seq.to_string(),
        listing::time(trade.at),
        trade.trade.to_string(),
        trade.instrument.to_string(),
        trade.buyer.to_string(),
        trade.seller.to_string(),
        trade.price.to_string(),
        grouped(trade.qty.0),
    ])
}

fn columns([change, seq, at, trade, instrument, buyer, seller, price, qty]: [String; 9]) -> String {
    format!(
        "{change:7}  {seq:>9}  {at:27}  {trade:>7}  {instrument:12}  {buyer:8}  {seller:8}  {price:>9}  {qty:>13}"
    )
}
