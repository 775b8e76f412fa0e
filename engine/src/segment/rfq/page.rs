//! Giving indications, and reading the Indicative Best Page.

use cedola_protocol::commands::{AskPage, Indicate};
use cedola_protocol::events::Page;
use cedola_protocol::record::Stamp;
use cedola_protocol::{Group, Interest, Qty, QuoteSide, Reason, Side};

use crate::indications::{Indication, Key};
use crate::output::Output;
use crate::profile::Right;
use crate::quotes::{BySide, SIDES};
use crate::refusal::{Checked, Refusal, require, require_qty};
use crate::segment::logins::Sender;
use crate::segment::{Echo, Segment};

const PAGE_ROWS: usize = 20;
const MAX_OF_ONE_ON_INSTRUMENT: usize = 100;
const MAX_INDICATIONS: usize = 1_000_000;
const MAX_ADDRESSEES: usize = 1_000;

impl Segment {
    pub(in crate::segment) fn indicate(&mut self, stamp: &Stamp, given: &Indicate<'_>, out: &mut Output<'_>) {
        let Indicate { request, instrument, id, .. } = *given;
        let Some(sender) = self.receive(stamp, request, out) else { return };
        let checked = sender.and_then(|sender| self.check_indication(sender, given));
        if let Some((key, new)) = (Echo { request, instrument: Some(instrument), id }).answer(checked, out) {
            let number = new.as_ref().map_or(0, |new| new.number);
            self.indications.last_number = self.indications.last_number.max(number);
            self.indications.set(key, new, &self.floor, out);
        }
    }

    fn check_indication(&self, sender: Sender, given: &Indicate<'_>) -> Checked<(Key, Option<Indication>)> {
        let Indicate { instrument: symbol, id, bid, ask, named, min_qty, .. } = *given;
        let (rfq, owner) = (self.rfq_rules()?, sender.participant);
        let instrument = self.check_access(owner, &symbol, None)?;
        require(self.has_right(owner, Right::Provide), Reason::RoleMayNotProvide)?;
        let (key, rules) = ((instrument, owner, id), &self.instrument(instrument).rules);
        let old = self.indications.all.get(&key);
        if bid.or(ask).is_none() {
            return require(old.is_some(), Reason::UnknownQuote).map(|()| (key, None));
        }
        require(named || !rfq.named_only, Reason::NameRequired)?;
        let has_clicks = rfq.click_seconds.is_some();
        require(has_clicks || min_qty.is_none(), Reason::NotOnThisSegment)?;
        let least = (rules.limits.min_trade, Reason::BelowMinimumTradeSize);
        let Qty(smallest) = min_qty.unwrap_or(Qty(least.0));
        min_qty.map_or(Ok(()), |_| rules.check_size(smallest, least))?;
        let check = |side: Side, given: Option<QuoteSide>| -> Checked<_> {
            let Some(given) = given else { return Ok(None) };
            // An inventory quote need not state a size (BV Europe 4.4.4).
            let qty = if has_clicks && given.qty.0 == 0 { smallest } else { given.qty.0 };
            let offer = rules.check_offer(side, QuoteSide::new(given.price, Qty(qty)), least)?;
            require_qty(qty >= smallest, Reason::OutsideSizeRange, qty, smallest).map(|()| Some(offer))
        };
        require([bid, ask].iter().flatten().all(|side| side.show.is_none()), Reason::UnexpectedTerms)?;
        if let (Some(to_buy), Some(to_sell)) = (check(Side::Buy, bid)?, check(Side::Sell, ask)?)
            && to_buy.rank.reaches(to_sell.rank)
        {
            let [bid, ask] = [bid, ask].map(|side| side.unwrap_or_default().price);
            return Err(Refusal::price(Reason::CrossedQuote, bid, ask));
        }
        self.participant(owner).screen(&given.codes, rules, [&bid, &ask])?;
        let has_room = self.indications.all.len() < MAX_INDICATIONS
            && self.indications.of(instrument, owner).count() < MAX_OF_ONE_ON_INSTRUMENT;
        require((has_room || old.is_some()) && given.to.len() <= MAX_ADDRESSEES, Reason::TooManyIndications)?;
        let mut to = self.check_addressees(owner, given.to, Right::Request)?;
        require(to.iter().all(|&client| self.clientele.serves(owner, client)), Reason::NotServed)?;
        to.sort_unstable();
        let number = old.map_or(self.indications.last_number + 1, |old| old.number);
        Ok((
            key,
            Some(Indication {
                number,
                symbol,
                login: sender.login,
                sides: BySide([bid, ask]),
                named,
                min_qty,
                to,
            }),
        ))
    }

    pub(in crate::segment) fn page(&mut self, stamp: &Stamp, ask: &AskPage, out: &mut Output<'_>) {
        let AskPage { request, instrument, .. } = *ask;
        let Some(sender) = self.receive(stamp, request, out) else { return };
        let checked = sender.and_then(|Sender { participant, .. }| {
            let id = self.rfq_rules().and(self.find_instrument(&instrument))?;
            self.participant(participant).check_standing()?;
            require(self.has_right(participant, Right::Request), Reason::RoleMayNotRequest)
                .map(|()| (participant, id))
        });
        let (viewer, id) = match checked {
            Ok(found) => found,
            Err(refusal) => {
                return Echo { request, instrument: Some(instrument), id: 0 }.reject(refusal, out);
            }
        };
        let [bids, asks] = SIDES.map(|side| {
            let rows = self.indications.page(self.instrument(id), side, viewer, &self.clientele);
            // In the pre-market nobody may see another's prices.
            let rows = rows.into_iter().take(if self.floor.period.is_public() { PAGE_ROWS } else { 0 });
            let rows = rows.map(|(owner, offer, it)| Interest {
                price: offer.price,
                qty: offer.qty,
                dealer: it.named.then(|| self.floor.code(owner)),
                axe: !it.to.is_empty(),
                min_qty: it.min_qty,
            });
            rows.collect::<Vec<_>>()
        });
        out.emit(Page {
            request,
            instrument,
            bids: Group::new(&bids),
            asks: Group::new(&asks),
            ..Default::default()
        });
    }
}
