//! What a case needs of the engine, and what it has had.

use cedola_protocol::commands::{Exclude, Resume, SendNotice, Suspend};
use cedola_protocol::{Date, LongText, Message, Reason, Timestamp};
use serde::{Deserialize, Serialize};

use super::following::MARK;
use super::rules::day_of;
use super::{Case, Measure};

/// With [`CUT`], within the 8,000 that a notice may have.
const NOTICE_BYTES: usize = 7_900;
const CUT: &str = "… (continued on the page of published measures)";

/// A command that a case makes due.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Order {
    /// Suspends the participant.
    Suspend,
    /// Ends its suspension.
    Resume,
    /// Excludes it.
    Exclude,
    /// Tells all participants this.
    Notice(String),
}

/// A command that the engine has had.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Given {
    /// The case's number.
    pub case: u64,
    /// The market's time.
    pub at: Timestamp,
    /// The command.
    pub order: Order,
    /// Its record in the segment's journal.
    pub record: u64,
    /// Why it changed nothing, such as that the participant was suspended already.
    pub rejected: Option<Reason>,
}

/// What the enforcer writes in the register.
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Change {
    Intended(Order),
    /// The intended order never arrived, and is no longer due.
    Abandoned,
    Gave {
        order: Order,
        record: u64,
        rejected: Option<Reason>,
    },
    /// What the operator did to the participant, up to this record.
    Seen {
        seq: u64,
        resumed: bool,
        suspended: bool,
    },
    /// The suspension is over, and the participant stays out for another reason.
    Released,
    /// Another case has left the `resume` to this one.
    Inherited,
}

/// A suspension in force.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Hold {
    /// Whether this case must resume the participant.
    pub(super) is_ours: bool,
    /// How far the segment's journal had been followed, and when.
    pub(super) seen: u64,
    pub(super) seen_on: Date,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Enforcement {
    pub(super) pending: Option<(Timestamp, Order)>,
    pub(super) hold: Option<Hold>,
    pub(super) excluded: bool,
    announced: Option<String>,
}

impl Case {
    pub(super) fn enforce(&mut self, at: Timestamp, change: Change) {
        let (state, today) = (&mut self.enforcement, day_of(at));
        match change {
            Change::Intended(order) => state.pending = Some((at, order)),
            Change::Abandoned => state.pending = None,
            Change::Released | Change::Seen { resumed: true, .. } => state.hold = None,
            Change::Seen { seq, suspended, .. } => {
                state.hold = state.hold.map(|hold| Hold {
                    is_ours: hold.is_ours && !suspended,
                    seen: seq,
                    seen_on: today,
                });
            }
            Change::Inherited => state.hold = state.hold.map(|hold| Hold { is_ours: true, ..hold }),
            Change::Gave { order, record, rejected } => {
                state.pending = None;
                match &order {
                    Order::Suspend => {
                        state.hold = Some(Hold { is_ours: rejected.is_none(), seen: record, seen_on: today })
                    }
                    Order::Resume => state.hold = None,
                    Order::Exclude => state.excluded |= rejected.is_none(),
                    Order::Notice(text) => {
                        state.announced = Some(text.clone());
                        self.publish(today, text.clone());
                    }
                }
                self.given.push(Given { case: self.number, at, order, record, rejected });
            }
        }
    }

    fn suspends(&self, today: Date) -> bool {
        self.from.zip(self.until).is_some_and(|(from, until)| (from..=until).contains(&today))
    }

    /// Whether it still holds a suspension that is over.
    pub(super) fn has_served(&self, today: Date) -> bool {
        self.enforcement.hold.is_some() && !self.suspends(today)
    }

    pub(super) fn wants(&self, order: &Order, today: Date) -> bool {
        match order {
            Order::Suspend => self.enforcement.hold.is_none() && self.suspends(today),
            Order::Resume => self.has_served(today),
            Order::Exclude => {
                self.measure == Some(Measure::Exclusion)
                    && self.from <= Some(today)
                    && self.given.iter().all(|given| given.order != Order::Exclude)
            }
            Order::Notice(text) => {
                self.enforcement.announced.as_ref() != Some(text)
                    && self.public_text(today).as_ref() == Some(text)
            }
        }
    }

    /// Apart from a new `resume`, which depends on the participant's other cases.
    pub(super) fn next_order(&self, today: Date) -> Option<Order> {
        let mut orders =
            [Order::Suspend, Order::Exclude].into_iter().chain(self.public_text(today).map(Order::Notice));
        let pending = self.enforcement.pending.as_ref().map(|(_, order)| order.clone());
        pending.or_else(|| orders.find(|order| self.wants(order, today)))
    }

    pub(super) fn command(&self, order: &Order) -> Vec<u8> {
        let (participant, note) = (self.participant, format!("{MARK}{}", self.number).parse().ok());
        match order {
            Order::Suspend => {
                Suspend { participant: Some(participant), note, ..Default::default() }.to_bytes()
            }
            Order::Resume => Resume { participant: Some(participant), note, ..Default::default() }.to_bytes(),
            Order::Exclude => Exclude { participant, note, ..Default::default() }.to_bytes(),
            Order::Notice(whole) => {
                let start = &whole[..whole.floor_char_boundary(NOTICE_BYTES)];
                let text = [start, if start.len() < whole.len() { CUT } else { "" }].concat();
                SendNotice {
                    public: true,
                    text: LongText::new(&text).expect("it is cut to fit"),
                    ..Default::default()
                }
                .to_bytes()
            }
        }
    }
}
