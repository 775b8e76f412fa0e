//! The venue's values, out of a member's fields.

use std::str::FromStr;

use cedola_protocol::events::Listing;
use cedola_protocol::{Capacity, Code, Date, ParseError, Quoting, Reason, ShortCodes, Side, Symbol};

use super::rows::{Name, Names};
use super::{Checked, Fault, Market};
use crate::{Fields, Tag, tag};

/// The longest ClOrdID, QuoteID, QuoteReqID or the like.
const MAX_NAME_BYTES: usize = 128;
/// The most other firms in one message, which is the most that an axe takes.
const MAX_FIRMS: usize = 1_000;
/// PriceType for a yield or a repo rate.
pub(super) const YIELD: u32 = 9;
/// PriceType for a price per 100.
pub(super) const PERCENT_OF_PAR: u32 = 1;

impl<'a> Fields<'a> {
    pub(super) fn value<T: FromStr<Err = ParseError>>(self, tag: Tag) -> Checked<Option<T>> {
        let parse = |raw| String::from_utf8_lossy(raw).parse().map_err(|error| Fault::field(tag, error));
        self.raw(tag).map(parse).transpose()
    }

    pub(super) fn needed<T: FromStr<Err = ParseError>>(self, tag: Tag) -> Checked<T> {
        self.value(tag)?.ok_or_else(|| Fault::missing(tag))
    }

    pub(super) fn date(self, tag: Tag) -> Checked<Option<Date>> {
        Ok(self.optional(tag)?.map(Date::from_jiff))
    }

    /// SettlDate, or a repo's StartDate. Without either it is the instrument's own.
    pub(super) fn start(self) -> Checked<Option<Date>> {
        match (self.date(tag::SettlDate)?, self.date(tag::StartDate)?) {
            (Some(settles), Some(starts)) if settles != starts => {
                Err(Fault::field(tag::StartDate, "differs from SettlDate"))
            }
            (None, None) if self.raw(tag::SettlType).is_some_and(|kind| kind != b"0") => {
                Err(Fault::field(tag::SettlType, "must be 0 (regular), unless SettlDate gives the day"))
            }
            (settles, starts) => Ok(settles.or(starts)),
        }
    }

    pub(super) fn side(self) -> Checked<Side> {
        self.side_in(tag::Side)
    }

    pub(super) fn side_in(self, tag: Tag) -> Checked<Side> {
        match self.required(tag)? {
            '1' => Ok(Side::Buy),
            '2' => Ok(Side::Sell),
            _ => Err(Fault::field(tag, "must be 1 (buy) or 2 (sell)")),
        }
    }

    /// The instrument that Symbol or SecurityID names. A repo contract may come with its bond's ISIN.
    pub(super) fn listing(self, market: &Market) -> Checked<&Listing> {
        let listing = self.listing_by([tag::Symbol, tag::SecurityID], market)?;
        match self.raw(tag::Currency) {
            Some(currency) if currency != listing.currency.to_str().as_bytes() => {
                Err(Fault::field(tag::Currency, format_args!("must be {}", listing.currency)))
            }
            _ => Ok(listing),
        }
    }

    pub(super) fn listing_by(self, tags: [Tag; 2], market: &Market) -> Checked<&Listing> {
        let find = |tag| market.listings.get(&self.value::<Symbol>(tag).ok()??);
        match tags.map(find) {
            [Some(one), Some(other)]
                if ![Some(one.instrument), one.isin].contains(&Some(other.instrument)) =>
            {
                Err(Fault::field(tags[1], "names another instrument than the symbol"))
            }
            // The symbol may be the member's own name for the bond, but an identifier is never passed over.
            [Some(_), None] if self.raw(tags[1]).is_some() => Err(Reason::UnknownInstrument.into()),
            [one, other] => one.or(other).ok_or_else(|| Reason::UnknownInstrument.into()),
        }
    }

    /// A price must never be taken for a yield, or the other way round.
    pub(super) fn check_price_type(self, tag: Tag, is_yield: bool) -> Checked {
        let (expected, words) =
            if is_yield { (YIELD, "a yield or a rate") } else { (PERCENT_OF_PAR, "a price per 100") };
        match self.optional::<u32>(tag)? {
            Some(given) if given != expected => {
                Err(Fault::field(tag, format_args!("must be {expected}: {words}")))
            }
            _ => Ok(()),
        }
    }

