//! Losing packets on the way, with nftables.

use crate::{Error, Link};

impl Link {
    /// Has the router of [`Link::add_remote_host`] drop one in `every` packets each way. It needs `nft`.
    ///
    /// Only a router can do so unseen: a sender's own firewall tells its TCP, which then simply tries again.
    pub fn lose_forwarded_packets(&self, every: u32) -> Result<(), Error> {
        let rule =
            |way| format!("{way} {} numgen inc mod {every} == 2 counter drop ;", Self::MEMBERS_INTERFACE);
        let chain = format!("type filter hook forward priority 0 ; {} {}", rule("oifname"), rule("iifname"));
        self.members.execute(&format!("nft table ip loss {{ chain lossy {{ {chain} }} ; }}")).map(drop)
    }

    /// How many that has dropped on their way to the venue, and from it.
    pub fn lost_packets(&self) -> Result<[u64; 2], Error> {
        let rules = self.members.execute("nft list table ip loss")?;
        let mut counts =
            rules.split("packets ").skip(1).filter_map(|rest| rest.split(' ').next()?.parse().ok());
        Ok([(); 2].map(|()| counts.next().unwrap_or(0)))
    }
}
