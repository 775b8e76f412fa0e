//! Which request for quote a command, an event or a trade belongs to.

use cedola_protocol::events::Event;
use cedola_protocol::{Code, RfqStage};

use crate::records::Stored;

/// The requester and its id.
pub(crate) type RequestName = (Code, u64);

/// The request that a record's command is about. An `answer` may be to a pending match instead.
pub(crate) fn of_command(stored: &Stored<'_>) -> Option<RequestName> {
    use cedola_protocol::commands::Command::*;
    let own = |id| Some((stored.sender?, id));
    match stored.command().ok()? {
        Rfq(it) => own(it.id),
        Click(it) => own(it.id),
        RfqAccept(it) => own(it.id),
        RfqExecute(it) => own(it.id),
        RfqExtend(it) => own(it.id),
        RfqWithdraw(it) => own(it.id),
        RfqQuote(it) => Some((it.to, it.id)),
        RfqDecline(it) => Some((it.to, it.id)),
        Answer(it) if !stored.events().any(|event| matches!(event, Ok(Event::MatchNews(_)))) => {
            Some((it.to, it.id))
        }
        _ => None,
    }
}

pub(crate) fn of_event(event: &Event<'_>) -> Option<RequestName> {
    match event {
        Event::RfqOpened(it) => Some((it.requester, it.id)),
        Event::RfqQuoted(it) => Some((it.requester, it.id)),
        Event::RfqNews(it) => Some((it.requester, it.id)),
        _ => None,
    }
}

/// The numbers of a record's trades that came of a request, each with that request.
pub(crate) fn trades(stored: &Stored<'_>) -> Vec<(u64, RequestName)> {
    let (mut traded, mut trades) = (None, Vec::new());
    for event in stored.events().flatten() {
        match event {
            Event::RfqNews(news) if news.stage == RfqStage::Traded => traded = of_event(&event),
            Event::Trade(trade) => trades.extend(traded.take().map(|request| (trade.trade, request))),
            _ => {}
        }
    }
    trades
}

/// The request that this event ends, in the requester's own copy of it, and how.
pub(crate) fn ended_by(event: &Event<'_>) -> Option<(RequestName, RfqStage)> {
    use RfqStage::*;
    let Event::RfqNews(news) = event else { return None };
    let is_end = matches!(news.stage, Done | Withdrawn | Expired | Cancelled);
    (is_end && news.participant == news.requester).then_some(((news.requester, news.id), news.stage))
}
