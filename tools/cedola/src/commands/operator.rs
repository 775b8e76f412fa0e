//! `cedola operator`: reaches a running venue.

use std::net::IpAddr;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use cedola_protocol::{Code, Reason, User};
use cedola_venue::{Action, Login, RemoteOperator, VenueStatus};
use ipnet::IpNet;
use serde_json::{Map, Value, json};

use crate::console::{self, grouped, say};
use crate::test_venue::CREDENTIAL_FILE;

/// Control a running venue
#[derive(clap::Args)]
pub(crate) struct Operate {
    /// The venue's folder
    dir: PathBuf,
    /// The file that holds your credential [default: DIR/operator.credential]
    #[arg(long, global = true, value_name = "FILE")]
    credential: Option<PathBuf>,
    /// The segment. Without it, suspend, resume and kill act wherever their target is known
    #[arg(long, global = true)]
    segment: Option<String>,
    /// Print JSON
    #[arg(long, global = true)]
    json: bool,
    #[command(subcommand)]
    order: Order,
}

#[derive(clap::Subcommand)]
enum Order {
    /// Show each segment and each login
    Status,
    /// Suspend an instrument or a participant, and cancel its quotes
    Suspend {
        #[command(flatten)]
        target: Target,
        #[command(flatten)]
        why: Why,
    },
    /// End a suspension or a halt
    Resume {
        #[command(flatten)]
        target: Target,
        /// A new reference price for the instrument
        #[arg(long, allow_negative_numbers = true, value_name = "PRICE")]
        reference_price: Option<String>,
        #[command(flatten)]
        why: Why,
    },
    /// Cancel all of a participant's quotes
    Kill {
        /// The participant's code
        participant: String,
        #[command(flatten)]
        why: Why,
    },
    /// Give any other operator's command, with the fields of its scenario line
    ///
    /// For example: do limits instrument=IT0005607970 static_band=3
    Do {
        /// The command's `op`, such as limits, instrument, participant or depth
        op: String,
        /// Its fields. A value may be a JSON list or object, and @FILE stands for a file's text
        #[arg(value_name = "KEY=VALUE")]
        fields: Vec<String>,
    },
    /// Create, rotate or revoke a member's login
    #[command(subcommand)]
    Login(LoginChange),
}

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
struct Target {
    /// The instrument's ISIN
    #[arg(long)]
    instrument: Option<String>,
    /// The participant's code
    #[arg(long)]
    participant: Option<String>,
}

#[derive(clap::Args)]
struct Why {
    /// The reason, for the journal
    #[arg(long)]
    note: Option<String>,
}

#[derive(clap::Subcommand)]
enum LoginChange {
    /// Create a login, and print its password
    Add {
        /// Its user name, of up to six characters
        user: User,
        /// The participant that it acts for
        participant: Code,
        /// Addresses or networks that it may connect from [default: this machine]
        #[arg(long, value_delimiter = ',', value_parser = network)]
        allow: Vec<IpNet>,
        /// The most quotes and other requests a second
        #[arg(long, default_value_t = Login::DEFAULT_RATE)]
        rate: u32,
        /// Leave its quotes in the book when its connection ends
        #[arg(long)]
        keep_quotes: bool,
    },
    /// Give a login a new password, and print it. A live connection stays
    Rotate {
        /// Its user name
        user: User,
    },
    /// Remove a login, and end its connection
    Revoke {
        /// Its user name
        user: User,
    },
}

fn network(text: &str) -> Result<IpNet, String> {
    let network = text.parse().or_else(|_| text.parse::<IpAddr>().map(IpNet::from));
    network.map_err(|_| "not an address or a network such as 10.1.0.0/16".into())
}

impl Operate {
    pub(crate) fn run(self) -> Result<()> {
        let path = self.credential.clone().unwrap_or(self.dir.join(CREDENTIAL_FILE));
        let credential = cedola_venue::Lines::open(&path)?.next().transpose()?.unwrap_or_default();
        let venue = RemoteOperator::new(&self.dir, &credential)?;
        let line = match &self.order {
            Order::Status => return self.show_status(&venue.ask(Action::Status)?),
            Order::Login(login) => return self.change_login(&venue, login),
            Order::Suspend { target: Target { instrument, participant }, why } => {
                json!({ "op": "suspend", "instrument": instrument, "participant": participant, "note": why.note })
            }
            Order::Resume { target: Target { instrument, participant }, reference_price, why } => json!({
                "op": "resume",
                "instrument": instrument,
                "participant": participant,
                "reference_price": reference_price,
                "note": why.note,
            }),
            Order::Kill { participant, why } => {
                json!({ "op": "kill", "participant": participant, "note": why.note })
            }
            Order::Do { op, fields } => scenario_line(op, fields)?,
        };
        self.show_events(
            &venue.ask::<Vec<Value>>(Action::Command {
                segment: self.segment.clone(),
                line: line.to_string(),
            })?,
        )
    }

