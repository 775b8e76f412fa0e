//! Everything that a segment says. The [`Route`](crate::schema::Route) of an event decides who may
//! see it, and the event holds nothing that they may not know.

use crate::codec::{Field, Header};
use crate::{DecodeError, Message, Timestamp};

/// A message that a segment emits. It opens with the time at which it happened.
pub trait Timed<'a>: Message<'a> {
    /// The same event at this time.
    #[must_use]
    fn at(self, at: Timestamp) -> Self;
}

/// The time of any encoded event.
#[inline]
pub fn time_of(bytes: &[u8]) -> Result<Timestamp, DecodeError> {
    field_at(bytes, Header::SIZE)
}

/// The field after the time, which says what an encoded event is about: the [`Code`](crate::Code)
/// in an event for a participant, the [`User`](crate::User) in one for a login, and the
/// [`Symbol`](crate::Symbol) in a public event about an instrument.
#[inline]
pub fn subject_of<T: Field>(bytes: &[u8]) -> Result<T, DecodeError> {
    field_at(bytes, Header::SIZE + Timestamp::SIZE)
}

#[inline]
fn field_at<T: Field>(bytes: &[u8], offset: usize) -> Result<T, DecodeError> {
    T::get(bytes.get(offset..offset + T::SIZE).ok_or(DecodeError::Truncated)?)
}

macro_rules! event {
    ($(#[doc = $doc:literal])+ $id:literal $word:literal $name:ident $(<$life:lifetime>)?
        [$($route:tt)+] { $($fields:tt)* } $($groups:tt)*
    ) => {
        message! {
            $(#[doc = $doc])+ $id $word $name $(<$life>)? [$($route)+] {
                /// When it happened, on the market's clock.
                at: $crate::Timestamp = $crate::Timestamp::UNSET,
                $($fields)*
            } $($groups)*
        }

        impl<'a> $crate::events::Timed<'a> for $name $(<$life>)? {
            #[inline(always)]
            fn at(self, at: $crate::Timestamp) -> Self {
                Self { at, ..self }
            }
        }
    };
}

mod answers;
mod bondvision;
mod notices;
mod private;
mod public;
mod repo;
mod rfq;
mod tables;
mod trades;
mod transparency;

pub use answers::*;
pub use bondvision::*;
pub use notices::*;
pub use private::*;
pub use public::*;
pub use repo::*;
pub use rfq::*;
pub use tables::*;
pub use trades::*;
pub use transparency::*;

family! {
    /// Any event.
    Event "event" {
        Accepted, Rejected, Repeated, OrderEnded, Depth<'a>, Pong, Connected,
        LoginOpened, Fill, Cancelled, ParticipantState, Trade,
        StreamStarted, PhaseChanged, Listing, Halted, Suspended, Resumed,
        Levels<'a>, TradePublished, Statistics, MidPrice, HoursChanged,
        QuoteRow, TradeRow, InstrumentRow, ParticipantRow, InquiryEnded,
        Registration, DisputeNews, PollResult, FillChanged, TradeCancelled, TradeAmended, TradeCorrected,
        IncidentDeclared, PrivateNotice<'a>, ClosingOut, Alert, Notice<'a>, MemberNews, LimitsNotice,
        Ladder<'a>, ExposureRow, MatchNews, CreditLine, RepoCoupon, CollateralNews, CollateralAllocated<'a>,
        RatePollResult, FillCleared, TradeCleared, Names<'a>,
        Page<'a>, RfqOpened<'a>, RfqQuoted<'a>, RfqNews, Axe,
        Service, SplitMade<'a>, ValuePollResult, Executable,
        Allocated<'a>, MakersExempted, RoleLimited<'a>,
        PricePublished, AggregatePublished, PublicationChanged, MemberLevels<'a>,
    }
}
