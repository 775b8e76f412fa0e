//! `cedola journal summary`.

use anyhow::Result;
use cedola_review::Turnover;

use super::source::Source;
use crate::console::{grouped, say, section};

/// Count the commands, events, rejections and trades
#[derive(clap::Args)]
pub(crate) struct Summary {
    #[command(flatten)]
    source: Source,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Summary {
    pub(super) fn run(self) -> Result<()> {
        let (history, window) = self.source.open()?;
        let summary = history.summary(window)?;
        if self.json {
            return Ok(say(serde_json::to_string(&summary)?)?);
        }
        let seqs =
            summary.first_seq.zip(summary.last_seq).map(|(first, last)| format!(" ({first} to {last})"));
        let times =
            summary.first_at.zip(summary.last_at).map(|(first, last)| format!(", from {first} to {last}"));
        say(format_args!(
            "records {}{}{}",
            grouped(summary.records),
            seqs.unwrap_or_default(),
            times.unwrap_or_default()
        ))?;
        say(format_args!(
            "trades {}, volume {}",
            grouped(summary.turnover.trades),
            grouped(summary.turnover.volume)
        ))?;
        for (title, counts) in [
            ("Command", &summary.commands),
            ("Event", &summary.events),
            ("Rejected as", &summary.rejections),
            ("Cancelled as", &summary.cancellations),
            ("Match ended as", &summary.matches),
            ("Request ended as", &summary.rfqs),
        ] {
            section(
                [title, ">Count"],
                counts.iter().map(|(name, &count)| [name.to_string(), grouped(count)]),
            )?;
        }
        let participants = summary.participants.iter().map(|(code, did)| {
            let [requests, rejections, trades, volume] =
                [did.requests, did.rejections, did.turnover.trades, did.turnover.volume].map(grouped);
            [code.to_string(), requests, rejections, trades, volume]
        });
        section(["Participant", ">Requests", ">Rejections", ">Trades", ">Volume"], participants)?;
        let row = |name: String, sum: &Turnover| [name, grouped(sum.trades), grouped(sum.volume)];
        let methods = summary.methods.iter().map(|(method, sum)| row(method.to_string(), sum));
        section(["Method", ">Trades", ">Volume"], methods)?;
        let instruments = summary.instruments.iter().map(|(symbol, sum)| row(symbol.to_string(), sum));
        Ok(section(["Instrument", ">Trades", ">Volume"], instruments)?)
    }
}
