//! `cedola case`: the register of disciplinary cases.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use cedola_protocol::{Code, Date, Timestamp};
use cedola_reports::supervision::{self, cases, record_step};
use cedola_venue::{Action, Config, Lines, RemoteOperator, VenueStatus};
use serde::Serialize;
use serde_json::{Value, json};

use crate::console::{say, section, table};
use crate::test_venue::CREDENTIAL_FILE;

/// Keep the register of disciplinary cases
#[derive(clap::Args)]
pub(crate) struct Case {
    /// The venue's folder
    dir: PathBuf,
    /// The file that holds your credential [default: DIR/operator.credential]
    #[arg(long, global = true, help_heading = "For any command", value_name = "FILE")]
    credential: Option<PathBuf>,
    /// The segment. Only `open` needs it, and only in a venue with several
    #[arg(long, global = true, help_heading = "For any command")]
    segment: Option<String>,
    /// An RFC 3339 time [default: the running venue's market time]
    #[arg(long, global = true, help_heading = "For any command", value_name = "TIME")]
    at: Option<Timestamp>,
    /// Print JSON
    #[arg(long, global = true, help_heading = "For any command")]
    json: bool,
    #[command(subcommand)]
    task: Task,
}

#[derive(clap::Subcommand)]
enum Task {
    /// List the cases, each with its next deadline
    List,
    /// Show one case and its steps
    Show { case: u64 },
    #[command(flatten)]
    Step(Step),
}

// Without its `case`, each is the JSON form of a `CaseStep`.
#[derive(clap::Subcommand, Serialize)]
#[serde(tag = "step", rename_all = "snake_case")]
enum Step {
    /// Enter a suspected breach
    Open {
        participant: Code,
        /// What it is
        breach: String,
        /// The day on which it occurred
        #[arg(long, value_name = "DATE")]
        occurred: Date,
        /// The day on which the venue learned of it, if that was later
        #[arg(long, value_name = "DATE")]
        learned: Option<Date>,
        /// The journal records that show it
        #[arg(long, value_name = "SEQ", value_delimiter = ',')]
        records: Vec<u64>,
    },
    /// Record the letter that begins the procedure
    Notice {
        case: u64,
        /// The last day for a defence [default: the earliest]
        #[arg(long, value_name = "DATE")]
        reply_by: Option<Date>,
        /// What silence will bring: reprimand, fine=EUROS, suspension=DAYS or exclusion
        #[arg(long, value_parser = measure)]
        measure: Option<Value>,
    },
    /// Record the participant's brief, its request to be heard, or both
    Defence {
        case: u64,
        brief: Option<String>,
        /// It asks to be heard
        #[arg(long)]
        hearing: bool,
    },
    /// Set the day of the hearing, or move it
    Hearing {
        case: u64,
        #[arg(value_name = "DATE")]
        on: Date,
    },
    /// After the hearing, allow another brief
    FurtherTerm {
        case: u64,
        /// Its last day [default: the earliest]
        #[arg(long, value_name = "DATE")]
        until: Option<Date>,
    },
    /// Record that brief
    FurtherBrief { case: u64, brief: String },
    /// Apply a measure, or dismiss the case
    Decision {
        case: u64,
        /// reprimand, fine=EUROS, suspension=DAYS, exclusion, or none to dismiss it
        #[arg(value_parser = measure)]
        measure: Value,
        reasons: String,
        /// The first day of a suspension or exclusion [default: at once]
        #[arg(long, value_name = "DATE")]
        from: Option<Date>,
    },
    /// Charge the costs of the procedure to the participant
    Costs { case: u64, euros: String },
    /// Record a petition to the Appeals Board
    Appeal { case: u64, grounds: String },
    /// Record the Board's decision
    AppealDecision {
        case: u64,
        #[command(flatten)]
        #[serde(flatten)]
        ruling: Ruling,
        /// The Board's fees, which the loser bears
        #[arg(long, value_name = "EUROS")]
        fees: Option<String>,
    },
    /// Record that arbitration has begun
    Arbitration { case: u64, subject: String },
    /// Record the arbitrators' decision
    Award {
        case: u64,
        #[command(flatten)]
        #[serde(flatten)]
        ruling: Ruling,
    },
    /// Publish a measure that is due, as a running venue does by itself
    Publication {
        case: u64,
        /// Record instead who asks for its whole text to be published
        #[arg(long, value_parser = ["participant", "authority"])]
        full_text_for: Option<String>,
    },
    /// Drop an undecided case, or record that its appeal is withdrawn
    Withdrawal { case: u64, reasons: String },
}

#[derive(clap::Args, Serialize)]
struct Ruling {
    #[arg(value_parser = ["upheld", "varied", "overturned"])]
    outcome: String,
    reasons: String,
    /// With `varied`: reprimand, fine=EUROS, suspension=DAYS or exclusion
    #[arg(long, value_parser = measure)]
    measure: Option<Value>,
}

