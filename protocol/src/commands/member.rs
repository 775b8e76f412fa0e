//! What members send.

use crate::codec::{Field, Header};
use crate::{
    DecodeError, Group, Message, Price, Qty, QuoteEntry, QuoteSide, ShortCodes, Side, Symbol, TimeInForce,
};

/// A message that a member may send. It opens with a request number and the short codes.
pub trait Request<'a>: Message<'a> {
    /// The same message with this request number.
    #[must_use]
    fn numbered(self, request: u64) -> Self;
}

/// The request number of any encoded [`Request`].
#[inline]
pub fn request_number(bytes: &[u8]) -> Result<u64, DecodeError> {
    u64::get(bytes.get(Header::SIZE..Header::SIZE + u64::SIZE).ok_or(DecodeError::Truncated)?)
}

/// Replaces the request number and the short codes of any encoded [`Request`].
pub fn set_origin(bytes: &mut [u8], request: u64, codes: ShortCodes) -> Result<(), DecodeError> {
    let origin = bytes.get_mut(Header::SIZE..Header::SIZE + u64::SIZE + ShortCodes::SIZE);
    let (number, rest) = origin.ok_or(DecodeError::Truncated)?.split_at_mut(u64::SIZE);
    request.put(number);
    codes.put(rest);
    Ok(())
}

macro_rules! request {
    ($(#[doc = $doc:literal])+ $id:literal $word:literal $name:ident $(<$life:lifetime>)?
        { $($fields:tt)* } $($groups:tt)*
    ) => {
        message! {
            $(#[doc = $doc])+ $id $word $name $(<$life>)? [FromMember] {
                /// Greater than that of any earlier request of this login. A repeat is not applied.
                request: u64 = 0,
                /// Who is behind the request.
                codes: ShortCodes,
                $($fields)*
            } $($groups)*
        }

        impl<'a> Request<'a> for $name $(<$life>)? {
            #[inline]
            fn numbered(self, request: u64) -> Self {
                Self { request, ..self }
            }
        }
    };
}

pub(super) use request;

request! {
    /// Enters a quote, or replaces the one with the same id. A side left out is withdrawn.
    1 "quote" Quote {
        /// The instrument.
        instrument: Symbol,
        /// The participant's own name for the quote.
        id: u64,
        /// The bid.
        bid: Option<QuoteSide>,
        /// The ask.
        ask: Option<QuoteSide>,
        /// On repo: whether only those who clear through the central counterparty may trade it.
        ccp_only: bool = false,
        /// On repo: whether it shows its owner's name.
        named: bool = false,
    }
}

request! {
    /// Enters or replaces up to 400 quotes. Each is accepted or rejected on its own, in order.
    2 "mass_quote" MassQuote<'a> {
        /// As in `quote`, for all of them.
        ccp_only: bool = false,
        /// As in `quote`, for all of them.
        named: bool = false,
    } groups {
        /// The quotes.
        quotes: Group<'a, QuoteEntry>,
    }
}

impl MassQuote<'_> {
    /// The most quotes in one message: what fits in a SoupBinTCP packet.
    pub const MAX_QUOTES: usize = 400;
}

request! {
    /// Cancels both sides of a quote, and a stored mid-price order with the same id.
    3 "cancel" Cancel {
        /// The instrument.
        instrument: Symbol,
        /// The quote's id.
        id: u64,
    }
}

request! {
    /// Cancels all of the participant's quotes, mid-price orders and indications, whichever login sent them.
    4 "mass_cancel" MassCancel {
        /// Only those on this instrument.
        instrument: Option<Symbol>,
    }
}

request! {
    /// Trades against the quotes in the book. It never rests.
    5 "order" Order {
        /// The instrument.
        instrument: Symbol,
        /// The participant's own name for the order, which its fills repeat.
        id: u64,
        /// Buy or sell.
        side: Side,
        /// The worst price to trade at.
        price: Price,
        /// The quantity.
        qty: Qty,
        /// What happens if it cannot be filled whole.
        tif: TimeInForce,
    }
}

request! {
    /// Asks for the public five best levels. It is answered in any phase.
    6 "depth" AskDepth {
        /// The instrument.
        instrument: Symbol,
    }
}

request! {
    /// Asks for a `pong`, behind everything that the stream holds so far. Its request number is
    /// ignored, so a member that has lost count can ask.
    7 "ping" Ping {
        /// Any number, which the answer repeats.
        token: u64,
    }
}
