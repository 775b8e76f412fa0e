//! `[fix]` in `venue.toml`, and the stages of the FIX acceptor.

use std::net::{SocketAddr, TcpListener};
use std::os::fd::BorrowedFd;
use std::path::{Path, PathBuf};

use cedola_gateway::fix::{self, Acceptor, Interest, Keeper, Now};
use cedola_gateway::transport::Identity;
use cedola_gateway::{Control, Login, Notice, SegmentLink};
use cedola_journal::Folder;
use crossbeam_channel::Receiver;
use serde::Deserialize;
use toml::Spanned;

use crate::assembly::{check_passwords, matchers};
use crate::bell::Bells;
use crate::clock::MarketClock;
use crate::layout::{Kind, StageId};
use crate::stages::{Stage, Step, Threads};
use crate::text::Text;
use crate::{Clock, Config, Error};

pub(crate) const FIX: StageId = (Kind::Fix, 0);
/// The FIX journal's folders, within the venue's.
const FOLDERS: [&str; 2] = ["fix/even", "fix/odd"];
const KEEPER: StageId = (Kind::FixJournal, 0);

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct FixTable {
    listen: Option<SocketAddr>,
    certificate: Option<Spanned<PathBuf>>,
    key: Option<Spanned<PathBuf>>,
    limits: Option<Spanned<fix::Limits>>,
}

#[derive(Clone, Debug)]
pub(crate) struct FixConfig {
    pub(crate) listen: SocketAddr,
    identity: Option<Identity>,
    limits: fix::Limits,
}

impl FixTable {
    pub(crate) fn load(self, text: &Text, folder: &Path) -> Result<FixConfig, Error> {
        let identity = text.identity(folder, self.certificate.as_ref(), self.key.as_ref())?;
        let limits = crate::config::checked(self.limits, fix::Limits::check, text)?.unwrap_or_default();
        Ok(FixConfig { listen: self.listen.unwrap_or(crate::config::FREE_LOOPBACK_PORT), identity, limits })
    }
}

/// Recovers the FIX journal, and gives the threads the acceptor and the keeper of that journal.
///
/// Each link comes with the flag that asks its segment's stages to wake the acceptor.
pub(crate) fn add_stages(
    threads: &mut Threads,
    config: &Config,
    listener: TcpListener,
    links: Vec<(SegmentLink, Interest)>,
    logins: Vec<Login>,
    clock: &MarketClock,
) -> Result<(Control, Receiver<Notice>), Error> {
    let disks = FOLDERS.map(|name| Folder::new(config.folder.join(name)));
    let (parts, keeper) =
        fix::assemble(config.gateway.clone(), config.fix.limits.clone(), links, logins, disks)
            .map_err(failed)?;
    check_passwords(parts.authenticator)?;

    let stage = KeeperStage { keeper, acceptor: threads.bells(Some(KEEPER), &[FIX]) };
    threads.add(KEEPER, || Ok(stage));
    let (matchers, keeper) =
        (threads.bells(Some(FIX), &matchers(config)), threads.bells(Some(FIX), &[KEEPER]));
    let (kind, identity, idle, clock) =
        (config.transport, config.fix.identity.clone(), parts.gateway, clock.clone());
    let open = threads.opener(FIX);
    threads.add(FIX, move || {
        let mut transport = open(kind, listener).map_err(Error::io(format!("use {kind}")))?.transport;
        if let Some(identity) = identity {
            transport = identity.protect(transport);
        }
        Ok(FixStage { acceptor: Some(idle.start(transport)), clock, matchers, keeper })
    });
    Ok((parts.control, parts.notices))
}

fn failed(failure: fix::Failure) -> Error {
    Error::failed(format!("FIX: {failure}"))
}

struct FixStage {
    /// Until it is closed.
    acceptor: Option<Acceptor>,
    clock: MarketClock,
    matchers: Bells,
    keeper: Bells,
}

impl FixStage {
    #[inline]
    fn turn(
        &mut self,
        now_ns: u64,
        poll: impl FnOnce(&mut Acceptor, Now) -> Result<bool, fix::Failure>,
    ) -> Result<bool, Error> {
        let Some(acceptor) = &mut self.acceptor else { return Ok(false) };
        let now = Now::new(now_ns, self.clock.wall_time(now_ns), self.clock.market_time(now_ns));
        let worked = poll(acceptor, now).map_err(failed)?;
        self.matchers.ring_if(acceptor.has_fed_matchers());
        self.keeper.ring_if(acceptor.wants_keeper());
        Ok(worked)
    }
}

impl Stage for FixStage {
    fn poll(&mut self, now_ns: u64) -> Result<bool, Error> {
        self.turn(now_ns, Acceptor::poll_input)
    }

    fn poll_output(&mut self, now_ns: u64) -> Result<bool, Error> {
        self.turn(now_ns, Acceptor::poll_output)
    }

    fn socket(&self) -> Option<BorrowedFd<'_>> {
        self.acceptor.as_ref()?.wake_fd()
    }

    fn prepare_to_sleep(&mut self, _now_ns: u64) -> u64 {
        self.acceptor.as_mut().map_or(u64::MAX, Acceptor::prepare_to_sleep)
    }

    fn last_step(&self) -> Step {
        Step::CloseConnections
    }

    fn wind_down(&mut self, now_ns: u64) -> Result<bool, Error> {
        self.acceptor.iter_mut().for_each(|acceptor| acceptor.begin_stop(now_ns));
        self.acceptor
            .take_if(|acceptor| acceptor.is_stopped())
            .map_or(Ok(()), Acceptor::close)
            .map_err(failed)?;
        Ok(self.acceptor.is_none())
    }
}

struct KeeperStage {
    keeper: Keeper,
    acceptor: Bells,
}

impl Stage for KeeperStage {
    fn poll(&mut self, _now_ns: u64) -> Result<bool, Error> {
        Ok(self.acceptor.ring_if(self.keeper.poll().map_err(failed)?))
    }
}
