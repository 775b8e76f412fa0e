//! The commands of a repo segment, mostly sent by whoever can follow up what waits.

use cedola_protocol::commands::*;
use cedola_protocol::events::Event;
use cedola_protocol::record::Stamp;
use cedola_protocol::{
    Code, Ground, Group, Leg, Pledge, Price, Qty, QuoteEntry, RepoForm, RfqKind, Role, Side,
};

use super::Arbitrary;
use super::rare::with;

#[derive(Clone, Copy, Default)]
pub(super) struct Waiting {
    /// Who can answer, to whom, and the id: of a match, and of a request for quote.
    pending: (Code, Code, u64),
    asked: (Code, Code, u64),
    /// The seller, the number and the quantity of a general collateral trade.
    unallocated: (Code, u64, Qty),
    uncleared: u64,
}

impl Waiting {
    pub(super) fn follow(&mut self, event: &Event<'_>) {
        match *event {
            Event::MatchNews(it) if it.quote_id.is_some() => {
                self.pending = (it.participant, it.counterparty, it.id)
            }
            Event::RfqOpened(it) if it.participant != it.requester => {
                self.asked = (it.participant, it.requester, it.id)
            }
            Event::Trade(it) if it.awaits_ccp => self.uncleared = it.trade,
            Event::Trade(it) if it.instrument.to_str() == "GC" => {
                self.unallocated = (it.seller, it.trade, it.qty)
            }
            _ => {}
        }
    }
}

/// What a command's groups borrow.
pub(super) struct Groups {
    dealers: Vec<Code>,
    legs: Vec<Leg>,
    prices: Vec<Option<Price>>,
    securities: Vec<Pledge>,
    accepted_legs: Vec<u8>,
}

impl Arbitrary {
    fn some<T>(&mut self, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.pick(&[1], &[0, 2, 31])).map(|_| item(self)).collect()
    }

    pub(super) fn groups(&mut self) -> Groups {
        let whole = self.repo.unwrap_or_default().unallocated.2;
        Groups {
            dealers: self.some(|it| it.name(&["A", "B", "P"])),
            legs: self.some(|it| Leg {
                instrument: it.instrument(),
                side: it.pick(&[Side::Buy, Side::Sell], &[]),
                qty: it.qty(),
                start: it.stray(Self::day),
                end: it.stray(Self::day),
            }),
            prices: self.some(|it| Some(it.price()).filter(|_| !it.wild || it.rng.bool())),
            securities: self.some(|it| Pledge { isin: it.bond(), qty: it.stray(Self::qty).unwrap_or(whole) }),
            accepted_legs: Vec::from_iter(self.stray(|it| it.pick(&[0, 1], &[u8::MAX]))),
        }
    }

    /// The profile and the participants, and after them a command for one step in two.
    pub(super) fn repo_command<'a>(
        &mut self,
        step: usize,
        groups: &'a Groups,
        stamp: &mut Stamp,
    ) -> Option<Command<'a>> {
        let members = [
            ("A", Role::Dealer),
            ("B", Role::Dealer),
            ("C", Role::Dealer),
            ("P", Role::QuoteProvider),
            ("R", Role::QuoteRequester),
        ];
        if step == 0 {
            return Some(self.own_profile());
        } else if let Some(&(code, role)) = members.get(step - 1) {
            return Some(with!(AdmitParticipant { code: code.parse().unwrap(), role, ccp: code != "C" }));
        }
        let Waiting { pending, asked: (dealer, requester, asked), unallocated, uncleared } = self.repo?;
        let (QuoteEntry { instrument, id, bid, ask }, yes) = (self.entry(), self.rng.bool());
        let (sender, command) = match self.rng.u32(..60) {
            0..4 => {
                let is_special = instrument.to_str() == "SPECIAL";
                let contract = with!(ListContract {
                    symbol: instrument,
                    isin: is_special.then(|| self.bond()),
                    basket: (!is_special)
                        .then(|| self.pick(&["ITALY", "ITALY-LARGE", "X"], &[]).parse().unwrap()),
                    term: Some(self.name(&["ON", "TN", "SN", "1W", "12M", "255M"])),
                    start: self.stray(Self::day),
                    end: self.stray(Self::day),
                    form: self.pick(&[RepoForm::Classic, RepoForm::BuySellBack], &[RepoForm::Unknown]),
                    reference_price: self.maybe(Self::price),
                    limits: self.limits()
                });
                (None, contract)
            }
            4..8 => {
                let reason = (!yes).then(|| self.pick(&[Ground::Credit], &[Ground::Unknown]));
                let number = self.stray(Self::trade);
                (Some(pending.0), with!(Answer { to: pending.1, id: pending.2, accept: yes, reason, number }))
            }
            8 => {
                let (counterparty, limit) = (self.name(&["A", "B", "C"]), self.maybe(Self::qty));
                (None, with!(SetCredit { counterparty, limit, blocked: self.wild }))
            }
            9 => (None, with!(AskLadder { instrument })),
            10 => (None, with!(AskPage { instrument })),
            11 => (None, with!(ConfirmClearing { trade: self.stray(Self::trade).unwrap_or(uncleared) })),
            12..15 => {
                let securities = Group::new(&groups.securities);
                (Some(unallocated.0), with!(AllocateCollateral { trade: unallocated.1, securities }))
            }
            15..18 => {
                let kind =
                    self.pick(&[RfqKind::Outright, RfqKind::List], &[RfqKind::Switch, RfqKind::Unknown]);
                let (dealers, legs) = (Group::new(&groups.dealers), Group::new(&groups.legs));
                (Some(self.name(&["C", "R"])), with!(Rfq { id, kind, dealers, legs }))
            }
            18..22 => {
                let live_seconds = self.maybe(|it| it.pick(&[1, 60], &[0, u32::MAX]));
                let prices = Group::new(&groups.prices);
                (Some(dealer), with!(RfqQuote { to: requester, id: asked, live_seconds, prices }))
            }
            22..26 => (
                Some(requester),
                with!(RfqAccept { id: asked, dealer, legs: Group::new(&groups.accepted_legs) }),
            ),
            26 => (Some(dealer), with!(RfqDecline { to: requester, id: asked })),
            27 => (Some(requester), with!(RfqWithdraw { id: asked })),
            28..30 => {
                let to = Group::new(if yes { &groups.dealers } else { &[] });
                (None, with!(Indicate { instrument, id, bid, ask, named: yes, to }))
            }
            _ => return None,
        };
        stamp.by = sender.filter(|_| !self.wild || self.rng.bool()).or(stamp.by);
        Some(command)
    }
}
