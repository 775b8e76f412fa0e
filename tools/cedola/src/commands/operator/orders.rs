//! A subcommand for each of the operator's commands, made from the schema.

use std::sync::LazyLock;

use anyhow::{Context, Result, bail, ensure};
use cedola_protocol::commands::Command;
use cedola_protocol::schema::{Blank, Takes, form};
use cedola_protocol::schema::{MessageInfo, Route};
use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches};
use serde_json::{Map, Value};

/// Clap borrows its names for ever.
static FORMS: LazyLock<Vec<Form>> = LazyLock::new(|| {
    Command::ALL.iter().filter(|info| info.route == Route::FromOperator).map(|info| Form::new(info)).collect()
});

struct Form {
    info: &'static MessageInfo,
    name: String,
    fields: Vec<Field>,
}

struct Field {
    blank: Blank,
    /// None if it is given by its place.
    option: Option<String>,
    value_name: String,
}

impl Form {
    fn new(info: &'static MessageInfo) -> Self {
        let field = |(index, blank): (usize, Blank)| {
            let is_subject = match blank.takes {
                Takes::Value(kind) => index == 0 && blank.required && kind != "Timestamp",
                _ => matches!(blank.takes, Takes::Text),
            };
            let is_named = is_subject || matches!(blank.takes, Takes::Value("Symbol"));
            let value_name = if is_named { blank.name.to_uppercase() } else { value_name(&blank.takes) };
            Field { option: (!is_subject).then(|| blank.name.replace('_', "-")), value_name, blank }
        };
        let fields = form(info).into_iter().enumerate().map(field).collect();
        Self { info, name: info.name.replace('_', "-"), fields }
    }

    fn subcommand(&'static self) -> clap::Command {
        let meaning = plain(self.info.meaning());
        let command = clap::Command::new(self.name.as_str());
        let command = if self.name == self.info.name { command } else { command.alias(self.info.name) };
        command
            .about(meaning.split(". ").next().unwrap_or_default().to_owned())
            .long_about(meaning)
            .args(self.fields.iter().map(Field::arg))
    }

    fn line(&self, matches: &ArgMatches) -> Result<Value> {
        let mut line = Map::from_iter([("op".into(), self.info.name.into())]);
        for Field { blank, value_name, .. } in &self.fields {
            let mut given = matches.get_many::<String>(&blank.name).into_iter().flatten();
            let value = match &blank.takes {
                Takes::List(keys) => {
                    let entry = |text: &String| {
                        entry(keys, text).with_context(|| format!("`{text}` is not {value_name}"))
                    };
                    Some(given.map(entry).collect::<Result<_>>()?)
                }
                Takes::Text => given.next().map(|text| text_or_file(text)).transpose()?,
                _ => given.next().map(|text| text.as_str().into()),
            };
            line.extend(value.map(|value| (blank.name.clone(), value)));
        }
        Ok(line.into())
    }
}

impl Field {
    fn arg(&'static self) -> Arg {
        let Blank { name, meaning, takes, required, default, .. } = &self.blank;
        let default = default.as_ref().map(|value| format!(" [default: {value}]")).unwrap_or_default();
        let help = plain(meaning) + &default;
        let arg =
            Arg::new(name.as_str()).value_name(self.value_name.as_str()).required(*required).help(&help);
        let arg = if let Some(option) = &self.option { arg.long(option.as_str()) } else { arg };
        match takes {
            Takes::Flag => arg
                .num_args(0..=1)
                .require_equals(true)
                .default_missing_value("true")
                .value_parser(["true", "false"])
                .hide_possible_values(true),
            Takes::Word(words) => arg.ignore_case(true).value_parser(PossibleValuesParser::new(
                words.iter().map(|&(word, meaning)| PossibleValue::new(word).help(plain(meaning))),
            )),
            Takes::Text => arg.help(format!("{help}. @FILE stands for a file's text")),
            Takes::List(keys) => {
                let explain = |key: &Blank| format!("\n{}: {}", key.name.to_uppercase(), plain(&key.meaning));
                let help = format!("{help}. Part them with commas, or repeat the option");
                let parts = if bare(keys).is_some() { &[][..] } else { keys };
                arg.required(false)
                    .action(ArgAction::Append)
                    .value_delimiter(',')
                    .allow_hyphen_values(true)
                    .long_help(help.clone() + &parts.iter().map(explain).collect::<String>())
                    .help(help)
            }
            _ => arg.allow_negative_numbers(true),
        }
    }
}

