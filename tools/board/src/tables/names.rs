//! The tables that there are, who has them, and how large they get.

use crate::{Error, Viewer};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Name {
    Segment,
    Instruments,
    Books,
    Tape,
    Notices,
    Participants,
    Me,
    Quotes,
    Fills,
    Registrations,
    Matches,
    Collateral,
    Credit,
    Requests,
    Axes,
    Members,
    Register,
    Disputes,
}

#[derive(Clone, Copy)]
enum Readers {
    Everyone,
    Members,
    Firm,
    Supervisors,
}

const ALL: [(Name, &str, Readers); 18] = [
    (Name::Segment, "segment", Readers::Everyone),
    (Name::Instruments, "instruments", Readers::Everyone),
    (Name::Books, "books", Readers::Everyone),
    (Name::Tape, "tape", Readers::Everyone),
    (Name::Notices, "notices", Readers::Everyone),
    (Name::Participants, "participants", Readers::Members),
    (Name::Me, "me", Readers::Firm),
    (Name::Quotes, "quotes", Readers::Firm),
    (Name::Fills, "fills", Readers::Firm),
    (Name::Registrations, "registrations", Readers::Firm),
    (Name::Matches, "matches", Readers::Firm),
    (Name::Collateral, "collateral", Readers::Firm),
    (Name::Credit, "credit", Readers::Firm),
    (Name::Requests, "requests", Readers::Firm),
    (Name::Axes, "axes", Readers::Firm),
    (Name::Members, "members", Readers::Supervisors),
    (Name::Register, "register", Readers::Supervisors),
    (Name::Disputes, "disputes", Readers::Supervisors),
];

impl Name {
    pub(super) fn of(viewer: Viewer) -> impl Iterator<Item = (Self, &'static str)> {
        let is_read = move |readers| match readers {
            Readers::Everyone => true,
            Readers::Members => viewer != Viewer::Public,
            Readers::Firm => matches!(viewer, Viewer::Trader(_)),
            Readers::Supervisors => viewer == Viewer::Supervisor,
        };
        ALL.into_iter().filter(move |it| is_read(it.2)).map(|it| (it.0, it.1))
    }

    pub(super) fn find(word: &str, viewer: Viewer) -> Result<Self, Error> {
        match Self::of(viewer).find(|it| it.1 == word) {
            Some((name, _)) => Ok(name),
            None if ALL.iter().any(|it| it.1 == word) => {
                Err(Error::Forbidden(format!("the table `{word}` is not for your role")))
            }
            None => Err(Error::NotFound(format!("there is no table `{word}`"))),
        }
    }

    /// The most rows, beside those that are held. The engine bounds those, and the other tables.
    pub(super) fn limit(self) -> Option<usize> {
        match self {
            Self::Notices => Some(100),
            Self::Tape | Self::Registrations | Self::Matches | Self::Requests => Some(200),
            Self::Disputes => Some(500),
            Self::Register => Some(2_000),
            Self::Fills | Self::Collateral => Some(5_000),
            _ => None,
        }
    }
}
