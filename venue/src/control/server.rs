//! The operator's port.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use cedola_protocol::Code;
use serde_json::{Value, json};

use super::client::{Action, Answer, Request};
use super::{Operator, no_login};
use crate::Error;

/// Connections served at once. More wait in the kernel's queue.
const WORKERS: usize = 4;
/// Room for the largest load of reference data.
pub(super) const MAX_REQUEST_BYTES: u64 = 32 << 20;
/// How long a caller has to send its whole request.
const REQUEST_TIME: Duration = Duration::from_secs(2);
const PAUSE_AFTER_FAILURE: Duration = Duration::from_millis(250);

/// Stops when it is dropped.
#[derive(Debug)]
pub(crate) struct Server {
    listener: TcpListener,
    stopped: Arc<AtomicBool>,
    workers: Vec<JoinHandle<()>>,
}

impl Server {
    pub(crate) fn start(listener: TcpListener, operator: &Operator) -> io::Result<Self> {
        let mut server = Self { listener, stopped: Arc::default(), workers: Vec::new() };
        for _ in 0..WORKERS {
            let (listener, stopped, operator) =
                (server.listener.try_clone()?, server.stopped.clone(), operator.clone());
            server.workers.push(std::thread::Builder::new().name("operator".into()).spawn(move || {
                while !stopped.load(Relaxed) {
                    // A caller that has gone needs no answer.
                    if listener.accept().and_then(|(stream, _)| serve(&stream, &operator)).is_err()
                        && !stopped.load(Relaxed)
                    {
                        std::thread::sleep(PAUSE_AFTER_FAILURE);
                    }
                }
            })?);
        }
        Ok(server)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.stopped.store(true, Relaxed);
        // This makes every waiting `accept` fail.
        let _ = rustix::net::shutdown(&self.listener, rustix::net::Shutdown::Both);
        self.workers.drain(..).for_each(|worker| drop(worker.join()));
    }
}

/// Reads until a deadline, so that a caller cannot hold a worker by sending slowly.
struct Until<'a>(&'a TcpStream, Instant);

impl Read for Until<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let left = self.1.checked_duration_since(Instant::now()).ok_or(io::ErrorKind::TimedOut)?;
        self.0.set_read_timeout(Some(left))?;
        self.0.read(buffer)
    }
}

fn serve(mut stream: &TcpStream, operator: &Operator) -> io::Result<()> {
    let mut line = Vec::new();
    BufReader::new(Until(stream, Instant::now() + REQUEST_TIME).take(MAX_REQUEST_BYTES))
        .read_until(b'\n', &mut line)?;
    let answer = serde_json::from_slice(&line)
        .map_err(|cause| Error::Refused(format!("the request cannot be read: {cause}")))
        .and_then(|request| authorise(request, operator))
        .map_or_else(|error| Answer::Refused(error.to_string()), Answer::Done);
    stream.set_write_timeout(Some(REQUEST_TIME))?;
    stream.write_all(format!("{}\n", json!(answer)).as_bytes())
}

fn authorise(Request { credential, action }: Request, operator: &Operator) -> Result<Value, Error> {
    let credentials = operator.credentials().clone();
    let Some(by) = credentials.check_operator(&credential) else {
        std::thread::sleep(PAUSE_AFTER_FAILURE);
        return Err(Error::Refused("the operator's credential is wrong".into()));
    };
    operator.perform(by, action)
}

impl Operator {
    /// Does what the operator's port would, for a caller whose right to it has been checked.
    pub fn perform(&self, by: Code, action: Action) -> Result<Value, Error> {
        let login = |user| self.credentials().login(user).cloned();
        match action {
            Action::Status => Ok(json!(self.status()?)),
            Action::Members { segment } => self.members(segment.as_deref()).map(Value::Array),
            Action::Command { segment, line } => self.order(by, segment.as_deref(), &line).map(Value::Array),
            Action::AddLogin(terms) if login(terms.user).is_some() => {
                Err(Error::Refused(format!("there is already a login {}", terms.user)))
            }
            Action::AddLogin(terms) => self.set_login(by, terms).map(Value::String),
            Action::RotateLogin(user) => {
                let terms = login(user).ok_or_else(|| no_login(user))?;
                self.set_login(by, terms).map(Value::String)
            }
            Action::Load(load) => Ok(json!(self.load(by, &load)?)),
            Action::RevokeLogin(user) => self.revoke_login(user).map(|()| Value::Null),
        }
    }
}
