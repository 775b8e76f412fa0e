//! What a list of bonds takes for granted: the names of classes, their coupons, and rows that are no bonds.

use cedola_engine::Segment;
use cedola_protocol::Date;
use cedola_protocol::commands::ListInstrument;

use crate::cells::is_plain_name;
use crate::grid::{Cell, Line};
use crate::headings::Column;
use crate::problem::quoted;
use crate::vocabulary::{COUPON_OR_SPREAD, words};
use crate::{Fields, Options};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pays {
    Nothing,
    /// A fixed coupon, so many times a year.
    Fixed(u8),
    Floating(u8),
}

/// The classes whose rows need not give a frequency.
const CLASSES: [(&str, Pays); 12] = [
    ("BOT", Pays::Nothing),
    ("CTZ", Pays::Nothing),
    ("BTP", Pays::Fixed(2)),
    ("BTPei", Pays::Fixed(2)),
    ("CCTeu", Pays::Floating(2)),
    ("Bono", Pays::Fixed(1)),
    ("Bund", Pays::Fixed(1)),
    ("DSL", Pays::Fixed(1)),
    ("Gilt", Pays::Fixed(2)),
    ("OAT", Pays::Fixed(1)),
    ("OLO", Pays::Fixed(1)),
    ("RAGB", Pays::Fixed(1)),
];

/// The class of a type such as `BTP€i 10`, `BOT 12m` or `BTP Green`.
fn known_class(name: &str) -> Option<(&'static str, Pays)> {
    let is_tenor = |word: &&str| {
        word.starts_with(|first: char| first.is_ascii_digit())
            || ["short", "term", "green", "anni", "mesi"].contains(word)
    };
    let family: String = words(&name.replace('€', "e")).split(' ').filter(|word| !is_tenor(word)).collect();
    CLASSES.into_iter().find(|(class, _)| class.eq_ignore_ascii_case(&family))
}

/// Why the venue cannot list a type of the Italian Treasury's.
fn unsupported(name: &str) -> Option<&'static str> {
    match words(name).split(' ').collect::<Vec<_>>()[..] {
        ["btp", "valore" | "futura" | "piu", ..] => Some("its coupon steps up, which the venue cannot value"),
        ["btp", "italia", ..] => Some("it pays inflation with each coupon, which the venue cannot value"),
        ["emtn" | "global" | "eurobond"] => {
            Some("it is an international issue, whose terms the list does not give")
        }
        _ => None,
    }
}

fn column<'a>(columns: &'a [Column], field: &str) -> Option<&'a Column> {
    columns.iter().find(|column| column.field.name == field)
}

/// Why a row is left out, if it is no bond for the venue. A mistyped ISIN is an error instead.
pub(crate) fn left_out(line: &Line, columns: &[Column], options: &Options) -> Option<String> {
    let text = |field| column(columns, field).map(|it| line.cell(it.index).to_string()).unwrap_or_default();
    let (code, name) = (text("isin"), text("class"));
    if let Some(why) = unsupported(&name) {
        return Some(format!("{code} ({name}): {why}"));
    }
    let class = known_class(&name).map_or(&*name, |(class, _)| class);
    let is_meant_as_isin = code.len() <= 16 && code.bytes().filter(u8::is_ascii_digit).count() >= 6;
    if !is_meant_as_isin && !is_plain_name(class) && !code.starts_with('#') {
        let first = line.cells.iter().find(|cell| **cell != Cell::Empty)?.to_string();
        let shown = quoted(if code.is_empty() { &first } else { &code });
        return Some(format!("{shown}: it is not a bond, having neither an ISIN nor a class"));
    }
    let is_wanted = options.classes.iter().any(|wanted| wanted.trim().eq_ignore_ascii_case(class));
    (!options.classes.is_empty() && !is_wanted)
        .then(|| format!("{code}: its class {class} was not asked for"))
}

