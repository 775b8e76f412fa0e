//! `cedola user`.

use std::num::NonZeroU32;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use cedola_console::{Account, Role, Seat, Users};
use cedola_protocol::{Capacity, Code, User};
use serde_json::{Value, json};

use crate::console::{self, say};

/// Manage the users of the web console. A running venue takes up each change at once
#[derive(clap::Args)]
pub(crate) struct Manage {
    /// The venue's folder
    dir: PathBuf,
    #[command(subcommand)]
    change: Change,
    /// Print JSON
    #[arg(long, global = true)]
    json: bool,
}

#[derive(clap::Subcommand)]
enum Change {
    /// Create a user, and print its password
    Add {
        /// Its name, of up to 16 characters
        user: Code,
        /// What it may see and do
        #[arg(long)]
        role: RoleName,
        #[command(flatten)]
        trading: Trading,
    },
    /// Give a user a new password, print it, and end the user's logins
    Password {
        /// Its name
        user: Code,
    },
    /// Remove a user, and end its logins
    Remove {
        /// Its name
        user: Code,
    },
    /// List the users
    List,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum RoleName {
    /// Trades for one participant
    Trader,
    /// Sees everything, and has the operator's controls
    Supervisor,
    /// Sees everything, and changes nothing
    Auditor,
}

#[derive(clap::Args)]
#[command(next_help_heading = "For a trader")]
struct Trading {
    /// The firm that it acts for
    #[arg(long, value_name = "CODE")]
    participant: Option<Code>,
    /// Its name in the journals, of up to six characters [default: W and the start of its name]
    #[arg(long, value_name = "NAME", requires = "participant")]
    login: Option<User>,
    /// The most commands a second
    #[arg(long, default_value_t = Seat::DEFAULT_RATE, requires = "participant")]
    rate: NonZeroU32,
    /// The short code of the trader who executes
    #[arg(long, value_name = "N", default_value_t, requires = "participant")]
    trader_code: u32,
    /// The short code of whoever decides
    #[arg(long, value_name = "N", default_value_t, requires = "participant")]
    decision_maker_code: u32,
    /// The short code of the client
    #[arg(long, value_name = "N", default_value_t, requires = "participant")]
    client_code: u32,
    /// own_account, matched_principal or other
    #[arg(long, default_value_t = Capacity::OwnAccount, requires = "participant")]
    capacity: Capacity,
}

impl Trading {
    fn seat(&self, user: Code) -> Option<Seat> {
        let mut seat = Seat::new(user, self.participant?);
        seat.login = self.login.unwrap_or(seat.login);
        seat.rate = self.rate;
        seat.trader_code = self.trader_code;
        seat.decision_maker_code = self.decision_maker_code;
        seat.client_code = self.client_code;
        seat.capacity = self.capacity;
        Some(seat)
    }
}

impl Manage {
    pub(crate) fn run(self) -> Result<()> {
        let mut users = Users::open(&self.dir)?;
        let account = match self.change {
            Change::List => return self.list(users.all()),
            Change::Remove { user } => {
                users.remove(user)?;
                users.save()?;
                return Ok(if self.json {
                    say(json!({ "removed": user }))
                } else {
                    say(format!("{user} is removed."))
                }?);
            }
            Change::Password { user } => users.remove(user)?,
            Change::Add { user, role, ref trading } => {
                let role = match role {
                    RoleName::Trader => Role::Trader,
                    RoleName::Supervisor => Role::Supervisor,
                    RoleName::Auditor => Role::Auditor,
                };
                ensure!(
                    role != Role::Trader || trading.participant.is_some(),
                    "a trader needs --participant"
                );
                Account::new(user, role, trading.seat(user))
            }
        };
        let issued = Issued::new(users, vec![account])?;
        Ok(if self.json { say(&issued.to_json()[0]) } else { issued.print() }?)
    }

    fn list(&self, accounts: &[Account]) -> Result<()> {
        if self.json {
            let object = |it: &Account| json!({ "user": it.user, "role": it.role, "seat": it.seat });
            return Ok(say(json!({ "users": accounts.iter().map(object).collect::<Value>() }))?);
        }
        let row = |it: &Account| {
            let seat = it
                .seat
                .as_ref()
                .map(|it| [it.participant.to_string(), it.login.to_string(), it.rate.to_string()]);
            let [participant, login, rate] = seat.unwrap_or_default();
            [it.user.to_string(), it.role.as_str().into(), participant, login, rate]
        };
        let rows: Vec<_> = accounts.iter().map(row).collect();
        Ok(console::table(["user", "role", "participant", "login", ">rate"], &rows)?)
    }
}

/// Users with the passwords that they have just been given.
pub(super) struct Issued(pub(super) Vec<(Account, String)>);

impl Issued {
    /// Adds the users and saves them.
    pub(super) fn new(mut users: Users, accounts: Vec<Account>) -> Result<Self> {
        let passwords = users.add(&accounts)?;
        users.save()?;
        Ok(Self(accounts.into_iter().zip(passwords).collect()))
    }

    pub(super) fn to_json(&self) -> Value {
        let object = |(it, password): &(Account, String)| json!({ "user": it.user, "password": password, "role": it.role, "participant": it.participant() });
        self.0.iter().map(object).collect()
    }

    pub(super) fn print(&self) -> std::io::Result<()> {
        let row = |(it, password): &(Account, String)| {
            let participant = it.participant().map(|code| code.to_string()).unwrap_or_default();
            [it.user.to_string(), it.role.as_str().into(), participant, password.clone()]
        };
        console::table(
            ["console user", "role", "participant", "password"],
            &self.0.iter().map(row).collect::<Vec<_>>(),
        )
    }
}

/// A supervisor and an auditor, named so, and a trader for each name and firm.
pub(super) fn test_accounts(traders: impl Iterator<Item = (String, Code)>) -> Result<Vec<Account>> {
    let overseer = |role: Role| Ok(Account::new(role.as_str().parse()?, role, None));
    let trader = |(name, firm): (String, Code)| {
        let user = name.parse()?;
        Ok(Account::new(user, Role::Trader, Some(Seat::new(user, firm))))
    };
    [Role::Supervisor, Role::Auditor].map(overseer).into_iter().chain(traders.map(trader)).collect()
}
