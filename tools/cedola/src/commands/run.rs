//! `cedola run`: plays a scenario through the engine.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use cedola_engine::Segment;
use cedola_journal::{Durability, Opened, Options, Preparer};
use cedola_protocol::events::Event;
use cedola_protocol::record::{Frames, Stamp, write_event_line};
use cedola_protocol::scenario::{Parser, Step};
use cedola_venue::{Lines, Recorder, Replay, Snapshotter, load_profile};

use crate::console;

/// Play a scenario through the engine, and print its events as JSON Lines
#[derive(clap::Args)]
pub(crate) struct Run {
    /// A file of JSON Lines, or - for standard input
    scenario: PathBuf,
    /// Also write the commands and their events to a new journal in this folder
    #[arg(long)]
    journal: Option<PathBuf>,
}

enum Player {
    InMemory(Box<Segment>, Frames),
    Journaled(Box<Recorder>, Preparer, Box<Snapshotter>),
}

impl Player {
    fn new(journal: Option<&Path>) -> Result<Self> {
        let Some(folder) = journal else { return Ok(Self::InMemory(Box::default(), Frames::default())) };
        let is_new = cedola_journal::Reader::open(folder)
            .map_or(Ok(true), |mut old| old.next().map(|r| r.is_none()))?;
        ensure!(is_new, "{} already holds a journal; name a new folder", folder.display());
        // Closing the journal syncs it once.
        let options = Options::default().with_durability(Durability::Process);
        let Opened { writer, preparer, journal, .. } = cedola_journal::open(folder, options)?;
        let snapshotter = Snapshotter::new(&journal, Replay::default(), Snapshotter::DEFAULT_EVERY_BYTES);
        Ok(Self::Journaled(
            Box::new(Recorder::new(Replay::default(), writer, &journal)),
            preparer,
            Box::new(snapshotter),
        ))
    }

    fn play(&mut self, step: &Step) -> Result<&Frames> {
        match self {
            Self::InMemory(segment, events) => {
                events.clear();
                segment.apply(&step.stamp, &step.command(), events);
                Ok(events)
            }
            Self::Journaled(recorder, preparer, snapshotter) => {
                recorder.record(step.stamp, &step.bytes, preparer)?;
                while snapshotter.poll()? {}
                Ok(recorder.events())
            }
        }
    }
}

impl Run {
    pub(crate) fn run(self) -> Result<()> {
        let from_pipe = self.scenario == Path::new("-");
        let lines = if from_pipe {
            Lines::new(io::stdin(), Path::new("standard input"))
        } else {
            Lines::open(&self.scenario)
        }?;
        let mut player = Player::new(self.journal.as_deref())?;
        let played = self.play_all(lines, &mut player, from_pipe);
        if let Player::Journaled(recorder, ..) = player {
            recorder.close()?;
        }
        if let Some(folder) = &self.journal {
            let chain = cedola_journal::Reader::open(folder)?.chain();
            while chain.extend()? {}
        }
        played
    }

    fn play_all(&self, mut lines: Lines, player: &mut Player, answer_each_line: bool) -> Result<()> {
        let beside_scenario = self.scenario.parent().unwrap_or(Path::new(""));
        let find_profile = |name: &str| {
            let folder = if beside_scenario.join(name).is_file() { beside_scenario } else { Path::new("") };
            load_profile(name, folder).map_err(|error| error.to_string())
        };
        let (mut parser, mut out, mut text, mut seq) =
            (Parser::default(), console::data_out(), String::new(), 0);
        while let Some(line) = lines.next() {
            let Some(step) = parser.parse(&line?, find_profile).map_err(|cause| lines.error(cause))? else {
                continue;
            };
            seq += 1;
            text.clear();
            write_events(player.play(&step)?.iter(), &step.stamp, seq, &mut text)?;
            let written = out
                .write_all(text.as_bytes())
                .and_then(|()| if answer_each_line { out.flush() } else { Ok(()) });
            // The journal is wanted whole even if nobody reads the events.
            if self.journal.is_none()
                || written.as_ref().is_err_and(|error| error.kind() != io::ErrorKind::BrokenPipe)
            {
                written?;
            }
        }
        Ok(out.flush()?)
    }
}

/// Appends a line for each encoded event.
fn write_events<'a>(
    events: impl Iterator<Item = &'a [u8]>,
    stamp: &Stamp,
    seq: u64,
    out: &mut String,
) -> Result<()> {
    for bytes in events {
        write_event_line(&Event::decode(bytes)?, stamp, seq, out);
        out.push('\n');
    }
    Ok(())
}
