//! The one table of routes. The router, the guard and `/openapi.json` are all made from it.

mod assets;
mod market;
mod operations;
mod review;
mod session;
mod stream;
mod supervision;

use crate::Role;
use crate::app::{Lane, Mode};
use crate::call::Call;
use crate::reply::Reply;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Access {
    /// With no login too. What is in the answer may still depend on the role.
    Anyone,
    /// Whoever is logged in.
    Users,
    Traders,
    /// Supervisors and auditors.
    Overseers,
    Supervisors,
    /// The `monitors` of the settings with no login, and overseers from anywhere.
    Monitors,
}

impl Access {
    pub(crate) fn roles(self) -> &'static [Role] {
        match self {
            Self::Anyone | Self::Users => &[Role::Trader, Role::Supervisor, Role::Auditor],
            Self::Traders => &[Role::Trader],
            Self::Overseers | Self::Monitors => &[Role::Supervisor, Role::Auditor],
            Self::Supervisors => &[Role::Supervisor],
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Type {
    Text,
    Word(&'static [&'static str]),
    Decimal,
    Date,
    Time,
    Integer,
    Flag,
    Object,
    List,
}

/// A name, which ends in `?` if the field may be left out or null; its type; and its meaning.
pub(crate) type Field = (&'static str, Type, &'static str);

#[derive(Clone, Copy)]
pub(crate) enum Content {
    Nothing,
    Json(&'static [Field]),
    /// Of this media type.
    Other(&'static str),
}

pub(crate) struct Route {
    pub(crate) is_post: bool,
    pub(crate) path: &'static str,
    pub(crate) access: Access,
    pub(crate) handler: fn(&Call) -> Reply,
    pub(crate) summary: &'static str,
    pub(crate) lane: Lane,
    /// Those that the path names are in it, and the rest in the query.
    pub(crate) params: &'static [Field],
    pub(crate) body: Content,
    pub(crate) answer: Content,
}

impl Route {
    const fn get(
        path: &'static str,
        access: Access,
        handler: fn(&Call) -> Reply,
        summary: &'static str,
    ) -> Self {
        let (body, answer) = (Content::Nothing, Content::Json(&[]));
        Self {
            is_post: false,
            path,
            access,
            handler,
            summary,
            lane: Lane::Questions,
            params: &[],
            body,
            answer,
        }
    }

    const fn post(
        path: &'static str,
        access: Access,
        handler: fn(&Call) -> Reply,
        summary: &'static str,
    ) -> Self {
        Self { is_post: true, lane: Lane::Control, ..Self::get(path, access, handler, summary) }
    }

    const fn lane(self, lane: Lane) -> Self {
        Self { lane, ..self }
    }

    const fn params(self, params: &'static [Field]) -> Self {
        Self { params, ..self }
    }

    const fn takes(self, fields: &'static [Field]) -> Self {
        Self { body: Content::Json(fields), ..self }
    }

    const fn takes_file(self) -> Self {
        Self { body: Content::Other(crate::reply::BYTES), ..self }
    }

    const fn gives(self, fields: &'static [Field]) -> Self {
        Self { answer: Content::Json(fields), ..self }
    }

    const fn gives_other(self, media_type: &'static str) -> Self {
        Self { answer: Content::Other(media_type), ..self }
    }

    pub(crate) fn needs_csrf(&self) -> bool {
        self.is_post && self.access != Access::Anyone
    }
}

const SEGMENT: Field = ("segment", Type::Text, "The segment's name, such as italy-cash.");
const INSTRUMENT: Field = ("instrument", Type::Text, "An ISIN, or a repo contract's symbol.");
const NOW: Field = ("now", Type::Time, "The market's time.");
const OUTCOME: &[Field] = &[
    ("accepted", Type::Flag, "False if a rule of the market refused it."),
    ("reason?", Type::Text, "The stable name of the refusal."),
    ("explanation?", Type::Text, "The refusal in plain words."),
    ("events", Type::List, "What the sender may see of the record, as a scenario prints it."),
];

/// Each group of routes with its name, and whether a review with no venue has it.
const GROUPS: [(&str, &[Route], bool); 7] = [
    ("Pages", assets::ROUTES, true),
    ("Session", session::ROUTES, true),
    ("Session", session::PASSWORD_ROUTES, false),
    ("Market", market::ROUTES, false),
    ("Supervision", supervision::ROUTES, false),
    ("Review", review::ROUTES, true),
    ("Operations", operations::ROUTES, false),
];

pub(crate) fn grouped(mode: &Mode) -> impl Iterator<Item = (&'static str, &'static Route)> + use<> {
    let has_venue = matches!(mode, Mode::Venue(_));
    let groups = GROUPS.into_iter().filter(move |&(.., in_review)| has_venue || in_review);
    groups.flat_map(|(name, routes, _)| routes.iter().map(move |route| (name, route)))
}

pub(crate) fn of(mode: &Mode) -> impl Iterator<Item = &'static Route> + use<> {
    grouped(mode).map(|(_, route)| route)
}
