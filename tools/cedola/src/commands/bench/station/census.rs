//! What a stopped venue's journal says about a measurement.

use std::hint::black_box;
use std::ops::{ControlFlow, Range};
use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, ensure};
use cedola_engine::Segment;
use cedola_journal::Reader;
use cedola_members::{Latencies, latencies};
use cedola_protocol::Message;
use cedola_protocol::commands::{Command, MassQuote, Order};
use cedola_protocol::events::{Accepted, Event};
use cedola_protocol::record::{Entry, Frames};
use cedola_protocol::schema::Route;

/// The most commands that are held to be played again: nearly a million quotes.
const MOST_PACED_BYTES: usize = 64 << 20;

/// The journal's folder.
pub(super) struct Census(pub(super) PathBuf);

impl Census {
    /// Shows each record with the name of its command.
    fn read(&self, mut visit: impl FnMut(&str, Entry<'_>) -> Result<ControlFlow<()>>) -> Result<()> {
        let mut reader = Reader::open(&self.0)?;
        while let Some(record) = reader.next()? {
            let entry = Entry::decode(record.payload)?;
            if visit(Command::identify(entry.command)?.name, entry)?.is_break() {
                break;
            }
        }
        Ok(())
    }

    pub(super) fn stages(&self, kind: &str, which: Range<u64>) -> Result<[Latencies; 2]> {
        let (mut waits, mut matches, mut seen) = (latencies(), latencies(), 0);
        self.read(|name, Entry { stamp, .. }| {
            if name == kind && which.contains(&seen) {
                waits.saturating_record(stamp.wait_ns.into());
                matches.saturating_record(stamp.match_ns.into());
            }
            seen += u64::from(name == kind);
            Ok(if seen < which.end { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
        })?;
        Ok([waits, matches])
    }

    pub(super) fn count(&self) -> Result<[u64; 2]> {
        let (mut accepted, mut public, mut public_by_last) = (0, 0, 0);
        self.read(|name, entry| {
            let is_mass_quote = name == MassQuote::INFO.name;
            for event in entry.events {
                let info = Event::identify(event)?;
                accepted += u64::from(is_mass_quote && info.id == Accepted::INFO.id);
                public += u64::from(matches!(info.route, Route::ToFeed | Route::ToEveryone));
            }
            public_by_last = if is_mass_quote { public } else { public_by_last };
            Ok(ControlFlow::Continue(()))
        })?;
        Ok([accepted, public_by_last])
    }

    /// Only the engine is timed, after a tenth to warm up: every rule, and the encoding of every event.
    pub(super) fn pace(&self) -> Result<f64> {
        let (mut bytes, mut records) = (Vec::with_capacity(MOST_PACED_BYTES), Vec::new());
        self.read(|_, Entry { stamp, command, events, .. }| {
            if bytes.len() + command.len() > MOST_PACED_BYTES {
                return Ok(ControlFlow::Break(()));
            }
            records.push((stamp, bytes.len()..bytes.len() + command.len(), events.as_bytes().len()));
            bytes.extend_from_slice(command);
            Ok(ControlFlow::Continue(()))
        })?;
        let commands = records.iter().map(|(_, place, _)| Command::decode(&bytes[place.clone()]));
        let commands = commands.collect::<Result<Vec<_>, _>>()?;
        let quotes =
            |index: &usize| if let Command::MassQuote(it) = &commands[*index] { it.quotes.len() } else { 0 };
        let mass_quotes: Vec<_> = (0..commands.len()).filter(|index| quotes(index) > 0).collect();
        ensure!(!mass_quotes.is_empty(), "the journal has no mass quote");
        let timed = mass_quotes[mass_quotes.len() / 10]..mass_quotes[mass_quotes.len() - 1] + 1;

        let (mut segment, mut events) = (Segment::new(), Frames::default());
        let mut play = |which: Range<usize>| {
            which.into_iter().all(|index| {
                events.clear();
                segment.apply(&records[index].0, &commands[index], &mut events);
                black_box(&events).as_bytes().len() == records[index].2
            })
        };
        let (warmed, start) = (play(0..timed.start), Instant::now());
        let (played, elapsed) = (play(timed.clone()), start.elapsed());
        ensure!(warmed && played, "the engine alone gives other events than the journal has");
        Ok(timed.map(|index| quotes(&index)).sum::<usize>() as f64 / elapsed.as_secs_f64())
    }

    pub(super) fn close_races(&self) -> Result<[u64; 2]> {
        let (mut wins, mut leader) = ([0; 2], None);
        self.read(|name, Entry { stamp, .. }| {
            if name == Order::INFO.name {
                match leader.take() {
                    None => leader = Some(stamp),
                    Some(first) if stamp.at.0 - i64::from(stamp.wait_ns) <= first.at.0 => {
                        wins[usize::from(first.user.is_some_and(|user| user.to_str() == "PT2"))] += 1;
                    }
                    Some(_) => {}
                }
            }
            Ok(ControlFlow::Continue(()))
        })?;
        Ok(wins)
    }
}
