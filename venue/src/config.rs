//! `venue.toml`, and the files that it names.

use std::net::{Ipv4Addr, SocketAddr};
use std::num::NonZeroU32;
use std::path::{Path, PathBuf};

use cedola_gateway::{TransportKind, feed};
use cedola_journal::Durability;
use cedola_reference::{Kind, Table};
use serde::Deserialize;
use toml::{Spanned, Value};

use crate::Snapshotter;
use crate::bypass::{Choice, XdpConfig};
use crate::control::check_fair_value_source;
use crate::fix::{FixConfig, FixTable};
use crate::layout::{self, ThreadPlan, ThreadTable};
use crate::reference::{Row, read_source};
use crate::text::Text;
use crate::{Error, load_profile};

/// The name of the config file in a venue's folder.
pub const CONFIG_FILE: &str = "venue.toml";
pub(crate) const MAX_SEGMENTS: usize = 64;
const MAX_NAME_BYTES: usize = 64;
const DEFAULT_WARN_FREE_MIB: u32 = 1024;
pub(crate) const FREE_LOOPBACK_PORT: SocketAddr =
    SocketAddr::new(std::net::IpAddr::V4(Ipv4Addr::LOCALHOST), 0);

/// Everything that a venue's folder says, read and checked.
#[derive(Clone, Debug)]
pub struct Config {
    pub(crate) folder: PathBuf,
    pub(crate) listen: SocketAddr,
    pub(crate) operator_listen: SocketAddr,
    /// For the listeners that the kernel keeps.
    pub(crate) transport: TransportKind,
    pub(crate) xdp: Option<XdpConfig>,
    pub(crate) gateway: cedola_gateway::Settings,
    pub(crate) fix: FixConfig,
    pub(crate) journal: cedola_journal::Options,
    pub(crate) snapshot_bytes: u64,
    pub(crate) warn_free_bytes: u64,
    pub(crate) segments: Vec<SegmentConfig>,
    pub(crate) threads: Vec<ThreadPlan>,
}

