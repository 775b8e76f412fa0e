//! Taking an operator's command to the segments that it concerns.

use cedola_protocol::commands::{Command, Poll};
use cedola_protocol::events::Event;
use cedola_protocol::scenario::Parser;
use cedola_protocol::schema::Route;
use cedola_protocol::{Code, JsonWriter, Reason};
use serde_json::Value;

use super::{Operator, SegmentControl};
use crate::Error;
use crate::opening::rejection;

/// Where a command goes if the operator names no segment.
enum Reach {
    Participant(Code),
    /// To stop something is urgent, and should not wait on knowing where it trades.
    Everywhere,
    OneSegment,
}

fn reach(command: &Command<'_>) -> Reach {
    let stop = |participant: Option<Code>, is_whole_segment| match participant {
        Some(code) => Reach::Participant(code),
        None if is_whole_segment => Reach::OneSegment,
        None => Reach::Everywhere,
    };
    Reach::Participant(match command {
        Command::Suspend(it) => return stop(it.participant, it.all),
        Command::Resume(it) => return stop(it.participant, it.all),
        Command::SendNotice(it) => return stop(it.participant, true),
        Command::Delist(_) | Command::NotIssued(_) | Command::SetFixing(_) => return Reach::Everywhere,
        Command::Kill(it) => it.participant,
        Command::Decide(it) => it.participant,
        Command::SetRole(it) => it.participant,
        Command::SetMakerStatus(it) => it.participant,
        Command::Review(it) => it.participant,
        Command::Arrange(it) => it.participant,
        Command::SetShortCode(it) => it.participant,
        Command::CloseOut(it) => it.participant,
        Command::Exclude(it) => it.participant,
        Command::Resign(it) => it.participant,
        _ => return Reach::OneSegment,
    })
}

/// An answer is shown only if no segment has one of a lower rank. So a refusal that leaves work undone is
/// shown beside another segment's success, and one that finds nothing to do is not.
fn rank(refusal: Option<Reason>) -> u8 {
    use Reason::*;
    match refusal {
        Some(UnknownInstrument | UnknownParticipant | UnknownClass) => 2,
        Some(AlreadySuspended | NotSuspended | InstrumentRemoved) => 1,
        Some(NotAnApplicant | NotAdmitted | NotAMarketMaker) => 1,
        _ => 0,
    }
}

fn to_json(segment: &str, event: &Event<'_>, seq: u64) -> Result<Value, Error> {
    let mut text = String::new();
    JsonWriter::write_object(&mut text, |out| {
        out.text("segment", segment);
        event.write_json(out);
        out.literal("seq", seq);
    });
    serde_json::from_str(&text).map_err(Error::failed)
}

impl Operator {
    /// Applies a scenario line, and gives the events as JSON.
    pub(super) fn order(&self, by: Code, segment: Option<&str>, line: &str) -> Result<Vec<Value>, Error> {
        let builtin =
            |name: &str| cedola_engine::builtin_profile(name).map(String::from).ok_or("not built in".into());
        let step =
            Parser::default().parse(line, builtin).map_err(|cause| Error::Refused(cause.to_string()))?;
        let step = step.ok_or(Error::Refused("the line holds no command".into()))?;
        let command = step.command();
        if command.info().route != Route::FromOperator && !matches!(command, Command::AskDepth(_)) {
            return Err(Error::Refused(format!("`{}` is not an operator's command", command.info().name)));
        }
        let mut outcomes = Vec::new();
        for segment in self.concerned(segment, &command)? {
            let given = self.complete(segment, command)?;
            let (seq, events) = segment.give(by, &given)?;
            outcomes.push((rank(rejection(&events)), &segment.name, given, seq, events));
        }
        let best = outcomes.iter().map(|&(rank, ..)| rank).min();
        let mut lines = Vec::new();
        for (_, name, given, seq, events) in outcomes.iter().filter(|&&(rank, ..)| Some(rank) == best) {
            for event in events.iter().flat_map(Event::decode) {
                let mut line = to_json(name, &event, *seq)?;
                if let (Event::RatePollResult(_), Command::Poll(Poll { source: Some(source), .. })) =
                    (event, given)
                {
                    line["source"] = source.to_string().into();
                }
                lines.push(line);
            }
            if best == Some(2) {
                break;
            }
        }
        Ok(lines)
    }

    fn concerned(&self, segment: Option<&str>, command: &Command<'_>) -> Result<Vec<&SegmentControl>, Error> {
        let all = &self.0.segments;
        match (segment, reach(command)) {
            (Some(name), _) => Ok(vec![self.segment(name)?]),
            (None, Reach::Everywhere) => Ok(all.iter().collect()),
            (None, _) if all.len() == 1 => Ok(vec![&all[0]]),
            (None, Reach::OneSegment) => {
                Err(Error::Refused(format!("name one of the segments: {}", self.segment_names())))
            }
            (None, Reach::Participant(code)) => {
                let mut known = Vec::new();
                for segment in all {
                    let members = segment.ask(None, None)?.status.members;
                    known.extend(members.iter().any(|it| it.participant == code).then_some(segment));
                }
                // Any segment's refusal says that there is no such participant.
                Ok(if known.is_empty() { vec![&all[0]] } else { known })
            }
        }
    }

    /// Each `participant_state` of one segment or of all, as JSON.
    pub(super) fn members(&self, segment: Option<&str>) -> Result<Vec<Value>, Error> {
        let only = segment.map(|name| self.segment(name)).transpose()?;
        let mut lines = Vec::new();
        for segment in only.map_or(&self.0.segments[..], std::slice::from_ref) {
            let outcome = segment.ask(None, None)?;
            for mut member in outcome.status.members {
                member.at = outcome.status.phase.at;
                lines.push(to_json(&segment.name, &member.into(), outcome.seq)?);
            }
        }
        Ok(lines)
    }
}
