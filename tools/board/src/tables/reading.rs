//! What a viewer reads. Books and quotes are rendered only when somebody does, once for all who do.

use std::fmt::Write;

use cedola_engine::{Rulebook, Segment};
use cedola_protocol::{Code, Symbol, Timestamp};
use serde_json::{Value, json};

use super::Tables;
use super::chart::Chart;
use super::names::Name;
use super::shelf::Shelf;
use crate::{Error, Viewer};

/// Streams have a shelf rendered at most once in each such stretch of time.
const FRAME_MS: u128 = 250;

/// How far a stream has read. A new one has read nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cursor(Option<[u64; 2]>);

impl Cursor {
    pub(crate) fn is_new(&self) -> bool {
        self.0.is_none()
    }
}

pub(crate) fn kind_of(replica: &Segment) -> &'static str {
    match (replica.is_repo(), replica.methods().book) {
        (false, true) => "cash",
        (true, true) => "repo",
        (false, false) => "bondvision",
        (true, false) => "gcm",
    }
}

impl Tables {
    /// A trader may look only at a segment that knows its firm.
    pub(crate) fn admit(&self, viewer: Viewer) -> Result<(), Error> {
        match viewer {
            Viewer::Trader(firm) if self.replica().membership(&firm).is_none() => {
                Err(Error::Forbidden(format!("{firm} is not a participant of {}", self.name)))
            }
            Viewer::Public if self.delay_has_failed => {
                Err(Error::Unavailable(format!("the delayed prices of {} cannot be read", self.name)))
            }
            _ => Ok(()),
        }
    }

    pub(crate) fn changes(
        &mut self,
        viewer: Viewer,
        cursor: &mut Cursor,
        now: Timestamp,
    ) -> Result<String, Error> {
        self.admit(viewer)?;
        self.render(viewer, cursor.is_new(), now);
        let shelves = self.shelves(viewer);
        let since =
            cursor.0.filter(|seen| shelves.iter().zip(seen).all(|(it, &seen)| it.remembers_since(seen)));
        let reset = if since.is_none() { r#""reset":true,"# } else { "" };
        let mut out = format!(r#"{{"now":"{now}",{reset}"rows":{{"#);
        for (name, word) in Name::of(viewer) {
            let start = out.len();
            let _ = write!(out, r#""{word}":{{"#);
            for (place, shelf) in shelves.iter().enumerate() {
                shelf.write(name, since.map(|seen| seen[place]), &mut out);
            }
            if out.ends_with('{') && since.is_some() {
                out.truncate(start);
            } else {
                close(&mut out, "},");
            }
        }
        close(&mut out, "}}");
        *cursor = Cursor(Some([0, 1].map(|place| shelves.get(place).map_or(0, |shelf| shelf.version()))));
        Ok(out)
    }

    pub(crate) fn whole(&mut self, viewer: Viewer, table: &str, now: Timestamp) -> Result<String, Error> {
        let (name, mut out) = (Name::find(table, viewer)?, format!(r#"{{"now":"{now}","rows":{{"#));
        self.render(viewer, true, now);
        self.shelves(viewer).iter().for_each(|shelf| shelf.write(name, None, &mut out));
        close(&mut out, "}}");
        Ok(out)
    }

    pub(crate) fn chart(&self, viewer: Viewer, instrument: Symbol) -> Option<Value> {
        let (live, public) =
            (self.rows.live.market.book(instrument)?, self.rows.public.market.book(instrument));
        let book = if viewer == Viewer::Public { public } else { Some(live) };
        Some(book.map_or_else(|| Chart::default().to_json(), |book| book.chart.to_json()))
    }

    pub(crate) fn fills(&self, firm: Code) -> Vec<String> {
        self.rows.firms.get(&firm).map_or(Vec::new(), |firm| firm.shelf.rows(Name::Fills))
    }

    /// All that a viewer ever reads.
    fn shelves(&self, viewer: Viewer) -> Vec<&Shelf> {
        let rows = &self.rows;
        match viewer {
            Viewer::Public => vec![&rows.public.shelf],
            Viewer::Trader(firm) => {
                [&rows.live.shelf].into_iter().chain(rows.firms.get(&firm).map(|it| &it.shelf)).collect()
            }
            Viewer::Supervisor => vec![&rows.live.shelf, &rows.oversight.shelf],
        }
    }

    fn render(&mut self, viewer: Viewer, at_once: bool, now: Timestamp) {
        let (frame, is_live) = (self.started.elapsed().as_millis() / FRAME_MS, viewer != Viewer::Public);
        let is_due = |last: &mut u128| (std::mem::replace(last, frame) != frame) | at_once;
        let replica = self.replay.segment();
        let row = self.segment_row(!is_live);
        let view = if is_live { &mut self.rows.live } else { &mut self.rows.public };
        view.shelf.put(Name::Segment, "segment", row);
        if is_due(&mut view.frame) {
            view.market.render(replica, is_live, &mut view.shelf);
        }
        if let Viewer::Trader(code) = viewer {
            let firm = self.rows.firms.entry(code).or_default();
            if is_due(&mut firm.frame) {
                firm.render_quotes(code, replica, self.replay.seq());
                firm.forget_requests(now);
            }
        }
    }

    fn segment_row(&self, delayed: bool) -> String {
        let (replica, phase) = (self.replica(), &self.rows.live.market.phase);
        let rulebook = match replica.post_trade().rulebook {
            Rulebook::Domestic => "domestic",
            Rulebook::BondvisionEurope => "bondvision_europe",
            Rulebook::BondvisionItalia => "bondvision_italia",
            _ => "italy",
        };
        let row = json!({
            "name": self.name,
            "kind": kind_of(replica),
            "rulebook": rulebook,
            "time_zone": replica.time_zone().unwrap_or("UTC"),
            "phase": phase.phase.as_str(),
            "until": phase.until,
            "trade_date": phase.trade_date,
            "settlement": phase.settlement,
            "suspended": replica.is_suspended(),
            "delayed": delayed,
            "methods": replica.methods(),
        });
        row.to_string()
    }
}

/// Ends an object whose entries were each followed by a comma.
fn close(out: &mut String, end: &str) {
    out.truncate(out.trim_end_matches(',').len());
    out.push_str(end);
}