#[derive(Clone, Debug)]
pub(crate) struct SegmentConfig {
    pub(crate) name: String,
    /// The command that sets its profile.
    pub(crate) profile: Row,
    profile_text: String,
    pub(crate) reference: Vec<Table>,
    pub(crate) journal_folder: PathBuf,
    pub(crate) feed: feed::Settings,
    /// The index of the segment whose book supplies its mid prices.
    pub(crate) mid_from: Option<usize>,
    /// The index of the interdealer segment whose trades give its repos their fair value.
    pub(crate) fair_value_from: Option<usize>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    listen: Option<SocketAddr>,
    operator_listen: Option<SocketAddr>,
    transport: Option<Spanned<String>>,
    xdp: Option<Spanned<cedola_bypass::Settings>>,
    gateway: Option<Spanned<cedola_gateway::Settings>>,
    #[serde(default)]
    fix: FixTable,
    #[serde(default)]
    journal: JournalTable,
    segments: Spanned<Vec<SegmentTable>>,
    threads: Option<Spanned<Vec<ThreadTable>>>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct JournalTable {
    durability: Option<Spanned<String>>,
    file_mib: Option<Spanned<u64>>,
    snapshot_mib: Option<NonZeroU32>,
    warn_free_mib: Option<u32>,
    #[serde(default)]
    check_all_at_start: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SegmentTable {
    profile: Spanned<String>,
    name: Option<Spanned<String>>,
    participants: Option<Spanned<Value>>,
    instruments: Option<Spanned<Value>>,
    holidays: Option<Spanned<Value>>,
    fixings: Option<Spanned<Value>>,
    indices: Option<Spanned<Value>>,
    contracts: Option<Spanned<Value>>,
    thresholds: Option<Spanned<Value>>,
    feed: Option<Spanned<feed::Settings>>,
    mid_from: Option<Spanned<String>>,
    fair_value_from: Option<Spanned<String>>,
}

impl Config {
    /// Reads `venue.toml` in `folder`, with the profiles and reference data that it names.
    pub fn load(folder: &Path) -> Result<Self, Error> {
        let text = Text::read(&folder.join(CONFIG_FILE))?;
        let file: File = text.parse_toml()?;
        if !(1..=MAX_SEGMENTS).contains(&file.segments.get_ref().len()) {
            return Err(
                text.error(file.segments.span(), format!("a venue has from 1 to {MAX_SEGMENTS} segments"))
            );
        }
        let listen = file.listen.unwrap_or(FREE_LOOPBACK_PORT);
        let span = file.transport.as_ref().map(Spanned::span).unwrap_or_default();
        let transport: Choice = word(file.transport, &text)?;
        let xdp = XdpConfig::load((transport, span), listen, file.xdp, &text)?;
        let mut segments: Vec<SegmentConfig> = Vec::new();
        let sources = file.segments.get_ref().iter();
        let sources: Vec<_> = sources.map(|it| [it.mid_from.clone(), it.fair_value_from.clone()]).collect();
        for table in file.segments.into_inner() {
            let span = table.name.as_ref().unwrap_or(&table.profile).span();
            let feed_span = table.feed.as_ref().map_or(span.clone(), Spanned::span);
            let mut segment = load_segment(table, &text, folder)?;
            if let Some(xdp) = &xdp {
                xdp.place_feed(&mut segment.feed).map_err(|cause| text.error(feed_span, cause))?;
            }
            if segments.iter().any(|other| other.name.eq_ignore_ascii_case(&segment.name)) {
                return Err(text
                    .error(span, format!("two segments are called `{}`; give one a `name`", segment.name)));
            }
            segments.push(segment);
        }
        for (target, [mid, fair_value]) in sources.iter().enumerate() {
            let find = |source: &Option<_>, own| {
                source.as_ref().map(|source| find_source(source, (target, own), &segments, &text)).transpose()
            };
            let mid = find(mid, "a segment's profile gives it the mid of its own book")?;
            let source = find(fair_value, "a segment's profile gives it the fair value of its own trades")?;
            if let Some((source, given)) = source.zip(fair_value.as_ref()) {
                check_fair_value_source(&segments[target].profile_text, &segments[source].profile_text)
                    .map_err(|cause| text.error(given.span(), cause))?;
            }
            (segments[target].mid_from, segments[target].fair_value_from) = (mid, source);
        }
        let names: Vec<_> = segments.iter().map(|segment| segment.name.as_str()).collect();
        Ok(Self {
            folder: folder.into(),
            listen,
            operator_listen: file.operator_listen.unwrap_or(FREE_LOOPBACK_PORT),
            transport: transport.kernel,
            xdp,
            gateway: checked(file.gateway, cedola_gateway::Settings::check, &text)?.unwrap_or_default(),
            fix: file.fix.load(&text, folder)?,
            snapshot_bytes: file
                .journal
                .snapshot_mib
                .map_or(Snapshotter::DEFAULT_EVERY_BYTES, |mib| u64::from(mib.get()) << 20),
            warn_free_bytes: u64::from(file.journal.warn_free_mib.unwrap_or(DEFAULT_WARN_FREE_MIB)) << 20,
            journal: journal_options(file.journal, &text)?,
            threads: layout::plan(file.threads, &names, &text)?,
            segments,
        })
    }

    /// The names of the segments.
    pub fn segments(&self) -> impl Iterator<Item = &str> {
        self.segments.iter().map(|segment| segment.name.as_str())
    }

    pub(crate) fn journal_folder(&self, segment: &str) -> PathBuf {
        journal_folder(&self.folder, segment)
    }
}

fn journal_folder(venue: &Path, segment: &str) -> PathBuf {
    venue.join("journal").join(segment)
}

/// `own` says why the target cannot be its own source.
fn find_source(
    given: &Spanned<String>,
    (target, own): (usize, &str),
    segments: &[SegmentConfig],
    text: &Text,
) -> Result<usize, Error> {
    let name = given.get_ref().trim();
    match segments.iter().position(|segment| segment.name.eq_ignore_ascii_case(name)) {
        Some(source) if source != target => Ok(source),
        Some(_) => Err(text.error(given.span(), own)),
        None => Err(text.error(given.span(), format!("there is no segment `{name}`"))),
    }
}

pub(crate) fn checked<T, E: ToString>(
    table: Option<Spanned<T>>,
    check: fn(&T) -> Result<(), E>,
    text: &Text,
) -> Result<Option<T>, Error> {
    let Some(table) = table else { return Ok(None) };
    check(table.get_ref()).map_err(|cause| text.error(table.span(), cause))?;
    Ok(Some(table.into_inner()))
}

pub(crate) fn feed_on_free_ports() -> feed::Settings {
    let mut feed = feed::Settings::default();
    feed.destination.set_port(0);
    feed.requests.set_port(0);
    feed
}

fn word<T: Default + std::str::FromStr<Err: ToString>>(
    given: Option<Spanned<String>>,
    text: &Text,
) -> Result<T, Error> {
    let Some(given) = given else { return Ok(T::default()) };
    given.get_ref().trim().to_lowercase().parse().map_err(|error| text.error(given.span(), error))
}

fn journal_options(table: JournalTable, text: &Text) -> Result<cedola_journal::Options, Error> {
    let options = cedola_journal::Options::default()
        .with_durability(word::<Durability>(table.durability, text)?)
        .with_check_all(table.check_all_at_start);
    match table.file_mib {
        None => Ok(options),
        Some(mib) if (1..=1024).contains(mib.get_ref()) => Ok(options.with_file_bytes(mib.get_ref() << 20)),
        Some(mib) => Err(text.error(mib.span(), "`file_mib` must be from 1 to 1024")),
    }
}

fn load_segment(table: SegmentTable, text: &Text, folder: &Path) -> Result<SegmentConfig, Error> {
    // A fault inside another file keeps that file's line. Failing to find it belongs to this one.
    let locate =
        |span| move |error| if let Error::Invalid { .. } = error { error } else { text.error(span, error) };
    let profile = table.profile.get_ref().trim();
    let profile_text = load_profile(profile, folder).map_err(locate(table.profile.span()))?;
    let command = cedola_protocol::scenario::set_profile(&profile_text).map_err(Error::Failed)?;
    let stem = Path::new(profile).file_stem().unwrap_or_default().to_string_lossy();
    let name = table.name.as_ref().map_or(&*stem, |name| name.get_ref().trim());
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'_');
    if !(1..=MAX_NAME_BYTES).contains(&name.len()) || !name.bytes().all(is_plain) {
        let cause =
            format!("a segment's name is 1 to {MAX_NAME_BYTES} letters, digits, `-` and `_`, not `{name}`");
        return Err(text.error(table.name.as_ref().unwrap_or(&table.profile).span(), cause));
    }
    let sources = [
        (Kind::Participants, table.participants),
        (Kind::Instruments, table.instruments),
        (Kind::Holidays, table.holidays),
        (Kind::Fixings, table.fixings),
        (Kind::Indices, table.indices),
        (Kind::Contracts, table.contracts),
        (Kind::Thresholds, table.thresholds),
    ];
    let tables =
        sources.into_iter().filter_map(|(kind, given)| Some(read_source(kind, given?, text, folder)));
    Ok(SegmentConfig {
        name: name.into(),
        profile: Row { file: text.path.clone(), line: text.line(table.profile.span()), command },
        profile_text,
        reference: tables.collect::<Result<_, _>>()?,
        journal_folder: journal_folder(folder, name),
        feed: checked(table.feed, feed::Settings::check, text)?.unwrap_or_else(feed_on_free_ports),
        mid_from: None,
        fair_value_from: None,
    })
}
