//! The files of a test venue: real or synthetic bonds at made-up prices, and made-up members.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use cedola_protocol::{Code, Role, User};
use cedola_venue::{CONFIG_FILE, Credentials, write_private};

pub(crate) const SEGMENT: &str = "italy-cash";
pub(crate) const REPO_SEGMENT: &str = "italy-repo";
pub(crate) const ITALIA_SEGMENT: &str = "bondvision-italia";
pub(crate) const EUROPE_SEGMENT: &str = "bondvision-europe";
pub(crate) const GCM_SEGMENT: &str = "bondvision-gcm";
/// The file in a venue's folder from which `cedola operator` takes its credential.
pub(crate) const CREDENTIAL_FILE: &str = "operator.credential";
/// The morning on which every bond of the test venue is alive.
pub(crate) const FIRST_MORNING: &str = "2027-03-01T09:00:00+01:00";
/// A time on that morning at which every segment is open.
pub(crate) const ALL_OPEN: &str = "2027-03-01T10:00:00+01:00";

const CONFIG: &str = include_str!("../data/venue.toml");
const REPORT_SETTINGS: &str = include_str!("../data/reports.toml");
const PROFILE_FILE: &str = "profile.toml";
const SEGMENTS_MARK: &str = "{segments}";
const JOURNAL_MARK: &str = "{journal}";
/// Each segment keeps a file or two ready, which at the usual size would take a gigabyte in all.
const SMALL_FILES: &str =
    "# Small, so that many idle segments take little disk. A busy venue wants the default.\nfile_mib = 4\n";
/// These firms are outside the central counterparty, so their repos are bilateral.
const NOT_CLEARING: [&str; 4] = ["DL4", "DL5", "QR2", "CL2"];
/// This client is exempt from pre-trade transparency, as a central bank is.
const EXEMPT: &str = "CL3";

/// A segment of the test venue.
pub(crate) struct Segment {
    /// Also the name of its profile.
    pub(crate) name: &'static str,
    /// What its user names begin with.
    pub(crate) prefix: &'static str,
    /// Each key of its config that names a file, with that file's text.
    files: &'static [(&'static str, &'static str)],
    /// The segment that it takes facts from, if the venue has that one too.
    source: Option<Source>,
}

