//! Which stage runs on which thread, and which thread on which core.

use serde::Deserialize;
use toml::Spanned;

use crate::Error;
use crate::text::Text;

/// With fewer cores than this, a pinned thread would only be in the way of everything else.
const CORES_TO_PIN_BY_DEFAULT: usize = 4;

/// The kinds of stage, in the order in which a command passes through them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Gateway,
    Fix,
    Matcher,
    Flusher,
    FixJournal,
    Feed,
    Preparer,
    Mid,
}

impl Kind {
    /// Whether one stage of this kind serves every segment.
    fn is_single(self) -> bool {
        matches!(self, Self::Gateway | Self::Fix | Self::FixJournal)
    }
}

const KINDS: [(&str, Kind); 8] = [
    ("gateway", Kind::Gateway),
    ("fix", Kind::Fix),
    ("fix-journal", Kind::FixJournal),
    ("matcher", Kind::Matcher),
    ("flusher", Kind::Flusher),
    ("feed", Kind::Feed),
    ("preparer", Kind::Preparer),
    ("mid", Kind::Mid),
];

/// A stage: its kind, and the index of its segment. One that serves them all counts as segment 0's.
pub(crate) type StageId = (Kind, usize);

/// What a thread does when it finds no work.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Idle {
    /// Sleeps until it is woken.
    Sleep,
    /// Spins for a moment, and then sleeps.
    #[default]
    Backoff,
    /// Spins.
    Spin,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ThreadTable {
    stages: Spanned<Vec<Spanned<String>>>,
    core: Option<Spanned<usize>>,
    #[serde(default)]
    idle: Idle,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ThreadPlan {
    pub(crate) stages: Vec<StageId>,
    pub(crate) core: Option<usize>,
    pub(crate) idle: Idle,
}

impl ThreadPlan {
    /// After its first stage.
    pub(crate) fn name(&self) -> &'static str {
        KINDS.iter().find(|(_, kind)| *kind == self.stages[0].0).map_or("stage", |(name, _)| name)
    }
}

/// The cores that this process may run on.
pub fn usable_cores() -> Vec<usize> {
    core_affinity::get_core_ids().unwrap_or_default().into_iter().map(|core| core.id).collect()
}

/// The threads that the config asks for, and default ones for every stage that it leaves out.
pub(crate) fn plan(
    tables: Option<Spanned<Vec<ThreadTable>>>,
    segments: &[&str],
    text: &Text,
) -> Result<Vec<ThreadPlan>, Error> {
    let cores = usable_cores();
    let mut threads: Vec<ThreadPlan> = Vec::new();
    let mut placed = Vec::new();
    for table in tables.map(Spanned::into_inner).unwrap_or_default() {
        let first = placed.len();
        for name in table.stages.get_ref() {
            for stage in
                parse_stages(name.get_ref(), segments).map_err(|cause| text.error(name.span(), cause))?
            {
                if placed.contains(&stage) {
                    return Err(text.error(name.span(), format!("`{}` is placed twice", name.get_ref())));
                }
                placed.push(stage);
            }
        }
        if placed.len() == first {
            return Err(text.error(table.stages.span(), "a thread needs at least one stage"));
        }
        if let Some(core) = table.core.as_ref().filter(|core| !exists(*core.get_ref(), &cores)) {
            return Err(text.error(core.span(), format!("this machine has no core {}", core.get_ref())));
        }
        let core = table.core.map(Spanned::into_inner);
        threads.push(ThreadPlan { stages: placed[first..].to_vec(), core, idle: table.idle });
    }
    let pin = threads.is_empty() && cores.len() >= CORES_TO_PIN_BY_DEFAULT;
    for (kinds, core, idle) in [
        (
            &[Kind::Gateway, Kind::Matcher, Kind::Feed][..],
            cores.last().copied().filter(|_| pin),
            Idle::Backoff,
        ),
        (&[Kind::Fix], None, Idle::Backoff),
        (&[Kind::Flusher], None, Idle::Sleep),
        (&[Kind::FixJournal], None, Idle::Sleep),
        (&[Kind::Preparer], None, Idle::Sleep),
        (&[Kind::Mid], None, Idle::Sleep),
    ] {
        let all = kinds.iter().flat_map(|&kind| all_of(kind, segments.len()));
        threads.push(ThreadPlan {
            stages: all.filter(|stage| !placed.contains(stage)).collect(),
            core,
            idle,
        });
    }
    threads.retain(|thread| !thread.stages.is_empty());
    threads.iter_mut().for_each(|thread| thread.stages.sort());
    Ok(threads)
}

/// An isolated core is outside the process's affinity, and is the best one to pin to.
fn exists(core: usize, usable: &[usize]) -> bool {
    usable.contains(&core) || std::path::Path::new(&format!("/sys/devices/system/cpu/cpu{core}")).exists()
}

fn all_of(kind: Kind, segments: usize) -> impl Iterator<Item = StageId> {
    (0..if kind.is_single() { 1 } else { segments }).map(move |segment| (kind, segment))
}

/// `matcher` is every segment's, and `matcher:italy-cash` is one.
fn parse_stages(name: &str, segments: &[&str]) -> Result<Vec<StageId>, String> {
    let (word, segment) =
        name.split_once(':').map_or((name, None), |(word, segment)| (word, Some(segment.trim())));
    let Some(&(_, kind)) = KINDS.iter().find(|(known, _)| known.eq_ignore_ascii_case(word.trim())) else {
        return Err(format!("`{word}` is not one of {}", KINDS.map(|(known, _)| known).join(", ")));
    };
    match segment {
        None => Ok(all_of(kind, segments.len()).collect()),
        Some(_) if kind.is_single() => Err(format!("one {} serves every segment", word.trim())),
        Some(segment) => match segments.iter().position(|known| *known == segment) {
            Some(index) => Ok(vec![(kind, index)]),
            None => Err(format!("there is no segment `{segment}`")),
        },
    }
}
