//! What a file cannot say for itself.

use std::path::PathBuf;
use std::str::FromStr;

use cedola_protocol::Price;
use serde::Deserialize;

/// How to read a file. The default leaves everything to the file's own evidence.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Options {
    /// How to read a date such as 01/02/2028.
    pub dates: Option<DateOrder>,
    /// How to read a number such as 500.000.
    pub decimal: Option<DecimalMark>,
    /// The code page of a text that is not Unicode, such as `windows-1250`.
    pub encoding: Option<String>,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
    /// For instruments: the classes to take. None means all.
    pub classes: Vec<String>,
    /// For thresholds from ESMA: the beginnings of the ISINs to take, such as `IT`. None means all.
    pub isins: Vec<String>,
    /// For instruments: a file of ISINs and prices, for the rows that have no reference price.
    pub prices: Option<PathBuf>,
    /// For instruments: the reference price of a bond that still has none.
    pub default_price: Option<Price>,
    /// For instruments: the same for a BOT, which is quoted in yield.
    pub default_yield: Option<Price>,
}

/// The order of day and month in a date that ends with its year.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
#[non_exhaustive]
pub enum DateOrder {
    /// 31/01/2028.
    DayFirst,
    /// 01/31/2028.
    MonthFirst,
}

/// What stands before a number's decimals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
#[non_exhaustive]
pub enum DecimalMark {
    /// 1,234.5.
    Point,
    /// 1.234,5.
    Comma,
}

macro_rules! either {
    ($name:ident: $one:literal $first:ident, $other:literal $second:ident) => {
        impl FromStr for $name {
            type Err = String;

            fn from_str(text: &str) -> Result<Self, String> {
                match text.trim().to_lowercase().replace(['_', ' '], "-").as_str() {
                    $one => Ok(Self::$first),
                    $other => Ok(Self::$second),
                    _ => Err(format!("`{text}` is neither {} nor {}", $one, $other)),
                }
            }
        }

        impl TryFrom<String> for $name {
            type Error = String;

            fn try_from(text: String) -> Result<Self, String> {
                text.parse()
            }
        }
    };
}

either!(DateOrder: "day-first" DayFirst, "month-first" MonthFirst);
either!(DecimalMark: "point" Point, "comma" Comma);
