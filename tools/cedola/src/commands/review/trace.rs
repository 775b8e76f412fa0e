//! `cedola journal trace`.

use std::io::{self, Write};

use anyhow::{Result, bail};
use cedola_protocol::{Code, Symbol};
use cedola_review::{Entered, Explanation, Item, Subject};
use serde_json::Value;

use super::listing;
use super::source::Source;
use crate::console;

/// Tell the life of one quote, order, request for quote, registration, match or trade, with the rule behind each refusal, cancellation or halt
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("subject").required(true))]
pub(crate) struct Trace {
    #[command(flatten)]
    source: Source,
    /// The participant's id for the quote or the indication
    #[arg(long, value_name = "ID", group = "subject", requires = "participant")]
    quote: Option<u64>,
    /// The participant's id for the order, the mid-price order or the registration that it proposed
    #[arg(long, value_name = "ID", group = "subject", requires = "participant")]
    order: Option<u64>,
    /// The requester's id for the request for quote or the click
    #[arg(
        long,
        value_name = "ID",
        group = "subject",
        requires = "participant",
        conflicts_with = "instrument"
    )]
    rfq: Option<u64>,
    /// The bilateral match's number
    #[arg(long, value_name = "NUMBER", group = "subject", conflicts_with_all = ["participant", "instrument"])]
    r#match: Option<u64>,
    /// The trade's number
    #[arg(long, value_name = "NUMBER", group = "subject", conflicts_with_all = ["participant", "instrument"])]
    trade: Option<u64>,
    /// The registration's number
    #[arg(long, value_name = "NUMBER", group = "subject", conflicts_with_all = ["participant", "instrument"])]
    registration: Option<u64>,
    /// Whose quote, order or request it is
    #[arg(long, value_name = "CODE")]
    participant: Option<Code>,
    /// Only on this instrument, where the id is used on several
    #[arg(long, value_name = "ISIN")]
    instrument: Option<Symbol>,
    /// Print JSON Lines
    #[arg(long)]
    json: bool,
}

impl Trace {
    pub(super) fn run(self) -> Result<()> {
        let subject = match (self.participant, self.quote, self.order, self.trade) {
            (Some(owner), Some(id), ..) => Subject::Entered(Entered::quote(owner, id, self.instrument)),
            (Some(owner), _, Some(id), _) => Subject::Entered(Entered::order(owner, id, self.instrument)),
            (.., Some(number)) => Subject::Trade(number),
            _ if let Some(number) = self.registration => Subject::Registration(number),
            _ if let Some(number) = self.r#match => Subject::Match(number),
            (Some(owner), ..) if let Some(id) = self.rfq => Subject::Entered(Entered::rfq(owner, id)),
            _ => bail!("name a trade, a registration, a match, or a participant's quote, order or request"),
        };
        let (history, window) = self.source.open()?;
        let (mut out, mut heading) = (console::data_out(), Some(listing::heading()));
        history.trace(subject, window, |item, why| {
            if self.json {
                return writeln!(out, "{}", item.explained(why));
            }
            heading.take().map_or(Ok(()), |heading| writeln!(out, "{heading}"))?;
            write_rows(item, why, &mut out)
        })?;
        Ok(out.flush()?)
    }
}

fn write_rows(item: &Item, why: Option<&Explanation>, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{}", listing::row(item))?;
    let Some(why) = why else { return Ok(()) };
    let pair = |(name, value): (&String, &Value)| format!("{name} {}", value.to_string().trim_matches('"'));
    let numbers: Vec<_> = why.numbers.iter().map(pair).collect();
    let here = if numbers.is_empty() { String::new() } else { format!(" Here: {}.", numbers.join(", ")) };
    writeln!(out, "{}", listing::remark(&format!("why: {}{here}", why.rule)))
}
