//! The JSON form.

use cedola_protocol::commands::Order;
use cedola_protocol::{Message, Price, Qty};

use crate::samples::{Any, json_to_bytes, variety};

#[test]
fn every_message_survives_json() {
    for (_, bytes) in variety(40) {
        let json = Any::decode(&bytes).unwrap().to_json();
        assert_eq!(json_to_bytes(&json), Ok(bytes), "{json}");
    }
}

fn order(price: &str, qty: &str) -> Result<Order, String> {
    let json = format!(
        r#"{{"op":"order","instrument":"X","id":1,"side":"buy","price":{price},"qty":{qty},"tif":"fak"}}"#
    );
    json_to_bytes(&json).map(|bytes| Order::decode(&bytes).unwrap()).map_err(|error| error.to_string())
}

#[test]
fn prices_are_exact() {
    for (text, billionths) in [
        ("0.1", 100_000_000),
        (r#""99.95""#, 99_950_000_000),
        ("100.000000001", 100_000_000_001),
        ("9007199.254740993", 9_007_199_254_740_993),
        ("-0.25", -250_000_000),
        ("9.995e1", 99_950_000_000),
        ("1.50000000000000000000000000000000000", 1_500_000_000),
        ("0.0000000001", Price::OUT_OF_RANGE.billionths()),
        ("1e300", Price::OUT_OF_RANGE.billionths()),
        ("-9223372036.854775808", Price::OUT_OF_RANGE.billionths()),
    ] {
        assert_eq!(order(text, "1").map(|order| order.price.billionths()), Ok(billionths), "{text}");
    }
}

#[test]
fn quantities_are_exact_or_refused() {
    for (text, qty) in
        [("9007199254740993", (1 << 53) + 1), ("18446744073709551615", u64::MAX), ("5e6", 5_000_000)]
    {
        assert_eq!(order("1", text).map(|order| order.qty), Ok(Qty(qty)));
    }
    for text in ["-1", "1.5", "18446744073709551616", "1e99", "true"] {
        assert!(order("1", text).unwrap_err().starts_with("`qty`: "), "{text}");
    }
}

#[test]
fn an_error_names_the_key() {
    for (json, expected) in [
        (r#"{"op":"cancel","instrument":"X"}"#, "missing key `id`"),
        (r#"{"op":"cancel","instrumnet":"X","id":1}"#, "missing key `instrument` (found `instrumnet`)"),
        (r#"{"op":"mass_cancel","instrumnt":"X"}"#, "unknown key `instrumnt` (did you mean `instrument`?)"),
        (r#"{"op":"cancel","instrument":"X","id":1,"id":2}"#, "key `id` is given twice"),
        (r#"{"op":"cancel","instrument":["X"],"id":1}"#, "`instrument`: expected a single value"),
        (r#"{"op":"cancle"}"#, "`op`: `cancle` is not one of quote, "),
        (
            r#"{"op":"quote","instrument":"X","id":1,"bid":{"price":"99,5","qty":1}}"#,
            "`bid.price`: `99,5` is not",
        ),
        (
            r#"{"op":"mass_quote","quotes":[{"instrument":"X","id":1},{"instrument":"X","id":2,"ask":{"price":1}}]}"#,
            "`quotes[1].ask`: missing key `qty`",
        ),
    ] {
        let error = json_to_bytes(json).unwrap_err().to_string();
        assert!(error.starts_with(expected), "{error}");
    }
}