    /// The same, for what is quoted as its instrument is.
    pub(super) fn check_quoting(self, listing: &Listing) -> Checked {
        self.check_price_type(tag::PriceType, listing.quoting != Quoting::Price)
    }

    /// The other firms among the parties, each once: executing firms, contra firms and liquidity providers.
    pub(super) fn add_firms(self, own: Code, firms: &mut Vec<Code>) -> Checked {
        for party in self.group(tag::NoPartyIDs) {
            if matches!(party.raw(tag::PartyRole), None | Some(b"1" | b"17" | b"35")) {
                let firm = party.needed(tag::PartyID)?;
                firms.extend(Some(firm).filter(|firm| *firm != own && !firms.contains(firm)));
                if firms.len() > MAX_FIRMS {
                    return Err(Fault::field(
                        tag::NoPartyIDs,
                        format_args!("names more than {MAX_FIRMS} firms"),
                    ));
                }
            }
        }
        Ok(())
    }

    /// The one other firm, if there is any.
    pub(super) fn firm(self, own: Code) -> Checked<Option<Code>> {
        let mut firms = Vec::new();
        self.add_firms(own, &mut firms)?;
        if firms.len() > 1 {
            Err(Fault::field(tag::NoPartyIDs, "names more than one other firm"))
        } else {
            Ok(firms.pop())
        }
    }

    /// `parties` is where the message keeps them.
    pub(super) fn short_codes(self, parties: Self) -> Checked<ShortCodes> {
        let capacity = match self.raw(tag::OrderCapacity) {
            None | Some(b"P" | b"G") => Capacity::OwnAccount,
            Some(b"R") => Capacity::MatchedPrincipal,
            Some(_) => Capacity::Other,
        };
        let market_making = self.raw(tag::OrderRestrictions).is_some_and(|codes| codes.contains(&b'5'));
        let mut codes = ShortCodes { capacity, market_making, ..Default::default() };
        for party in
            parties.group(tag::NoPartyIDs).filter(|party| party.raw(tag::PartyIDSource) == Some(b"P"))
        {
            *match party.required(tag::PartyRole)? {
                3 => &mut codes.client,
                12 => &mut codes.trader,
                16 => &mut codes.algorithm,
                122_u32 => &mut codes.decision_maker,
                _ => return Err(Fault::field(tag::PartyRole, "of a short code must be 3, 12, 16 or 122")),
            } = party
                .required(tag::PartyID)
                .map_err(|_| Fault::field(tag::PartyID, "is not a short code"))?;
        }
        Ok(codes)
    }

    pub(super) fn codes(self) -> Checked<ShortCodes> {
        self.short_codes(self)
    }

    /// Refuses what is too long to be remembered or repeated, at any depth.
    pub(super) fn check_names(self) -> Checked {
        use tag::*;
        const NAMES: [Tag; 14] = [
            ClOrdID,
            OrigClOrdID,
            QuoteID,
            QuoteReqID,
            QuoteRespID,
            QuoteEntryID,
            QuoteSetID,
            Account,
            AllocID,
            MDReqID,
            SecurityReqID,
            TradSesReqID,
            TradeReportID,
            TradeReportRefID,
        ];
        let long = self.iter().find(|(tag, value)| value.len() > MAX_NAME_BYTES && NAMES.contains(tag));
        long.map_or(Ok(()), |(tag, _)| {
            Err(Fault::field(tag, format_args!("is longer than {MAX_NAME_BYTES} bytes")))
        })
    }

    pub(super) fn name(self, tag: Tag) -> Option<Name> {
        self.raw(tag).map(|raw| Name(raw.into()))
    }

    /// The order goes by the first of these tags that is there.
    pub(super) fn names(self, tags: &[Tag]) -> Names {
        let order = tags.iter().find_map(|&tag| self.name(tag));
        Names {
            order,
            request: None,
            // In a Quote it would name a message of the venue's.
            response: self.name(tag::QuoteRespID).filter(|_| self.raw(tag::MsgType) == Some(b"AJ")),
            account: self.name(tag::Account),
        }
    }
}
