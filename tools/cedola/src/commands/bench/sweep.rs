//! `cedola bench sweep`: round trips as the load rises, until the venue no longer keeps up.

use std::time::Duration;

use anyhow::{Result, ensure};
use serde_json::{Value, json};

use super::report::{Plot, Report, Table, microseconds, percentiles};
use super::site::Site;
use super::workload::Workload;
use super::{DURABILITIES, MAX_RATE, MAX_SECONDS, Setting, members, up_to};
use crate::console::{self, grouped};

/// A venue that answers less than this share of what is offered is saturated.
const KEEPING_UP: f64 = 0.9;
const MAX_CASES: usize = 100;
const MAX_RATES: usize = 100;
const HEADINGS: [&str; 8] =
    [">offered", ">answered", ">p50", ">p99", ">p99.9", ">wait p50", ">match p50", ">echo p50"];

/// Raise the load until the venue saturates, for every combination of the lists
#[derive(clap::Args)]
pub(super) struct Sweep {
    /// What members send
    #[arg(long, default_value = "quote", value_delimiter = ',', value_name = "LIST")]
    workload: Vec<Workload>,
    /// What an answer survives
    #[arg(long, default_value = "trades", value_delimiter = ',', value_parser = DURABILITIES, value_name = "LIST")]
    durability: Vec<String>,
    /// How many members send in turn
    #[arg(long, default_value = "1", value_delimiter = ',', value_parser = members(), value_name = "LIST")]
    members: Vec<u16>,
    /// Requests a second [default: doubling from a light load]
    #[arg(long, value_delimiter = ',', value_parser = up_to(MAX_RATE), value_name = "LIST")]
    rates: Vec<u32>,
    /// How long to measure at each rate, half on the venue and half on the echo
    #[arg(long, default_value_t = 1, value_parser = up_to(MAX_SECONDS))]
    seconds: u32,
    #[command(flatten)]
    setting: Setting,
}

#[derive(Clone, Copy, PartialEq)]
struct Case<'a> {
    workload: Workload,
    durability: &'a str,
    members: u16,
}

impl Case<'_> {
    fn name(&self) -> String {
        format!("{}-{}-{}", self.workload.name(), self.durability, self.members)
    }

    fn tag(&self, rate: u32) -> String {
        format!("{}-{rate}", self.name())
    }
}

/// One rate of one case.
struct Step {
    rate: u32,
    answered: f64,
    is_saturated: bool,
}

impl Sweep {
    pub(super) fn run(self) -> Result<()> {
        let count = self.workload.len() * self.durability.len() * self.members.len();
        ensure!(count <= MAX_CASES, "the lists make {count} combinations, and the most is {MAX_CASES}");
        ensure!(self.rates.len() <= MAX_RATES, "there can be at most {MAX_RATES} rates");
        ensure!(self.rates.is_sorted_by(|rate, next| rate < next), "the rates must rise");
        let mut cases = Vec::new();
        for &workload in &self.workload {
            for durability in &self.durability {
                for case in self.members.iter().map(|&members| Case { workload, durability, members }) {
                    cases.extend((!cases.contains(&case)).then_some(case));
                }
            }
        }
        self.setting.run("a sweep of load", |site, report| {
            let (progress, mut results) = (console::progress("rates"), Vec::new());
            report.notes.push(
                "Open loop. Rates are requests a second, and times are µs from when each was due.".into(),
            );
            for case in cases {
                let mut steps = Vec::new();
                for rate in self.rates(case.workload) {
                    let step = self.step(site, report, case, rate)?;
                    progress.inc(1);
                    if steps.push_mut(step).is_saturated {
                        break;
                    }
                }
                results.push(sum_up(report, case, &steps));
            }
            report.json["cases"] = results.into();
            Ok(())
        })
    }

    fn rates(&self, workload: Workload) -> Vec<u32> {
        let first = if workload == Workload::Quote { 5_000 } else { 250 };
        let doubling = (0..).map(|doublings| first << doublings).take_while(|&rate| rate <= MAX_RATE);
        if self.rates.is_empty() { doubling.collect() } else { self.rates.clone() }
    }

    fn step(&self, site: &mut Site, report: &mut Report, case: Case<'_>, rate: u32) -> Result<Step> {
        let Case { workload, durability, members } = case;
        let room = site.room() as f64 / workload.size() as f64 / f64::from(rate);
        let time = Duration::from_secs_f64(room.min(f64::from(self.seconds) / 2.0));
        let (load, tag) = (site.load(rate, time), case.tag(rate));
        let venue = site.open(members, durability, false)?;
        let (span, outcome) = workload.on_venue(&venue, members, load, time)?;
        let (echoing, echoes) = workload.on_echo(site, load, time)?;
        report.record(&tag, span, &outcome.latencies)?;
        let sent = load.timed().end - outcome.unsent;
        workload.record_stages(site, report, (&tag, span), sent - outcome.latencies.len()..sent)?;
        report.record(&format!("{tag}_echo"), echoing, &echoes.latencies)?;
        let is_saturated = outcome.unsent > 0 || outcome.per_second < KEEPING_UP * f64::from(rate);
        Ok(Step { rate, answered: outcome.per_second, is_saturated })
    }
}

/// Adds a case's table, plots and note, and gives its JSON.
fn sum_up(report: &mut Report, case: Case<'_>, steps: &[Step]) -> Value {
    let (name, Case { workload, durability, members }) = (case.name(), case);
    let title = format!("{}, durability {durability}, members: {members}", workload.name().replace('_', " "));
    let times = |step: &Step, part: &str| report.pooled(&(case.tag(step.rate) + part));
    let (mut by_load, mut by_percentile) =
        (Plot::by_load(&format!("{name}-load"), &title), Plot::by_percentile(&name, &title));
    for (label, part, at) in
        [("p50", "", 0.5), ("p99", "", 0.99), ("echo p50", "_echo", 0.5), ("echo p99", "_echo", 0.99)]
    {
        by_load
            .add(label, steps.iter().map(|step| (step.rate.into(), times(step, part).value_at_quantile(at))));
    }
    let (mut rows, mut points) = (Vec::new(), Vec::new());
    for step in steps {
        let [venue, wait, matching, echo] = ["", "_wait", "_match", "_echo"].map(|part| times(step, part));
        by_percentile.add_percentiles(&format!("{} a second", grouped(step.rate.into())), &venue);
        let cells =
            [(&venue, 0.5), (&venue, 0.99), (&venue, 0.999), (&wait, 0.5), (&matching, 0.5), (&echo, 0.5)];
        let cells = cells.map(|(times, at)| microseconds(times.value_at_quantile(at)));
        rows.push(
            [step.rate.into(), step.answered.round() as u64].map(grouped).into_iter().chain(cells).collect(),
        );
        points.push(json!({
            "offered": step.rate, "answered": step.answered, "saturated": step.is_saturated,
            "venue": percentiles(&venue), "wait": percentiles(&wait), "match": percentiles(&matching),
            "echo": percentiles(&echo),
        }));
    }
    let most = steps.iter().map(|step| step.answered).fold(0.0, f64::max);
    let saturation = steps.iter().any(|step| step.is_saturated).then_some(most);
    report.notes.push(match saturation {
        Some(most) => format!("{title}. It saturates at about {} a second.", grouped(most as u64)),
        None => format!("{title}. It kept up with every rate."),
    });
    report.tables.push(Table { title, headings: HEADINGS.into(), rows });
    report.plots.extend([by_load, by_percentile]);
    json!({
        "workload": workload.name(), "durability": durability, "members": members,
        "saturation": saturation, "steps": points,
    })
}
