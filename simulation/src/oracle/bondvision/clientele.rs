//! Which dealer serves which client, as commanded.

use std::collections::{BTreeMap, BTreeSet};

use cedola_protocol::commands::Command;
use cedola_protocol::events::Event;
use cedola_protocol::{Code, Role};

use crate::oracle::rule::{Record, Rule, Verdict, ensure};
use crate::{Case, Invariant, Tally};

#[derive(Debug, Default)]
pub(super) struct Clientele {
    clients: BTreeSet<Code>,
    /// What each dealer has said of a client, or of all that it has not named.
    said: BTreeMap<(Code, Option<Code>), bool>,
    /// The dealers and clients, where the client has heard in this stream that it is not served.
    refused: BTreeSet<(Code, Code)>,
}

impl Rule for Clientele {
    fn invariant(&self) -> Invariant {
        Invariant::OnlyServedClients
    }

    fn take(&mut self, record: &Record<'_>, event: &Event<'_>, tally: &mut Tally) -> Verdict {
        let pairs = match *event {
            Event::Accepted(_) => {
                self.accept(record);
                return Ok(());
            }
            Event::StreamStarted(_) => {
                self.refused.clear();
                return Ok(());
            }
            Event::Service(it) if it.participant == it.dealer => {
                let said = self.said.get(&(it.dealer, it.client));
                return ensure(said == Some(&it.serves), "the dealer did not say this");
            }
            Event::Service(it) => {
                tally.note_if(Case::ServiceAcrossStart, record.is_restart());
                self.refused.remove(&(it.dealer, it.participant));
                self.refused.extend((!it.serves).then_some((it.dealer, it.participant)));
                return ensure(it.client == Some(it.participant), "a client hears of another");
            }
            Event::RfqOpened(it) if it.participant != it.requester => vec![(it.participant, it.requester)],
            Event::RfqQuoted(it) => vec![(it.dealer, it.requester)],
            Event::Axe(it) if it.bid.or(it.ask).is_some() => {
                Vec::from_iter(it.dealer.map(|dealer| (dealer, it.participant)))
            }
            Event::Page(it) => {
                let rows = it.bids.iter().chain(it.asks.iter());
                rows.filter_map(|row| Some((row.dealer?, record.sender))).collect()
            }
            Event::Trade(it) => vec![(it.buyer, it.seller), (it.seller, it.buyer)],
            _ => return Ok(()),
        };
        ensure(pairs.into_iter().all(|pair| self.serves(pair)), "the dealer does not serve this client")
    }

    fn finish(&mut self, _: &Record<'_>) -> Verdict {
        let mut pairs = self.said.keys().flat_map(|key| self.clients.iter().map(|&client| (key.0, client)));
        let is_known = |pair| self.serves(pair) != self.refused.contains(&pair);
        ensure(pairs.all(is_known), "a client has not heard whether it is served")
    }
}

impl Clientele {
    pub(super) fn accept(&mut self, record: &Record<'_>) {
        match record.command {
            Command::Serve(it) => drop(self.said.insert((record.sender, it.counterparty), it.serves)),
            Command::AdmitParticipant(it) if matches!(it.role, Role::EndUser | Role::QuoteRequester) => {
                self.clients.insert(it.code);
            }
            _ => {}
        }
    }

    pub(super) fn serves(&self, (dealer, client): (Code, Code)) -> bool {
        [Some(client), None].iter().find_map(|&whom| self.said.get(&(dealer, whom))).is_none_or(|&it| it)
    }
}
