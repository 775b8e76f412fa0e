//! The files of a test venue: real bonds at made-up prices, and made-up members.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use cedola_protocol::{Code, Role, User};
use cedola_venue::{CONFIG_FILE, Credentials, write_private};

pub(crate) const SEGMENT: &str = "italy-cash";
/// The file in a venue's folder from which `cedola operator` takes its credential.
pub(crate) const CREDENTIAL_FILE: &str = "operator.credential";
/// The morning on which every bond of the test venue is alive.
pub(crate) const FIRST_MORNING: &str = "2027-03-01T09:00:00+01:00";

const CONFIG: &str = include_str!("../data/venue.toml");
const INSTRUMENTS: &str = include_str!("../data/italy-cash.csv");

/// A made-up participant and its login.
#[derive(Clone, Copy)]
pub(crate) struct Member {
    pub(crate) code: Code,
    pub(crate) user: User,
    pub(crate) role: Role,
}

impl Member {
    /// `count` members of one role, named after `prefix`.
    pub(crate) fn several(prefix: &str, role: Role, count: usize) -> impl Iterator<Item = Self> {
        (1..=count).map(move |number| {
            let name = format!("{prefix}{number}");
            Self {
                code: name.parse().expect("a short name"),
                user: name.parse().expect("a short name"),
                role,
            }
        })
    }
}

/// Writes a venue with these members and one operator, but no logins.
pub(crate) fn write(
    folder: &Path,
    members: &[Member],
    edit_config: impl FnOnce(&str) -> String,
) -> Result<Credentials> {
    let mut participants = String::from("code,role,ccp\n");
    for Member { code, role, .. } in members {
        writeln!(participants, "{code},{role},true")?;
    }
    let segment = folder.join(SEGMENT);
    // The config goes last, because it is what makes the folder a venue.
    let files = [
        (segment.join("instruments.csv"), INSTRUMENTS.to_owned()),
        (segment.join("participants.csv"), participants),
        (folder.join(CONFIG_FILE), edit_config(CONFIG)),
    ];
    let others = [folder.join(CREDENTIAL_FILE), folder.join("credentials.toml"), folder.join("journal")];
    for path in files.iter().rev().map(|(path, _)| path).chain(&others) {
        ensure!(!path.exists(), "{} already exists; name a new folder", path.display());
    }
    fs::create_dir_all(&segment).with_context(|| format!("cannot create {}", segment.display()))?;
    let mut credentials = Credentials::load(folder)?;
    write_private(&folder.join(CREDENTIAL_FILE), &(credentials.set_operator("operator".parse()?)? + "\n"))?;
    credentials.save()?;
    for (path, content) in files {
        fs::write(&path, content).with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(credentials)
}
