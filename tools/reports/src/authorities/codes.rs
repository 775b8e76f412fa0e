//! Who the short codes stand for. It is personal data, and is in no journal.

use cedola_protocol::{Code, Date};
use foldhash::HashMap;

use super::settings::checked_lei;
use super::sheet::{self, Line};
use crate::{Error, Job};

const COLUMNS: &[&str] = &[
    "participant",
    "kind",
    "code",
    "type",
    "long_code",
    "first_names",
    "surnames",
    "birth_date",
    "country",
    "valid_from",
    "valid_to",
];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Holder {
    /// The member itself, whose code is 0.
    Participant,
    Trader,
    Algorithm,
    Client,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Lei,
    /// With the element that names its scheme.
    Person(&'static str),
    Algorithm,
    /// `AGGR`, `PNAL` or `NORE`.
    Word(&'static str),
}

const HOLDERS: &[(&str, Holder)] = &[
    ("participant", Holder::Participant),
    ("trader", Holder::Trader),
    ("algorithm", Holder::Algorithm),
    ("client", Holder::Client),
];

const FORMS: &[(&str, Form)] = &[
    ("lei", Form::Lei),
    ("national_id", Form::Person("<Cd>NIDN</Cd>")),
    ("passport", Form::Person("<Cd>CCPT</Cd>")),
    ("concat", Form::Person("<Prtry>CONCAT</Prtry>")),
    ("algorithm", Form::Algorithm),
    ("aggr", Form::Word("AGGR")),
    ("pnal", Form::Word("PNAL")),
    ("nore", Form::Word("NORE")),
];

pub(super) struct LongCode {
    pub(super) form: Form,
    pub(super) id: String,
    /// First names, surnames and date of birth.
    pub(super) person: Option<(String, String, Date)>,
    pub(super) country: Option<String>,
    valid: [Option<Date>; 2],
}

#[derive(Default)]
pub(super) struct LongCodes(HashMap<(Code, Holder, u32), Vec<LongCode>>);

impl LongCodes {
    pub(super) fn read(job: &Job) -> Result<Self, Error> {
        let mut codes = Self::default();
        sheet::read(job, (&job.settings.authorities.short_codes, "short-codes.csv"), COLUMNS, |line| {
            let holder = line.word("kind", HOLDERS)?.ok_or("`kind` is missing")?;
            let code = if holder == Holder::Participant { 0 } else { line.needed("code")? };
            if code == 0 && holder != Holder::Participant {
                return Err("a short code is at least 1".into());
            }
            codes
                .0
                .entry((line.needed("participant")?, holder, code))
                .or_default()
                .push(parse(line, holder)?);
            Ok(())
        })?;
        Ok(codes)
    }

    /// Of the rows that hold on that day, the last: a correction is appended.
    pub(super) fn find(&self, key: (Code, Holder, u32), day: Date) -> Option<&LongCode> {
        let holds = |[from, to]: [Option<Date>; 2]| from <= Some(day) && to.is_none_or(|to| day <= to);
        self.0.get(&key)?.iter().rfind(|it| holds(it.valid))
    }
}

fn parse(line: &Line<'_>, holder: Holder) -> Result<LongCode, String> {
    let form = line.word("type", FORMS)?.unwrap_or(match holder {
        Holder::Participant | Holder::Client => Form::Lei,
        Holder::Trader => FORMS[1].1,
        Holder::Algorithm => Form::Algorithm,
    });
    let id = match (holder, form) {
        (Holder::Participant | Holder::Client, Form::Lei) => {
            line.cell("long_code").map(|it| checked_lei(&it.to_uppercase())).transpose()?
        }
        (Holder::Trader | Holder::Client, Form::Person(_)) => line.text("long_code", 35)?,
        (Holder::Algorithm, Form::Algorithm) => line.text("long_code", 50)?,
        (Holder::Client, Form::Word("AGGR" | "PNAL")) | (Holder::Trader, Form::Word("NORE")) => {
            Some(String::new())
        }
        _ => return Err("this `kind` cannot have this `type`".into()),
    };
    let valid = [line.date("valid_from")?, line.date("valid_to")?];
    if valid[1].is_some() && valid[1] < valid[0] {
        return Err("`valid_to` is before `valid_from`".into());
    }
    let names = line.text("first_names", 140)?.zip(line.text("surnames", 140)?);
    let person = names.zip(line.date("birth_date")?).map(|((first, last), born)| (first, last, born));
    let id = id.ok_or("`long_code` is missing")?;
    Ok(LongCode { form, id, person, country: line.capitals("country", 2)?, valid })
}
