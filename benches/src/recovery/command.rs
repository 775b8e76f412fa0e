//! Running the `cedola` binary.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use tempfile::TempDir;

use crate::members::MORNING;

pub(crate) struct Cedola(pub(crate) PathBuf);

pub(crate) struct Cost {
    pub(crate) time: Duration,
    pub(crate) peak_bytes: u64,
}

impl Cedola {
    pub(crate) fn run(&self, words: &[&str], journal: &Path) -> Result<Cost> {
        let (start, mut peak_bytes) = (Instant::now(), 0);
        let mut child = Command::new(&self.0).args(words).arg(journal).stdout(Stdio::null()).spawn()?;
        loop {
            if let Some(status) = child.try_wait()? {
                ensure!(status.success(), "`cedola {}` failed", words.join(" "));
                return Ok(Cost { time: start.elapsed(), peak_bytes });
            }
            peak_bytes = memory_bytes(&child, "VmHWM:").unwrap_or(peak_bytes);
            std::thread::sleep(Duration::from_micros(500));
        }
    }

    /// A test venue of these segments, or of all if none is named.
    pub(crate) fn init(&self, segments: &[&str]) -> Result<Venue<'_>> {
        let folder = tempfile::Builder::new().prefix("cedola-bench-").tempdir()?;
        let only = segments.iter().flat_map(|name| ["--segment", name]);
        let output = Command::new(&self.0).args(["init", "--json"]).args(only).arg(folder.path()).output();
        let printed = output.with_context(|| format!("cannot run {}", self.0.display()))?.stdout;
        Ok(Venue { cedola: self, folder, printed: serde_json::from_slice(&printed)? })
    }
}

fn memory_bytes(child: &Child, key: &str) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).ok()?;
    Some(status.split_once(key)?.1.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}

/// A folder written by `cedola init`.
pub(crate) struct Venue<'a> {
    cedola: &'a Cedola,
    folder: TempDir,
    printed: Value,
}

/// Dropping it is SIGKILL.
pub(crate) struct Server {
    child: Child,
    pub(crate) binary: String,
}

impl Venue<'_> {
    pub(crate) fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub(crate) fn journal(&self) -> PathBuf {
        self.folder.path().join("journal/italy-cash")
    }

    pub(crate) fn password(&self, user: &str) -> Option<&str> {
        self.printed["logins"].as_array()?.iter().find(|login| login["user"] == user)?["password"].as_str()
    }

    pub(crate) fn edit_config(&self, change: impl FnOnce(String) -> String) -> Result<()> {
        let path = self.folder.path().join(cedola_venue::CONFIG_FILE);
        Ok(std::fs::write(&path, change(std::fs::read_to_string(&path)?))?)
    }

    /// Returns once members can log in.
    pub(crate) fn serve(&self) -> Result<Server> {
        let mut command = Command::new(&self.cedola.0);
        command.args(["serve", "--json", "--start-at", MORNING]).arg(self.folder.path());
        let log = self.folder().join("serve.log");
        command.stderr(std::fs::File::create(&log)?);
        let mut server = Server { child: command.stdout(Stdio::piped()).spawn()?, binary: String::new() };
        let mut line = String::new();
        BufReader::new(server.child.stdout.as_mut().context("no pipe")?).read_line(&mut line)?;
        let addresses: Value = serde_json::from_str(&line).with_context(|| {
            format!("the venue did not start: {}", std::fs::read_to_string(&log).unwrap_or_default())
        })?;
        server.binary = addresses["binary"].as_str().context("no address")?.into();
        Ok(server)
    }
}

impl Server {
    /// Its resident memory that no file backs.
    pub(crate) fn heap_bytes(&self) -> Result<u64> {
        memory_bytes(&self.child, "RssAnon:").context("the venue has gone")
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
