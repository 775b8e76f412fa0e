//! How a request for quote moves on, for its requester and for a dealer.

use cedola_protocol::commands::{Command, RfqExecute};
use cedola_protocol::events::RfqNews;
use cedola_protocol::{Code, Qty, RfqKind, RfqStage};

use super::Outbound;
use crate::application::handle::Handle;
use crate::application::rows::{Names, Order, Request};
use crate::{Body, tag};

fn is_the_end(stage: RfqStage) -> bool {
    matches!(stage, RfqStage::Done | RfqStage::Withdrawn | RfqStage::Expired | RfqStage::Cancelled)
}

/// QuoteStatus.
fn status_of(stage: RfqStage) -> u32 {
    match stage {
        RfqStage::Executable | RfqStage::Extended => 0,
        RfqStage::Lapsed | RfqStage::Expired | RfqStage::TimedOut => 7,
        RfqStage::LastLook => 10,
        RfqStage::Declined | RfqStage::NotHonoured => 11,
        _ => 6,
    }
}

impl Outbound<'_> {
    pub(super) fn follow_request(&mut self, news: &RfqNews) {
        let (key, own) = ((news.requester, news.id), self.login.participant);
        let Some(mut request) = self.memory.requests.remove(key) else { return };
        request.collecting &= news.stage != RfqStage::Executable;
        let leg = news.leg.map(usize::from).filter(|&leg| leg < request.legs.len());
        if let (RfqStage::Traded | RfqStage::TradedAway, Some(leg)) = (news.stage, leg) {
            request.legs[leg].traded = true;
        }
        if news.requester == own {
            self.tell_requester(&mut request, news, leg);
        } else {
            self.tell_dealer(&request, news, leg);
        }
        if let (RfqStage::Declined | RfqStage::NotHonoured | RfqStage::TimedOut, Some(dealer)) =
            (news.stage, news.dealer)
        {
            request.answers.remove(&dealer);
        }
        let has_left = news.stage == RfqStage::Declined && news.requester != own;
        if !is_the_end(news.stage) && !has_left {
            self.memory.requests.insert(key, request);
        }
    }

    fn order_of(&self, request: &Request, id: u64, leg: usize, names: Names) -> Order {
        let request_name = Some(request.name.clone()).filter(|_| request.kind != RfqKind::Click);
        let account = names.account.or(request.names.account.clone());
        Order::new(
            Names { request: request_name, account, ..names },
            self.seq,
            id,
            Qty(request.legs[leg].qty),
        )
    }

    /// The names of this login's acceptance, if that is what the record applies.
    fn accepting(&self, request: &Request, id: u64) -> Option<Names> {
        let asked = self.asked.filter(|asked| match asked.command {
            Command::RfqAccept(it) => it.id == id,
            Command::Click(it) => it.id == id,
            Command::RfqExecute(it) => it.id == id,
            _ => false,
        })?;
        let names = asked.message.fields().names(&[tag::ClOrdID]);
        Some(Names { order: names.order.or(request.names.order.clone()).or(names.response.clone()), ..names })
    }

    fn tell_requester(&mut self, request: &mut Request, news: &RfqNews, leg: Option<usize>) {
        let RfqNews { id, stage, .. } = *news;
        let dealers: Vec<_> = request.answers.keys().copied().collect();
        match (stage, news.dealer, leg) {
            (RfqStage::Traded, Some(dealer), Some(leg)) => {
                let answer = request.answers.get_mut(&dealer).filter(|answer| answer.accepted.contains(&leg));
                let waited = answer.map(|answer| {
                    answer.accepted.retain(|&other| other != leg);
                    answer.names.clone()
                });
                let names = waited.or(self.accepting(request, id)).unwrap_or_else(|| request.names.clone());
                self.filling = Some(self.order_of(request, id, leg, names));
                for other in dealers {
                    self.give_up_acceptance(request, id, other, |it| it == leg, "traded_away");
                }
                return;
            }
            (RfqStage::LastLook, Some(dealer), Some(leg))
                if let Some(names) = self.accepting(request, id) =>
            {
                let (order, terms) = (self.order_of(request, id, leg, names.clone()), request.legs[leg]);
                let body =
                    self.order_report('0', &order, terms.instrument, terms.side).parties(None, Some(dealer));
                body.field(tag::ExpireTime, news.until).field(tag::Text, stage.as_str());
                let answer = request.answers.entry(dealer).or_default();
                answer.accepted.push(leg);
                answer.names = names;
                return;
            }
            // An automatic acceptance may trade in a later record.
            (RfqStage::Executable, ..)
                if let Some(Command::RfqExecute(RfqExecute { auto: true, .. })) =
                    self.asked.map(|it| it.command)
                    && let Some(names) = self.accepting(request, id) =>
            {
                request.names = Names { account: names.account.or(request.names.account.take()), ..names };
            }
            (RfqStage::Declined | RfqStage::NotHonoured | RfqStage::TimedOut, Some(dealer), _) => {
                self.give_up_acceptance(request, id, dealer, |_| true, stage.as_str());
            }
            _ if is_the_end(stage) => {
                dealers.into_iter().for_each(|dealer| {
                    self.give_up_acceptance(request, id, dealer, |_| true, stage.as_str())
                });
            }
            _ => {}
        }
        if request.kind == RfqKind::Click {
            return;
        }
        if stage == RfqStage::Done && request.legs.iter().all(|leg| !leg.traded) {
            let body = self
                .out
                .report("AG")
                .field(tag::QuoteReqID, &request.name)
                .field(tag::QuoteRequestRejectReason, 10);
            request.write_legs(self.market, body, |_| {});
            body.field(tag::Text, "done: every dealer has declined");
            return;
        }
        self.tell_stage(request, news, news.dealer, leg);
    }

    fn tell_stage(&mut self, request: &Request, news: &RfqNews, other: Option<Code>, leg: Option<usize>) {
        let quote = news.dealer.and_then(|dealer| self.quote_name(request, news.id, dealer));
        let body = self.request_status(request, quote, status_of(news.stage), leg).parties(None, other);
        body.field(tag::ExpireTime, news.until).field(tag::Text, news.stage.as_str());
    }

    /// These legs, which this login has accepted, will not trade with this dealer.
    pub(super) fn give_up_acceptance(
        &mut self,
        request: &mut Request,
        id: u64,
        dealer: Code,
        which: impl Fn(usize) -> bool,
        why: &str,
    ) {
        let Some(answer) = request.answers.get_mut(&dealer) else { return };
        let (legs, names) =
            (answer.accepted.extract_if(.., |leg| which(*leg)).collect::<Vec<_>>(), answer.names.clone());
        for leg in legs {
            let (order, terms) =
                (Order { open: 0, ..self.order_of(request, id, leg, names.clone()) }, request.legs[leg]);
            self.cancellation(&order, terms.instrument, terms.side)
                .parties(None, Some(dealer))
                .field(tag::Text, why);
        }
    }

    fn tell_dealer(&mut self, request: &Request, news: &RfqNews, leg: Option<usize>) {
        let RfqNews { requester, id, stage, .. } = *news;
        let kind = match (stage, leg) {
            (RfqStage::Traded, Some(leg)) => {
                let given = self.asked.map(|it| it.message.fields().names(&[tag::ClOrdID, tag::QuoteRespID]));
                let order = request.names.order.clone().or(given.and_then(|names| names.order));
                self.filling = Some(self.order_of(request, id, leg, Names { order, ..Names::default() }));
                return;
            }
            (RfqStage::LastLook, _) => return self.look.get_or_insert((*news, Vec::new())).1.extend(leg),
            (RfqStage::Expired, _) => 3,
            (RfqStage::TradedAway, _) => 5,
            (RfqStage::Withdrawn | RfqStage::Cancelled, _) => 6,
            _ => return self.tell_stage(request, news, Some(requester), leg),
        };
        let (report_id, market) = (self.report_id(), self.market);
        let body = self.respond(request, news, kind).field(tag::QuoteRespID, report_id);
        request.write_subject(leg, market, body);
    }

    /// One answer decides all the legs of a last look, so one message shows them all.
    pub(super) fn offer_look(&mut self) {
        let Some((news, legs)) = self.look.take() else { return };
        let (RfqNews { requester, id, .. }, market) = (news, self.market);
        let Some(mut request) = self.memory.requests.remove((requester, id)) else { return };
        let answer = request.answers.entry(self.login.participant).or_default();
        // A quote for a list can have one last look after another.
        answer.since = self.seq;
        let mut prices = vec![None; request.legs.len()];
        legs.into_iter().for_each(|leg| prices[leg] = answer.prices.get(leg).copied().flatten());
        let handle = Handle { letter: 'L', number: self.seq, id, party: requester };
        request.write_prices(
            &prices,
            market,
            self.respond(&request, &news, 1).field(tag::QuoteRespID, handle),
        );
        self.memory.requests.insert((requester, id), request);
    }

    /// The start of a QuoteResponse to a dealer. FIX 4.4 has no QuoteReqID in it.
    fn respond(&mut self, request: &Request, news: &RfqNews, kind: u32) -> &mut Body {
        self.out
            .report("AJ")
            .field(tag::ClOrdID, &request.name)
            .field(tag::QuoteID, &request.names.order)
            .field(tag::QuoteRespType, kind)
            .parties(None, Some(news.requester))
            .field(tag::ValidUntilTime, news.until)
            .field(tag::TransactTime, self.at)
            .field(tag::Text, news.stage.as_str())
    }

    /// A restart ends every request. Those that are left had records which a power cut took.
    pub(super) fn end_requests(&mut self) {
        while let Some((&(requester, id), _)) = self.memory.requests.first_key_value() {
            self.follow_request(&RfqNews { requester, id, stage: RfqStage::Cancelled, ..Default::default() });
        }
    }
}
