//! Counting what runs have reached, so that a check cannot pass for want of anything to check.

use std::fmt;
use std::ops::{AddAssign, Index};

macro_rules! cases {
    ($($name:ident $text:literal,)+) => {
        /// A fault, or something else that is worth reaching.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Case {
            $(#[doc = $text] $name,)+
        }

        impl Case {
            /// Every case.
            pub const ALL: &[Self] = &[$(Self::$name,)+];

            fn text(self) -> &'static str {
                match self { $(Self::$name => $text,)+ }
            }
        }
    };
}

cases! {
    Record "records",
    Trade "trades",
    TradeOnTime "trades made by a change of phase",
    MidTrade "trades at the mid price",
    FromScratch "trades registered from scratch",
    FromBest "trades registered from best",
    LapsedRegistration "registrations ended by time, a halt or a restart",
    CancelledByAgreement "trades cancelled by agreement",
    CancelledByPoll "trades cancelled by a poll",
    CancelledByOperator "trades cancelled by the operator alone",
    Amended "trades amended",
    Disclosed "disputes whose parties were disclosed",
    DisputeOverdue "disputes that passed their deadline",
    CancelledRow "cancelled trades in answers to inquiries",
    Admitted "applicants admitted",
    Excluded "participants excluded",
    ClosingOut "permissions to close out",
    OwnLimit "requests above their sender's own limit",
    Hours "changes of hours",
    Notice "notices",
    SuppliedMid "mid prices supplied",
    RepoTrade "repo trades",
    NegativeRate "repos at a negative rate",
    BespokeRepo "repos asked for on dates of their own",
    Coupon "coupons inside a repo",
    ContractListed "contracts listed by the operator",
    CutOff "quotes cancelled by a cut-off",
    RatePoll "polls on a repo",
    AllOrNothingMatch "all-or-nothing orders that became a match",
    MatchAccepted "matches accepted",
    MatchRefused "matches refused",
    MatchTimedOut "matches accepted by silence",
    MatchCancelled "matches cancelled",
    MatchAcrossStart "matches that traded after a restart",
    MatchAfterClose "matches that traded after the close",
    Returned "reserved quantities given back",
    NotReturned "refusals whose quote had gone",
    ReservedRow "quotes with a reserved quantity in answers to inquiries",
    WithinLimit "bilateral deals under a credit limit",
    NoCredit "requests refused for want of credit",
    LineAcrossStart "credit lines kept through a restart",
    ExposureRow "exposures in answers to inquiries",
    ExposureEnded "bilateral repos that reached their end",
    Ladder "ladders with something to trade",
    NamedQuote "named quotes shown",
    Allocated "allocations",
    AllocatedAcrossStart "allocations after a restart",
    BadAllocation "allocations that did not add up",
    CollateralLate "deadlines for collateral missed",
    CollateralDisclosed "late sellers disclosed",
    NotAllocated "trades cancelled for want of collateral",
    RfqTrade "trades by request for quote",
    RfqTradedAway "legs lost to another dealer",
    RfqDeclined "requests for quote declined",
    RfqWithdrawn "requests for quote withdrawn",
    RfqExpired "requests for quote that expired",
    RfqAcrossStart "requests for quote ended by a restart",
    RfqStalePrice "acceptances of a price that had changed or lapsed",
    Axe "axes sent",
    PageRow "pages with an indication",
    Cleared "trades confirmed by the central counterparty",
    Lapsed "quotes that lapsed before their request",
    Honoured "lapsed quotes honoured",
    NotHonoured "last looks refused",
    LookTimedOut "last looks ended by silence",
    LookPastExpiry "last looks that ran past their request's end",
    SecondRequest "second requests for one instrument refused",
    Completion "trades that completed another",
    PackageLeg "legs of switches and butterflies traded",
    TradeInYield "trades on a quoted yield",
    ValueDate "clients' requests with a start of their own",
    StillCollecting "acceptances refused in the collection phase",
    AutoAtOnce "automatic acceptances at the start of execution",
    AutoLater "automatic acceptances of a later quote",
    Extended "execution phases extended",
    ClickTrade "trades by click",
    OutsideSizeRange "clicks refused for their size",
    Revealed "opens with inventory quotes from the pre-market",
    DealersMid "BondVision mids published",
    MidGone "BondVision mids withdrawn",
    QuotePublished "executable quotes published",
    OrderPublished "executable orders published",
    Averaged "averages of several quotes published",
    WaivedIlliquid "publications waived for an illiquid bond",
    WaivedLarge "publications waived for size",
    WaivedPackage "publications waived for another leg of a package",
    WaivedExempt "publications waived for an exempt party",
    WaivedRegistration "trades registered under a waiver",
    NotServed "requests refused because the client is not served",
    ServiceAcrossStart "clients told after a restart who does not serve them",
    ClientRequestAcrossStart "news of BondVision requests ended by a restart",
    SplitMade "trades split among sub-accounts",
    SplitAcrossStart "splits of a trade from before a restart",
    SplitAfterClose "splits after the close",
    ValuePoll "tests by basis point value",
    InterdealerPoll "tests against the interdealer repo rate",
    TriParty "tri-party repos traded",
    AgentRejected "trades that the agent rejected",
    Halt "circuit breakers tripped",
    PhaseChange "changes of phase",
    OperatorCommand "operator's commands",
    Repeat "repeated requests refused",
    EventSeen "events that members saw",
    FillSeen "fills that members saw",
    OldStreamEvent "events sent from an earlier stream",
    Resend "reconnections with requests to send again",
    Start "starts",
    StartAcrossOpen "starts that pulled quotes and then passed the open",
    StartFromSnapshot "starts from a snapshot",
    StartWithClockBehind "starts with the clock set back",
    FailedStart "starts that a sick disk refused",
    CleanStop "clean stops",
    Kill "kills",
    CutInProcess "power cuts in `process`",
    CutInTrades "power cuts in `trades`",
    CutInAll "power cuts in `all`",
    DeathInStart "deaths inside a start",
    DeathInClose "deaths inside a close",
    DeathInSnapshot "deaths inside a snapshot",
    DeathInFlush "deaths inside a flush",
    DeathInPreparing "deaths inside the preparing of a file",
    DeathInChain "deaths inside the extending of the hash chain",
    TornTail "torn tails",
    LostRecord "records lost, as their durability allows",
    LostAnswer "power cuts that took something already sent, as allowed",
    LostFill "fills lost in `process`, as allowed",
    FailedWrite "stops for a failed write",
    FailedSync "stops for a failed sync",
    FullDisk "stops for a full disk",
    FailedSnapshot "snapshots that a sick disk refused",
    HeldBack "turns of the gateway with records not yet released",
    WaitForRoom "turns of the matcher with the next file not yet made",
    SnapshotChecked "snapshots held against a replay",
    Reset "connections reset",
    DeadLink "connections that died in silence",
    Stall "connections stalled",
    Split "transfers split",
    Freeze "pauses of the whole machine",
    DroppedDatagram "datagrams dropped",
    RepeatedDatagram "datagrams repeated",
    DelayedDatagram "datagrams delayed",
    FeedGap "gaps in the feed",
    FeedSnapshot "snapshots of the feed applied",
}

/// How often each [`Case`] was reached.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tally([u64; Case::ALL.len()]);

impl Tally {
    pub(crate) fn add(&mut self, case: Case, times: u64) {
        self.0[case as usize] += times;
    }

    pub(crate) fn note(&mut self, case: Case) {
        self.add(case, 1);
    }

    /// Returns `reached`.
    pub(crate) fn note_if(&mut self, case: Case, reached: bool) -> bool {
        self.add(case, reached.into());
        reached
    }
}

impl Default for Tally {
    fn default() -> Self {
        Self([0; _])
    }
}

impl Index<Case> for Tally {
    type Output = u64;

    fn index(&self, case: Case) -> &u64 {
        &self.0[case as usize]
    }
}

impl AddAssign<&Self> for Tally {
    fn add_assign(&mut self, other: &Self) {
        Case::ALL.iter().for_each(|&case| self.add(case, other[case]));
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Case::ALL.iter().try_for_each(|&case| writeln!(f, "{:>12}  {}", self[case], case.text()))
    }
}
