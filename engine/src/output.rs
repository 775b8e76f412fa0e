//! Where events go.

use cedola_protocol::Timestamp;
use cedola_protocol::events::Timed;
use cedola_protocol::record::Frames;

/// The events of one moment.
pub(crate) struct Output<'a> {
    pub(crate) frames: &'a mut Frames,
    pub(crate) now: Timestamp,
}

impl Output<'_> {
    #[inline(always)]
    pub(crate) fn emit<'e>(&mut self, event: impl Timed<'e>) {
        self.frames.push(&event.at(self.now));
    }
}
