//! Reaching a running venue from another process: one line of JSON each way, over TCP.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::path::Path;

use cedola_protocol::User;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::PATIENCE;
use crate::{Error, Login};

/// The longest answer: the events of a command that cancels a full book.
const MAX_ANSWER_BYTES: u64 = 2 << 30;

/// What an operator can ask of a running venue.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant says what its fields are")]
pub enum Action {
    /// Gives a [`VenueStatus`](super::VenueStatus).
    Status,
    /// Gives the `participant_state` of everyone who is known to `segment`, or else to any, each with its
    /// `segment`.
    Members { segment: Option<String> },
    /// Applies an operator's scenario `line` to `segment`, or else to every segment that it concerns.
    /// Gives a list of events, each with its `segment`.
    Command { segment: Option<String>, line: String },
    /// Loads reference data, and gives a [`LoadReport`](super::LoadReport).
    Load(Box<super::Load>),
    /// Creates a login, and gives its password.
    AddLogin(Login),
    /// Gives a login a new password, and gives that.
    RotateLogin(User),
    /// Removes a login and ends its connection.
    RevokeLogin(User),
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Request {
    pub(super) credential: String,
    pub(super) action: Action,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Answer<T> {
    Done(T),
    Refused(String),
}

/// Operates a venue in another process.
#[derive(Clone)]
pub struct RemoteOperator {
    address: SocketAddr,
    credential: String,
}

impl std::fmt::Debug for RemoteOperator {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("RemoteOperator").field("address", &self.address).finish_non_exhaustive()
    }
}

impl RemoteOperator {
    /// For the venue that runs from `folder`.
    pub fn new(folder: &Path, credential: &str) -> Result<Self, Error> {
        Ok(Self { address: crate::folder::running(folder)?.operator, credential: credential.trim().into() })
    }

    /// Asks, and waits for the answer.
    pub fn ask<T: DeserializeOwned>(&self, action: Action) -> Result<T, Error> {
        let request = serde_json::to_string(&Request { credential: self.credential.clone(), action })
            .map_err(Error::failed)?;
        if request.len() as u64 >= super::server::MAX_REQUEST_BYTES {
            return Err(Error::Refused("the request is larger than 32 MiB; split the file".into()));
        }
        let mut answer = String::new();
        TcpStream::connect_timeout(&self.address, PATIENCE)
            .and_then(|mut stream| {
                stream.set_read_timeout(Some(2 * PATIENCE))?;
                stream.write_all(format!("{request}\n").as_bytes())?;
                BufReader::new(stream.take(MAX_ANSWER_BYTES)).read_line(&mut answer)
            })
            .map_err(Error::io(format!("reach the venue at {}", self.address)))?;
        match serde_json::from_str(&answer) {
            Ok(Answer::Done(value)) => Ok(value),
            Ok(Answer::Refused(cause)) => Err(Error::Refused(cause)),
            Err(cause) => {
                Err(Error::failed(format!("the venue at {} gave no answer: {cause}", self.address)))
            }
        }
    }
}
