//! Questions that the replica answers.

use cedola_engine::Segment;
use cedola_protocol::commands::{AskLadder, AskPage, Command, Inquire, ListInstrument};
use cedola_protocol::events::Event;
use cedola_protocol::record::Frames;
use cedola_protocol::{Code, Percent, Price, Quoting, Reason, Symbol, Topic};
use serde_json::{Value, json};

use crate::json::{event_value, without_nulls};
use crate::params::{Params, optional, required};
use crate::refusal::rule;
use crate::tables::Tables;
use crate::{Board, Error, Viewer};

impl Board {
    /// Answers `value`, `chart`, `ladder`, `page`, `exposures`, `collateral`, `official-list`, `making`,
    /// `surveillance` or `incident`. Nothing is journaled, and no matcher is asked.
    pub fn ask(
        &self,
        segment: &str,
        viewer: Viewer,
        question: &str,
        params: &std::collections::BTreeMap<String, String>,
    ) -> Result<Value, Error> {
        let mut tables = self.followed(segment)?.seen_by(viewer)?;
        let instrument = || required::<Symbol>(params, "instrument");
        match (question, viewer) {
            ("chart", _) => {
                tables.chart(viewer, instrument()?).ok_or_else(|| refused(Reason::UnknownInstrument))
            }
            ("value", Viewer::Trader(_) | Viewer::Supervisor) => {
                value(tables.replica(), instrument()?, params)
            }
            ("ladder", Viewer::Trader(firm)) => only_event(
                &mut tables,
                firm,
                AskLadder { instrument: instrument()?, ..Default::default() }.into(),
            ),
            ("page", Viewer::Trader(firm)) => only_event(
                &mut tables,
                firm,
                AskPage { instrument: instrument()?, ..Default::default() }.into(),
            ),
            ("exposures", Viewer::Trader(firm)) => exposures(&mut tables, firm),
            ("collateral", Viewer::Trader(firm)) => {
                collateral(tables.replica(), firm, required(params, "trade")?)
            }
            ("value" | "ladder" | "page" | "exposures" | "collateral", _) => {
                Err(Error::Forbidden(format!("`{question}` is a question for a trader")))
            }
            ("official-list" | "making" | "surveillance" | "incident", _) => {
                drop(tables);
                self.ask_supervision(segment, viewer, question, params)
            }
            _ => Err(Error::NotFound(format!("there is no question `{question}`"))),
        }
    }
}

fn refused(reason: Reason) -> Error {
    match reason {
        Reason::UnknownInstrument | Reason::UnknownTrade => Error::NotFound(rule(reason)),
        _ => Error::Invalid(rule(reason)),
    }
}

fn value(replica: &Segment, instrument: Symbol, params: &Params) -> Result<Value, Error> {
    let (mut price, qty): (Price, _) = (required(params, "price")?, required(params, "qty")?);
    let dates = [optional(params, "start")?, optional(params, "end")?];
    if optional(params, "in_yield")? == Some(true) {
        price = replica.price_of_yield(&instrument, price, dates[0]).map_err(refused)?;
    }
    let it = replica.value(&instrument, price, qty, dates).map_err(refused)?;
    let is_yield = replica.listing(&instrument).is_some_and(|listing| listing.quoting == Quoting::Yield);
    let bond = is_yield.then(|| replica.calculator(&instrument, it.settlement)).flatten();
    Ok(without_nulls(json!({
        "settlement": it.settlement,
        "price": price,
        "clean_price": bond.and_then(|bond| bond.price_at(Percent::from_billionths(price.billionths())).ok()),
        "yield_pct": it.yield_pct,
        "accrued": it.accrued,
        "cash": it.cash,
        "end": it.end,
        "end_cash": it.end_cash,
        "unvalued": it.unvalued.map(|reason| reason.as_str()),
    })))
}

fn decoded(events: &Frames) -> impl Iterator<Item = Result<Event<'_>, Error>> {
    events.iter().filter_map(|event| Event::decode(event).ok()).map(|event| match event {
        Event::Rejected(rejected) => Err(refused(rejected.reason)),
        other => Ok(other),
    })
}

fn only_event(tables: &mut Tables, firm: Code, question: Command<'_>) -> Result<Value, Error> {
    let events = tables.consult(firm, &question).unwrap_or_default();
    decoded(&events).try_fold(Value::Null, |_, event| Ok(event_value(&event?)))
}

fn exposures(tables: &mut Tables, firm: Code) -> Result<Value, Error> {
    let (mut rows, mut next) = (Vec::new(), Some(0));
    while let Some(from) = next.take() {
        let inquire = Inquire { topic: Topic::Exposures, from, ..Default::default() };
        for event in decoded(&tables.consult(firm, &inquire.into()).unwrap_or_default()) {
            match event? {
                row @ Event::ExposureRow(_) => rows.push(event_value(&row)),
                Event::InquiryEnded(end) => next = end.next,
                _ => {}
            }
        }
    }
    Ok(json!({ "rows": rows }))
}

fn collateral(replica: &Segment, firm: Code, trade: u64) -> Result<Value, Error> {
    let row = |ListInstrument { isin, class, coupon, maturity, .. }: &ListInstrument| {
        without_nulls(json!({ "isin": isin, "class": class, "coupon": coupon, "maturity": maturity }))
    };
    let bonds = replica.eligible_collateral(&firm, trade).map_err(refused)?;
    Ok(json!({ "rows": bonds.into_iter().map(row).collect::<Vec<_>>() }))
}
