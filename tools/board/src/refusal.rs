//! A refusal in plain words.

use cedola_protocol::events::Rejected;
use cedola_protocol::{Qty, Reason};

/// What the rules call the limits, and what a trader does.
const LIMITS: [(&str, &str); 11] = [
    ("`tick`", "the tick"),
    ("`increment`", "the size increment"),
    ("`min_quote`", "the minimum quote size"),
    ("`min_single`", "the minimum size of a one-sided quote"),
    ("`min_trade`", "the minimum trade size"),
    ("`min_mid`", "the minimum mid-price size"),
    ("`min_registration`", "the minimum size of a registration"),
    ("`max_qty`", "the maximum quantity"),
    ("`max_value`", "the maximum value"),
    ("`max_quotes` quotes", "as many quotes as it may have"),
    ("more than `price_collar` percent", "further than the price collar allows"),
];

/// The rule, and the numbers that broke it.
pub(crate) fn explain(rejected: &Rejected) -> String {
    let prices =
        rejected.price.zip(rejected.price_limit).map(|(sent, limit)| [sent, limit].map(|it| it.to_string()));
    let quantities = rejected.qty.zip(rejected.qty_limit).map(|(sent, limit)| [sent, limit].map(grouped));
    let rule = rule(rejected.reason);
    let Some([sent, limit]) = prices.or(quantities) else { return rule };
    let held_against = match rejected.reason {
        Reason::CrossedQuote => return format!("{rule} The bid is {sent} and the ask {limit}."),
        Reason::PriceOffTick => "the tick is",
        Reason::QuantityOffIncrement | Reason::ShowOffIncrement => "the increment is",
        Reason::PriceChanged => "the dealer's price is now",
        Reason::AmountsDoNotAddUp | Reason::ShowAboveQuantity | Reason::FillAboveQuantity => {
            "the quantity is"
        }
        _ => "the limit is",
    };
    format!("{rule} Yours is {sent}; {held_against} {limit}.")
}

pub(crate) fn rule(reason: Reason) -> String {
    let meaning = reason.meaning().trim().to_owned();
    LIMITS.iter().fold(meaning, |text, (name, words)| text.replace(name, words)).replace('`', "")
}

/// With a comma between thousands.
pub(crate) fn grouped(Qty(qty): Qty) -> String {
    if qty < 1000 { qty.to_string() } else { format!("{},{:03}", grouped(Qty(qty / 1000)), qty % 1000) }
}
