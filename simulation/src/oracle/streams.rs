//! What each stream should hold, worked out from the records and the routes of the protocol alone.

use std::collections::BTreeMap;

use cedola_protocol::events::{Event, subject_of};
use cedola_protocol::record::Entry;
use cedola_protocol::schema::Route;
use cedola_protocol::{Code, User};

use crate::failure::{Checked, Invariant};

/// Whom a stream is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Channel {
    Login(User),
    Feed,
}

/// An encoded event, and the record that holds it.
#[derive(Debug)]
pub(crate) struct Stored {
    pub(crate) record: u64,
    pub(crate) event: Vec<u8>,
}

#[derive(Debug, Default)]
pub(crate) struct Streams {
    pub(crate) current: u64,
    /// Those that the current stream has opened.
    logins: Vec<(User, Code)>,
    events: BTreeMap<(Channel, u64), Vec<Stored>>,
}

impl Streams {
    pub(super) fn take(&mut self, record: u64, entry: &Entry<'_>) -> Checked {
        for bytes in entry.events.clone() {
            let event = Event::decode(bytes)?;
            match event {
                Event::StreamStarted(started) => {
                    self.current += 1;
                    self.logins.clear();
                    Invariant::WholeStreams.require(u64::from(started.stream) == self.current, || {
                        format!("start {} names its stream {}", self.current, started.stream)
                    })?;
                }
                Event::LoginOpened(opened) => self.logins.push((opened.login, opened.participant)),
                _ => {}
            }
            let route = event.info().route;
            let logins = self.logins.iter().filter(|&&(user, participant)| match route {
                Route::ToSender => entry.stamp.user == Some(user),
                Route::ToLogin => subject_of(bytes) == Ok(user),
                Route::ToParticipant => subject_of(bytes) == Ok(participant),
                _ => matches!(route, Route::ToEveryone | Route::ToMembers),
            });
            let feed = matches!(route, Route::ToFeed | Route::ToEveryone).then_some(Channel::Feed);
            for channel in logins.map(|&(user, _)| Channel::Login(user)).chain(feed) {
                let stream = self.events.entry((channel, self.current)).or_default();
                stream.push(Stored { record, event: bytes.into() });
            }
        }
        Ok(())
    }

    pub(crate) fn all(&self, channel: Channel, stream: u64) -> &[Stored] {
        self.events.get(&(channel, stream)).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn get(&self, channel: Channel, stream: u64, seq: u64) -> Option<&Stored> {
        self.all(channel, stream).get(seq.checked_sub(1)? as usize)
    }
}
