//! One user of the console.

use std::num::NonZeroU32;

use cedola_board::{Trader, Viewer};
use cedola_protocol::{Capacity, Code, ShortCodes, User};
use serde::{Deserialize, Serialize};

/// What a user may see and do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Role {
    /// Trades for one participant, and sees what that firm may see.
    Trader,
    /// Sees everything, and has the operator's controls.
    Supervisor,
    /// Sees what a supervisor sees, and changes nothing.
    Auditor,
}

impl Role {
    /// Its name in files and in the API.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Trader => "trader",
            Self::Supervisor => "supervisor",
            Self::Auditor => "auditor",
        }
    }
}

/// How a trader's commands reach the journal.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Seat {
    /// The firm that it acts for.
    pub participant: Code,
    /// Its name in the journals, which no other login of the venue has.
    pub login: User,
    /// Commands a second.
    pub rate: NonZeroU32,
    /// The short code of the trader who executes; 0 for none.
    #[serde(default)]
    pub trader_code: u32,
    /// The short code of whoever decides; 0 for none.
    #[serde(default)]
    pub decision_maker_code: u32,
    /// The short code of the client; 0 for none.
    #[serde(default)]
    pub client_code: u32,
    /// The capacity in which it trades.
    pub capacity: Capacity,
}

impl Seat {
    /// The rate of a seat that states none.
    pub const DEFAULT_RATE: NonZeroU32 = NonZeroU32::new(100).expect("above zero");

    /// A seat on own account with no short codes, whose login is `W` and the start of the user's name.
    pub fn new(user: Code, participant: Code) -> Self {
        let name = user.to_str();
        let letters = name.chars().filter(char::is_ascii_alphanumeric).take(User::MAX_LEN - 1);
        let login = format!("W{}", letters.collect::<String>().to_ascii_uppercase());
        Self {
            participant,
            login: login.parse().expect("a few letters and digits"),
            rate: Self::DEFAULT_RATE,
            trader_code: 0,
            decision_maker_code: 0,
            client_code: 0,
            capacity: Capacity::OwnAccount,
        }
    }

    pub(crate) fn trader(&self) -> Trader {
        let codes = ShortCodes {
            trader: self.trader_code,
            decision_maker: self.decision_maker_code,
            client: self.client_code,
            capacity: self.capacity,
            ..Default::default()
        };
        Trader::new(self.login, self.participant, codes, self.rate.get())
    }
}

/// A user. A supervisor's name goes into the journals with each of its commands.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Account {
    /// The name that it logs in with.
    pub user: Code,
    /// Its role.
    pub role: Role,
    pub(crate) password_hash: String,
    /// A trader has one, and nobody else.
    pub seat: Option<Seat>,
}

impl std::fmt::Debug for Account {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Account").field("user", &self.user).field("role", &self.role).finish_non_exhaustive()
    }
}

impl Account {
    /// A user that has no password yet.
    pub fn new(user: Code, role: Role, seat: Option<Seat>) -> Self {
        Self { user, role, password_hash: String::new(), seat }
    }

    /// A trader's firm.
    pub fn participant(&self) -> Option<Code> {
        self.seat.as_ref().map(|seat| seat.participant)
    }

    pub(crate) fn viewer(&self) -> Viewer {
        match self.role {
            Role::Trader => self.participant().map_or(Viewer::Public, Viewer::Trader),
            Role::Supervisor | Role::Auditor => Viewer::Supervisor,
        }
    }
}
