//! `cedola operator login`.

use std::net::IpAddr;

use anyhow::{Result, bail};
use cedola_protocol::{Code, User};
use cedola_venue::{Action, Login, RemoteOperator, VenueStatus};
use ipnet::IpNet;
use serde_json::json;

use crate::console::say;

#[derive(clap::Subcommand)]
pub(super) enum LoginChange {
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
        /// Make it a drop copy: it reads the participant's trades from every segment, over FIX alone
        #[arg(long, conflicts_with = "keep_quotes")]
        drop_copy: bool,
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

impl LoginChange {
    pub(super) fn run(&self, venue: &RemoteOperator, segment: Option<&str>, json: bool) -> Result<()> {
        let (user, action) = match self {
            Self::Add { user, participant, allow, rate, keep_quotes, drop_copy } => {
                let segment = match (segment, &venue.ask::<VenueStatus>(Action::Status)?.segments[..]) {
                    (Some(_), _) if *drop_copy => {
                        bail!("a drop copy reads every segment; leave out --segment")
                    }
                    (None, _) if *drop_copy => Login::EVERY_SEGMENT.into(),
                    (Some(segment), _) => segment.to_owned(),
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
            Self::Rotate { user } => (user, Action::RotateLogin(*user)),
            Self::Revoke { user } => (user, Action::RevokeLogin(*user)),
        };
        Ok(match venue.ask::<Option<String>>(action)? {
            password if json => say(json!({ "user": user, "password": password })),
            Some(password) => say(format_args!("the password of {user} is {password}")),
            None => say(format_args!("{user} is revoked")),
        }?)
    }
}
