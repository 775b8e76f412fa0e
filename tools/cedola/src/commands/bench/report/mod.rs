//! What a measurement found, and the forms that it is given in.

mod html;
mod plot;

use std::path::Path;
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result};
use cedola_members::{Latencies, latencies};
use hdrhistogram::serialization::V2DeflateSerializer;
use hdrhistogram::serialization::interval_log::{IntervalLogWriterBuilder, Tag};
use serde_json::{Value, json};

pub(super) use self::plot::Plot;
use super::host::Facts;
use crate::console::{self, grouped, say};

const PERCENTILES: [(&str, f64); 5] =
    [("p50", 0.5), ("p99", 0.99), ("p999", 0.999), ("p9999", 0.9999), ("max", 1.0)];
/// The log's readers expect each interval's maximum in milliseconds.
const NS_PER_MS: f64 = 1e6;

/// A heading that starts with `>` aligns its column to the right.
pub(super) struct Table {
    pub(super) title: String,
    pub(super) headings: Vec<&'static str>,
    pub(super) rows: Vec<Vec<String>>,
}

/// The times of one thing in one round.
struct Interval {
    tag: String,
    start: SystemTime,
    length: Duration,
    latencies: Latencies,
}

/// When something was measured.
#[derive(Clone, Copy)]
pub(super) struct Span(SystemTime, Duration);

impl Span {
    pub(super) fn of<T, E>(work: impl FnOnce() -> Result<T, E>) -> Result<(Self, T), E> {
        let start = SystemTime::now();
        work().map(|result| (Self(start, start.elapsed().unwrap_or_default()), result))
    }
}

pub(super) struct Report {
    title: &'static str,
    began: SystemTime,
    intervals: Vec<Interval>,
    pub(super) json: Value,
    pub(super) tables: Vec<Table>,
    pub(super) notes: Vec<String>,
    pub(super) plots: Vec<Plot>,
    /// The key, the title and the facts of each machine.
    pub(super) hardware: Vec<(&'static str, &'static str, Facts)>,
}

impl Report {
    pub(super) fn new(title: &'static str) -> Self {
        let (intervals, tables, notes, plots, hardware) = Default::default();
        Self { title, began: SystemTime::now(), intervals, json: json!({}), tables, notes, plots, hardware }
    }

    /// Keeps one round of the thing called `tag`, which has no comma or space.
    pub(super) fn record(&mut self, tag: &str, Span(start, length): Span, times: &Latencies) -> Result<()> {
        // Only as wide as it needs to be, since a long run keeps thousands.
        let mut latencies = Latencies::new(times.sigfig())?;
        latencies.add(times)?;
        self.intervals.push(Interval { tag: tag.into(), start, length, latencies });
        Ok(())
    }

    fn rounds(&self, tag: &str) -> impl Iterator<Item = &Latencies> {
        self.intervals.iter().filter(move |it| it.tag == tag).map(|it| &it.latencies)
    }

    /// All rounds of one thing together.
    pub(super) fn pooled(&self, tag: &str) -> Latencies {
        let mut sum = latencies();
        self.rounds(tag).for_each(|round| sum += round);
        sum
    }

    /// For each round, a quantile of one thing over the sum of that of its `floors`.
    pub(super) fn ratios(&self, tag: &str, floors: &[&str], quantile: f64) -> Vec<f64> {
        let of = |tag| self.rounds(tag).map(|it| it.value_at_quantile(quantile) as f64).collect::<Vec<_>>();
        let floors: Vec<_> = floors.iter().copied().map(of).collect();
        let ratio = |(round, time): (usize, f64)| time / floors.iter().map(|it| it[round]).sum::<f64>();
        of(tag).into_iter().enumerate().map(ratio).collect()
    }

    /// Puts the median of the rounds' figures in the JSON, and each of them under `rounds`.
    pub(super) fn median(&mut self, key: &str, mut rounds: Vec<f64>) -> f64 {
        self.json["rounds"][key] = json!(rounds);
        rounds.sort_by(f64::total_cmp);
        let median = f64::midpoint(rounds[(rounds.len() - 1) / 2], rounds[rounds.len() / 2]);
        self.json[key] = json!(median);
        median
    }

    /// Gives these things, each a tag and a title, in the JSON, as a table, and as the plot called `name`.
    pub(super) fn present(&mut self, name: &str, title: &str, things: &[(&str, &str)]) {
        let (mut rows, mut plot) = (Vec::new(), Plot::by_percentile(name, title));
        for &(tag, title) in things {
            let times = self.pooled(tag);
            self.json[tag] = percentiles(&times);
            let cells = PERCENTILES.map(|(_, at)| microseconds(times.value_at_quantile(at)));
            rows.push([title.to_owned(), grouped(times.len())].into_iter().chain(cells).collect());
            plot.add_percentiles(title, &times);
        }
        let headings = vec!["µs", ">samples", ">p50", ">p99", ">p99.9", ">p99.99", ">max"];
        self.tables.push(Table { title: title.into(), headings, rows });
        self.plots.push(plot);
    }

