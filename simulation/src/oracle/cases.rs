//! The cases of the trading methods, the disputes and the operator's controls that an event shows.

use cedola_protocol::commands::Command;
use cedola_protocol::events::Event;
use cedola_protocol::{DisputeStage, Method, Reason, RegistrationStage, Standing, TradeCause};

use crate::Case;

pub(super) fn of(command: &Command<'_>, event: &Event<'_>) -> Option<Case> {
    Some(match event {
        Event::Trade(it) if it.method == Method::MidPrice => Case::MidTrade,
        Event::Trade(it) if it.method == Method::FromScratch => Case::FromScratch,
        Event::Trade(it) if it.method == Method::FromBest => Case::FromBest,
        Event::Registration(it)
            if matches!(it.stage, RegistrationStage::Expired | RegistrationStage::Cancelled) =>
        {
            Case::LapsedRegistration
        }
        Event::TradeCancelled(it) if it.cause == TradeCause::Agreed => Case::CancelledByAgreement,
        Event::TradeCancelled(it) if it.cause == TradeCause::OffFairValue => Case::CancelledByPoll,
        Event::TradeCancelled(it) if it.cause == TradeCause::NotAllocated => Case::NotAllocated,
        Event::TradeCancelled(_) => Case::CancelledByOperator,
        Event::TradeAmended(_) => Case::Amended,
        Event::DisputeNews(it) if it.stage == DisputeStage::Disclosed => Case::Disclosed,
        Event::DisputeNews(it) if it.stage == DisputeStage::Overdue => Case::DisputeOverdue,
        Event::TradeRow(it) if it.cancelled => Case::CancelledRow,
        Event::MemberNews(_) if matches!(command, Command::Decide(_)) => Case::Admitted,
        Event::MemberNews(it) if it.standing == Standing::Excluded => Case::Excluded,
        Event::ClosingOut(_) => Case::ClosingOut,
        Event::Rejected(it) if it.reason == Reason::AboveOwnQuantity => Case::OwnLimit,
        Event::HoursChanged(_) => Case::Hours,
        Event::Notice(_) | Event::PrivateNotice(_) => Case::Notice,
        Event::MidPrice(it) if it.price.is_some() && matches!(command, Command::SupplyMid(_)) => {
            Case::SuppliedMid
        }
        _ => return None,
    })
}
