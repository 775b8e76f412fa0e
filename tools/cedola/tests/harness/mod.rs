//! Runs the real `cedola` binary for tests.

#![allow(unused, reason = "each test program uses a different part")]

pub(crate) mod fix;
pub(crate) mod live;

use std::io::{BufRead, BufReader, Write};
use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;
use tempfile::TempDir;

pub(crate) const MORNING: &str = "2027-03-01T09:00:00+01:00";
/// A BTP of the test venue, whose reference price is 102.05.
pub(crate) const BTP: &str = "IT0005607970";
/// Only a test that fails waits this long.
pub(crate) const PATIENCE: Duration = Duration::from_secs(120);

pub(crate) fn cedola() -> Command {
    Command::new(env!("CARGO_BIN_EXE_cedola"))
}

/// Runs the command to its end, with `input` on its standard input.
pub(crate) fn run_with_input(command: &mut Command, input: impl Into<Vec<u8>>) -> Output {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.into());
    std::thread::spawn(move || stdin.write_all(&input));
    child.wait_with_output().unwrap()
}

/// The standard output of a command that must succeed.
#[track_caller]
pub(crate) fn succeeds(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The standard error of a command that must fail, and not by panicking.
#[track_caller]
pub(crate) fn fails(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let error = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(1), "{command:?}: {error}");
    error
}

pub(crate) fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[track_caller]
pub(crate) fn wait_until(what: &str, mut condition: impl FnMut() -> bool) {
    let deadline = Instant::now() + PATIENCE;
    while !condition() {
        assert!(Instant::now() < deadline, "gave up waiting until {what}");
        std::thread::sleep(Duration::from_millis(5));
    }
}

/// Says that a check is skipped, on the real standard error, or fails where none may be.
pub(crate) fn skip(why: &str) {
    assert!(std::env::var_os("CEDOLA_NO_SKIP").is_none(), "{why}");
    std::io::stderr().write_all(format!("skipped: {why}\n").as_bytes()).unwrap();
}

/// A folder written by `cedola init`, with the makers MM1 to MM4 and the takers PT1 and PT2.
pub(crate) struct TestVenue {
    folder: TempDir,
    logins: Vec<Value>,
    drop_copies: Vec<Value>,
    console_users: Vec<Value>,
}

impl TestVenue {
    /// With the Italian segment alone.
    pub(crate) fn new() -> Self {
        Self::of(&["italy-cash"])
    }

    /// With these segments, or with all if none is named.
    pub(crate) fn of(segments: &[&str]) -> Self {
        let folder = TempDir::new().unwrap();
        let only = segments.iter().flat_map(|name| ["--segment", name]);
        let printed = json_lines(&succeeds(cedola().args(["init", "--json"]).args(only).arg(folder.path())));
        let [logins, drop_copies, console_users] =
            ["logins", "drop_copies", "console_users"].map(|key| printed[0][key].as_array().unwrap().clone());
        Self { folder, logins, drop_copies, console_users }
    }

    pub(crate) fn path(&self) -> &Path {
        self.folder.path()
    }

    pub(crate) fn journal(&self) -> PathBuf {
        self.path().join("journal/italy-cash")
    }

    pub(crate) fn logins(&self) -> &[Value] {
        &self.logins
    }

    pub(crate) fn password(&self, user: &str) -> &str {
        let mut all = self.logins.iter().chain(&self.drop_copies).chain(&self.console_users);
        all.find(|login| login["user"] == user).unwrap()["password"].as_str().unwrap()
    }

    /// Writes `NAME.crt` and `NAME.key`, if there is an `openssl`.
    pub(crate) fn make_identity(&self, name: &str) -> bool {
        let words = format!(
            "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost -keyout {name}.key -out {name}.crt"
        );
        match Command::new("openssl").args(words.split(' ')).current_dir(self.path()).output() {
            Ok(output) => assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr)),
            Err(error) => skip(&format!("TLS is checked with `openssl`: {error}")),
        }
        self.path().join(format!("{name}.key")).exists()
    }

    /// Rewrites one of its files.
    pub(crate) fn edit(&self, file: &str, change: impl FnOnce(String) -> String) {
        let path = self.path().join(file);
        std::fs::write(&path, change(std::fs::read_to_string(&path).unwrap())).unwrap();
    }

    pub(crate) fn serve_command(&self, start_at: &str) -> Command {
        let mut command = cedola();
        command.args(["serve", "--json", "--start-at", start_at]).arg(self.path());
        command
    }

    pub(crate) fn serve(&self) -> Server {
        self.serve_at(MORNING)
    }

    pub(crate) fn serve_at(&self, start_at: &str) -> Server {
        let log = self.path().join("serve.log");
        let mut command = self.serve_command(start_at);
        let child =
            command.stdout(Stdio::piped()).stderr(std::fs::File::create(&log).unwrap()).spawn().unwrap();
        let mut server = Server { child, addresses: Value::Null, log };
        let mut line = String::new();
        BufReader::new(server.child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        server.addresses =
            serde_json::from_str(&line).unwrap_or_else(|_| panic!("it did not start: {}", server.log()));
        server
    }

    pub(crate) fn operator(&self, arguments: &[&str]) -> Command {
        let mut command = cedola();
        command.arg("operator").arg(self.path()).args(arguments);
        command
    }

    /// The stored events of one kind.
    pub(crate) fn stored(&self, kind: &str) -> Vec<Value> {
        self.stored_in("italy-cash", kind)
    }

    pub(crate) fn stored_in(&self, segment: &str, kind: &str) -> Vec<Value> {
        let journal = self.path().join("journal").join(segment);
        let events = json_lines(&succeeds(cedola().args(["journal", "dump"]).arg(journal)));
        events.into_iter().filter(|event| event["event"] == kind).collect()
    }
}

/// A running `cedola serve`. Dropping it is SIGKILL.
pub(crate) struct Server {
    child: Child,
    pub(crate) addresses: Value,
    log: PathBuf,
}

impl Server {
    pub(crate) fn binary(&self) -> SocketAddr {
        self.addresses["binary"].as_str().unwrap().parse().unwrap()
    }

    pub(crate) fn fix(&self) -> SocketAddr {
        self.addresses["fix"].as_str().unwrap().parse().unwrap()
    }

    /// The first segment's feed: where packets go, and where requests go.
    pub(crate) fn feed(&self) -> (std::net::SocketAddrV4, std::net::SocketAddrV4) {
        let address = |key: &str| self.addresses["feeds"][0][key].as_str().unwrap().parse().unwrap();
        (address("destination"), address("requests"))
    }

    pub(crate) fn id(&self) -> u32 {
        self.child.id()
    }

    pub(crate) fn log(&self) -> String {
        std::fs::read_to_string(&self.log).unwrap()
    }

    pub(crate) fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
    }

    /// Sends a signal, and expects a clean exit.
    #[track_caller]
    pub(crate) fn stop(mut self, signal: Signal) {
        self.signal(signal);
        assert!(self.wait().success(), "{}", self.log());
    }

    pub(crate) fn wait(&mut self) -> std::process::ExitStatus {
        wait_until("the venue exits", || self.child.try_wait().unwrap().is_some());
        self.child.wait().unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
