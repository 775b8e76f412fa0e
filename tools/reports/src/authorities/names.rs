//! Members, people and instruments as the reports name them, with a gap for each that cannot be named.

use cedola_engine::Segment;
use cedola_protocol::{Capacity, Code, Currency, Date, Quoting, ShortCodes, Symbol};

use super::codes::{Form, Holder, LongCode, LongCodes};
use super::gaps::Gap;
use super::settings::{has_shape, is_isin};
use crate::Job;
use crate::files::Xml;

// Where a schema allows no blank. Both fit its pattern and fail their check digits, so they are nobody's.
pub(super) const NO_LEI: &str = "00000000000000000000";
const NO_ISIN: &str = "XX0000000001";
const NO_COUNTRY: &str = "ZZ";

pub(super) fn capacity(codes: &ShortCodes) -> &'static str {
    match codes.capacity {
        Capacity::OwnAccount => "DEAL",
        Capacity::MatchedPrincipal => "MTCH",
        _ => "AOTC",
    }
}

/// A bond or a contract.
#[derive(Clone)]
pub(super) struct Named {
    pub(super) isin: String,
    pub(super) currency: String,
    pub(super) in_yield: bool,
    /// The element of its quantities.
    pub(super) amount: &'static str,
}

impl Named {
    pub(super) fn of(job: &Job, market: &Segment, symbol: Symbol, gaps: &mut Vec<Gap>) -> Self {
        let listing = market.listing(&symbol);
        let basket = listing.and_then(|it| it.basket);
        let baskets = &job.settings.authorities.baskets;
        let given = baskets.get(&symbol).or_else(|| baskets.get(&basket?)).map(|it| it.0.clone());
        let own = listing.and_then(|it| it.isin).or(basket).unwrap_or(symbol);
        let isin = given.or(Some(own.to_string()).filter(|it| is_isin(it))).unwrap_or_else(|| {
            gaps.push(Gap::new(None, "isin", own));
            NO_ISIN.into()
        });
        let currency = listing.map_or(Currency::EMPTY, |it| it.currency).to_string();
        Self {
            isin,
            currency: if has_shape(&currency, [3, 0, 0]) { currency } else { "XXX".into() },
            in_yield: listing.is_some_and(|it| it.quoting == Quoting::Yield),
            amount: if basket.is_some() { "MntryVal" } else { "NmnlVal" },
        }
    }
}

/// Names those behind one member's message.
pub(super) struct Naming<'a> {
    pub(super) long_codes: &'a LongCodes,
    pub(super) member: Code,
    pub(super) codes: ShortCodes,
    pub(super) day: Date,
    /// auth.016 gives each person a country, and cannot do without whoever executed.
    pub(super) is_transaction: bool,
    pub(super) gaps: Vec<Gap>,
}

impl<'a> Naming<'a> {
    pub(super) fn lacks(&mut self, kind: &'static str, code: impl ToString) {
        self.gaps.push(Gap::new(self.member, kind, code));
    }

    fn find(&self, holder: Holder, code: u32) -> Option<&'a LongCode> {
        self.long_codes.find((self.member, holder, code), self.day)
    }

    /// The file comes first, because an LEI can change after admission.
    pub(super) fn lei(&mut self, market: &Segment, of: Code) -> Option<String> {
        let given = self.long_codes.find((of, Holder::Participant, 0), self.day).map(|it| it.id.clone());
        let lei = given.or_else(|| Some(market.admission(&of)?.lei?.to_string()));
        let lei = lei.filter(|it| has_shape(it, [0, 18, 2]));
        if lei.is_none() {
            self.gaps.push(Gap::new(of, "lei", ""));
        }
        lei
    }

    pub(super) fn client(&mut self) -> Option<&'a LongCode> {
        let ShortCodes { client, capacity, .. } = self.codes;
        let found = self.find(Holder::Client, client);
        if found.is_none() && (client != 0 || capacity != Capacity::OwnAccount) {
            self.lacks("client", client);
        }
        found
    }

    /// Who decided, and who executed. An algorithm goes before the trader who runs it.
    pub(super) fn people(&mut self, xml: &mut Xml<'_>) {
        let ShortCodes { trader, decision_maker: decider, algorithm, capacity, .. } = self.codes;
        let mut holders = [Holder::Trader, Holder::Algorithm];
        if decider == algorithm && decider != trader {
            holders.reverse();
        }
        let found = holders.into_iter().find_map(|holder| self.find(holder, decider));
        let is_clients = found.is_some_and(|it| matches!(it.form, Form::Word(_)));
        if !is_clients && (decider != 0 || capacity == Capacity::OwnAccount) {
            self.actor(xml, ["InvstmtDcsnPrsn", "decision_maker"], decider, found, false);
        }
        let (kind, holder, code) = match algorithm {
            0 => ("trader", Holder::Trader, trader),
            _ => ("algorithm", Holder::Algorithm, algorithm),
        };
        self.actor(xml, ["ExctgPrsn", kind], code, self.find(holder, code), self.is_transaction);
    }

    fn actor(
        &mut self,
        xml: &mut Xml<'_>,
        [element, kind]: [&'static str; 2],
        code: u32,
        found: Option<&LongCode>,
        is_needed: bool,
    ) {
        if found.is_none() {
            self.lacks(kind, code);
            if code == 0 && !is_needed {
                return;
            }
        }
        xml.within(element, |xml| match found.map(|it| (it.form, &it.id)) {
            Some((Form::Algorithm, id)) => xml.text("Algo", id),
            Some((Form::Word(word), _)) => xml.text("Clnt", word),
            _ if self.is_transaction => xml.within("Prsn", |xml| {
                let country = found.and_then(|it| it.country.as_deref());
                if found.is_some() && country.is_none() {
                    self.lacks("trader_country", code);
                }
                xml.text("CtryOfBrnch", country.unwrap_or(NO_COUNTRY));
                person(xml, "Othr", code, found);
            }),
            _ => person(xml, "Prsn", code, found),
        });
    }
}

/// A person's identifier, or else the short code, marked as that.
pub(super) fn person(xml: &mut Xml<'_>, path: &str, code: u32, found: Option<&LongCode>) {
    xml.within(path, |xml| match found {
        Some(LongCode { form: Form::Person(scheme), id, .. }) => {
            xml.text("Id", id);
            xml.within("SchmeNm", |xml| xml.raw(&[scheme]));
        }
        _ => {
            xml.text("Id", code);
            xml.text("SchmeNm/Prtry", "UNRESOLVED");
        }
    });
}