#[derive(Clone, Copy)]
enum Source {
    Mid(&'static str),
    FairValue(&'static str),
}

impl Segment {
    const fn new(name: &'static str, prefix: &'static str, files: &'static [(&str, &str)]) -> Self {
        Self { name, prefix, files, source: None }
    }

    const fn with(self, source: Source) -> Self {
        Self { source: Some(source), ..self }
    }

    pub(crate) fn is_domestic(&self) -> bool {
        self.name.starts_with("domestic-")
    }

    /// At least the five participants that a segment should have. A firm has one code in all segments.
    pub(crate) fn members(&self) -> Vec<Member> {
        use Role::*;
        let groups: &[_] = match self.name {
            SEGMENT => &[("MM", MarketMaker, 4), ("PT", PriceTaker, 2)],
            REPO_SEGMENT => &[("DL", Dealer, 5), ("QP", QuoteProvider, 2), ("QR", QuoteRequester, 2)],
            ITALIA_SEGMENT | EUROPE_SEGMENT => &[("DL", Dealer, 4), ("CL", EndUser, 3)],
            GCM_SEGMENT => &[("DL", QuoteProvider, 4), ("CL", QuoteRequester, 3)],
            _ => &[("MM", MarketMaker, 2), ("LP", LiquidityProvider, 1), ("PT", PriceTaker, 2)],
        };
        let members = groups.iter().flat_map(|&(name, role, count)| Member::several(name, role, count));
        let complete = |member: Member| Member {
            user: format!("{}{}", self.prefix, member.user).parse().expect("a short name"),
            ccp: !NOT_CLEARING.contains(&&*member.code.to_str()),
            exempt: member.code.to_str() == EXEMPT,
            ..member
        };
        members.map(complete).collect()
    }
}

macro_rules! domestic {
    ($name:literal, $prefix:literal) => {
        Segment::new($name, $prefix, &[("instruments", include_str!(concat!("../data/", $name, ".csv")))])
    };
}

const BONDS: (&str, &str) = ("instruments", include_str!("../data/italy-cash.csv"));
const FIXINGS: (&str, &str) = ("fixings", include_str!("../data/italy-cash-fixings.csv"));
const INDICES: (&str, &str) = ("indices", include_str!("../data/italy-cash-indices.csv"));

const EUROPEAN_BONDS: (&str, &str) = (
    "instruments",
    concat!(include_str!("../data/italy-cash.csv"), include_str!("../data/bondvision-europe-foreign.csv")),
);
const THRESHOLDS: (&str, &str) = ("thresholds", include_str!("../data/bondvision-europe-thresholds.csv"));
const REPO_CONTRACTS: (&str, &str) = ("contracts", include_str!("../data/italy-repo-contracts.csv"));
const GCM_CONTRACTS: (&str, &str) = ("contracts", include_str!("../data/bondvision-gcm-contracts.csv"));

pub(crate) const ITALY: Segment = Segment::new(SEGMENT, "", &[BONDS, FIXINGS, INDICES]);
/// The bonds of the cash segment are its collateral.
pub(crate) const REPO: Segment = Segment::new(REPO_SEGMENT, "RP", &[BONDS, FIXINGS, INDICES, REPO_CONTRACTS]);
pub(crate) const ITALIA: Segment = Segment::new(ITALIA_SEGMENT, "BI", &[BONDS, FIXINGS, INDICES]);
pub(crate) const EUROPE: Segment =
    Segment::new(EUROPE_SEGMENT, "BE", &[EUROPEAN_BONDS, FIXINGS, INDICES, THRESHOLDS]);
pub(crate) const GCM: Segment = Segment::new(GCM_SEGMENT, "BG", &[BONDS, FIXINGS, INDICES, GCM_CONTRACTS])
    .with(Source::FairValue(REPO_SEGMENT));
/// It crosses at the BondVision mid.
pub(crate) const NETHERLANDS: Segment =
    domestic!("domestic-netherlands", "NL").with(Source::Mid(EUROPE_SEGMENT));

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
    NETHERLANDS,
    domestic!("domestic-portugal", "PT"),
    domestic!("domestic-slovakia", "SK"),
    domestic!("domestic-slovenia", "SI"),
    domestic!("domestic-spain", "ES"),
    domestic!("domestic-uk", "GB"),
    REPO,
    ITALIA,
    EUROPE,
    GCM,
];

/// A made-up participant and its login.
#[derive(Clone, Copy)]
pub(crate) struct Member {
    pub(crate) code: Code,
    pub(crate) user: User,
    pub(crate) role: Role,
    /// Whether it clears through the central counterparty.
    pub(crate) ccp: bool,
    /// Whether it is exempt from pre-trade transparency.
    pub(crate) exempt: bool,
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
                exempt: false,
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
    let has = |name: &str| segments.iter().any(|(segment, _)| segment.name == name);
    for (Segment { name, files: data, source, .. }, members) in segments {
        let mut participants = String::from("code,role,ccp,exempt\n");
        for Member { code, role, ccp, exempt, .. } in members {
            writeln!(participants, "{code},{role},{ccp},{exempt}")?;
        }
        writeln!(tables, "\n[[segments]]")?;
        match *source {
            Some(Source::Mid(source)) if has(source) => {
                writeln!(tables, "name = \"{name}\"\nprofile = \"{name}/{PROFILE_FILE}\"")?;
                writeln!(tables, "mid_from = \"{source}\"")?;
                files.push((folder.join(name).join(PROFILE_FILE), with_supplied_mid(name)?));
            }
            Some(Source::FairValue(source)) if has(source) => {
                writeln!(tables, "profile = \"{name}\"\nfair_value_from = \"{source}\"")?;
            }
            _ => writeln!(tables, "profile = \"{name}\"")?,
        }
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

    let others = [CREDENTIAL_FILE, "credentials.toml", "console-users.toml", "journal", "fix"]
        .map(|name| folder.join(name));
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

/// Writes `reports.toml` with these lines under `[schedule]`, unless the folder has one.
pub(crate) fn write_report_settings(folder: &Path, schedule: &str) -> Result<()> {
    let path = folder.join(cedola_reports::SETTINGS_FILE);
    if path.exists() {
        return Ok(());
    }
    let text = format!("{REPORT_SETTINGS}{schedule}\n{}", cedola_reports::lists::EXAMPLE_FEES);
    fs::write(&path, text).with_context(|| format!("cannot write {}", path.display()))
}

/// A built-in profile that crosses at another segment's mid, in place of its own book's.
fn with_supplied_mid(name: &str) -> Result<String> {
    let profile = cedola_engine::builtin_profile(name).context("the profile is not built in")?;
    let (before, after) = profile.split_once("source = \"book\"").context("the profile has no mid")?;
    Ok(format!(
        "{before}# Changed from \"book\": `mid_from` in {CONFIG_FILE} supplies it.\nsource = \"supplied\"{after}"
    ))
}
