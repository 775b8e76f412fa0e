//! A trace, a page at a time.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::Asking;
use super::records::{Page, abridged, heading, sought, with_items};
use crate::entered::Life;
use crate::explanation::Explainer;
use crate::records::{Records, Stored};
use crate::search::{Open, Search};
use crate::{Entered, Error, Item, Subject, Window};

pub(super) const PARAMS: [&str; 11] = [
    "trade",
    "match",
    "registration",
    "quote",
    "order",
    "rfq",
    "participant",
    "instrument",
    "at",
    "before",
    "after",
];
const MAX_STEPS: usize = 500;
/// Of one step.
const MAX_EVENTS: usize = 50;

fn subject(asking: &Asking<'_>) -> Result<Subject, Error> {
    let (params, mut named) = (&asking.params, Vec::new());
    for name in &PARAMS[..6] {
        named.extend(params.number(name)?.map(|number| (*name, number)));
    }
    let instrument = params.instrument()?;
    match (&named[..], params.participant()?) {
        (&[("trade", number)], None) => Ok(Subject::Trade(number)),
        (&[("match", number)], None) => Ok(Subject::Match(number)),
        (&[("registration", number)], None) => Ok(Subject::Registration(number)),
        (&[("quote", id)], Some(owner)) => Ok(Subject::Entered(Entered::quote(owner, id, instrument))),
        (&[("order", id)], Some(owner)) => Ok(Subject::Entered(Entered::order(owner, id, instrument))),
        (&[("rfq", id)], Some(owner)) => Ok(Subject::Entered(Entered::rfq(owner, id))),
        _ => Err(Error::Question(
            "name one `trade`, `match` or `registration`, or a `participant` and one `quote`, `order` or `rfq`".into(),
        )),
    }
}

/// Finds the records that may concern `subject`, and says whether it ran out of time.
fn find(asking: &Asking<'_>, subject: Subject) -> Result<(Page, bool), Error> {
    let is_order = matches!(subject, Subject::Entered(entered) if entered.is_order());
    let concerns = |stored: &Stored<'_>, _: &mut Open| {
        let mut life = if is_order { Life::stored() } else { Life::default() };
        Ok(!subject.select(stored, &mut life)?.is_empty())
    };
    let mut search = Search::new(asking.history, &format!("life of {subject}"), concerns)?;
    search.deadline = Some(asking.deadline);
    let (seq, sizes) = (asking.seq()?, Page::sizes(asking)?);
    let page = if let Subject::Entered(_) = subject {
        Page::of(sizes, &search.up_to(seq, sought(sizes[0]))?, &search.after(seq, sought(sizes[1]))?)
    } else {
        let birth = asking.index().birth(subject).unwrap_or(1);
        Page::of([0, MAX_STEPS], &[], &search.after(birth - 1, sought(MAX_STEPS))?)
    };
    Ok((page, search.is_partial))
}

pub(super) fn answer(asking: &Asking<'_>) -> Result<Value, Error> {
    let (history, subject) = (asking.history, subject(asking)?);
    let (Page { seqs, earlier, mut later }, partial) = find(asking, subject)?;
    // News of its trades is sought as far as the page goes.
    let end = seqs.last().copied().filter(|_| later).unwrap_or(u64::MAX);
    let (mut records, mut life) = (Records::new(history, Window::default())?, Life::default());
    let (mut due, mut items) = (BTreeSet::from_iter(seqs), Vec::<Item>::new());
    while let Some(seq) = due.pop_first() {
        let stored = records.get(history, seq)?;
        let own = subject.select(&stored, &mut life)?;
        items.extend(history.antecedents(subject, &stored, &own, Window::default(), items.is_empty())?);
        items.extend(own);
        let index = asking.index();
        let news = life
            .trades()
            .flat_map(|trade| index.trade_news.range((trade, seq + 1)..=(trade, end.max(seq + 1))));
        due.extend(news.map(|&(_, seq)| seq).filter(|&seq| seq <= end));
    }
    if items.is_empty() && !(partial || earlier || later) {
        return Err(Error::Question(format!("the journal has no {subject}")));
    }
    let (mut explainer, mut steps) = (Explainer::new(history)?, Vec::new());
    for step in items.chunk_by(|_, next| !next.is_command()) {
        if steps.len() == MAX_STEPS {
            later = true;
            break;
        }
        let (shown, omitted) = step.split_at(step.len().min(MAX_EVENTS + 1));
        let heading = heading(asking, &records.get(history, step[0].seq())?, shown);
        let values =
            shown.iter().map(|item| abridged(item.explained(explainer.explain(item).as_ref()), None));
        steps.push(with_items(heading, values, omitted.len()));
    }
    let (subject, steps) = (subject.to_string(), Value::Array(steps));
    Ok(json!({ "subject": subject, "steps": steps, "earlier": earlier, "later": later, "partial": partial }))
}
