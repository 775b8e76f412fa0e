//! A book, and the same a record earlier.

use serde_json::{Value, json};

use super::Asking;
use crate::follower::Follower;
use crate::{Book, Error, Point};

/// Of each side, and of each other list.
const MAX_ROWS: usize = 500;

fn cut<T>(rows: &mut Vec<T>) -> usize {
    rows.drain(MAX_ROWS.min(rows.len())..).count()
}

fn bounded(mut book: Book) -> Value {
    let quotes = cut(&mut book.bids) + cut(&mut book.asks) + cut(&mut book.indications);
    let omitted = quotes + cut(&mut book.mid_orders) + cut(&mut book.matches) + cut(&mut book.requests);
    let mut value = json!(book);
    for (place, leg) in book.requests.iter().enumerate() {
        for (dealer, asked) in leg.dealers.iter().enumerate() {
            value["requests"][place]["dealers"][dealer]["state"] = leg.state_of(asked, book.at).into();
        }
    }
    value["omitted"] = omitted.into();
    value
}

pub(super) fn answer(asking: &Asking<'_>) -> Result<Value, Error> {
    let instrument = asking.params.instrument()?.ok_or(Error::Question("`instrument` is required".into()))?;
    let (seq, mut follower) = (asking.seq()?, Follower::new(asking.history)?);
    let before = Book::of(instrument, seq - 1, follower.advance_to(seq - 1)?).ok();
    let book = match asking.params.point()? {
        at @ Some(Point::Time(_)) => asking.history.book(instrument, at),
        _ => Book::of(instrument, seq, follower.advance_to(seq)?),
    };
    let mut answer = bounded(book?);
    answer["before"] = before.map(bounded).into();
    Ok(answer)
}
