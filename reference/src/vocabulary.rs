//! What people call things, in English and Italian. Every entry is in the form that [`words`] gives.

use crate::Kind;

/// The heading under which the Italian Treasury gives a coupon, or a floating-rate bond's spread.
pub(crate) const COUPON_OR_SPREAD: &[&str] = &["cedola spread", "coupon spread"];

/// Columns for people, which are ignored without a warning.
pub(crate) const REMARKS: &[&str] = &["description", "descrizione", "name", "nome", "denominazione"];

/// Words in a heading that change nothing.
pub(crate) const UNITS: &[&str] = &["pct", "percent", "perc", "eur", "euro"];

/// Words in a heading that would change every number under it.
pub(crate) const SCALES: &[&str] = &[
    "bp",
    "bps",
    "pb",
    "k",
    "m",
    "mm",
    "mn",
    "mln",
    "mio",
    "million",
    "millions",
    "milioni",
    "000",
    "thousands",
];

/// Cells that say that there is no value.
pub(crate) const NOTHING: &[&str] = &["-", "--", "n/a", "n/d", "n.a.", "n.d.", "null"];

/// Other headings for a field.
pub(crate) fn headings_of(kind: Kind, field: &str) -> impl Iterator<Item = &str> {
    // In another kind of file these would mean something else: a bond's `rate` is its coupon.
    let own: &[&str] = match (kind, field) {
        (Kind::Contracts, "isin") => &["bond", "collateral isin", "underlying", "titolo", "sottostante"],
        (Kind::Contracts, "reference_price") => {
            &["rate", "reference rate", "repo rate", "tasso", "tasso di riferimento"]
        }
        (Kind::Contracts, "ccp") => &["cleared", "ccp eligible", "controparte centrale"],
        (Kind::Thresholds, "reference_price") => &["reference rate", "tasso di riferimento"],
        (Kind::Thresholds, "instrument") => &["symbol", "contract", "simbolo", "contratto"],
        _ => &[],
    };
    own.iter().chain(headings_in_any_kind(field)).copied()
}

fn headings_in_any_kind(field: &str) -> &'static [&'static str] {
    match field {
        "symbol" => {
            &["contract", "contract code", "code", "simbolo", "contratto", "codice", "codice contratto"]
        }
        "basket" => &["basket name", "gc basket", "paniere"],
        "term" => &["tenor", "durata", "termine"],
        "start" => &["start date", "purchase date", "inizio", "data inizio", "data di inizio", "data pronti"],
        "end" => &["end date", "repurchase date", "fine", "data fine", "data di fine", "data termine"],
        "form" => &["repo form", "repo type", "legal form", "forma"],
        "isin" | "instrument" => &["isin", "instrument", "isin code", "codice isin", "cod isin", "strumento"],
        "class" => &[
            "type",
            "bond type",
            "security type",
            "instrument type",
            "classe",
            "tipo",
            "tipo titolo",
            "tipologia",
        ],
        "coupon" => &[
            "coupon rate",
            "cpn",
            "interest rate",
            "cedola",
            "tasso cedolare",
            "cedola spread",
            "coupon spread",
        ],
        "frequency" => {
            &["freq", "coupon frequency", "coupons per year", "frequenza", "frequenza cedola", "periodicita"]
        }
        "maturity" => &["maturity date", "redemption date", "scadenza", "data scadenza", "data di scadenza"],
        "reference_price" => {
            &["price", "ref price", "clean price", "prezzo", "prezzo di riferimento", "prezzo riferimento"]
        }
        "accrual_start" => &[
            "accrual start date",
            "accrual date",
            "dated date",
            "godimento",
            "data godimento",
            "data di godimento",
        ],
        "first_coupon" => &["first coupon date", "prima cedola", "data prima cedola"],
        "issue_date" => &["date of issue", "emissione", "data emissione", "data di emissione"],
        "liquid" => &["liquidity", "liquid market", "liquido", "liquidita"],
        "grey" => &["gray", "grey market", "when issued", "mercato grigio"],
        "spread" => &["margin", "margine"],
        "index" => &["index name", "indice"],
        "code" => &[
            "participant",
            "participant code",
            "member",
            "member code",
            "codice",
            "operatore",
            "partecipante",
        ],
        "role" => &["ruolo"],
        "lei" => &["lei code", "codice lei"],
        "date" => &["day", "holiday date", "fixing date", "period start", "data", "giorno"],
        "closed" => &["chiuso"],
        "rate" => &["fixing", "euribor", "tasso"],
        "month" => &["date", "period", "mese", "data", "periodo"],
        "value" => &["level", "index value", "valore"],
        "effective" => &["effective date", "effective from", "valid from", "from", "decorrenza"],
        "pre_trade_lis" => &["lis", "large in scale", "lis pre trade", "pre trade lis threshold"],
        "pre_trade_ssti" => {
            &["ssti", "size specific to the instrument", "ssti pre trade", "pre trade ssti threshold"]
        }
        "post_trade_lis" => &["lis post trade", "post trade lis threshold"],
        "post_trade_ssti" => &["ssti post trade", "post trade ssti threshold"],
        "exempt" => {
            &["exempted", "exemption", "exempt counterparty", "transparency exempt", "esente", "esenzione"]
        }
        "tick" => &["tick size"],
        "min_quote" => &["minimum quote", "min quote size", "minimum quote size"],
        "min_trade" => &["minimum trade", "min trade size", "minimum trade size", "lotto minimo"],
        "note" => &[
            "notes",
            "reason",
            "source",
            "holiday",
            "description",
            "name",
            "nota",
            "fonte",
            "festivita",
            "descrizione",
        ],
        _ => &[],
    }
}

