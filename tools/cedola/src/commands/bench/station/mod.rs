//! The serving side of a measurement: it starts venues and floors, and reads their journals afterwards.

mod census;
mod folder;
pub(super) mod orders;

use std::net::{IpAddr, TcpListener};
use std::thread::JoinHandle;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use cedola_members::load::{EchoServer, Load, SyncedFile};
use cedola_venue::Venue;
use serde_json::{Value, json};
use tempfile::TempDir;

use self::census::Census;
use self::orders::{Description, Line, Opened, Order, Plan, Times};
use super::cores::{self, Cores};
use super::{Serving, host};
use crate::console;
use crate::test_venue::{FIRST_MORNING, SEGMENT};

const MAX_SYNC_RATE: u32 = 10_000;
const MAX_SYNC_TIME: Duration = Duration::from_secs(1);

pub(super) struct Station {
    pub(super) cores: Cores,
    transport: String,
    settings: Option<folder::Settings>,
    scratch: TempDir,
}

/// The addresses at the two ends of the link.
#[derive(Clone, Copy)]
pub(super) struct Ends {
    pub(super) venue: IpAddr,
    pub(super) client: IpAddr,
}

/// What one client has running, in the order in which it must end.
#[derive(Default)]
struct Running {
    venue: Option<Venue>,
    folder: Option<TempDir>,
    echo: Option<JoinHandle<Result<()>>>,
}

impl Station {
    pub(super) fn new(serving: &Serving) -> Result<Self> {
        let (cores, transport) =
            (Cores::or_last(serving.cores)?, serving.transport.as_deref().unwrap_or("auto"));
        let settings = serving.settings.as_deref().map(folder::Settings::read).transpose()?;
        let parent = serving.dir.clone().unwrap_or_else(std::env::temp_dir);
        let scratch = tempfile::Builder::new().prefix("cedola-bench-").tempdir_in(&parent);
        let scratch = scratch.with_context(|| format!("cannot write in {}", parent.display()))?;
        crate::signals::remove_on_signal(scratch.path())?;
        Ok(Self { cores, transport: transport.into(), settings, scratch })
    }

    pub(super) fn bypasses_kernel(&self) -> bool {
        self.transport == "xdp"
    }

    pub(super) fn hardware(&self) -> host::Facts {
        let mut facts = host::describe(Some(self.scratch.path()));
        facts.push(("venue's core".into(), self.cores.server.to_string()));
        facts.extend(self.settings.as_ref().map(|settings| ("settings".into(), settings.to_string())));
        facts
    }

    /// Obeys a client until it hangs up. If it leaves because its venue failed, this says why.
    pub(super) fn serve(&self, mut line: Line, ends: Ends) -> Result<()> {
        let mut running = Running::default();
        while let Some(order) = line.receive()? {
            line.send(&self.obey(order, ends, &mut running).map_err(|error| format!("{error:#}")))?;
        }
        running.stop()
    }

    fn obey(&self, order: Order, ends: Ends, running: &mut Running) -> Result<Value> {
        // Whatever is measured has the venue's core to itself.
        if !matches!(order, Order::Memory) {
            running.stop()?;
        }
        let census = || {
            let folder = running.folder.as_ref().context("no venue has run");
            folder.map(|folder| Census(folder.path().join("journal").join(SEGMENT)))
        };
        Ok(match order {
            Order::Describe => {
                let space = rustix::fs::statvfs(self.scratch.path()).context("cannot tell the free space")?;
                json!(Description { hardware: self.hardware(), free_bytes: space.f_bavail * space.f_frsize })
            }
            Order::Open(plan) => json!(self.open(&plan, ends, running)?),
            Order::Memory => json!(host::memory().context("cannot read /proc/self/status")?),
            Order::Stages(kind, which) => json!(census()?.stages(&kind, which)?.each_ref().map(Times::of)),
            Order::Count => json!(census()?.count()?),
            Order::Pace => json!(cores::on(self.cores.server, census().map(|it| move || it.pace())?)?),
            Order::CloseRaces => json!(census()?.close_races()?),
            Order::Echo => {
                let listener = TcpListener::bind((ends.venue, 0)).context("cannot listen for the echo")?;
                let (address, server, cores) =
                    (listener.local_addr()?, EchoServer::new(listener)?, self.cores);
                let echo =
                    move || cores::pin(cores.server).and_then(|()| Ok(server.run(cores.are_shared())?));
                running.echo = Some(std::thread::spawn(echo));
                json!(address)
            }
            Order::Sync(rate, time) => {
                ensure!(rate <= MAX_SYNC_RATE && time <= MAX_SYNC_TIME, "too many syncs were asked for");
                let mut file = SyncedFile::new(tempfile::tempfile_in(self.scratch.path())?)?;
                let load = Load::new(rate, time, self.cores.are_shared());
                json!(Times::of(&cores::on(self.cores.server, || Ok(load.measure(&mut file)?))?))
            }
        })
    }

    fn open(&self, plan: &Plan, ends: Ends, running: &mut Running) -> Result<Opened> {
        running.folder = None;
        let written = self.write_venue(plan, ends)?;
        running.folder = Some(written.folder);
        let venue = Venue::start(written.config, Some(FIRST_MORNING.parse()?), console::warn)?;
        let (addresses, transport) = (venue.addresses().clone(), venue.transport().into());
        running.venue = Some(venue);
        Ok(Opened {
            addresses,
            transport,
            password: written.password,
            fix_has_own_thread: written.fix_has_own_thread,
        })
    }
}

impl Running {
    fn stop(&mut self) -> Result<()> {
        self.venue.take().map(Venue::stop).transpose()?;
        let echo = self.echo.take().map(|echo| echo.join().ok().context("the echo panicked")?);
        echo.unwrap_or(Ok(())).context("the echo failed")
    }
}
