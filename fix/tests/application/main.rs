//! The translation of application messages, against the real engine.

mod limits;
mod rig;
mod transcript;

use transcript::play_page;

#[test]
fn the_examples_of_the_manual_are_true() {
    assert_eq!(play_page(include_str!("../../../docs/fix-messages.md")), 9);
}

#[test]
fn order_books() {
    assert!(play_page(include_str!("flows/books.md")) > 0);
}

#[test]
fn requests_for_quote() {
    assert!(play_page(include_str!("flows/requests.md")) > 0);
}

#[test]
fn trades_and_their_changes() {
    assert!(play_page(include_str!("flows/trades.md")) > 0);
}
