//! Answering those who are not simulated, such as somebody at the demo's console.

use cedola_protocol::client::Market;
use cedola_protocol::commands::{Answer, RfqQuote};
use cedola_protocol::events::Event;
use cedola_protocol::{Code, Date, Group, Leg, MatchStage, RfqStage};

use crate::Error;
use crate::curve::Curve;
use crate::member::Member;

/// Something that waits for a dealer.
#[derive(Debug)]
pub(crate) struct Call {
    from: Code,
    id: u64,
    /// The legs to quote. With none, it is a match or a last look to accept.
    legs: Vec<Leg>,
}

impl Call {
    pub(crate) fn of(event: &Event<'_>) -> Option<Self> {
        let (to, from, id, legs) = match *event {
            Event::RfqOpened(it) if !it.in_yield => (it.participant, it.requester, it.id, it.legs),
            Event::RfqNews(it) if it.stage == RfqStage::LastLook => {
                (it.participant, it.requester, it.id, Group::default())
            }
            Event::MatchNews(it) if it.stage == MatchStage::Pending && it.quote_id.is_some() => {
                (it.participant, it.counterparty, it.id, Group::default())
            }
            _ => return None,
        };
        (to != from).then(|| Self { from, id, legs: legs.iter().collect() })
    }
}

/// Each dealer quotes, or accepts, whatever has come from beyond the desk, whose other members are `clients`.
pub(crate) fn answer_outsiders(
    (dealers, clients): (&mut [Member], &[Member]),
    (market, settlement): (&Market, Date),
    (curve, random): (&Curve, &mut fastrand::Rng),
) -> Result<(), Error> {
    let desk: Vec<_> = dealers.iter().chain(clients).map(|member| member.code).collect();
    for dealer in dealers {
        for Call { from: to, id, legs } in dealer.take_calls().filter(|call| !desk.contains(&call.from)) {
            let width = random.i64(3..=20);
            let price = |leg: &Leg| {
                Some(curve.limit(&market.instrument(leg.instrument)?.listing, settlement, leg.side, width))
            };
            let prices: Vec<_> = legs.iter().map(price).collect();
            match prices.is_empty() {
                true => dealer.client.send(Answer { to, id, accept: true, ..Default::default() })?,
                false => dealer.client.send(RfqQuote {
                    to,
                    id,
                    prices: Group::new(&prices),
                    ..Default::default()
                })?,
            };
        }
    }
    Ok(())
}
