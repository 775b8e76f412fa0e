//! Scenarios: commands as JSON Lines, one segment a file.

use crate::commands::{Command, Restore, SetProfile};
use crate::record::Stamp;
use crate::state::Saved;
use crate::{JsonError, JsonObject, JsonWriter, LongText, Message, Timestamp};

/// One command of a scenario.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// Its time, its sender and its line.
    pub stamp: Stamp,
    /// Its binary form.
    pub bytes: Vec<u8>,
}

impl Step {
    /// The command.
    pub fn command(&self) -> Command<'_> {
        Command::decode(&self.bytes).expect("a step holds a command that was just encoded")
    }
}

/// Reads the lines of one scenario, in order.
#[derive(Clone, Debug, Default)]
pub struct Parser {
    at: Timestamp,
    line: u32,
}

impl Parser {
    /// The number of the line last given to [`Parser::parse`], counted from 1.
    pub fn line(&self) -> u32 {
        self.line
    }

    /// Reads the next line. A blank line or a comment gives `None`.
    ///
    /// `load_profile` turns the name or path on a `segment` line into the profile's text.
    pub fn parse(
        &mut self,
        line: &str,
        load_profile: impl FnOnce(&str) -> Result<String, String>,
    ) -> Result<Option<Step>, JsonError> {
        self.line = self.line.saturating_add(1);
        let line = line.trim_matches(|character: char| character.is_whitespace() || character == '\u{feff}');
        if line.is_empty() || line.starts_with('#') {
            return Ok(None);
        }
        let mut object = JsonObject::parse(line)?;
        let op = object.take_text("op")?.ok_or_else(|| JsonError::missing("op"))?;
        let at = object.take_text("at")?.map_or(Ok(self.at), |text| text.parse::<Timestamp>());
        let at = at.map_err(|cause| JsonError::new(cause.to_string()).within("at"))?;
        if at < self.at {
            return Err(JsonError::new(format!("time goes back from {} to {at}", self.at)).within("at"));
        }
        let bytes = if op.trim().eq_ignore_ascii_case("segment") {
            let name = object.take_text("profile")?.ok_or_else(|| JsonError::missing("profile"))?;
            load_profile(name.trim())
                .and_then(|text| set_profile(&text))
                .map_err(|cause| JsonError::new(cause).within("profile"))?
        } else if op.trim().eq_ignore_ascii_case(Restore::INFO.name)
            && let Some(name) = object.take_text("saved")?
        {
            let saved = Saved::json_to_bytes(&name, &mut object)?;
            Saved::decode(&saved)
                .map_err(|cause| cause.to_string())
                .and_then(|saved| restore(&saved))
                .map_err(JsonError::new)?
        } else {
            Command::json_to_bytes(&op, &mut object)?
        };
        let (by, user) = (object.optional("by")?, object.optional("user")?);
        let step = Step { stamp: Stamp { at, by, user, line: Some(self.line), ..Default::default() }, bytes };
        object.finish()?;
        if step.command().needs_sender() && by.is_none() && user.is_none() {
            return Err(JsonError::missing("by"));
        }
        self.at = at;
        Ok(Some(step))
    }
}

/// The binary form of the command that sets this profile.
pub fn set_profile(text: &str) -> Result<Vec<u8>, String> {
    let text = LongText::new(text).ok_or(format!("a profile is at most {} bytes", LongText::MAX_LEN))?;
    Ok(SetProfile { text, ..Default::default() }.to_bytes())
}

/// The binary form of the command that restores this message of a snapshot.
pub fn restore(saved: &Saved<'_>) -> Result<Vec<u8>, String> {
    let mut json = String::new();
    JsonWriter::write_object(&mut json, |out| saved.write_json(out));
    let state = LongText::new(&json)
        .ok_or(format!("a saved message is at most {} bytes of JSON", LongText::MAX_LEN))?;
    Ok(Restore { state, ..Default::default() }.to_bytes())
}

/// Appends the scenario line of a command, without a line break.
pub fn write_command_line(command: &Command<'_>, stamp: &Stamp, out: &mut String) {
    JsonWriter::write_object(out, |out| {
        if let Command::Restore(restore) = command
            && let Ok(bytes) = restore.saved_bytes()
            && let Ok(saved) = Saved::decode(&bytes)
        {
            out.text("op", Restore::INFO.name);
            saved.write_json(out);
        } else {
            command.write_json(out);
        }
        if stamp.at != Timestamp::UNSET {
            out.text("at", stamp.at);
        }
        if let Some(by) = stamp.by {
            out.text("by", by);
        }
        if let Some(user) = stamp.user {
            out.text("user", user);
        }
    });
}
