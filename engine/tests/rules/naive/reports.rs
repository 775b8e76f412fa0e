//! What the register, the parties and the feed are told of a trade.

use cedola_protocol::events::{Fill, Statistics, Trade, TradePublished};
use cedola_protocol::{Date, Method, Qty, Side};

use super::bond::PastTrade;
use super::{Market, QuotedSide, calendar};

impl Market {
    /// A trade of any kind, at the maker's price.
    pub(super) fn report_trade(
        &mut self,
        bond: usize,
        taker: QuotedSide,
        maker: QuotedSide,
        qty: u64,
        method: Method,
    ) {
        self.trades += 1;
        let in_book = method == Method::Book;
        let (number, parties) = (self.trades, [taker.owner, maker.owner]);
        let ccp = self.clears(&self.bonds[bond], parties);
        let past = PastTrade { at: self.now, price: maker.price, qty, in_book, number, parties, ccp };
        self.bonds[bond].trades.push(past);

        let (buyer, seller) = if taker.side == Side::Buy { (taker, maker) } else { (maker, taker) };
        let (trade, instrument, price, qty) = (self.trades, self.bonds[bond].isin, maker.price, Qty(qty));
        let (settlement, end) = self.bonds[bond].dates(self.now);
        let (settlement, end) = (Date::from_jiff(settlement), end.map(Date::from_jiff));
        self.cases.insert(if self.bonds[bond].in_yield { "trade in yield" } else { "trade in price" });
        self.cases.insert(if ccp { "cleared trade" } else { "bilateral trade" });
        self.say(Trade {
            trade,
            instrument,
            buyer: buyer.owner,
            seller: seller.owner,
            price,
            qty,
            settlement,
            buyer_id: buyer.id,
            seller_id: seller.id,
            aggressor: taker.side,
            ccp,
            method,
            end,
            ..Default::default()
        });
        for (party, other) in [(buyer, seller), (seller, buyer)] {
            self.say(Fill {
                participant: party.owner,
                instrument,
                id: party.id,
                quote: party.is_quote,
                trade,
                side: party.side,
                price,
                qty,
                left: Qty(party.open),
                settlement,
                counterparty: (!ccp).then_some(other.owner),
                end,
                method,
                ..Default::default()
            });
        }
        self.say(TradePublished {
            instrument,
            trade,
            price,
            qty,
            traded_at: self.now,
            method,
            ccp,
            ..Default::default()
        });
        let previous = self.bonds[bond].statistics(calendar::previous_trading_day(self.now));
        self.note(previous.is_some(), "trades on consecutive days");
        self.say(Statistics {
            instrument,
            last_price: price,
            last_qty: qty,
            last_at: self.now,
            today: self.bonds[bond].statistics(calendar::day(self.now)),
            previous,
            ..Default::default()
        });
    }
}
