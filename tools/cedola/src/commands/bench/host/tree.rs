//! Reading `/proc` and `/sys`, or a copy of them.

use std::collections::BTreeSet;
use std::fmt;
use std::io::Read;
use std::path::Path;
use std::str::FromStr;

/// The most that Linux can be built for.
const MAX_CORES: usize = 8_192;
const MAX_FILE_BYTES: u64 = 1 << 20;

/// A file that is missing or unreadable says nothing, since kernels and machines differ in what they have.
pub(super) struct Tree<'a>(&'a Path);

impl<'a> Tree<'a> {
    pub(super) fn new(root: &'a Path) -> Self {
        Self(root)
    }

    pub(super) fn text(&self, path: &str) -> Option<String> {
        let mut bytes = Vec::new();
        std::fs::File::open(self.0.join(path)).ok()?.take(MAX_FILE_BYTES).read_to_end(&mut bytes).ok()?;
        let is_noise = |character: char| character.is_control() && !matches!(character, '\n' | '\t');
        Some(String::from_utf8_lossy(&bytes).replace(is_noise, "").trim().to_owned())
    }

    pub(super) fn number(&self, path: &str) -> Option<u64> {
        self.text(path)?.parse().ok()
    }

    pub(super) fn cores(&self, path: &str) -> Option<CoreList> {
        self.text(path)?.parse().ok()
    }

    /// What follows `key`, and any colon, on the first line that begins with it.
    pub(super) fn field(&self, path: &str, key: &str) -> Option<String> {
        let text = self.text(path)?;
        Some(
            text.lines().find_map(|line| line.strip_prefix(key))?.trim_start_matches([':', ' ', '\t']).into(),
        )
    }

    /// The first word of a [`Tree::field`], which may be `unlimited`.
    pub(super) fn amount(&self, path: &str, key: &str) -> Option<u64> {
        match self.field(path, key)?.split_whitespace().next()? {
            "unlimited" => Some(u64::MAX),
            number => number.parse().ok(),
        }
    }

    /// The word in brackets, from a file such as `always [madvise] never`.
    pub(super) fn choice(&self, path: &str) -> Option<String> {
        Some(self.text(path)?.split_once('[')?.1.split_once(']')?.0.into())
    }

    /// What a folder holds, in order.
    pub(super) fn names(&self, path: &str) -> Vec<String> {
        let entries = std::fs::read_dir(self.0.join(path)).into_iter().flatten().flatten();
        let names: BTreeSet<_> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
        names.into_iter().collect()
    }

    /// The numbers after `prefix` in those names, in order.
    pub(super) fn numbered(&self, path: &str, prefix: &str) -> BTreeSet<u64> {
        self.names(path).iter().filter_map(|name| name.strip_prefix(prefix)?.parse().ok()).collect()
    }
}

/// Cores, written as the kernel writes them: `2-5,8`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct CoreList(BTreeSet<usize>);

impl CoreList {
    pub(super) fn iter(&self) -> impl Iterator<Item = usize> {
        self.0.iter().copied()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn without(&self, other: &Self) -> Self {
        Self(&self.0 - &other.0)
    }

    pub(super) fn meets(&self, other: &Self) -> bool {
        !self.0.is_disjoint(&other.0)
    }
}

impl FromIterator<usize> for CoreList {
    fn from_iter<I: IntoIterator<Item = usize>>(cores: I) -> Self {
        Self(cores.into_iter().collect())
    }
}

impl FromStr for CoreList {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut cores = BTreeSet::new();
        // Some kernels print an empty `nohz_full` as `(null)`.
        for part in text.split(',').map(str::trim).filter(|part| !matches!(*part, "" | "(null)")) {
            let (first, last) = part.split_once('-').unwrap_or((part, part));
            match (first.trim().parse::<usize>(), last.trim().parse()) {
                (Ok(first), Ok(last)) if first <= last && last < MAX_CORES => cores.extend(first..=last),
                _ => return Err(format!("`{part}` is not a core below {MAX_CORES}, or a range such as 2-5")),
            }
        }
        Ok(Self(cores))
    }
}

impl fmt::Display for CoreList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cores: Vec<_> = self.iter().collect();
        let runs = cores.chunk_by(|core, next| core + 1 == *next).map(|run| match run {
            [first, .., last] => format!("{first}-{last}"),
            _ => run[0].to_string(),
        });
        f.write_str(&runs.collect::<Vec<_>>().join(","))
    }
}
