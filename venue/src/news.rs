//! What a running venue has to tell its operator's log.

use std::fmt;
use std::net::SocketAddr;

use cedola_gateway::Notice;
use cedola_protocol::User;

/// One line for the operator's log, with its facts apart. It is displayed as that line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct News {
    /// `binary`, `fix` or `venue`.
    pub source: &'static str,
    /// `connected`, `refused`, `ended` or `trouble`.
    pub kind: &'static str,
    /// Whether it is part of a normal day.
    pub is_routine: bool,
    /// The login concerned.
    pub user: Option<User>,
    /// The address concerned.
    pub peer: Option<SocketAddr>,
    /// What happened.
    pub text: String,
}

impl News {
    pub(crate) fn warning(text: String) -> Self {
        Self { source: "venue", kind: "trouble", is_routine: false, user: None, peer: None, text }
    }

    pub(crate) fn of_gateway(source: &'static str, notice: &Notice) -> Self {
        let (kind, user, peer) = match *notice {
            Notice::Connected { user, peer, .. } | Notice::LoggedOn { user, peer, .. } => {
                ("connected", Some(user), Some(peer))
            }
            Notice::Refused { user, peer, .. } => ("refused", Some(user), Some(peer)),
            Notice::Ended { user, peer, .. } | Notice::LoggedOff { user, peer, .. } => {
                ("ended", user, Some(peer))
            }
            _ => ("trouble", None, None),
        };
        Self { source, kind, is_routine: notice.is_routine(), user, peer, text: notice.to_string() }
    }
}

impl fmt::Display for News {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.source {
            "fix" => write!(f, "FIX: {}", self.text),
            "venue" => write!(f, "warning: {}", self.text),
            _ => f.write_str(&self.text),
        }
    }
}
