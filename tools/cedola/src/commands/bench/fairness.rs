//! `cedola bench fairness`: two members race for one quote, in both orders of connecting.

use anyhow::Result;
use cedola_members::load::race;
use serde_json::json;

use super::report::{Report, Table};
use super::site::Site;
use super::station::orders::Order;
use super::{DURABILITIES, MAX_ROUNDS, ROUNDS, Setting, up_to};
use crate::console::{self, grouped};

const RACERS: [&str; 2] = ["PT1", "PT2"];
const HEADINGS: [&str; 7] = [
    "connected first",
    ">races",
    ">PT1 wins",
    ">PT2 wins",
    ">first sender wins",
    ">close races",
    ">PT1 wins of those",
];

/// Let two members race for one quote, and count who wins
#[derive(clap::Args)]
pub(super) struct Fairness {
    /// The races for each order of connecting, rounded up to an even number in each round
    #[arg(long, default_value_t = 10_000, value_parser = up_to(100_000))]
    races: u32,
    /// How many rounds for each order of connecting
    #[arg(long, default_value_t = ROUNDS, value_parser = up_to(MAX_ROUNDS))]
    rounds: u32,
    /// Decides who sends first in which race
    #[arg(long, default_value_t = 1)]
    seed: u32,
    /// What an answer survives
    #[arg(long, default_value = "trades", value_parser = DURABILITIES)]
    durability: String,
    #[command(flatten)]
    setting: Setting,
}

/// The races of one order of connecting. Each pair is PT1's and PT2's.
#[derive(Default, serde::Serialize)]
struct Tally {
    wins: [u64; 2],
    first_sender_wins: u64,
    /// In the races whose orders the gateway had both read before the matcher took either.
    close_wins: [u64; 2],
    /// PT1's share in each round.
    #[serde(skip)]
    shares: Vec<f64>,
}

impl Fairness {
    pub(super) fn run(self) -> Result<()> {
        self.setting.run("fairness", |site, report| {
            let (progress, mut tallies) = (console::progress("rounds"), <[Tally; 2]>::default());
            for round in 0..2 * self.rounds {
                let first = round as usize % 2;
                self.round(site, first, u64::from(self.seed) << 32 | u64::from(round), &mut tallies[first])?;
                progress.inc(1);
            }
            self.sum_up(report, tallies);
            Ok(())
        })
    }

    fn round(&self, site: &mut Site, first: usize, seed: u64, tally: &mut Tally) -> Result<()> {
        let venue = site.open(2, &self.durability, false)?;
        let (mut makers, listings) = venue.makers(1)?;
        let mut racers = [venue.log_in(RACERS[first])?, venue.log_in(RACERS[1 - first])?];
        racers.rotate_left(first);
        let races = self.races.div_ceil(self.rounds).next_multiple_of(2);
        let wins = race(&mut makers[0], &mut racers, &listings, races as usize, seed)?;
        drop((makers, racers));
        let close: [u64; 2] = site.ask(Order::CloseRaces)?;
        tally.wins = [0, 1].map(|racer| tally.wins[racer] + wins.by_racer[racer]);
        tally.close_wins = [0, 1].map(|racer| tally.close_wins[racer] + close[racer]);
        tally.first_sender_wins += wins.by_first_sender;
        tally.shares.push(wins.by_racer[0] as f64 / f64::from(races));
        Ok(())
    }

    fn sum_up(&self, report: &mut Report, tallies: [Tally; 2]) {
        report.json = json!({"seed": self.seed, "durability": self.durability});
        let percent = |part: u64, all: u64| match all {
            0 => "–".to_owned(),
            _ => format!("{:.1}%", 100.0 * part as f64 / all as f64),
        };
        let mut rows = Vec::new();
        for (first, tally) in RACERS.into_iter().zip(tallies) {
            let key = format!("{}_first", first.to_lowercase());
            report.json[&key] = json!(tally);
            let Tally { wins, first_sender_wins, close_wins, shares } = tally;
            let median = 100.0 * report.median(&format!("{key}_pt1_share"), shares);
            report
                .notes
                .push(format!("With {first} connected first, PT1 wins {median:.1}% of the median round."));
            let (races, close) = (wins[0] + wins[1], close_wins[0] + close_wins[1]);
            let shares = [wins[0], wins[1], first_sender_wins, close].map(|part| percent(part, races));
            let row = [first.into(), grouped(races)].into_iter().chain(shares);
            rows.push(row.chain([percent(close_wins[0], close)]).collect());
        }
        report
            .notes
            .push("In a close race the gateway had read both orders before either was matched.".into());
        report.tables.push(Table { title: "Races for one quote".into(), headings: HEADINGS.into(), rows });
    }
}
