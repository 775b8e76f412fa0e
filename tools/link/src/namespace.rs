//! A network namespace with no name, and running things in it.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::os::fd::{AsFd, AsRawFd};
use std::process::Command;

use rustix::thread::{LinkNameSpaceType, UnshareFlags, move_into_link_name_space, unshare_unsafe};

use crate::Error;

/// A host's own network, with its loopback up.
///
/// A namespace belongs to a thread. The threads and processes that it starts are in it too, and a socket stays
/// in the one where it was made, whichever thread uses it.
#[derive(Debug)]
pub struct Namespace(File);

impl Namespace {
    pub(crate) fn new() -> Result<Self, Error> {
        let made = on_new_thread(|| {
            // SAFETY: only unsharing the table of descriptors could invalidate another thread's.
            unsafe { unshare_unsafe(UnshareFlags::NEWNET) }?;
            File::open("/proc/thread-self/ns/net")
        });
        let namespace = Self(made.map_err(Error::Unprivileged)?);
        namespace.execute("ip link set lo up")?;
        Ok(namespace)
    }

    /// Moves the calling thread in, for good.
    pub fn enter(&self) -> io::Result<()> {
        Ok(move_into_link_name_space(self.0.as_fd(), Some(LinkNameSpaceType::Network))?)
    }

    /// Runs `work` on a new thread inside, and waits for it. Spawn a `Command` there to run a process inside.
    ///
    /// # Panics
    /// If `work` does, or if the caller has lost the privileges with which the namespace was made.
    pub fn run<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        on_new_thread(|| {
            self.enter().expect("whoever made a namespace may enter it");
            work()
        })
    }

    /// Runs a command line such as `ip link show` inside, and returns its output. Words are parted by spaces,
    /// and there is no shell.
    pub fn execute(&self, line: &str) -> Result<String, Error> {
        let mut words = line.split_whitespace();
        let program = words.next().unwrap_or_default();
        let path = std::env::var("PATH").unwrap_or_default();
        let mut command = Command::new(program);
        command.args(words).env("PATH", path + ":/usr/sbin:/sbin");
        let failed = |cause: &str| Error::Failed { command: line.into(), cause: cause.trim().into() };
        match self.run(|| command.output()) {
            Ok(output) if output.status.success() => Ok(String::from_utf8_lossy(&output.stdout).into()),
            Ok(output) => Err(failed(&String::from_utf8_lossy(&output.stderr))),
            Err(error) if error.kind() == ErrorKind::NotFound => Err(Error::Missing(program.into())),
            Err(error) => Err(failed(&error.to_string())),
        }
    }

    /// A path by which a child process can open it.
    pub(crate) fn path(&self) -> String {
        format!("/proc/{}/fd/{}", std::process::id(), self.0.as_raw_fd())
    }
}

fn on_new_thread<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| scope.spawn(work).join())
        .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}
