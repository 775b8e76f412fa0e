//! Whose streams an event belongs in.

use cedola_protocol::events::{Event, subject_of};
use cedola_protocol::schema::Route;
use cedola_protocol::{Code, User, soup};

#[derive(Clone, Copy, Debug)]
pub(super) enum Audience {
    Login(User),
    Participant(Code),
    Everyone,
}

impl Audience {
    /// Who gets `event`, from a record whose command came from `sender`.
    #[inline]
    pub(super) fn of(event: &[u8], sender: Option<User>) -> Option<Self> {
        if event.len() > soup::MAX_PAYLOAD_LEN {
            return None;
        }
        match Event::identify(event).ok()?.route {
            Route::ToSender => sender.map(Self::Login),
            Route::ToLogin => subject_of(event).ok().map(Self::Login),
            Route::ToParticipant => subject_of(event).ok().map(Self::Participant),
            Route::ToEveryone | Route::ToMembers => Some(Self::Everyone),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn includes(self, user: User, participant: Code) -> bool {
        match self {
            Self::Login(login) => login == user,
            Self::Participant(code) => code == participant,
            Self::Everyone => true,
        }
    }
}
