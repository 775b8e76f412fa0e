//! Quotes and best prices, in memory that follows the size of the books and not their traffic.

use cedola_engine::Segment;
use cedola_protocol::events::{Cancelled, Levels};
use cedola_protocol::{CancelReason, Code, Date, Method, Price, QuoteEntry, Quoting, Symbol, Timestamp};
use foldhash::{HashMap, HashSet};

use super::figures::{Days, Figures, Histogram};

#[derive(Debug, Default)]
struct Book {
    /// Whether a bid is the higher number, as with yields and rates.
    is_inverted: bool,
    best: [Option<Price>; 2],
    since: Timestamp,
    live: HashSet<(Code, u64)>,
    today: Figures,
    /// The whole period's, since each day keeps only its mean and median.
    gaps: Histogram,
}

#[derive(Debug, Default)]
pub(super) struct Books(HashMap<Symbol, Book>);

impl Books {
    #[inline]
    fn book(&mut self, symbol: Symbol, market: &Segment) -> &mut Book {
        self.0.entry(symbol).or_insert_with(|| {
            let is_inverted = market.listing(&symbol).is_some_and(|it| it.quoting != Quoting::Price);
            Book { is_inverted, ..Book::default() }
        })
    }

    #[inline]
    pub(super) fn quote(&mut self, owner: Code, quote: &QuoteEntry, market: &Segment) {
        let Book { live, today, .. } = self.book(quote.instrument, market);
        today.quotes.received += 1;
        if live.insert((owner, quote.id)) {
            today.makers.insert(owner);
        } else {
            today.quotes.changed += 1;
        }
        // What is hidden stays out of a public report.
        for side in [quote.bid, quote.ask].into_iter().flatten() {
            today.quote_sizes.add(side.show.unwrap_or(side.qty).0);
        }
    }

    /// What a trade does to a quote is not heeded, since the trade may be withheld.
    pub(super) fn cancel(&mut self, news: &Cancelled) {
        if let Some(book) = self.0.get_mut(&news.instrument)
            && news.reason != CancelReason::BelowMinimum
            && book.live.remove(&(news.participant, news.id))
        {
            book.today.quotes.cancelled += u64::from(news.reason == CancelReason::Requested);
        }
    }

    #[inline]
    pub(super) fn levels(&mut self, levels: &Levels<'_>, market: &Segment) {
        let book = self.book(levels.instrument, market);
        let best = [levels.bids, levels.asks].map(|side| side.iter().next().map(|level| level.price));
        if best == book.best {
            return;
        }
        let lasted = levels.at.0.saturating_sub(book.since.0).max(0) as u64;
        if let [Some(bid), Some(ask)] = book.best {
            let (low, high) = if book.is_inverted { (ask, bid) } else { (bid, ask) };
            if low <= high {
                book.today.spread.0 += i128::from(high.billionths() - low.billionths()) * i128::from(lasted);
                book.today.spread.1 += u128::from(lasted);
            }
        }
        if book.best != [None; 2] && best != [None; 2] {
            book.today.gaps.add(lasted);
        }
        (book.best, book.since) = (best, levels.at);
    }

    /// Nobody could trade on the last prices while the venue was down.
    pub(super) fn restart(&mut self) {
        self.0.values_mut().for_each(|book| book.best = [None; 2]);
    }

    pub(super) fn end_day(&mut self, date: Date, days: &mut Days) {
        for (&symbol, book) in self.0.iter_mut().filter(|(_, book)| book.today.quotes.received > 0) {
            let mut today = std::mem::take(&mut book.today);
            book.gaps.merge(&today.gaps);
            today.gaps.shrink();
            days.entry((symbol, Method::Book, date)).or_default().merge(&today);
            book.live.clear();
            book.best = [None; 2];
        }
    }

    pub(super) fn gaps(&self, symbol: &Symbol) -> Histogram {
        self.0.get(symbol).map(|book| book.gaps.clone()).unwrap_or_default()
    }
}
