//! The commands of negotiations, and the events of requests for quote and clicks.

use std::collections::BTreeMap;

use cedola_protocol::commands::{Click, Command};
use cedola_protocol::events::{RfqNews, RfqOpened, RfqQuoted};
use cedola_protocol::{Code, Leg, Reply, RfqStage};

use super::{Change, Listener, Lives, Now, Order, Sort, place};
use crate::Error;

pub(super) struct Request {
    /// A leg that has traded is gone.
    legs: Vec<Option<Order>>,
    /// By dealer and leg.
    quotes: BTreeMap<(Code, usize), Order>,
    is_collecting: bool,
}

impl Request {
    fn end_quotes<L: Listener>(
        &mut self,
        now: &mut Now<'_, '_, L>,
        change: Change,
        which: impl Fn(Code, usize) -> bool,
    ) -> Result<(), Error> {
        let gone: Vec<_> = self.quotes.keys().copied().filter(|key| which(key.0, key.1)).collect();
        gone.iter().try_for_each(|key| now.end(self.quotes.remove(key), change))
    }
}

impl Lives<'_> {
    /// What is accepted has events that tell the rest.
    pub(super) fn negotiated<L: Listener>(
        &mut self,
        now: &mut Now<'_, '_, L>,
        command: &Command<'_>,
        accepted: bool,
    ) -> Result<(), Error> {
        let mut refused = Vec::new();
        match command {
            Command::Register(it) => {
                self.sign(now, it.request, it.codes);
                refused.push(now.order(Sort::Registration, it.instrument, it.side, Some(it.price), it.qty.0));
            }
            Command::ReplyToRegistration(it) => {
                self.sign(now, it.request, it.codes);
                let mut sides =
                    super::SIDES.iter().filter_map(|&side| self.registrations.get(&(it.registration, side)));
                refused.extend(sides.next().filter(|_| it.reply != Reply::Reject).map(|known| {
                    let side = if known.owner == now.sender { known.side } else { known.side.opposite() };
                    let (price, qty) = (it.price.or(known.price), it.qty.map_or(known.qty, |qty| qty.0));
                    now.order(Sort::Registration, known.instrument, side, price, qty)
                }));
            }
            Command::Click(it) => {
                self.sign(now, it.request, it.codes);
                refused.push(now.order(Sort::Click, it.instrument, it.side, Some(it.price), it.qty.0));
            }
            Command::Rfq(it) => {
                self.sign(now, it.request, it.codes);
                refused.extend(
                    it.legs
                        .iter()
                        .map(|leg| now.order(Sort::Request, leg.instrument, leg.side, None, leg.qty.0)),
                );
            }
            Command::RfqQuote(it) => {
                self.sign(now, it.request, it.codes);
                let legs = self.requests.get(&(it.to, it.id)).into_iter().flat_map(|request| &request.legs);
                let answer =
                    |(leg, price): (&Option<Order>, Option<_>)| Some(now.response(leg.as_ref()?, price?));
                refused.extend(legs.zip(it.prices.iter()).filter_map(answer));
            }
            Command::RfqAccept(it) if accepted => self.take_over(now, it.id, (it.request, it.codes)),
            Command::RfqExecute(it) if accepted => self.take_over(now, it.id, (it.request, it.codes)),
            Command::Answer(it) => self.sign(now, it.request, it.codes),
            _ => {}
        }
        refused.into_iter().filter(|_| !accepted).try_for_each(|order| now.reject(order))
    }

    /// Whoever accepts for the requester is behind the trade, if the message says who that is.
    fn take_over<L: Listener>(
        &mut self,
        now: &mut Now<'_, '_, L>,
        id: u64,
        signed: (u64, cedola_protocol::ShortCodes),
    ) {
        self.sign(now, signed.0, signed.1);
        if let Some(request) = self.requests.get_mut(&(now.sender, id)).filter(|_| now.has_codes()) {
            request.legs.iter_mut().flatten().for_each(|leg| leg.codes = now.codes);
        }
    }

    pub(super) fn opened<L: Listener>(
        &mut self,
        now: &mut Now<'_, '_, L>,
        news: &RfqOpened<'_>,
    ) -> Result<(), Error> {
        let price = now.step.command_as::<Click>()?.map(|click| click.price);
        let sort = if price.is_some() { Sort::Click } else { Sort::Request };
        let begin = |leg: Leg| {
            let order = now.order(sort, leg.instrument, leg.side, price, leg.qty.0);
            now.begin(Order { until: Some(news.expires), in_yield: news.in_yield, ..order }, Change::New)
                .map(Some)
        };
        let legs = news.legs.iter().map(begin).collect::<Result<_, _>>()?;
        let request = Request { legs, quotes: BTreeMap::new(), is_collecting: news.collecting };
        self.requests.insert((news.requester, news.id), request);
        Ok(())
    }

    pub(super) fn quoted<L: Listener>(
        &mut self,
        now: &mut Now<'_, '_, L>,
        news: &RfqQuoted<'_>,
    ) -> Result<(), Error> {
        let Some(request) = self.requests.get_mut(&(news.requester, news.id)) else { return Ok(()) };
        let mut prices = news.prices.iter();
        for (number, leg) in request.legs.iter().enumerate() {
            let (key, price) = ((news.dealer, number), prices.next().flatten());
            let old = request.quotes.remove(&key);
            let Some(mut quote) = leg.zip(price).map(|(leg, price)| now.response(&leg, price)) else {
                now.end(old, now.cancellation_for(news.dealer))?;
                continue;
            };
            if leg.is_some_and(|leg| leg.sort == Sort::Click) {
                let sides = self.indications.values().flatten().flatten();
                let terms = |it: &Order| (it.instrument, it.side, it.price);
                let shown = sides.filter(|it| it.owner == news.dealer && terms(it) == terms(&quote));
                let codes = shown.min_by_key(|it| it.id).map(|it| it.codes).unwrap_or_default();
                (quote.owner, quote.codes, quote.is_indicative) = (news.dealer, codes, true);
            }
            quote.id = old.map_or_else(|| now.next_id(), |old| old.id);
            (quote.until, quote.is_indicative) =
                (Some(news.live_until), quote.is_indicative || request.is_collecting);
            now.tell(&quote, if old.is_some() { Change::Replaced } else { Change::New })?;
            request.quotes.insert(key, quote);
        }
        Ok(())
    }

    pub(super) fn moved_on<L: Listener>(
        &mut self,
        now: &mut Now<'_, '_, L>,
        news: &RfqNews,
    ) -> Result<(), Error> {
        let key = (news.requester, news.id);
        let Some(request) = self.requests.get_mut(&key) else { return Ok(()) };
        let (dealer, leg) = (news.dealer.unwrap_or_default(), usize::from(news.leg.unwrap_or_default()));
        let [of_legs, of_quotes] = match news.stage {
            RfqStage::Traded => {
                let mut quote = request.quotes.remove(&(dealer, leg));
                if let Some(quote) = quote.as_mut().filter(|_| now.sender == dealer && now.has_codes()) {
                    quote.codes = now.codes;
                }
                for order in request.legs.get_mut(leg).and_then(Option::take).into_iter().chain(quote) {
                    let order = Order { left: 0, is_indicative: false, is_suspended: false, ..order };
                    self.agreed[place(order.side)] = Some(order);
                }
                return request.end_quotes(now, Change::CancelledByVenue, |_, other| other == leg);
            }
            RfqStage::Declined | RfqStage::NotHonoured => {
                return request.end_quotes(now, now.cancellation_for(dealer), |other, _| other == dealer);
            }
            RfqStage::TimedOut => {
                return request.end_quotes(now, Change::Expired, |other, _| other == dealer);
            }
            RfqStage::Lapsed => {
                return request.quotes.range_mut((dealer, 0)..=(dealer, usize::MAX)).try_for_each(
                    |(_, quote)| {
                        quote.is_suspended = true;
                        now.tell(quote, Change::StatusByVenue)
                    },
                );
            }
            RfqStage::Executable => {
                request.is_collecting = false;
                return request.quotes.values_mut().try_for_each(|quote| {
                    quote.is_indicative = false;
                    now.tell(quote, Change::StatusByVenue)
                });
            }
            RfqStage::Extended => {
                return request.legs.iter_mut().flatten().try_for_each(|leg| {
                    leg.until = news.until;
                    now.tell(leg, Change::Replaced)
                });
            }
            RfqStage::LastLook => {
                let accepted =
                    request.legs.get(leg).into_iter().flatten().find(|it| it.sort == Sort::Request);
                return accepted.map_or(Ok(()), |leg| now.tell(leg, Change::StatusByMember));
            }
            RfqStage::Withdrawn => [Change::Cancelled, Change::CancelledByVenue],
            RfqStage::Expired => [Change::Expired; 2],
            RfqStage::Done | RfqStage::Cancelled => [Change::CancelledByVenue; 2],
            _ => return Ok(()),
        };
        request.legs.iter().try_for_each(|&leg| now.end(leg, of_legs))?;
        request.end_quotes(now, of_quotes, |_, _| true)?;
        self.requests.remove(&key);
        Ok(())
    }
}

impl<L> Now<'_, '_, L> {
    fn response(&self, leg: &Order, price: cedola_protocol::Price) -> Order {
        let order = self.order(Sort::Response, leg.instrument, leg.side.opposite(), Some(price), leg.qty);
        Order { in_yield: leg.in_yield, ..order }
    }

    fn cancellation_for(&self, owner: Code) -> Change {
        if self.sender == owner && self.step.is_accepted() {
            Change::Cancelled
        } else {
            Change::CancelledByVenue
        }
    }
}
