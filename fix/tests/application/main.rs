//! The translation of application messages, against the real engine.

mod limits;
mod quickfix;
mod rig;
mod transcript;

use transcript::play_page;

const MANUAL: &str = "../docs/fix-messages.md";
const BOOKS: &str = "tests/application/flows/books.md";
const REQUESTS: &str = "tests/application/flows/requests.md";
const LAST_LOOKS: &str = "tests/application/flows/last_looks.md";
const TRADES: &str = "tests/application/flows/trades.md";

#[test]
fn the_examples_of_the_manual_are_true() {
    assert_eq!(play_page(MANUAL), 9);
}

#[test]
fn order_books() {
    assert!(play_page(BOOKS) > 0);
}

#[test]
fn requests_for_quote() {
    assert!(play_page(REQUESTS) > 0);
}

#[test]
fn trades_and_their_changes() {
    assert!(play_page(TRADES) > 0);
}

#[test]
fn last_looks() {
    assert!(play_page(LAST_LOOKS) > 0);
}