    /// Prints it, and writes its files in the folder `out`.
    pub(super) fn publish(mut self, as_json: bool, out: Option<&Path>) -> Result<()> {
        for (key, _, facts) in &self.hardware {
            self.json["hardware"][key] = facts.iter().cloned().collect();
        }
        // A full disk loses the files and a closed pipe the print, but neither loses both.
        let written = out.map_or(Ok(()), |out| self.write(out));
        let printed = if as_json { say(&self.json) } else { self.print() };
        written.and(printed.map_err(Into::into))
    }

    fn print(&self) -> std::io::Result<()> {
        for Table { title, headings, rows } in &self.tables {
            say(title)?;
            console::columns(headings, rows)?;
            say("")?;
        }
        self.notes.iter().try_for_each(say)
    }

    fn write(&self, out: &Path) -> Result<()> {
        let mut files = vec![
            ("report.html".to_owned(), html::page(self).into_bytes()),
            ("result.json".to_owned(), format!("{:#}\n", self.json).into_bytes()),
            ("latency.hlog".to_owned(), self.log()?),
        ];
        files.extend(self.plots.iter().map(|plot| (format!("{}.svg", plot.name), plot.svg().into_bytes())));
        files.into_iter().map(|(name, bytes)| (out.join(name), bytes)).try_for_each(|(path, bytes)| {
            std::fs::write(&path, bytes).with_context(|| format!("cannot write {}", path.display()))
        })
    }

    fn log(&self) -> Result<Vec<u8>> {
        let (mut bytes, mut serializer) = (Vec::new(), V2DeflateSerializer::new());
        let mut log = IntervalLogWriterBuilder::new()
            .add_comment(&format!("[Cedola: {}, in nanoseconds]", self.title))
            .with_start_time(self.began)
            .with_base_time(self.began)
            .with_max_value_divisor(NS_PER_MS)
            .begin_log_with(&mut bytes, &mut serializer)?;
        for Interval { tag, start, length, latencies } in &self.intervals {
            let start = start.duration_since(self.began).unwrap_or_default();
            log.write_histogram(latencies, start, *length, Tag::new(tag))?;
        }
        Ok(bytes)
    }
}

pub(super) fn percentiles(times: &Latencies) -> Value {
    let percentiles = PERCENTILES.map(|(name, at)| (format!("{name}_ns"), times.value_at_quantile(at)));
    percentiles.into_iter().chain([("samples".into(), times.len())]).collect()
}

/// With three decimals below one, where a stage or a core's round trip lies.
pub(super) fn microseconds(ns: u64) -> String {
    if ns < 1_000 { format!("0.{ns:03}") } else { console::microseconds(ns) }
}

/// Text that is safe anywhere in HTML or SVG.
fn escaped(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    text.replace(|character: char| character.is_control() && character != '\n', " ")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn report(rounds: &[(&str, u64)]) -> Report {
        let mut report = Report::new("a test");
        for &(tag, ns) in rounds {
            let mut times = latencies();
            times.record(ns).unwrap();
            report.record(tag, Span(SystemTime::now(), Duration::ZERO), &times).unwrap();
        }
        report
    }

    #[test]
    fn a_ratio_is_taken_in_each_round_and_then_its_median() {
        // The ratio of the medians would be 400 / 100.
        let mut report = report(&[("a", 100), ("b", 100), ("a", 400), ("b", 200), ("a", 900), ("b", 100)]);
        assert_eq!(report.ratios("a", &["b", "b"], 0.5), [0.5, 1.0, 4.5]);
        assert_eq!(report.median("odd", report.ratios("a", &["b"], 0.5)), 2.0);
        assert_eq!(report.median("even", vec![8.0, 1.0, 2.0, 4.0]), 3.0);
    }

    #[test]
    fn no_text_becomes_markup() {
        let (mut report, text) = (report(&[("a", 100)]), "<i a=\"&\">");
        report.present("plot", text, &[("a", text)]);
        report.notes.push(text.into());
        report.hardware.push(("venue", "Venue", vec![(text.into(), text.into())]));
        let page = html::page(&report);
        assert!(!page.contains("<i ") && page.contains("&lt;i a=&quot;&amp;&quot;&gt;"));
    }
}
