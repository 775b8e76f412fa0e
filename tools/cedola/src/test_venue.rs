//! The files of a test venue: real or synthetic bonds at made-up prices, and made-up members.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use cedola_protocol::{Code, Role, User};
use cedola_venue::{CONFIG_FILE, Credentials, write_private};

pub(crate) const SEGMENT: &str = "italy-cash";
pub(crate) const REPO_SEGMENT: &str = "italy-repo";
/// The file in a venue's folder from which `cedola operator` takes its credential.
pub(crate) const CREDENTIAL_FILE: &str = "operator.credential";
/// The morning on which every bond of the test venue is alive.
pub(crate) const FIRST_MORNING: &str = "2027-03-01T09:00:00+01:00";
/// A time on that morning at which every segment is open.
pub(crate) const ALL_OPEN: &str = "2027-03-01T10:00:00+01:00";

const CONFIG: &str = include_str!("../data/venue.toml");
const SEGMENTS_MARK: &str = "{segments}";
const JOURNAL_MARK: &str = "{journal}";
/// Each segment keeps a file or two ready, which at the usual size would take a gigabyte in all.
const SMALL_FILES: &str =
    "# Small, so that many idle segments take little disk. A busy venue wants the default.\nfile_mib = 4\n";

/// A segment of the test venue.
pub(crate) struct Segment {
    /// Also the name of its profile.
    pub(crate) name: &'static str,
    /// What its user names begin with.
    pub(crate) prefix: &'static str,
    /// Each key of its config that names a file, with that file's text.
    files: &'static [(&'static str, &'static str)],
}

macro_rules! domestic {
    ($name:literal, $prefix:literal) => {
        Segment {
            name: $name,
            prefix: $prefix,
            files: &[("instruments", include_str!(concat!("../data/", $name, ".csv")))],
        }
    };
}

const BONDS: (&str, &str) = ("instruments", include_str!("../data/italy-cash.csv"));
const FIXINGS: (&str, &str) = ("fixings", include_str!("../data/italy-cash-fixings.csv"));
const INDICES: (&str, &str) = ("indices", include_str!("../data/italy-cash-indices.csv"));

pub(crate) const ITALY: Segment = Segment { name: SEGMENT, prefix: "", files: &[BONDS, FIXINGS, INDICES] };

/// The bonds of the cash segment are its collateral.
pub(crate) const REPO: Segment = Segment {
    name: REPO_SEGMENT,
    prefix: "RP",
    files: &[BONDS, FIXINGS, INDICES, ("contracts", include_str!("../data/italy-repo-contracts.csv"))],
};

pub(crate) const SEGMENTS: &[Segment] = &[
    ITALY,
    domestic!("domestic-austria", "AT"),
    domestic!("domestic-cyprus", "CY"),
    domestic!("domestic-czech-republic", "CZ"),
    domestic!("domestic-germany", "DE"),
    domestic!("domestic-greece", "GR"),
    domestic!("domestic-hungary", "HU"),
    domestic!("domestic-ireland", "IE"),
    domestic!("domestic-israel", "IL"),
    domestic!("domestic-netherlands", "NL"),
    domestic!("domestic-portugal", "PT"),
    domestic!("domestic-slovakia", "SK"),
    domestic!("domestic-slovenia", "SI"),
    domestic!("domestic-spain", "ES"),
    domestic!("domestic-uk", "GB"),
    REPO,
];

/// A made-up participant and its login.
#[derive(Clone, Copy)]
pub(crate) struct Member {
    pub(crate) code: Code,
    pub(crate) user: User,
    pub(crate) role: Role,
    /// Whether it clears through the central counterparty.
    pub(crate) ccp: bool,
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
                ccp: true,
            }
        })
    }
}

/// Writes a venue of the Italian segment alone, with these members and one operator, but no logins.
pub(crate) fn write(
    folder: &Path,
    members: &[Member],
    edit_config: impl FnOnce(&str) -> String,
) -> Result<Credentials> {
    write_segments(folder, &[(&ITALY, members.to_vec())], edit_config)
}

/// As [`write()`], for any segments.
pub(crate) fn write_segments(
    folder: &Path,
    segments: &[(&Segment, Vec<Member>)],
    edit_config: impl FnOnce(&str) -> String,
) -> Result<Credentials> {
    let (mut files, mut tables) = (Vec::new(), String::new());
    for (Segment { name, files: data, .. }, members) in segments {
        let mut participants = String::from("code,role,ccp\n");
        for Member { code, role, ccp, .. } in members {
            writeln!(participants, "{code},{role},{ccp}")?;
        }
        writeln!(tables, "\n[[segments]]\nprofile = \"{name}\"")?;
        for (key, text) in (!members.is_empty())
            .then_some(("participants", &*participants))
            .into_iter()
            .chain(data.iter().copied())
        {
            writeln!(tables, "{key} = \"{name}/{key}.csv\"")?;
            files.push((folder.join(name).join(format!("{key}.csv")), text.to_owned()));
        }
        writeln!(tables, "feed = {{ destination = \"239.255.77.1:0\", requests = \"127.0.0.1:0\" }}")?;
    }
    let journal = if segments.len() > 1 { SMALL_FILES } else { "" };
    let config = CONFIG.replace(JOURNAL_MARK, journal).replace(SEGMENTS_MARK, &tables);
    // The config goes last, because it is what makes the folder a venue.
    files.push((folder.join(CONFIG_FILE), edit_config(&config)));

    let others = [folder.join(CREDENTIAL_FILE), folder.join("credentials.toml"), folder.join("journal")];
    for path in files.iter().rev().map(|(path, _)| path).chain(&others) {
        ensure!(!path.exists(), "{} already exists; name a new folder", path.display());
    }
    for path in segments.iter().map(|(segment, _)| folder.join(segment.name)) {
        fs::create_dir_all(&path).with_context(|| format!("cannot create {}", path.display()))?;
    }
    let mut credentials = Credentials::load(folder)?;
    write_private(&folder.join(CREDENTIAL_FILE), &(credentials.set_operator("operator".parse()?)? + "\n"))?;
    credentials.save()?;
    for (path, content) in files {
        fs::write(&path, content).with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(credentials)
}