/// The schema's words, as a command line's help has them.
fn plain(meaning: &str) -> String {
    let meaning = meaning.trim_end_matches('.').replace("Null if", "Leave it out if");
    meaning.replace("Null", "Left out, it").replace("is null", "is left out")
}

fn value_name(takes: &Takes) -> String {
    match takes {
        Takes::Flag => "true|false".into(),
        Takes::Word(_) => "WORD".into(),
        Takes::Value("Timestamp") => "TIME".into(),
        Takes::Value(kind) if kind.ends_with(|last: char| last.is_ascii_digit()) => "NUMBER".into(),
        Takes::Value(kind) => kind.to_uppercase(),
        Takes::List(keys) if let Some(only) = bare(keys) => value_name(&only.takes),
        Takes::List(keys) => {
            let part = |key: &Blank| match key.required {
                true => format!("/{}", key.name.to_uppercase()),
                false => format!("[/{}]", key.name.to_uppercase()),
            };
            keys.iter().map(part).collect::<String>().replacen('/', "", 1)
        }
        _ => "TEXT".into(),
    }
}

/// What a list holds, if its entries are plain values and not objects.
fn bare(keys: &[Blank]) -> Option<&Blank> {
    keys.first().filter(|only| keys.len() == 1 && only.name == "value")
}

/// One entry of a list, whose values are parted by slashes.
fn entry(keys: &[Blank], text: &str) -> Result<Value> {
    if bare(keys).is_some() {
        return Ok(text.trim().into());
    }
    let (parts, least) = (text.split('/').map(str::trim), keys.iter().filter(|key| key.required).count());
    let count = parts.clone().count();
    ensure!(
        (least..=keys.len()).contains(&count),
        "it has too {} parts",
        if count < least { "few" } else { "many" }
    );
    Ok(keys.iter().map(|key| key.name.clone()).zip(parts).collect())
}

fn text_or_file(text: &str) -> Result<Value> {
    let Some(path) = text.strip_prefix('@') else { return Ok(text.into()) };
    let lines = cedola_venue::Lines::open(path.as_ref())?;
    Ok(lines.map(|line| Ok(line? + "\n")).collect::<Result<String>>()?.into())
}

/// A command, as its scenario line.
pub(super) struct Given(pub(super) Value);

impl clap::Subcommand for Given {
    fn augment_subcommands(command: clap::Command) -> clap::Command {
        command.subcommands(FORMS.iter().map(Form::subcommand))
    }

    fn augment_subcommands_for_update(command: clap::Command) -> clap::Command {
        Self::augment_subcommands(command)
    }

    fn has_subcommand(name: &str) -> bool {
        FORMS.iter().any(|form| form.name == name)
    }
}

impl clap::FromArgMatches for Given {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let found = matches.subcommand().and_then(|(name, fields)| {
            FORMS.iter().find(|form| form.name == name).map(|form| form.line(fields))
        });
        let line = found.ok_or_else(|| clap::Error::new(ErrorKind::MissingSubcommand))?;
        line.map(Self).map_err(|error| clap::Error::raw(ErrorKind::InvalidValue, format!("{error:#}")))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|given| *self = given)
    }
}

/// The line that `do` gives.
pub(super) fn scenario_line(op: &str, fields: &[String]) -> Result<Value> {
    let mut line = Map::from_iter([("op".into(), op.into())]);
    for field in fields {
        let (key, text) = field.split_once('=').with_context(|| format!("`{field}` is not KEY=VALUE"))?;
        let value = match text.starts_with(['[', '{']) {
            true => serde_json::from_str(text).with_context(|| format!("`{key}` is not JSON"))?,
            false => text_or_file(text)?,
        };
        if line.insert(key.into(), value).is_some() {
            bail!("`{key}` is given twice");
        }
    }
    Ok(line.into())
}
