//! What settlement must know of a trade. Unlike an entry of the register, it is stored across restarts, and
//! has the parties' arrangements as they were when they traded.

use cedola_engine::{Instructing, Segment};
use cedola_protocol::events::{Event, Trade};
use cedola_protocol::{Cash, Code, Quoting, RepoForm, Role};
use jiff::civil::Date;
use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use super::has_shape;

/// The longest account that ISO 20022 holds.
const MAX_ACCOUNT: usize = 35;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Party {
    pub(super) code: String,
    pub(super) lei: Option<String>,
    pub(super) account: Option<String>,
    pub(super) clearing_member: Option<String>,
}

impl Party {
    fn of(code: Code, market: &Segment) -> Self {
        let (lei, membership) = (market.admission(&code).and_then(|it| it.lei), market.membership(&code));
        Self {
            code: code.to_string(),
            lei: lei.map(|lei| lei.to_string()).filter(|lei| has_shape(lei, 20, 0, 2)),
            account: membership.and_then(|it| it.settlement_account).map(|it| it.to_string()),
            clearing_member: membership.and_then(|it| it.clearing_member).map(|it| it.to_string()),
        }
    }

    pub(super) fn has_long_account(&self) -> bool {
        self.account.as_ref().is_some_and(|account| account.len() > MAX_ACCOUNT)
    }

    /// What its instructions lack.
    pub(super) fn gaps(&self) -> impl Iterator<Item = String> {
        let gaps = [
            (self.account.is_none(), "has no settlement account: its instructions name it by its code"),
            (self.has_long_account(), "has an account of over 35 characters: its instructions are on hold"),
            (self.lei.is_none(), "has no well-formed LEI: its instructions go without one"),
        ];
        gaps.into_iter().filter(|gap| gap.0).map(|(_, gap)| format!("{} {gap}", self.code))
    }
}

/// One security of a general collateral repo, or one sub-account's share.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Part {
    pub(super) isin: Option<String>,
    pub(super) sub_account: Option<String>,
    pub(super) nominal: u64,
    /// How much of the trade's quantity it stands for.
    weight: u64,
    pub(super) cash: Option<Decimal>,
    pub(super) end_cash: Option<Decimal>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Deal {
    pub(super) trade: u64,
    pub(super) traded_on: Date,
    pub(super) instrument: String,
    pub(super) buyer: Party,
    pub(super) seller: Party,
    pub(super) ccp: bool,
    venue_instructs: bool,
    pub(super) price: Decimal,
    pub(super) is_yield: bool,
    pub(super) currency: String,
    pub(super) start: Date,
    pub(super) end: Option<Date>,
    pub(super) is_buy_sell_back: bool,
    pub(super) basket: Option<String>,
    pub(super) agent: Option<String>,
    whole: Part,
    parts: Vec<Part>,
    pub(super) unvalued: Option<String>,
    awaits_ccp: bool,
    pub(super) cancelled: bool,
    /// How often it has been instructed, or instructed again.
    pub(super) revision: u32,
}

/// Why the venue sends nothing for a trade that is not cancelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Unsent {
    AwaitsCcp,
    AwaitsCollateral,
    MembersInstruct,
}

fn money(cash: Option<Cash>) -> Option<Decimal> {
    cash.map(|cash| Decimal::new(cash.cents(), 2))
}

/// A tri-party basket's agent.
pub(super) fn agent_of(profile: &toml::Table, basket: &str) -> Option<String> {
    Some(profile.get("repo")?.get("baskets")?.get(basket)?.get("agent")?.as_str()?.into())
}

impl Deal {
    pub(super) fn new(trade: &Trade, market: &Segment) -> Option<Self> {
        let (listing, parties) = (market.listing(&trade.instrument)?, [trade.buyer, trade.seller]);
        let mut members = parties.iter().filter_map(|code| market.membership(code));
        let instructs = match market.post_trade().instructs {
            Instructing::Members => false,
            Instructing::Requester => members.all(|it| it.role != Role::QuoteRequester || it.venue_instructs),
            _ => true,
        };
        let isin = if trade.end.is_some() { listing.isin } else { Some(trade.instrument) };
        Some(Self {
            trade: trade.trade,
            traded_on: market.timetable()?.date_at(trade.at).to_jiff(),
            instrument: trade.instrument.to_string(),
            buyer: Party::of(trade.buyer, market),
            seller: Party::of(trade.seller, market),
            ccp: trade.ccp,
            venue_instructs: instructs || trade.ccp,
            price: trade.price.to_decimal(),
            is_yield: listing.quoting == Quoting::Yield,
            currency: listing.currency.to_string(),
            start: trade.settlement.to_jiff(),
            end: trade.end.map(|end| end.to_jiff()),
            is_buy_sell_back: listing.form == Some(RepoForm::BuySellBack),
            basket: listing.basket.map(|basket| basket.to_string()),
            agent: None,
            whole: Part {
                isin: isin.map(|isin| isin.to_string()),
                sub_account: None,
                nominal: trade.qty.0,
                weight: trade.qty.0,
                cash: money(trade.cash),
                end_cash: money(trade.end_cash),
            },
            parts: Vec::new(),
            unvalued: trade.unvalued.map(|reason| reason.as_str().into()),
            awaits_ccp: trade.awaits_ccp,
            cancelled: false,
            revision: 0,
        })
    }

