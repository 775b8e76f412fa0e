//! The checks on one leg, before and after it has a price.

use cedola_protocol::{Date, Leg, Percent, Price, QuoteSide, Quoting, Reason, ShortCodes, Symbol};

use crate::instrument::InstrumentId;
use crate::participant::ParticipantId;
use crate::refusal::{Checked, require};
use crate::rfq::{OpenLeg, Request};
use crate::segment::Segment;

/// The price of a yield is rounded to six decimals.
const STEP_OF_YIELDED_PRICE: i64 = Price::SCALE / 1_000_000;

impl Segment {
    /// `request` is what there is of it so far.
    pub(super) fn check_leg(&self, request: &Request, leg: Leg) -> Checked<OpenLeg> {
        let instrument = self.check_trading_hours(request.requester, &leg.instrument, None)?;
        let it = self.instrument(instrument);
        require(!request.in_yield || it.contract.is_none(), Reason::NotOnThisSegment)?;
        let (start, end) = self.agree_dates(instrument, leg.start, leg.end)?.start_and_end();
        let terms = Leg { start: start.or(Some(it.rules.settlement)), end, ..leg };
        let open = OpenLeg { instrument, terms, traded: false, limit: None };
        it.rules.check_size(leg.qty.0, self.least_of(request, &open)?)?;
        // It has no price yet, so it is valued at the reference price.
        let valued = QuoteSide::new(it.terms.reference_price, leg.qty);
        it.rules.check_value(valued)?;
        self.participant(request.requester).screen(&request.codes, &it.rules, [&Some(valued), &None])?;
        Ok(open)
    }

    /// BV Italia 2.
    fn least_of(&self, request: &Request, leg: &OpenLeg) -> Checked<(u64, Reason)> {
        let least = self.instrument(leg.instrument).rules.limits.min_trade;
        let Some(number) = request.completes else { return Ok((least, Reason::BelowMinimumTradeSize)) };
        let fits = self.standing_trade(number).is_ok_and(|trade| {
            let is_same =
                trade.instrument == leg.instrument && trade.parties[leg.terms.side] == request.requester;
            is_same
                && trade.trade_date == self.floor.period.trade_date
                && trade.qty.0 >= least
                && !trade.completed
        });
        require(fits, Reason::NothingToComplete).map(|()| (1, Reason::BelowMinimumTradeSize))
    }

    fn is_converted(&self, request: &Request, leg: &OpenLeg) -> bool {
        request.in_yield && self.instrument(leg.instrument).rules.class.quoting == Quoting::Price
    }

    /// A quoted number in the instrument's own quoting.
    pub(super) fn traded_price(&self, request: &Request, leg: &OpenLeg, quoted: Price) -> Checked<Price> {
        if !self.is_converted(request, leg) {
            return Ok(quoted);
        }
        self.convert_yield(leg.instrument, quoted, leg.terms.start)
    }

    /// What a request in yield trades at when `quoted` is accepted, in the instrument's own quoting.
    pub fn price_of_yield(
        &self,
        instrument: &Symbol,
        quoted: Price,
        start: Option<Date>,
    ) -> Result<Price, Reason> {
        let converted =
            self.find_instrument(instrument).and_then(|id| match self.instrument(id).rules.class.quoting {
                Quoting::Price => {
                    self.agree_dates(id, start, None).and_then(|_| self.convert_yield(id, quoted, start))
                }
                _ => Ok(quoted),
            });
        converted.map_err(|refusal| refusal.reason)
    }

    fn convert_yield(&self, id: InstrumentId, quoted: Price, start: Option<Date>) -> Checked<Price> {
        let it = self.instrument(id);
        let bond = match start.filter(|&day| day != it.rules.settlement) {
            Some(day) => self.valuer_on(id, day).calculator()?,
            None => it.valuer.calculator()?,
        };
        let exact = bond.price_at(Percent::from_billionths(quoted.billionths()))?.billionths();
        let steps = exact.saturating_add(STEP_OF_YIELDED_PRICE / 2) / STEP_OF_YIELDED_PRICE;
        Ok(Price::from_billionths(steps * STEP_OF_YIELDED_PRICE))
    }

    /// Holds a quoted number against the instrument's limits and the sender's own, and gives the price
    /// at which it would trade.
    pub(super) fn check_priced_leg(
        &self,
        sender: ParticipantId,
        codes: &ShortCodes,
        request: &Request,
        leg: &OpenLeg,
        quoted: Price,
    ) -> Checked<Price> {
        let rules = &self.instrument(self.check_trading_hours(sender, &leg.terms.instrument, None)?).rules;
        let given = QuoteSide::new(self.traded_price(request, leg, quoted)?, leg.terms.qty);
        let least = self.least_of(request, leg)?;
        if self.is_converted(request, leg) {
            // The price of a yield is seldom on a tick.
            rules.check_collar(given.price)?;
            rules.check_size(given.qty.0, least)?;
            rules.check_value(given)?;
        } else {
            rules.check_offer(leg.terms.side, given, least)?;
        }
        self.participant(sender).screen(codes, rules, [&Some(given), &None]).map(|()| given.price)
    }
}