    fn show_events(&self, events: &[Value]) -> Result<()> {
        if self.json {
            events.iter().try_for_each(say)?;
        }
        if let Some(reason) =
            events.iter().find_map(|event| event.get("reason").filter(|_| event["event"] == "rejected"))
        {
            let reason = reason.as_str().and_then(|reason| reason.parse().ok()).unwrap_or(Reason::Unknown);
            bail!("{reason}: {}", reason.meaning());
        }
        for run in events
            .chunk_by(|a, b| (&a["segment"], &a["event"]) == (&b["segment"], &b["event"]))
            .filter(|_| !self.json)
        {
            let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
            let fields = run[0].as_object().into_iter().flatten();
            let fields = fields.filter(|(key, _)| {
                !["segment", "event", "at", "seq", "request", "id"].contains(&key.as_str())
            });
            let detail = match run.len() {
                1 => fields.map(|(key, value)| format!(" {key}={}", text(value))).collect(),
                count => format!(" × {count}"),
            };
            say(format_args!("{}: {}{detail}", text(&run[0]["segment"]), text(&run[0]["event"])))?;
        }
        Ok(())
    }

    fn change_login(&self, venue: &RemoteOperator, login: &LoginChange) -> Result<()> {
        let (user, action) = match login {
            LoginChange::Add { user, participant, allow, rate, keep_quotes } => {
                let segment = match (&self.segment, &venue.ask::<VenueStatus>(Action::Status)?.segments[..]) {
                    (Some(segment), _) => segment.clone(),
                    (None, [only]) => only.name.clone(),
                    (None, _) => bail!("a login reaches one segment; name it with --segment"),
                };
                let mut terms = Login::new(*user, &segment, *participant, "");
                (terms.rate, terms.cancel_on_disconnect) = (*rate, !keep_quotes);
                if !allow.is_empty() {
                    terms.allow.clone_from(allow);
                }
                (user, Action::AddLogin(terms))
            }
            LoginChange::Rotate { user } => (user, Action::RotateLogin(*user)),
            LoginChange::Revoke { user } => (user, Action::RevokeLogin(*user)),
        };
        Ok(match venue.ask::<Option<String>>(action)? {
            password if self.json => say(json!({ "user": user, "password": password })),
            Some(password) => say(format_args!("the password of {user} is {password}")),
            None => say(format_args!("{user} is revoked")),
        }?)
    }

    fn show_status(&self, status: &VenueStatus) -> Result<()> {
        if self.json {
            return Ok(say(json!(status))?);
        }
        say(format_args!("market time {:.0}\n", status.now.to_jiff()))?;
        let row = |segment: &cedola_venue::SegmentStatus| {
            [
                segment.name.clone(),
                segment.phase.to_string(),
                segment.until.to_string(),
                grouped(segment.instruments as u64),
                grouped(segment.quotes as u64),
                grouped(segment.trades),
                grouped(segment.records),
            ]
        };
        let headings = ["segment", "phase", "until", ">instruments", ">quotes", ">trades", ">records"];
        console::table(headings, &status.segments.iter().map(row).collect::<Vec<_>>())?;
        for segment in &status.segments {
            if let Some(free_bytes) = segment.free_bytes.filter(|_| segment.low_on_space) {
                say(format_args!(
                    "{}: only {} MiB are free for its journal",
                    segment.name,
                    free_bytes >> 20
                ))?;
            }
            for (instrument, state) in &segment.stopped_instruments {
                say(format_args!("{}: {instrument} is {state}", segment.name))?;
            }
            for participant in &segment.suspended_participants {
                say(format_args!("{}: {participant} is suspended", segment.name))?;
            }
        }
        say("")?;
        let row = |login: &cedola_venue::LoginStatus| {
            let from = login.connected_from.map_or("-".into(), |address| address.to_string());
            [login.user.to_string(), login.segment.clone(), login.participant.to_string(), from]
        };
        Ok(console::table(
            ["login", "segment", "participant", "connected from"],
            &status.logins.iter().map(row).collect::<Vec<_>>(),
        )?)
    }
}

fn scenario_line(op: &str, fields: &[String]) -> Result<Value> {
    let mut line = Map::from_iter([("op".into(), op.into())]);
    for field in fields {
        let (key, text) = field.split_once('=').with_context(|| format!("`{field}` is not KEY=VALUE"))?;
        let value = match text.as_bytes().first() {
            Some(b'[' | b'{') => {
                serde_json::from_str(text).with_context(|| format!("`{key}` is not JSON"))?
            }
            Some(b'@') => cedola_venue::Lines::open(text[1..].as_ref())?
                .map(|line| Ok(line? + "\n"))
                .collect::<Result<String>>()?
                .into(),
            _ => text.into(),
        };
        if line.insert(key.into(), value).is_some() {
            bail!("`{key}` is given twice");
        }
    }
    Ok(line.into())
}
