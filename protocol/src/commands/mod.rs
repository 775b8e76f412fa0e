//! Everything that can change a segment. A scenario line is the JSON form of one of these.

mod member;
mod operator;
mod venue;

pub use member::*;
pub use operator::*;
pub use venue::*;

family! {
    /// Any command.
    Command "op" {
        Quote, MassQuote<'a>, Cancel, MassCancel, Order, AskDepth, Ping,
        SetProfile<'a>, ListInstrument, AdmitParticipant, SetLimits, Suspend, Resume, Kill,
        Clock, Restart, OpenLogin, Connect, Disconnect,
    }
}

impl Command<'_> {
    /// Whether the command means nothing unless a participant sends it.
    pub(crate) fn needs_sender(&self) -> bool {
        self.info().route == crate::schema::Route::FromMember && !matches!(self, Self::AskDepth(_))
    }
}
