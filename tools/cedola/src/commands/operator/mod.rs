//! `cedola operator`: reaches a running venue.

mod answers;
mod login;
mod members;
mod orders;
mod status;

use std::path::PathBuf;

use anyhow::Result;
use cedola_venue::{Action, RemoteOperator};
use serde_json::Value;

use self::login::LoginChange;
use self::orders::Given;
use crate::test_venue::CREDENTIAL_FILE;

/// Control a running venue
#[derive(clap::Args)]
pub(crate) struct Operate {
    /// The venue's folder
    dir: PathBuf,
    /// The file that holds your credential [default: DIR/operator.credential]
    #[arg(long, global = true, help_heading = "For any command", value_name = "FILE")]
    credential: Option<PathBuf>,
    /// The segment. Without it, commands that stop something or concern a member act wherever it is known
    #[arg(long, global = true, help_heading = "For any command")]
    segment: Option<String>,
    /// Print JSON
    #[arg(long, global = true, help_heading = "For any command")]
    json: bool,
    #[command(subcommand)]
    order: Order,
}

#[derive(clap::Subcommand)]
enum Order {
    /// Show each segment, what needs attention in it, and each login
    Status,
    /// List participants and applicants, with their standing and their deadlines
    Members,
    /// List the Market Makers' Register
    Makers,
    #[command(flatten)]
    Given(Given),
    /// Give an operator's command with the fields of its scenario line
    ///
    /// For example: do limits instrument=IT0005607970 static_band=3
    Do {
        /// The command's `op`, such as limits, instrument, participant or depth
        op: String,
        /// Its fields. A value may be a JSON list or object, and @FILE stands for a file's text
        #[arg(value_name = "KEY=VALUE")]
        fields: Vec<String>,
    },
    Load(Box<super::load::Load>),
    /// Create, rotate or revoke a member's login
    #[command(subcommand)]
    Login(LoginChange),
}

impl Operate {
    pub(crate) fn run(self) -> Result<()> {
        let path = self.credential.clone().unwrap_or(self.dir.join(CREDENTIAL_FILE));
        let credential = cedola_venue::Lines::open(&path)?.next().transpose()?.unwrap_or_default();
        let venue = RemoteOperator::new(&self.dir, &credential)?;
        let line = match &self.order {
            Order::Status => {
                return status::show(venue.ask(Action::Status)?, self.segment.as_deref(), self.json);
            }
            Order::Members => return members::show_all(&self.members(&venue)?, self.json),
            Order::Makers => return members::show_register(&self.members(&venue)?, self.json),
            Order::Given(Given(line)) => line.clone(),
            Order::Load(load) => return load.run(&venue, self.segment.as_deref(), self.json),
            Order::Login(login) => return login.run(&venue, self.segment.as_deref(), self.json),
            Order::Do { op, fields } => orders::scenario_line(op, fields)?,
        };
        let (segment, line) = (self.segment.clone(), line.to_string());
        answers::show(&venue.ask::<Vec<Value>>(Action::Command { segment, line })?, self.json)
    }

    fn members(&self, venue: &RemoteOperator) -> Result<Vec<Value>> {
        Ok(venue.ask(Action::Members { segment: self.segment.clone() })?)
    }
}
