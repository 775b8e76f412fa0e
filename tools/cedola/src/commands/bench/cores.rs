//! Which core does what in a measurement.

use std::str::FromStr;

use anyhow::{Context, Result, anyhow, ensure};

/// The cores of the load generator and of whatever answers it.
#[derive(Clone, Copy)]
pub(super) struct Cores {
    pub(super) client: usize,
    pub(super) server: usize,
    /// That of the FIX acceptor, if it has one.
    fix: Option<usize>,
    /// Whether a core is left for the disk.
    has_spare: bool,
}

impl Cores {
    pub(super) fn or_last(given: Option<Self>) -> Result<Self> {
        if let Some(cores) = given {
            return [cores.client, cores.server]
                .into_iter()
                .try_for_each(|core| on(core, || Ok(())))
                .and(Ok(cores));
        }
        let cores = cedola_venue::usable_cores();
        let server = *cores.last().context("cannot tell which cores there are")?;
        let fix = (cores.len() >= 4).then(|| cores[cores.len() - 3]);
        Ok(Self::new(cores[cores.len().saturating_sub(2)], server, fix))
    }

    fn new(client: usize, server: usize, fix: Option<usize>) -> Self {
        let is_spare = |&core: &usize| core != client && core != server && Some(core) != fix;
        Self { client, server, fix, has_spare: cedola_venue::usable_cores().iter().any(is_spare) }
    }

    /// Then nothing may spin without yielding.
    pub(super) fn are_shared(self) -> bool {
        self.client == self.server
    }

    /// With no core to spare, waking a flusher would wait for a spinning thread to be preempted.
    pub(super) fn threads_config(self, with_fix: bool) -> String {
        let idle = if self.are_shared() { "sleep" } else { "spin" };
        let table = |stages: &[&str], core| {
            format!("\n[[threads]]\nstages = {stages:?}\ncore = {core}\nidle = \"{idle}\"\n")
        };
        let (mut stages, mut config) = (vec!["gateway", "matcher", "feed"], String::new());
        stages.extend((!self.has_spare).then_some("flusher"));
        match self.fix {
            _ if !with_fix => {}
            Some(core) => config = table(&["fix"], core),
            None => stages.push("fix"),
        }
        config + &table(&stages, self.server)
    }
}

impl FromStr for Cores {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        // An affinity mask of the C library holds no more.
        let core = |word: &str| word.trim().parse().ok().filter(|&core: &usize| core < 1_024);
        match text.split(',').map(core).collect::<Option<Vec<_>>>().as_deref() {
            Some(&[client, server]) => Ok(Self::new(client, server, None)),
            Some(&[client, server, fix]) => Ok(Self::new(client, server, Some(fix))),
            _ => Err("expected two or three cores below 1024, such as 2,3"),
        }
    }
}

pub(super) fn pin(core: usize) -> Result<()> {
    ensure!(core_affinity::set_for_current(core_affinity::CoreId { id: core }), "cannot pin to core {core}");
    Ok(())
}

/// Runs `work` on a thread of its own, pinned to `core`.
pub(super) fn on<T: Send>(core: usize, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    let pinned = || pin(core).and_then(|()| work());
    std::thread::scope(|scope| scope.spawn(pinned).join()).map_err(|_| anyhow!("a thread panicked"))?
}
