//! The commands between dealers and their client `R`, mostly sent by whoever can follow up what waits.

use cedola_protocol::commands::*;
use cedola_protocol::events::Event;
use cedola_protocol::record::Stamp;
use cedola_protocol::{
    Code, Date, Group, Leg, Price, Qty, QuoteEntry, QuoteSide, RfqKind, Role, Share, Side,
};

use super::Arbitrary;
use super::rare::with;

const DEALERS: [&str; 3] = ["A", "B", "C"];
/// The steps that give the profile, the participants and the instruments.
pub(super) const SET_UP: usize = 10;

/// The last of each.
#[derive(Clone, Copy, Default)]
pub(super) struct Waiting {
    /// The id and the number of legs.
    request: (u64, usize),
    is_open: bool,
    quoted: (Code, u64),
    look: (Code, u64),
    inventory: (Code, QuoteEntry),
    traded: Qty,
}

impl Waiting {
    pub(super) fn follow(&mut self, event: &Event<'_>) {
        use cedola_protocol::RfqStage::{Cancelled, Done, Expired, Withdrawn};
        match *event {
            Event::RfqOpened(it) => (self.request, self.is_open) = ((it.id, it.legs.len()), true),
            Event::RfqNews(it) if matches!(it.stage, Done | Withdrawn | Expired | Cancelled) => {
                self.is_open &= it.id != self.request.0
            }
            Event::RfqQuoted(it) => self.quoted = (it.dealer, it.id),
            Event::RfqNews(it) if it.until.is_some() => self.look = (it.dealer.unwrap_or_default(), it.id),
            Event::Axe(it) => {
                let entry = QuoteEntry { instrument: it.instrument, id: 0, bid: it.bid, ask: it.ask };
                self.inventory = (it.dealer.unwrap_or_default(), entry);
            }
            Event::Trade(it) => self.traded = it.qty,
            _ => {}
        }
    }
}

/// What a command's groups borrow.
pub(super) struct Groups {
    kind: RfqKind,
    dealers: [Code; 3],
    clients: [Code; 1],
    legs: Vec<Leg>,
    prices: Vec<Option<Price>>,
    values: Vec<Price>,
    shares: Vec<Share>,
}

impl Arbitrary {
    /// Today, the ends of the range, and a day beyond it.
    fn value_date(&mut self) -> Option<Date> {
        let days = ["2027-03-01", "2027-03-03", "2028-02-28", "2028-03-03", "2028-03-06"];
        self.stray(Self::day).or_else(|| self.maybe(|it| it.name(&days)).filter(|_| self.rng.bool()))
    }

    pub(super) fn bondvision_groups(&mut self) -> Option<Groups> {
        use RfqKind::*;
        let waiting = self.bondvision?;
        let kinds = [(Outright, 1), (Outright, 1), (List, 2), (Switch, 2), (Butterfly, 3)];
        let (kind, count) = self.pick(
            &kinds[..if self.repo.is_some() { 3 } else { 5 }],
            &[(List, 0), (List, 100), (List, 256), (Click, 1), (Unknown, 1)],
        );
        let legs = (0..count).map(|place| Leg {
            instrument: self.instrument(),
            side: [Side::Buy, Side::Sell][(place + self.trade as usize) % 2],
            qty: self.qty(),
            start: self.value_date(),
            end: self.stray(Self::day),
        });
        let legs = legs.collect();
        let first = self.pick(&[1, waiting.traded.0 / 3], &[0, u64::MAX - 1]);
        let shares = [("F1", first), ("F2", waiting.traded.0.wrapping_sub(first))];
        Some(Groups {
            kind,
            dealers: DEALERS.map(|code| self.name(&[code])),
            clients: [self.name(&["R"])],
            legs,
            prices: (0..self.pick(&[waiting.request.1], &[0, 256])).map(|_| Some(self.price())).collect(),
            values: (0..self.pick(&[5], &[0, 6])).map(|_| self.price()).collect(),
            shares: shares
                .map(|(account, qty)| Share { account: self.name(&[account]), qty: Qty(qty) })
                .into(),
        })
    }