/// The value that a word stands for, in a field of this name or type.
pub(crate) fn meaning(field: &str, type_name: &str, word: &str) -> Option<&'static str> {
    Some(match (field, type_name, word) {
        (_, "Flag", "true" | "yes" | "y" | "1" | "1 0" | "vero" | "si" | "s") => "true",
        (_, "Flag", "false" | "no" | "n" | "0" | "0 0" | "falso") => "false",
        ("liquid", _, "liquid" | "liquido") => "true",
        ("liquid", _, "illiquid" | "not liquid" | "non liquid" | "illiquido" | "non liquido") => "false",
        ("frequency", _, "none" | "zero" | "zero coupon") => "0",
        ("frequency", _, "annual" | "annually" | "yearly" | "annuale") => "1",
        ("frequency", _, "semi annual" | "semiannual" | "semi annually" | "half yearly" | "semestrale") => {
            "2"
        }
        ("frequency", _, "quarterly" | "trimestrale") => "4",
        ("frequency", _, "monthly" | "mensile") => "12",
        (_, "Role", "mm" | "marketmaker") => "market_maker",
        (_, "Role", "lp" | "liquidityprovider") => "liquidity_provider",
        (_, "Role", "pt" | "pricetaker") => "price_taker",
        (_, "Role", "enduser" | "client" | "cliente" | "utente finale") => "end_user",
        (_, "Role", "qp" | "quoteprovider") => "quote_provider",
        (_, "Role", "qr" | "quoterequester") => "quote_requester",
        (_, "RepoForm", "classic repo" | "repo" | "classico" | "repo classico") => "classic",
        (
            _,
            "RepoForm",
            "bsb" | "sbb" | "buy sellback" | "buysellback" | "buy and sell back" | "sell buy back",
        ) => "buy_sell_back",
        (_, "Term", "o n" | "overnight") => "ON",
        (_, "Term", "t n" | "tom next" | "tomnext" | "tomorrow next") => "TN",
        (_, "Term", "s n" | "spot next" | "spotnext") => "SN",
        _ => return None,
    })
}

/// The units of a repo's term, each with its letter first.
pub(crate) const TERM_UNITS: [&[&str]; 3] = [
    &["w", "wk", "week", "weeks", "settimana", "settimane"],
    &["m", "mo", "month", "months", "mese", "mesi"],
    &["y", "yr", "year", "years", "anno", "anni"],
];

pub(crate) const MONTHS: [[&str; 2]; 12] = [
    ["january", "gennaio"],
    ["february", "febbraio"],
    ["march", "marzo"],
    ["april", "aprile"],
    ["may", "maggio"],
    ["june", "giugno"],
    ["july", "luglio"],
    ["august", "agosto"],
    ["september", "settembre"],
    ["october", "ottobre"],
    ["november", "novembre"],
    ["december", "dicembre"],
];

pub(crate) const WEEKDAYS: [[&str; 2]; 7] = [
    ["monday", "lunedi"],
    ["tuesday", "martedi"],
    ["wednesday", "mercoledi"],
    ["thursday", "giovedi"],
    ["friday", "venerdi"],
    ["saturday", "sabato"],
    ["sunday", "domenica"],
];

/// The words of a text in lower case, without Italian accents or punctuation, with one space between.
pub(crate) fn words(text: &str) -> String {
    let plain = |character: char| match character {
        'à' | 'á' => Some('a'),
        'è' | 'é' => Some('e'),
        'ì' | 'í' => Some('i'),
        'ò' | 'ó' => Some('o'),
        'ù' | 'ú' => Some('u'),
        '\u{300}'..='\u{36f}' => None,
        'º' => Some(' '),
        _ => Some(if character.is_alphanumeric() { character } else { ' ' }),
    };
    let text: String = text.to_lowercase().chars().filter_map(plain).collect();
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
