//! Everything that can change a segment. A scenario line is the JSON form of one of these.

mod bondvision;
mod corrections;
mod market;
mod member;
mod membership;
mod off_book;
mod operator;
mod repo;
mod rfq;
mod supervision;
mod venue;

pub use bondvision::*;
pub use corrections::*;
pub use market::*;
pub use member::*;
pub use membership::*;
pub use off_book::*;
pub use operator::*;
pub use repo::*;
pub use rfq::*;
pub use supervision::*;
pub use venue::*;

use crate::DecodeError;
use crate::codec::Header;

family! {
    /// Any command.
    Command "op" {
        Quote, MassQuote<'a>, Cancel, MassCancel, Order, AskDepth, Ping,
        MidOrder, Register, ReplyToRegistration, Dispute, SetOwnLimits, Inquire,
        Answer, SetCredit, AllocateCollateral<'a>, AskLadder, ListContract, ConfirmClearing,
        Rfq<'a>, RfqQuote<'a>, RfqAccept<'a>, RfqDecline, RfqWithdraw, Indicate<'a>, AskPage,
        RfqExecute<'a>, RfqExtend, Click, Split<'a>, Serve,
        SetProfile<'a>, ListInstrument, AdmitParticipant, SetLimits, Suspend, Resume, Kill,
        Poll<'a>, AmendTrade, CancelTrade, Incident<'a>, Disclose, NotIssued,
        Apply, Decide, SetRole, SetMakerStatus, Review, Arrange, SetShortCode, CloseOut, Exclude, Resign,
        SetHours, Delist, SendNotice<'a>, SetHoliday, SetFixing, SetIndex, SupplyMid,
        Allocate<'a>, Exemption, ExcludeTrade, SetPublication, LimitRole<'a>,
        Clock, Restart, OpenLogin, Connect, Disconnect, Restore<'a>,
    }
}

impl<'a> Command<'a> {
    /// Reads a command that holds nothing which this version would skip.
    ///
    /// A venue takes no other. It would ignore what the member meant by the rest, and a later version
    /// that replays the journal would not.
    pub fn decode_strictly(bytes: &'a [u8]) -> Result<Self, DecodeError> {
        Header::require_known(bytes)?;
        let command = Self::decode(bytes)?;
        match bytes.len().saturating_sub(command.encoded_len()) {
            0 => Ok(command),
            surplus => Err(DecodeError::TooLong(surplus)),
        }
    }

    /// Whether the command means nothing unless a participant sends it.
    pub(crate) fn needs_sender(&self) -> bool {
        self.info().route == crate::schema::Route::FromMember && !matches!(self, Self::AskDepth(_))
    }
}
