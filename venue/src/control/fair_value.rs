//! Finding a disputed repo's fair value among the trades of the interdealer segment (BV Europe 4.9.4).

use cedola_protocol::commands::{Command, Poll};

use super::{Operator, SegmentControl};
use crate::Error;

/// Says why a segment with the `target` profile could never get a fair value from one with the `source` profile.
pub(crate) fn check_fair_value_source(target: &str, source: &str) -> Result<(), &'static str> {
    let is_interdealer = |profile: &str| {
        let repo = profile.parse::<toml::Table>().ok()?.remove("repo")?;
        Some(repo.get("fair_value").and_then(|it| it.get("interdealer")?.as_bool()).unwrap_or(false))
    };
    match (is_interdealer(target), is_interdealer(source)) {
        (Some(true), Some(_)) => Ok(()),
        (Some(true), None) => Err("`fair_value_from` must name a segment that trades repo"),
        _ => Err(
            "`fair_value_from` needs `interdealer = true` under [repo.fair_value] in this segment's profile",
        ),
    }
}

impl Operator {
    /// The command as `segment` is to journal it, with what only another segment knows.
    pub(super) fn complete<'a>(
        &self,
        segment: &SegmentControl,
        command: Command<'a>,
    ) -> Result<Command<'a>, Error> {
        let Command::Poll(poll) = command else { return Ok(command) };
        self.with_fair_rate(segment, poll).map(Command::from)
    }

    /// The poll with the rate of the last trade that qualifies, if the segment has a source and there is one.
    /// The rate and its source are journaled with it, so the journal replays alone.
    fn with_fair_rate<'a>(&self, segment: &SegmentControl, poll: Poll<'a>) -> Result<Poll<'a>, Error> {
        let Some(source) = segment.fair_value_from.map(|index| &self.0.segments[index]) else {
            return Ok(poll);
        };
        if poll.fair_rate.is_some() || poll.source.is_some() || poll.source_trade.is_some() {
            return Err(Error::Refused(format!(
                "the venue looks the fair rate up in {}; leave out `fair_rate`, `source` and `source_trade`",
                source.name
            )));
        }
        let trade = poll.trade;
        // The engine says why a trade has no test.
        let Some(like) = segment.look(move |it| it.comparable_repo(trade))? else { return Ok(poll) };
        let Some((number, rate)) = source.look(move |it| it.last_comparable_trade(&like))? else {
            return Ok(poll);
        };
        let source = Some(source.name.parse().map_err(Error::failed)?);
        Ok(Poll { fair_rate: Some(rate), source, source_trade: Some(number), ..poll })
    }
}
