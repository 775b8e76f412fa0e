//! The state of the segment and its instruments, and news.

use cedola_protocol::events::{Event, PhaseChanged};
use cedola_protocol::{JsonWriter, Phase};

use super::Outbound;
use crate::application::{Market, Output};
use crate::{Body, tag};

pub(in crate::application) fn session_status<'a>(
    market: &Market,
    phase: &PhaseChanged,
    out: &'a mut Output,
) -> &'a mut Body {
    let status = match phase.phase {
        Phase::Open => 2,
        Phase::PreMarket | Phase::Preliminary => 4,
        _ => 3,
    };
    out.transient("h")
        .field(tag::TradingSessionID, market.name())
        .field(tag::TradSesStatus, status)
        .field(tag::Text, format_args!("{} until={}", phase.phase, phase.until))
}

impl Outbound<'_> {
    pub(super) fn announce(&mut self, event: &Event<'_>) {
        let (instrument, status) = match *event {
            Event::Halted(it) => (it.instrument, 2),
            Event::Suspended(it) => (it.instrument, 2),
            Event::Resumed(it) => (it.instrument, 3),
            Event::PhaseChanged(it) => {
                session_status(self.market, &it, self.out).field(tag::UnsolicitedIndicator, true);
                return;
            }
            Event::Notice(it) => return self.news(event, it.text.as_str()),
            Event::PrivateNotice(it) => return self.news(event, it.text.as_str()),
            // FIX 4.4 has no message for these.
            Event::DisputeNews(_)
            | Event::PollResult(_)
            | Event::RatePollResult(_)
            | Event::ValuePollResult(_)
            | Event::IncidentDeclared(_)
            | Event::ClosingOut(_)
            | Event::Allocated(_)
            | Event::MakersExempted(_)
            | Event::RoleLimited(_)
            | Event::PublicationChanged(_)
            | Event::CollateralNews(_)
            | Event::CollateralAllocated(_)
            | Event::RepoCoupon(_) => {
                let mut json = String::new();
                JsonWriter::write_object(&mut json, |out| event.write_json(out));
                return self.news(event, &json);
            }
            _ => return,
        };
        self.out
            .transient("f")
            .instrument(instrument, self.market)
            .field(tag::UnsolicitedIndicator, true)
            .field(tag::SecurityTradingStatus, status)
            .field(tag::TransactTime, self.at)
            .field(tag::Text, event.info().name);
    }

    fn news(&mut self, event: &Event<'_>, text: &str) {
        let body = self.out.report("B").field(tag::OrigTime, self.at).field(tag::Headline, event.info().name);
        body.field(tag::NoLinesOfText, 1).field(tag::Text, if text.is_empty() { " " } else { text });
    }
}
