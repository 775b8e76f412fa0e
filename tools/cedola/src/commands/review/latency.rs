//! `cedola journal latency`.

use anyhow::Result;
use cedola_review::{SlowCommand, Stages};

use super::listing;
use super::source::Source;
use crate::console::{grouped, microseconds, say, section};

/// Show how long commands waited for the matcher and spent in it, and the slowest of them
#[derive(clap::Args)]
pub(crate) struct Latency {
    #[command(flatten)]
    source: Source,
    /// How many of the slowest commands to list
    #[arg(long, value_name = "N", default_value_t = 10)]
    slowest: u16,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Latency {
    pub(super) fn run(self) -> Result<()> {
        let (history, window) = self.source.open()?;
        let latency = history.latency(window, self.slowest.into())?;
        if self.json {
            return Ok(say(serde_json::to_string(&latency)?)?);
        }
        say(format_args!(
            "commands timed {}, untimed {}",
            grouped(latency.all.commands),
            grouped(latency.untimed)
        ))?;
        if latency.all.commands == 0 {
            return Ok(say("only commands that came through a venue's gateway are timed")?);
        }
        let kinds = [(&"all", &latency.all)].into_iter().chain(&latency.kinds);
        let headings = ["Command", ">Count", "Stage", ">p50 µs", ">p99 µs", ">p99.9 µs", ">Max µs"];
        section(headings, kinds.flat_map(|(kind, stages)| stage_rows(kind, stages)))?;
        let headings = [">Seq", "Time (UTC)", "Command", "By", ">Wait µs", ">Match µs", ">Events"];
        Ok(section(headings, latency.slowest.iter().map(slow_row))?)
    }
}

fn stage_rows(kind: &str, stages: &Stages) -> [[String; 7]; 3] {
    [("wait", stages.wait), ("match", stages.matching), ("total", stages.total)].map(|(stage, times)| {
        let [p50, p99, p999, max] =
            [times.p50_ns, times.p99_ns, times.p999_ns, times.max_ns].map(microseconds);
        [kind.into(), grouped(stages.commands), stage.into(), p50, p99, p999, max]
    })
}

fn slow_row(slow: &SlowCommand) -> [String; 7] {
    [
        slow.seq.to_string(),
        listing::time(slow.at),
        slow.op.into(),
        slow.by.unwrap_or_default().to_string(),
        microseconds(slow.wait_ns),
        microseconds(slow.match_ns),
        grouped(slow.events),
    ]
}
