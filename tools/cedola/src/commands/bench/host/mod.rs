//! `cedola bench host`: what stands between this server and low latency. It only reads.

mod checks;
mod hardware;
mod tree;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use serde_json::json;

use self::checks::{Finding, Verdict};
pub(super) use self::hardware::{Facts, describe, memory};
use self::tree::{CoreList, Tree};
use crate::console::{DIM, GREEN, YELLOW, say};

/// Check this server's tuning, and say what to change. It changes nothing itself
#[derive(clap::Args)]
pub(super) struct Host {
    /// The cores of the spinning threads, such as 2-5,8 [default: the isolated cores, or else the last]
    #[arg(long, value_name = "LIST")]
    cores: Option<CoreList>,
    /// The members' network card, to check its NUMA node
    #[arg(long)]
    interface: Option<String>,
    /// Read `proc` and `sys` in this folder, such as a copy from another server
    #[arg(long, default_value = "/", value_name = "DIR")]
    root: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Host {
    pub(super) fn run(self) -> Result<()> {
        let tree = Tree::new(&self.root);
        let online = tree.cores("sys/devices/system/cpu/online").unwrap_or_default();
        let root = self.root.display();
        ensure!(!online.is_empty(), "there is no list of cores at sys/devices/system/cpu/online in {root}");
        let isolated = tree.cores("sys/devices/system/cpu/isolated").filter(|cores| !cores.is_empty());
        let hot = self.cores.or(isolated).unwrap_or_else(|| online.iter().last().into_iter().collect());
        ensure!(!hot.is_empty(), "--cores names no core");
        ensure!(hot.without(&online).is_empty(), "core {} is not online; {online} are", hot.without(&online));
        if let Some(card) = &self.interface {
            let cards = tree.names("sys/class/net");
            ensure!(cards.contains(card), "there is no interface `{card}`; there are {}", cards.join(", "));
        }
        let findings = checks::all(&tree, &hot, &online, self.interface.as_deref());
        let changes = findings.iter().filter(|finding| finding.verdict == Verdict::Change).count();
        if self.json {
            return Ok(say(json!({"cores": hot.to_string(), "changes": changes, "checks": findings}))?);
        }
        for Finding { check, verdict, found, remedy } in &findings {
            let (style, word) = match verdict {
                Verdict::Ok => (GREEN, "ok"),
                Verdict::Change => (YELLOW, "change"),
                Verdict::Unknown => (DIM, "unknown"),
            };
            say(format_args!("{style}{word:8}{style:#}{check:16}{found}"))?;
            remedy.iter().try_for_each(|remedy| say(format_args!("{:24}→ {remedy}", "")))?;
        }
        Ok(say(format_args!(
            "\n{changes} to change for spinning threads on cores {hot}. See docs/deployment.md."
        ))?)
    }
}