    pub(super) fn party(&self, is_buyer: bool) -> &Party {
        if is_buyer { &self.buyer } else { &self.seller }
    }

    /// Whom a party settles with.
    pub(super) fn counterparty<'a>(&'a self, is_buyer: bool, ccp_name: &'a str) -> &'a str {
        if self.ccp { ccp_name } else { &self.party(!is_buyer).code }
    }

    pub(super) fn parts(&self) -> &[Part] {
        if self.parts.is_empty() { std::slice::from_ref(&self.whole) } else { &self.parts }
    }

    pub(super) fn unsent(&self) -> Option<Unsent> {
        if self.awaits_ccp {
            Some(Unsent::AwaitsCcp)
        } else if self.basket.is_some() && self.agent.is_none() && self.parts.is_empty() {
            Some(Unsent::AwaitsCollateral)
        } else {
            (!self.venue_instructs).then_some(Unsent::MembersInstruct)
        }
    }

    /// Takes in a later event about it.
    pub(super) fn change(&mut self, event: &Event<'_>) {
        match event {
            Event::TradeCancelled(_) => self.cancelled = true,
            Event::TradeCleared(_) => self.awaits_ccp = false,
            Event::TradeAmended(news) => {
                self.price = news.price.to_decimal();
                self.revalue(money(news.cash), |part| &mut part.cash);
                self.revalue(money(news.end_cash), |part| &mut part.end_cash);
            }
            Event::CollateralAllocated(news) => {
                let parts = news.securities.iter().map(|piece| Part {
                    isin: Some(piece.isin.to_string()),
                    sub_account: None,
                    nominal: piece.nominal.0,
                    weight: piece.qty.0,
                    cash: Some(in_cents(piece.qty.0.into())),
                    end_cash: money(Some(piece.end_cash)),
                });
                self.parts = parts.collect();
                self.revalue(money(Some(news.end_cash)), |part| &mut part.end_cash);
            }
            Event::SplitMade(news) => {
                let parts = news.shares.iter().map(|share| Part {
                    sub_account: Some(share.account.to_string()),
                    nominal: share.qty.0,
                    weight: share.qty.0,
                    cash: money(share.cash),
                    end_cash: None,
                    ..self.whole.clone()
                });
                self.parts = parts.collect();
                self.revalue(self.whole.end_cash, |part| &mut part.end_cash);
            }
            _ => {}
        }
    }

    /// Gives the trade another amount, and its parts amounts that add up to it.
    ///
    /// A security keeps what it had, which may be net of its own coupon, and takes its part of the difference. A
    /// share is worked out afresh, as the engine would.
    fn revalue(&mut self, total: Option<Decimal>, amount: fn(&mut Part) -> &mut Option<Decimal>) {
        *amount(&mut self.whole) = total;
        let Some(total) = total else { return self.parts.iter_mut().for_each(|part| *amount(part) = None) };
        let kept = |part: &mut Part| amount(part).filter(|_| part.sub_account.is_none()).unwrap_or_default();
        let rest = total - self.parts.iter_mut().map(kept).sum::<Decimal>();
        let (cents, whole) = (in_cents(rest).mantissa(), i128::from(self.whole.weight.max(1)));
        let up_to = |weight: i128| (cents * weight + cents.signum() * (whole / 2)) / whole;
        let mut before = 0;
        for part in &mut self.parts {
            let after = before + i128::from(part.weight);
            let share = Decimal::from_i128_with_scale(up_to(after) - up_to(before), 2);
            (*amount(part), before) = (Some(in_cents(kept(part) + share)), after);
        }
    }
}

fn in_cents(mut amount: Decimal) -> Decimal {
    amount.rescale(2);
    amount
}
