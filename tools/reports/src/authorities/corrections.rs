//! What members have since said that their messages should have carried (BV Europe 3.3; Domestic 3.3).

use std::collections::BTreeSet;

use cedola_protocol::{Capacity, Code, Date, ShortCodes, User};
use foldhash::HashMap;

use super::sheet;
use crate::{Error, Job, Step};

const COLUMNS: &[&str] = &[
    "participant",
    "of",
    "first",
    "last",
    "login",
    "date",
    "trader",
    "decision_maker",
    "algorithm",
    "client",
    "capacity",
    "market_making",
    "resend_on",
];

/// The most trades that one day's report sends again.
const MAX_RESENT: u64 = 1_000_000;

/// What a correction's numbers count.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Of {
    Request,
    Record,
    Trade,
}

struct Correction {
    line: usize,
    first: u64,
    last: u64,
    /// The greatest `last` up to this one, where a search can stop.
    reach: u64,
    login: Option<User>,
    date: Option<Date>,
    codes: [Option<u32>; 4],
    capacity: Option<Capacity>,
    market_making: Option<bool>,
}

#[derive(Default)]
pub(super) struct Corrections {
    /// Each list is in order of `first`.
    lists: HashMap<(Code, Of), Vec<Correction>>,
    /// The trades whose reports are replaced on the job's date.
    pub(super) resent: BTreeSet<(u64, Code)>,
}

impl Corrections {
    pub(super) fn read(job: &Job) -> Result<Self, Error> {
        let mut all = Self::default();
        sheet::read(job, (&job.settings.authorities.corrections, "corrections.csv"), COLUMNS, |line| {
            let of =
                line.word("of", &[("request", Of::Request), ("record", Of::Record), ("trade", Of::Trade)])?;
            let (of, participant) = (of.ok_or("`of` is missing")?, line.needed("participant")?);
            let first: u64 = line.needed("first")?;
            let last = Some(line.optional("last")?.unwrap_or(first)).filter(|&last| last >= first);
            let last = last.ok_or("`last` is below `first`")?;
            let (login, date) = (line.optional("login")?, line.date("date")?);
            if of != Of::Request && (login.is_some() || date.is_some()) {
                return Err("only a request takes `login` and `date`".into());
            }
            match line.date("resend_on")? {
                Some(_) if of != Of::Trade => return Err("only a trade takes `resend_on`".into()),
                Some(day) if day != job.date => {}
                Some(_) if (last - first).saturating_add(all.resent.len() as u64) >= MAX_RESENT => {
                    return Err(format!("more than {MAX_RESENT} trades are to be sent again on one day"));
                }
                Some(_) => all.resent.extend((first..=last).map(|trade| (trade, participant))),
                None => {}
            }
            let [a, b, c, d] =
                ["trader", "decision_maker", "algorithm", "client"].map(|it| line.optional(it));
            let capacities = [Capacity::OwnAccount, Capacity::MatchedPrincipal, Capacity::Other];
            all.lists.entry((participant, of)).or_default().push(Correction {
                line: line.line(),
                first,
                last,
                reach: 0,
                login,
                date,
                codes: [a?, b?, c?, d?],
                capacity: line.word("capacity", &capacities.map(|it| (it.as_str(), it)))?,
                market_making: line.word("market_making", &[("true", true), ("false", false)])?,
            });
            Ok(())
        })?;
        for list in all.lists.values_mut() {
            list.sort_by_key(|it| it.first);
            let mut reach = 0;
            for it in list {
                reach = it.last.max(reach);
                it.reach = reach;
            }
        }
        Ok(all)
    }

    /// Applies those that fit one of `numbers`. Of two that differ, the later line counts.
    #[inline]
    pub(super) fn apply(&self, step: &Step<'_>, by: Code, numbers: &[(Of, u64)], codes: &mut ShortCodes) {
        if self.lists.is_empty() {
            return;
        }
        let mut found = Vec::new();
        for &(of, number) in numbers {
            let Some(list) = self.lists.get(&(by, of)) else { continue };
            let begun = list[..list.partition_point(|it| it.first <= number)].iter().rev();
            found.extend(begun.take_while(|it| it.reach >= number).filter(|it| it.last >= number));
        }
        let today = || Date::from_jiff(jiff::tz::Offset::UTC.to_datetime(step.stamp.at.to_jiff()).date());
        found.retain(|it| it.login.is_none_or(|login| Some(login) == step.stamp.user));
        found.retain(|it| it.date.is_none_or(|date| date == today()));
        found.sort_unstable_by_key(|it| it.line);
        for it in found {
            let fields =
                [&mut codes.trader, &mut codes.decision_maker, &mut codes.algorithm, &mut codes.client];
            fields.into_iter().zip(it.codes).for_each(|(field, code)| *field = code.unwrap_or(*field));
            codes.capacity = it.capacity.unwrap_or(codes.capacity);
            codes.market_making = it.market_making.unwrap_or(codes.market_making);
        }
    }
}