/// Takes the tenor off a type, and the Treasury's remark off a real coupon.
pub(crate) fn tidy(line: &mut Line, columns: &[Column]) {
    for Column { index, field, .. } in columns {
        let Some(Cell::Text(text)) = line.cells.get_mut(*index) else { continue };
        if let Some((class, _)) = known_class(text).filter(|_| field.name == "class") {
            *text = class.into();
        } else if field.name == "coupon"
            && let Some(rate) = text.to_lowercase().strip_suffix("cedola reale")
        {
            *text = rate.trim().into();
        }
    }
}

/// Whether the coupons are in the Italian Treasury's column for coupons and spreads.
pub(crate) fn has_treasury_coupons(columns: &[Column]) -> bool {
    column(columns, "coupon").is_some_and(|coupon| COUPON_OR_SPREAD.contains(&&*words(&coupon.heading)))
}

/// Adds what follows from a bond's class. It may give a warning.
pub(crate) fn complete(fields: &mut Fields, columns: &[Column]) -> Result<Option<String>, String> {
    let Some(class) = fields.get("class").cloned() else { return Ok(None) };
    if let Some(issued) = fields.get("issue_date").filter(|_| column(columns, "accrual_start").is_none()) {
        fields.insert("accrual_start".into(), issued.clone());
    }
    let (coupon, has_spread) = (fields.get("coupon").cloned(), fields.contains_key("spread"));
    let mut warning = None;
    let frequency = match (known_class(&class).map(|(_, pays)| pays), coupon.as_deref()) {
        (Some(Pays::Nothing), None | Some("0")) => {
            fields.insert("coupon".into(), "0".into());
            0
        }
        (Some(Pays::Nothing), Some(coupon)) => {
            return Err(format!("a {class} has no coupon, but this has {coupon}"));
        }
        (Some(Pays::Fixed(_)), None) => {
            return Err(format!("there is no value for `coupon`, which a {class} needs"));
        }
        (Some(Pays::Fixed(frequency)), Some(_)) => frequency,
        (Some(Pays::Floating(frequency)), _) if has_spread => frequency,
        (Some(Pays::Floating(frequency)), Some(spread)) => {
            if !has_treasury_coupons(columns) {
                warning = Some(format!("a {class} has no fixed coupon, so {spread} is taken as its spread"));
            }
            fields.remove("coupon");
            fields.insert("spread".into(), spread.into());
            frequency
        }
        (Some(Pays::Floating(frequency)), None) => {
            warning = Some(format!("this {class} has no `spread`, which is needed to value its trades"));
            frequency
        }
        (None, _) if fields.contains_key("frequency") => return Ok(None),
        (None, None | Some("0")) if !has_spread => 0,
        (None, _) => {
            return Err(format!("there is no value for `frequency`, and class {class} implies none"));
        }
    };
    fields.entry("frequency".into()).or_insert_with(|| frequency.to_string());
    Ok(warning)
}

/// The engine's checks that hold in every segment.
pub(crate) fn check(terms: &ListInstrument) -> Result<(), String> {
    if terms.frequency == 0 && terms.coupon.is_some_and(|coupon| coupon.billionths() != 0) {
        return Err("it has a coupon, but a `frequency` of 0".into());
    }
    Segment::check_terms(terms).map_err(|reason| format!("{reason}: {}", reason.meaning()))
}

/// The reference price that the options give a bond with none.
pub(crate) fn default_price(fields: &Fields, options: &Options) -> Option<String> {
    let is_in_yield = fields.get("class").is_some_and(|class| class == "BOT");
    if is_in_yield { options.default_yield } else { options.default_price }.map(|price| price.to_string())
}

/// Why a bond is left out, if it has been redeemed by this day.
pub fn matured(bond: &Fields, today: Date) -> Option<String> {
    let maturity = bond.get("maturity")?.parse::<Date>().ok()?;
    (maturity <= today).then(|| format!("it matured on {maturity}"))
}
