//! What must hold, and the report when it does not.

use std::fmt;

use clap::ValueEnum;

use crate::Defect;

/// Something that holds in every run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Invariant {
    /// What left the venue survives as its durability promises, and a kill loses nothing.
    Durable,
    /// Each trade has the next number, one buy and one sell, and members' fills add up to nothing.
    BuysEqualSells,
    /// A cancelled trade stays cancelled, both parties and the feed hear of each change to a trade, and
    /// statistics and tables follow the trades that stand.
    CorrectionsHold,
    /// A participant that is barred trades only to close out.
    MembershipHolds,
    /// What is open, reserved, traded and cancelled of a quote's side or an order adds up to what was entered.
    QuantitiesAddUp,
    /// Each pending match ends once, in time, and in one trade on its terms or none.
    MatchesEndOnce,
    /// No bilateral business passes a credit line or a block, and exposures are what is pending and open.
    CreditHolds,
    /// An allocation adds up to its trade, and no general collateral trade is undefined after the close.
    CollateralHolds,
    /// A request for quote ends once, and each leg trades at most once, at a price that is quoted and
    /// live or else honoured in time. Nothing trades in the collection phase, and a package trades whole.
    RequestsEndOnce,
    /// A dealer quotes for, shows to and trades with only the clients that it serves, and they know who does.
    OnlyServedClients,
    /// A click meets an inventory quote that stands, and the mid is that of the dealers' medians.
    InventoryHolds,
    /// Each executable quote and order is published, in full or in an average, unless that is waived.
    PublishedAsDue,
    /// The shares of a split add up to its trade, in quantity and in cash.
    SplitsAddUp,
    /// Nobody gets another's event, or learns a name that the rules keep from it.
    Privacy,
    /// Each request is applied once, however often it is sent.
    AppliedOnce,
    /// No stream has a gap or a repeat, or gives one number two meanings.
    WholeStreams,
    /// Nothing leaves before it is released, or before the sync that its durability asks for.
    ReleasedFirst,
    /// After a start nothing trades until a member asks for something, or has had its full time to refuse a match.
    QuietRestart,
    /// A replay from the first record gives the stored events and every snapshot.
    ReplayAgrees,
    /// Nothing fails on a healthy disk, and everyone catches up once the faults end.
    KeepsRunning,
}

#[derive(Debug)]
pub(crate) struct Violation {
    pub(crate) invariant: Invariant,
    pub(crate) detail: String,
}

pub(crate) type Checked<T = ()> = Result<T, Violation>;

impl Invariant {
    pub(crate) fn broken(self, detail: impl ToString) -> Violation {
        Violation { invariant: self, detail: detail.to_string() }
    }

    pub(crate) fn require(self, holds: bool, detail: impl FnOnce() -> String) -> Checked {
        if holds { Ok(()) } else { Err(self.broken(detail())) }
    }
}

/// An error that nothing in the run accounts for.
impl<E: std::error::Error> From<E> for Violation {
    fn from(error: E) -> Self {
        Invariant::KeepsRunning.broken(error)
    }
}

/// A run that broke an invariant. It is shown with the command that repeats it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    pub(crate) seed: u64,
    pub(crate) defect: Option<Defect>,
    /// What it broke.
    pub invariant: Invariant,
    pub(crate) detail: String,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { seed, defect, invariant, detail } = self;
        writeln!(f, "seed {seed} breaks {invariant:?}: {detail}")?;
        write!(f, "  repeat it with: cargo run -p cedola-simulation -- --seed {seed}")?;
        let defect = defect.and_then(|defect| defect.to_possible_value());
        defect.map_or(Ok(()), |defect| write!(f, " --defect {}", defect.get_name()))
    }
}

impl std::error::Error for Failure {}
