//! A journal in a few counts.

use std::collections::BTreeMap;

use cedola_protocol::events::{Event, Trade};
use cedola_protocol::schema::Route;
use cedola_protocol::{Code, MatchStage, Symbol, Timestamp};
use serde::Serialize;

use crate::records::{Records, Stored};
use crate::{Error, History, Window, requests};

/// What a window holds.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The number of records.
    pub records: u64,
    /// The first record.
    pub first_seq: Option<u64>,
    /// The last record.
    pub last_seq: Option<u64>,
    /// The time of the first record that has one.
    pub first_at: Option<Timestamp>,
    /// The time of the last.
    pub last_at: Option<Timestamp>,
    /// All trades.
    #[serde(flatten)]
    pub turnover: Turnover,
    /// The number of commands of each kind.
    pub commands: BTreeMap<&'static str, u64>,
    /// The number of events of each kind.
    pub events: BTreeMap<&'static str, u64>,
    /// The number of rejections for each reason.
    pub rejections: BTreeMap<&'static str, u64>,
    /// The number of cancelled quote sides for each reason.
    pub cancellations: BTreeMap<&'static str, u64>,
    /// The number of bilateral matches that ended in each way.
    pub matches: BTreeMap<&'static str, u64>,
    /// The number of requests for quote and clicks that ended in each way.
    pub rfqs: BTreeMap<&'static str, u64>,
    /// The trades made by each method.
    pub methods: BTreeMap<&'static str, Turnover>,
    /// Each participant that sent a request or traded.
    pub participants: BTreeMap<Code, Activity>,
    /// Each instrument that traded.
    pub instruments: BTreeMap<Symbol, Turnover>,
}

/// Some trades, summed up.
#[derive(Clone, Copy, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Turnover {
    /// How many.
    pub trades: u64,
    /// The sum of their quantities, which stops at the greatest number.
    pub volume: u64,
}

impl Turnover {
    fn add(&mut self, trade: &Trade) {
        (self.trades, self.volume) = (self.trades + 1, self.volume.saturating_add(trade.qty.0));
    }
}

/// What one participant did.
#[derive(Clone, Copy, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Activity {
    /// The requests that it sent.
    pub requests: u64,
    /// The rejections that it got.
    pub rejections: u64,
    /// Its purchases and sales.
    #[serde(flatten)]
    pub turnover: Turnover,
}

impl Summary {
    fn add(&mut self, stored: &Stored<'_>) -> Result<(), Error> {
        let (seq, at) = (Some(stored.seq()), Some(stored.stamp.at).filter(|&at| at != Timestamp::UNSET));
        self.records += 1;
        (self.first_seq, self.last_seq) = (self.first_seq.or(seq), seq);
        (self.first_at, self.last_at) = (self.first_at.or(at), at);
        let command = stored.command_info()?;
        *self.commands.entry(command.name).or_default() += 1;
        let member = stored.sender.filter(|_| command.route == Route::FromMember);
        if let Some(member) = member {
            self.participants.entry(member).or_default().requests += 1;
        }
        stored.events().try_for_each(|event| event.map(|event| self.add_event(&event, member)))
    }

    fn add_event(&mut self, event: &Event<'_>, member: Option<Code>) {
        *self.events.entry(event.info().name).or_default() += 1;
        match event {
            Event::Rejected(rejected) => {
                *self.rejections.entry(rejected.reason.as_str()).or_default() += 1;
                if let Some(member) = member {
                    self.participants.entry(member).or_default().rejections += 1;
                }
            }
            Event::Cancelled(cancelled) => {
                *self.cancellations.entry(cancelled.reason.as_str()).or_default() += 1
            }
            // Both parties are told, and a restart tells them again of what is pending.
            Event::MatchNews(news) if news.quote_id.is_some() && news.stage != MatchStage::Pending => {
                *self.matches.entry(news.stage.as_str()).or_default() += 1
            }
            Event::RfqNews(_) if let Some((_, stage)) = requests::ended_by(event) => {
                *self.rfqs.entry(stage.as_str()).or_default() += 1
            }
            Event::Trade(trade) => {
                self.methods.entry(trade.method.as_str()).or_default().add(trade);
                self.turnover.add(trade);
                self.instruments.entry(trade.instrument).or_default().add(trade);
                for party in [trade.buyer, trade.seller] {
                    self.participants.entry(party).or_default().turnover.add(trade);
                }
            }
            _ => {}
        }
    }
}

impl History {
    /// Counts the stored commands and events of a window.
    pub fn summary(&self, window: Window) -> Result<Summary, Error> {
        let (mut records, mut summary) = (Records::new(self, window)?, Summary::default());
        while let Some(stored) = records.next()? {
            summary.add(&stored)?;
        }
        Ok(summary)
    }
}