    fn set_up(&mut self, step: usize) -> Command<'static> {
        let (limits, [btp, bill]) =
            (self.limits(), ["IT0005607970", "IT0005722514"].map(|it| self.name(&[it])));
        let (maturity, term) = (self.name(&["2028-03-06", "2200-01-01"]), Some(self.name(&["1W", "12M"])));
        match step {
            0 => self.own_profile(),
            1..6 => {
                let code = ["A", "B", "C", "P", "R"][step - 1];
                let client = if self.repo.is_some() { Role::QuoteRequester } else { Role::EndUser };
                let role = if code == "R" { client } else { self.quoting_role() };
                with!(AdmitParticipant {
                    code: self.name(&[code]),
                    role,
                    exempt: code == "C",
                    ccp: code != "C"
                })
            }
            6 => {
                let (class, coupon) = (self.name(&["BTP"]), Some(self.name(&["0", "3.85", "100"])));
                let reference_price = self.name(&["100", "1000000"]);
                with!(ListInstrument {
                    isin: btp,
                    class,
                    coupon,
                    frequency: 2,
                    maturity,
                    reference_price,
                    limits,
                    liquid: true
                })
            }
            7 => {
                let (class, reference_price) = (self.name(&["BOT"]), self.name(&["1"]));
                with!(ListInstrument { isin: bill, class, maturity, reference_price, limits, liquid: true })
            }
            8 => with!(ListContract { symbol: self.name(&["SPECIAL"]), isin: Some(btp), term, limits }),
            _ => with!(ListContract {
                symbol: self.name(&["GC"]),
                basket: Some(self.name(&["TRIPARTY"])),
                term,
                limits
            }),
        }
    }

    /// After the set-up, a command for two steps in three.
    pub(super) fn bondvision_command<'a>(
        &mut self,
        step: usize,
        groups: &'a Groups,
        stamp: &mut Stamp,
    ) -> Option<Command<'a>> {
        if step < SET_UP {
            return Some(self.set_up(step));
        }
        let Waiting { request: (asked, _), is_open, quoted, look, inventory, .. } = self.bondvision?;
        let (QuoteEntry { instrument, id, bid, ask }, yes, trade) =
            (self.entry(), self.rng.bool(), self.trade());
        let ([client], dealer, prices) = (groups.clients, self.name(&DEALERS), Group::new(&groups.prices));
        let (sender, command) = match self.rng.u32(..90) {
            roll if roll < 2 || (roll < 41 && !is_open) => {
                let (dealers, legs) = (Group::new(&groups.dealers), Group::new(&groups.legs));
                let completes = (self.rng.u32(..8) == 0).then_some(trade);
                let in_yield = self.rng.u32(..3) == 0 && (self.repo.is_none() || self.wild);
                (client, with!(Rfq { id, kind: groups.kind, in_yield, completes, dealers, legs }))
            }
            2..24 => {
                let live_seconds = self.maybe(|it| it.pick(&[1, 60], &[0, u32::MAX]));
                (dealer, with!(RfqQuote { to: client, id: asked, live_seconds, prices }))
            }
            24..29 => {
                let limits = if yes && self.rng.bool() { prices } else { Group::default() };
                (client, with!(RfqExecute { id: asked, auto: yes, limits }))
            }
            29..38 => (client, with!(RfqAccept { id: quoted.1, dealer: quoted.0 })),
            38 => (client, with!(RfqExtend { id: asked })),
            39..41 => (client, with!(RfqWithdraw { id: asked })),
            41..44 => (look.0, with!(Answer { to: client, id: look.1, accept: !self.wild })),
            44..49 => {
                let [bid, ask] = [bid, ask].map(|side| side.map(|it| QuoteSide::new(it.price, it.qty)));
                let (min_qty, to) = (self.stray(Self::qty), Group::new(&groups.clients));
                (dealer, with!(Indicate { instrument, id, bid, ask, named: true, min_qty, to }))
            }
            49..52 => {
                let (dealer, QuoteEntry { instrument, bid, ask, .. }) = inventory;
                let (side, shown) = bid.map_or((Side::Buy, ask.unwrap_or_default()), |bid| (Side::Sell, bid));
                let (qty, start) = (self.stray(Self::qty).unwrap_or(shown.qty), self.value_date());
                (client, with!(Click { id, dealer, instrument, side, price: shown.price, qty, start }))
            }
            52..54 => (client, with!(Split { trade, shares: Group::new(&groups.shares) })),
            54 => (dealer, with!(Serve { counterparty: yes.then_some(client), serves: !self.wild })),
            55 => {
                let (price, qty, start) = (self.price(), self.qty(), self.value_date());
                (client, with!(Register { instrument, id, price, qty, start, counterparty: Some(dealer) }))
            }
            56..58 => (client, with!(Dispute { trade })),
            58..60 if self.repo.is_some() => (client, with!(Poll { trade, fair_rate: Some(self.price()) })),
            58..60 => (client, with!(Poll { trade, values: Group::new(&groups.values) })),
            _ => return None,
        };
        stamp.by = Some(sender).filter(|_| !self.wild || self.rng.bool()).or(stamp.by);
        Some(command)
    }
}
