//! The markup of one transaction report.

use cedola_engine::Segment;
use cedola_protocol::events::Trade;
use cedola_protocol::{Capacity, Date, Side};

use super::codes::{Form, LongCode};
use super::digits::Clock;
use super::gaps::Gap;
use super::names::{NO_LEI, Named, Naming, capacity, person};
use super::orders::price;
use crate::Job;
use crate::files::Xml;
use crate::settings::Identity;

/// One member's side of one trade.
pub(super) struct Report<'a> {
    pub(super) job: &'a Job,
    pub(super) market: &'a Segment,
    pub(super) trade: &'a Trade,
    pub(super) side: Side,
    pub(super) day: Date,
    pub(super) lei: String,
}

impl Report<'_> {
    /// Each segment counts its own trades, so its name is part of the reference.
    fn reference(&self, xml: &mut Xml<'_>) {
        let plain = |text: &str| text.to_uppercase().replace(|it: char| !it.is_ascii_alphanumeric(), "");
        let (segment, day) = (plain(&self.job.segment), plain(&self.day.to_string()));
        let side = if self.side == Side::Buy { 'B' } else { 'S' };
        xml.text("TxId", format_args!("{segment:.23}{day}{side}{}", self.trade.trade));
        xml.text("ExctgPty", &self.lei);
    }

    pub(super) fn cancellation(&self, xml: &mut Xml<'_>) {
        self.reference(xml);
        xml.text("SubmitgPty", &self.job.settings.venue.lei);
    }

    pub(super) fn in_full(&self, xml: &mut Xml<'_>, naming: &mut Naming<'_>) {
        let (trade, venue) = (self.trade, &self.job.settings.venue);
        let named = Named::of(self.job, self.market, trade.instrument, &mut naming.gaps);
        self.reference(xml);
        xml.text("InvstmtPtyInd", false);
        xml.text("SubmitgPty", &venue.lei);
        for (path, party) in [("Buyr/AcctOwnr", trade.buyer), ("Sellr/AcctOwnr", trade.seller)] {
            xml.within(path, |xml| {
                if party == naming.member {
                    self.owner(xml, naming);
                } else if trade.ccp {
                    if venue.ccp_lei == Identity::default().ccp_lei {
                        naming.gaps.push(Gap::new(None, "ccp_lei", ""));
                    }
                    xml.text("Id/LEI", &venue.ccp_lei);
                } else {
                    xml.text("Id/LEI", naming.lei(self.market, party).as_deref().unwrap_or(NO_LEI));
                }
            });
        }
        xml.text("OrdrTrnsmssn/TrnsmssnInd", false);
        xml.within("Tx", |xml| {
            xml.within("TradDt", |xml| xml.0.extend(Clock::default().text(trade.at)));
            xml.text("TradgCpcty", capacity(&naming.codes));
            xml.amount(&format!("Qty/{}", named.amount), &named.currency, trade.qty);
            xml.within("Pric/Pric", |xml| price(xml.0, trade.price, named.in_yield));
            match trade.cash {
                Some(cash) => xml.text("NetAmt", cash),
                None => naming.lacks("net_amount", trade.trade),
            }
            xml.text("TradVn", &venue.mic);
            xml.text("TradPlcMtchgId", trade.trade);
        });
        xml.text("FinInstrm/Id", &named.isin);
        naming.people(xml);
        xml.within("AddtlAttrbts", |xml| {
            if self.side == Side::Sell {
                xml.text("ShrtSellgInd", "UNDI");
            }
            xml.text("SctiesFincgTxInd", trade.end.is_some());
        });
    }

    /// The member on its own account, and otherwise its client.
    fn owner(&self, xml: &mut Xml<'_>, naming: &mut Naming<'_>) {
        if naming.codes.capacity == Capacity::OwnAccount {
            return xml.text("Id/LEI", &self.lei);
        }
        let (client, code) = (naming.client(), naming.codes.client);
        match client {
            Some(LongCode { form: Form::Lei, id, .. }) => xml.text("Id/LEI", id),
            Some(LongCode { form: Form::Word(_), .. }) => xml.text("Id/Intl", "INTC"),
            Some(LongCode { person: Some((first_names, surnames, born)), .. }) => {
                xml.within("Id/Prsn", |xml| {
                    xml.text("FrstNm", first_names);
                    xml.text("Nm", surnames);
                    xml.text("BirthDt", born);
                    person(xml, "Othr", code, client);
                })
            }
            _ => {
                if client.is_some() {
                    naming.lacks("client_names", code);
                }
                xml.text("Id/LEI", NO_LEI);
            }
        }
        if let Some(country) = client.and_then(|it| it.country.as_ref()) {
            xml.text("CtryOfBrnch", country);
        }
    }
}
