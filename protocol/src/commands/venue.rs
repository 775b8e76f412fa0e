//! What the venue tells a segment about the world outside it.

use crate::{Code, LongText, User};

message! {
    /// Moves time on, and nothing else.
    150 "clock" Clock [FromVenue] {}
}

message! {
    /// The venue has started. Pulls every quote, starts a new stream, and states the segment's
    /// logins, phase, instruments and statistics afresh.
    151 "restart" Restart [FromVenue, lasting] {}
}

message! {
    /// Creates a login. Its password stays outside the journal.
    152 "login" OpenLogin [FromVenue, lasting] {
        /// Its user name.
        login: User,
        /// The participant that it acts for.
        participant: Code,
    }
}

message! {
    /// The login that this command comes from has connected.
    153 "connect" Connect [FromVenue] {}
}

message! {
    /// The connection of the login that this command comes from has ended.
    154 "disconnect" Disconnect [FromVenue] {
        /// Whether to cancel the quotes that this login sent last.
        cancel: bool = true,
    }
}

message! {
    /// Gives a new segment one message of a snapshot, so that a scenario can start from a saved state.
    /// It is answered only if it is rejected.
    155 "restore" Restore<'a> [FromVenue] {} groups {
        /// The message, as JSON. A scenario line may give `saved` and the message's fields instead.
        state: LongText<'a>,
    }
}
