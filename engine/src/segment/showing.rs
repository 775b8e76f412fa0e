//! What a screen may ask of a copy of a segment. None of it changes anything.

use cedola_protocol::commands::Command;
use cedola_protocol::events::QuoteRow;
use cedola_protocol::record::{Frames, Stamp};
use cedola_protocol::{Cash, Code, Date, Percent, Price, Qty, Reason, Symbol};

use super::Segment;
use crate::Calculator;
use crate::bond::Valuation;
use crate::limits::MAX_QTY;
use crate::output::Output;
use crate::profile::{MidSource, Right};
use crate::refusal::{Checked, require};
use crate::trade::Dates;

/// What a trade would be confirmed with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Valued {
    /// The day on which it would settle; for a repo, start.
    pub settlement: Date,
    /// The yield at that price.
    pub yield_pct: Option<Percent>,
    /// The accrued interest per 100.
    pub accrued: Option<Price>,
    /// What the buyer would pay.
    pub cash: Option<Cash>,
    /// The day on which a repo would end.
    pub end: Option<Date>,
    /// What a repo's seller would pay back then.
    pub end_cash: Option<Cash>,
    /// Why a figure is missing.
    pub unvalued: Option<Reason>,
}

/// The ways to trade that a profile offers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Methods {
    /// Quotes and orders in a book.
    pub book: bool,
    /// Orders at the mid price.
    pub mid_price: bool,
    /// Registration of a trade that was agreed.
    pub registration: bool,
    /// Requests for quote.
    pub rfq: bool,
    /// Whether a request's quotes are indicative until its execution phase.
    pub execution_phase: bool,
    /// Orders on inventory quotes.
    pub click: bool,
}

impl Segment {
    /// Answers `inquire`, `depth`, `ladder` or `page` as of the last command. False for any other command.
    ///
    /// The question comes from no login, so it uses up no request number, and the segment stays as it is.
    pub fn consult(&mut self, by: Code, question: &Command<'_>, events: &mut Frames) -> bool {
        let stamp = &Stamp { at: self.now, by: Some(by), ..Default::default() };
        let out = &mut Output { frames: events, now: self.now };
        match question {
            Command::Inquire(inquire) => self.inquire(stamp, inquire, out),
            Command::AskDepth(ask) => self.depth(stamp, ask, out),
            Command::AskLadder(ask) => self.ladder(stamp, ask, out),
            Command::AskPage(ask) => self.page(stamp, ask, out),
            _ => return false,
        }
        true
    }

    /// Every side of a participant's quotes, stored mid-price orders and indications.
    pub fn quotes_of(&self, participant: &Code) -> Vec<QuoteRow> {
        self.find_participant(participant).map_or(Vec::new(), |id| self.quote_rows(0, id, |_| true))
    }

    /// The figures that a trade of now would have. `start` and `end` are dates of the parties' own.
    pub fn value(
        &self,
        instrument: &Symbol,
        price: Price,
        qty: Qty,
        [start, end]: [Option<Date>; 2],
    ) -> Result<Valued, Reason> {
        self.try_value(instrument, price, qty, start, end).map_err(|refusal| refusal.reason)
    }

    fn try_value(
        &self,
        symbol: &Symbol,
        price: Price,
        qty: Qty,
        start: Option<Date>,
        end: Option<Date>,
    ) -> Checked<Valued> {
        let id = self.find_instrument(symbol)?;
        let it = self.instrument(id);
        it.rules.check_possible(price)?;
        require(qty.0 <= MAX_QTY, Reason::AboveMaximumQuantity)?;
        let (settlement, end, valuation) = match self.agree_dates(id, start, end)? {
            Dates::Standard => (it.rules.settlement, None, it.valuer.value(price, qty)),
            Dates::Value(day, valuer) => (day, None, valuer.value(price, qty)),
            Dates::Repo(terms) => {
                terms.fault.map_or(Ok(()), Err)?;
                let funding = terms.funding(qty);
                let valuation = Valuation {
                    accrued: terms.collateral.as_ref().map(|bond| bond.accrued),
                    cash: Some(funding.start_cash),
                    end_cash: Some(funding.end_cash(terms.start, price)),
                    ..Default::default()
                };
                (terms.start, Some(funding.end), valuation)
            }
        };
        let Valuation { yield_pct, accrued, cash, end_cash, unvalued } = valuation;
        Ok(Valued { settlement, yield_pct, accrued, cash, end, end_cash, unvalued })
    }

    /// A bond's arithmetic while the segment settles on that day. None for a contract, or if terms are missing.
    pub fn calculator(&self, instrument: &Symbol, settlement: Date) -> Option<Calculator> {
        let it = self.instrument(self.find_instrument(instrument).ok()?);
        if it.contract.is_some() {
            None
        } else if settlement == self.floor.period.settlement {
            it.valuer.calculator().ok()
        } else {
            let day = it.issue_date().map_or(settlement, |issued| issued.max(settlement));
            self.valuer_on(it.id, day).calculator().ok()
        }
    }

    /// An instrument's mid price, as members may know it.
    pub fn mid(&self, instrument: &Symbol) -> Option<Price> {
        self.instrument(self.find_instrument(instrument).ok()?).mid(self.floor.period.phase)
    }

    /// The ways to trade under the profile in force.
    pub fn methods(&self) -> Methods {
        let Some(profile) = &self.profile else { return Methods::default() };
        let (rfq, book) = (profile.rfq.as_ref(), profile.has_book());
        Methods {
            book,
            mid_price: book && profile.classes.iter().any(|class| class.mid != MidSource::None),
            registration: profile.registration.is_some(),
            rfq: rfq.is_some(),
            execution_phase: rfq.is_some_and(|rules| rules.execution.is_some()),
            click: rfq.is_some_and(|rules| rules.click_seconds.is_some()),
        }
    }

    /// Whether it trades repos.
    pub fn is_repo(&self) -> bool {
        self.repo_rules().is_ok()
    }

    /// Whether the whole segment is suspended.
    pub fn is_suspended(&self) -> bool {
        self.suspended.contains(&None)
    }

    /// The name of its time zone.
    pub fn time_zone(&self) -> Option<&str> {
        self.profile.as_ref()?.schedule.time_zone.iana_name()
    }

    /// What a participant's role lets it do, in a profile's words.
    pub fn rights_of(&self, participant: &Code) -> Vec<&'static str> {
        let Ok(id) = self.find_participant(participant) else { return Vec::new() };
        [
            (Right::Quote, "quote"),
            (Right::Order, "order"),
            (Right::Request, "request"),
            (Right::Provide, "provide"),
        ]
        .into_iter()
        .filter_map(|(right, word)| self.has_right(id, right).then_some(word))
        .collect()
    }
}