fn measure(text: &str) -> Result<Value, String> {
    match text.split_once('=').unwrap_or((text, "")) {
        ("none", "") => Ok(Value::Null),
        (kind @ ("reprimand" | "exclusion"), "") => Ok(json!({ "kind": kind })),
        ("fine", euros) if !euros.is_empty() => Ok(json!({ "kind": "fine", "euros": euros })),
        ("suspension", days) => match days.parse::<u16>() {
            Ok(days) => Ok(json!({ "kind": "suspension", "days": days })),
            Err(_) => Err(format!("a suspension has up to {} days, as in suspension=10", u16::MAX)),
        },
        _ => Err("not reprimand, fine=EUROS, suspension=DAYS, exclusion or none".into()),
    }
}

impl Case {
    pub(crate) fn run(self) -> Result<()> {
        let now = match self.at {
            Some(at) => at,
            None => self.market_time().context("cannot ask for the market's time; give one with --at")?,
        };
        let case = match &self.task {
            Task::List => return self.list(now),
            Task::Show { case } => self.find(*case, now)?,
            Task::Step(step) => self.record(step, now)?,
        };
        if self.json { Ok(say(serde_json::to_string(&case)?)?) } else { show(&case) }
    }

    fn credential(&self) -> Result<String> {
        let path = self.credential.clone().unwrap_or(self.dir.join(CREDENTIAL_FILE));
        Ok(Lines::open(&path)?.next().transpose()?.unwrap_or_default())
    }

    fn market_time(&self) -> Result<Timestamp> {
        Ok(RemoteOperator::new(&self.dir, &self.credential()?)?.ask::<VenueStatus>(Action::Status)?.now)
    }

    fn find(&self, number: u64, now: Timestamp) -> Result<supervision::Case> {
        let case = cases(&self.dir, now)?.into_iter().find(|case| case.number == number);
        case.with_context(|| format!("there is no case {number} at {now}"))
    }

    fn record(&self, step: &Step, now: Timestamp) -> Result<supervision::Case> {
        let mut fields = serde_json::to_value(step)?;
        let number = fields.as_object_mut().and_then(|it| it.remove("case")).and_then(|it| it.as_u64());
        let segment = match (&self.segment, number) {
            (Some(segment), _) => segment.clone(),
            (None, Some(number)) => self.find(number, Timestamp::MAX)?.segment,
            (None, None) => match Vec::from_iter(Config::load(&self.dir)?.segments().map(String::from))[..] {
                [ref only] => only.clone(),
                _ => bail!("a case belongs to one segment; name it with --segment"),
            },
        };
        let credential = self.credential()?;
        let operator = credential.trim().rsplit_once(':').and_then(|(name, _)| name.parse().ok());
        let operator = operator.context("the credential is not an operator's name, a colon and a token")?;
        Ok(record_step(&self.dir, &segment, number, operator, now, serde_json::from_value(fields)?)?)
    }

    fn list(&self, now: Timestamp) -> Result<()> {
        let mut all = cases(&self.dir, now)?;
        all.retain(|case| self.segment.as_ref().is_none_or(|segment| *segment == case.segment));
        if self.json { Ok(say(serde_json::to_string(&all)?)?) } else { summarise(&all) }
    }
}

fn summarise(cases: &[supervision::Case]) -> Result<()> {
    let row = |case: &supervision::Case| {
        let next = case.deadline.as_ref().map(|next| {
            let overdue = if next.overdue { ", overdue" } else { "" };
            format!("{} {} ({}){overdue}", next.step, next.day, next.rule)
        });
        [
            case.number.to_string(),
            case.segment.clone(),
            case.participant.to_string(),
            case.stage.as_str().to_owned(),
            case.measure.map(|measure| measure.to_string()).unwrap_or_default(),
            next.unwrap_or_default(),
        ]
    };
    let headings = [">case", "segment", "participant", "stage", "measure", "next"];
    Ok(table(headings, &Vec::from_iter(cases.iter().map(row)))?)
}

fn show(case: &supervision::Case) -> Result<()> {
    summarise(std::slice::from_ref(case))?;
    let mut steps = Vec::new();
    for recorded in &case.steps {
        let Value::Object(mut fields) = serde_json::to_value(&recorded.step)? else { continue };
        let name = fields.remove("step").and_then(|name| name.as_str().map(String::from)).unwrap_or_default();
        let fields = fields.iter().filter(|(_, value)| !value.is_null());
        let details = Vec::from_iter(fields.map(|(key, value)| format!("{key}={value}"))).join(" ");
        steps.push([recorded.at.to_string(), recorded.by.to_string(), name, details]);
    }
    section(["at", "by", "step", "details"], steps.into_iter())?;
    let given = case.given.iter().map(|given| {
        let answer = given.rejected.map_or("accepted".to_owned(), |reason| reason.as_str().to_owned());
        [given.at.to_string(), given.record.to_string(), answer, json!(given.order).to_string()]
    });
    section(["at", ">record", "answer", "command"], given)?;
    if case.needs_readmission {
        say(format_args!(
            "\n{} is still excluded in the engine: readmit it with apply and decide",
            case.participant
        ))?;
    }
    Ok(())
}
