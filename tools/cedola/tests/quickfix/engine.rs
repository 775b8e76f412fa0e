//! QuickFIX as a member, in a process of its own.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};

use crate::harness::fix::Received;
use crate::harness::live::Live;
use crate::harness::{PATIENCE, skip};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");

/// Says so if there is none.
pub(crate) fn has_python() -> bool {
    let is_there = std::env::var_os("CEDOLA_PYTHON").is_some();
    if !is_there {
        skip("CEDOLA_PYTHON names no interpreter with examples/python/requirements.txt");
    }
    is_there
}

/// `script` is from the top of the repository.
pub(crate) fn python(script: &str) -> Command {
    let mut command = Command::new(std::env::var_os("CEDOLA_PYTHON").unwrap());
    command.arg("-B").arg(format!("{ROOT}/{script}")).env("PYTHONPATH", format!("{ROOT}/examples/python"));
    command
}

/// A running program and its output. Dropping it is SIGKILL.
pub(crate) struct Program {
    child: Child,
    lines: Receiver<String>,
}

impl Program {
    pub(crate) fn start(command: &mut Command) -> Self {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (output, (sender, lines)) = (BufReader::new(child.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            output.lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
        });
        Self { child, lines }
    }

    /// None once it has exited.
    #[track_caller]
    pub(crate) fn line(&self) -> Option<String> {
        let line = self.lines.recv_timeout(PATIENCE);
        assert_ne!(line, Err(RecvTimeoutError::Timeout));
        line.ok()
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// A login's session. Its store and what it has heard outlive its connections.
pub(crate) struct Engine {
    user: &'static str,
    settings: Vec<String>,
    connection: Option<Program>,
    /// All that QuickFIX has given its application.
    pub(crate) heard: Vec<Received>,
}

impl Engine {
    pub(crate) fn new(user: &'static str, settings: &[&str]) -> Self {
        // QuickFIX resets its numbers at this time of day, which must not come during a test.
        let turn = (jiff::Timestamp::now() - jiff::SignedDuration::from_hours(1)).strftime("%H:%M:%S");
        let day = ["StartTime", "EndTime"].map(|key| format!("{key}={turn}"));
        let settings = settings.iter().map(|&it| it.into()).chain(day).collect();
        Self { user, settings, connection: None, heard: Vec::new() }
    }

    /// Logs them all on at once.
    pub(crate) fn connect<const N: usize>(live: &Live, mut engines: [&mut Self; N]) {
        for engine in &mut engines {
            let mut command = python("tools/cedola/tests/quickfix/bridge.py");
            command.args([&live.server.fix().to_string(), engine.user, "store"]).args(&engine.settings);
            command.current_dir(live.venue.path()).env("FIX_PASSWORD", live.venue.password(engine.user));
            engine.connection = Some(Program::start(&mut command));
        }
        engines.into_iter().for_each(|engine| drop(engine.expect("35=A")));
    }

    pub(crate) fn send(&mut self, text: &str) {
        writeln!(self.connection.as_mut().unwrap().child.stdin.as_mut().unwrap(), "{text}").unwrap();
    }

    /// A reject by either end is a failure.
    #[track_caller]
    fn receive(&mut self) -> Option<Received> {
        let message = Received(self.connection.as_ref().unwrap().line()?);
        let is_reject = ["35=3", "35=j", "297=5", "150=8", "939=1"].iter().any(|it| message.has(it));
        assert!(!is_reject, "{}: {message:?}", self.user);
        self.heard.push(message.clone());
        Some(message)
    }

    /// Passes over messages until one has these fields.
    #[track_caller]
    pub(crate) fn expect(&mut self, fields: &str) -> Received {
        loop {
            match self.receive() {
                Some(message) if message.has(fields) => return message,
                Some(_) => {}
                None => panic!("{} was cut off before {fields}: {:#?}", self.user, self.heard),
            }
        }
    }

    /// Reads on until the venue ends the connection.
    #[track_caller]
    pub(crate) fn read_to_end(&mut self) {
        while self.receive().is_some() {}
        assert!(self.connection.take().unwrap().child.wait().unwrap().success());
    }
}
