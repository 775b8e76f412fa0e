//! A window as a scenario that plays on its own.

use std::io::Write;

use cedola_protocol::commands::Command;
use cedola_protocol::events::Event;
use cedola_protocol::record::{Frames, Stamp};
use cedola_protocol::scenario::{self, write_command_line};
use cedola_protocol::state::Saved;
use cedola_protocol::{Reason, Symbol};
use serde_json::Value;

use crate::aliases::Aliases;
use crate::catalog::{self, INSTRUMENT, LOGIN, Leaf, PARTICIPANT};
use crate::error::unreadable;
use crate::records::Records;
use crate::{Error, History, Window};

/// Stands for text that the engine refused, and that a scenario cannot or must not hold. It is refused too.
const REFUSED: &str = "?";
/// Stands for a sound LEI, which an application needs. Its check digits are right, and nobody has it.
const SOME_LEI: &str = "000000ANONYMOUS00035";

/// What an export says of who was there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Naming {
    /// Everything, as it is stored.
    #[default]
    Real,
    /// Participants and operators become `P1`, `P2` and so on, and logins `U1`, `U2`. Accounts, clearing members
    /// and other labels become `L1`, `L2`. LEIs and notices are blanked, and notes are left out.
    Anonymous,
}

struct Lines {
    naming: Naming,
    participants: Aliases,
    logins: Aliases,
    labels: Aliases,
}

impl Lines {
    fn line(&mut self, command: &Command<'_>, stamp: &Stamp, has_bad_lei: bool) -> Result<Value, String> {
        let mut json = String::new();
        write_command_line(command, stamp, &mut json);
        let stored: Value = serde_json::from_str(&json).map_err(|cause| cause.to_string())?;
        let mut line = stored.clone();
        for leaf in catalog::leaves(command.info(), &stored) {
            if let Some(text) = self.replacement(&leaf, has_bad_lei)
                && let Some(value) = line.pointer_mut(&format!("/{}", leaf.path.replace('.', "/")))
            {
                *value = text;
            }
        }
        if let (Naming::Anonymous, Command::SendNotice(notice)) = (self.naming, command) {
            // Its length decides whether it is accepted.
            line["text"] = "-".repeat(notice.text.as_str().len()).into();
        }
        line.as_object_mut().into_iter().for_each(|fields| fields.retain(|_, value| !value.is_null()));
        Ok(line)
    }

    /// Null leaves the field out.
    fn replacement(&mut self, leaf: &Leaf<'_>, has_bad_lei: bool) -> Option<Value> {
        let (field, text) = (leaf.field.filter(|field| field.is_text())?, leaf.text());
        let is_name = |text: &str| text.parse::<Symbol>().is_ok_and(|name| name.to_str() == text);
        match (self.naming, field.type_name()) {
            (Naming::Anonymous, PARTICIPANT) => Some(self.participants.of(text).into()),
            (Naming::Anonymous, LOGIN) => Some(self.logins.of(text).into()),
            (Naming::Anonymous, "Lei") if has_bad_lei => Some(REFUSED.into()),
            (Naming::Anonymous, "Lei") => Some(SOME_LEI.into()),
            // Price indices and segments are public, and the profile names an index too.
            (Naming::Anonymous, "Label") if !["index", "source"].contains(&&*field.name) => {
                Some(self.labels.of(text).into())
            }
            (Naming::Anonymous, "Note") => Some(Value::Null),
            // The wire takes any bytes for a name.
            (_, INSTRUMENT | PARTICIPANT | LOGIN) if !is_name(&text) => Some(REFUSED.into()),
            _ => None,
        }
    }
}

impl History {
    /// Writes a scenario: the segment's state before the window as `restore` lines, then the window's
    /// commands. Played, it gives the events of those commands again.
    pub fn export(&self, window: Window, naming: Naming, mut out: impl Write) -> Result<(), Error> {
        let mut records = Records::new(self, window)?;
        let [participants, logins, labels] = ['P', 'U', 'L'].map(Aliases::new);
        let mut lines = Lines { naming, participants, logins, labels };
        let mut is_empty = true;
        while let Some(stored) = records.next()? {
            let seq = stored.seq();
            if std::mem::take(&mut is_empty) {
                self.export_state(seq - 1, &mut lines, &mut out)?;
                writeln!(out, "# The commands from record {seq}.")?;
            }
            let is_bad_lei =
                |event| matches!(event, Ok(Event::Rejected(it)) if it.reason == Reason::InvalidLei);
            let line = lines.line(&stored.command()?, &stored.stamp, stored.events().any(is_bad_lei));
            writeln!(out, "{}", line.map_err(|cause| Error::Unexportable { seq, cause })?)?;
        }
        if is_empty { Err(Error::Question("the window holds no record".into())) } else { Ok(out.flush()?) }
    }

    fn export_state(&self, seq: u64, lines: &mut Lines, out: &mut impl Write) -> Result<(), Error> {
        if seq == 0 {
            return Ok(());
        }
        let (mut state, unexportable) = (Frames::default(), |cause| Error::Unexportable { seq, cause });
        self.replay_to(seq)?.segment().save(&mut state);
        writeln!(out, "# The state after record {seq}.")?;
        for saved in state.iter() {
            let bytes =
                scenario::restore(&Saved::decode(saved).map_err(unreadable(seq))?).map_err(unexportable)?;
            let command = Command::decode(&bytes).map_err(unreadable(seq))?;
            writeln!(out, "{}", lines.line(&command, &Stamp::default(), false).map_err(unexportable)?)?;
        }
        Ok(())
    }
}
