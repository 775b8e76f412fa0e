//! The folder of a venue that is measured.

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use argon2::password_hash::PasswordHasher;
use argon2::{Argon2, Params};
use cedola_protocol::Role;
use cedola_protocol::soup::PASSWORD_LEN;
use cedola_venue::{CONFIG_FILE, Config, Login, write_private};
use tempfile::TempDir;
use toml::{Table, Value};

use super::super::MAX_MEMBERS;
use super::super::site::secret;
use super::orders::Plan;
use super::{Ends, Station};
use crate::test_venue::{self, Member, SEGMENT};

/// At a slow rate, one of many members may go unused for long.
const PATIENT_GATEWAY: &str = "[gateway]\nsilence_limit_ms = 3600000\nstall_limit_ms = 3600000\n";

/// What the user lays over the config.
pub(super) struct Settings {
    path: PathBuf,
    table: Table,
}

impl Settings {
    pub(super) fn read(path: &Path) -> Result<Self> {
        let table: Table = cedola_venue::read_toml(path)?;
        for (key, instead) in
            [("segments", "`[feed]` sets the one segment's feed"), ("transport", "use --transport")]
        {
            ensure!(!table.contains_key(key), "{} may not set `{key}`: {instead}", path.display());
        }
        let sets_durability = table.get("journal").is_some_and(|journal| journal.get("durability").is_some());
        ensure!(!sets_durability, "{} may not set `durability`: use --durability", path.display());
        Ok(Self { path: path.into(), table })
    }
}

impl fmt::Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.table.to_string().trim())
    }
}

pub(crate) struct Written {
    pub(crate) folder: TempDir,
    pub(crate) config: Config,
    pub(super) password: String,
    pub(super) fix_has_own_thread: bool,
}

impl Station {
    pub(crate) fn write_venue(&self, plan: &Plan, ends: Ends) -> Result<Written> {
        ensure!((1..=MAX_MEMBERS).contains(&plan.members), "there can be from 1 to {MAX_MEMBERS} members");
        let count = plan.members.into();
        let makers = Member::several("MM", Role::MarketMaker, count);
        let members: Vec<_> = makers.chain(Member::several("PT", Role::PriceTaker, count)).collect();
        let (folder, mut text) = (tempfile::tempdir_in(self.scratch.path())?, String::new());
        test_venue::write(folder.path(), &members, |config| {
            text = config.into();
            config.into()
        })?;
        let table = self.config(text.parse()?, plan, ends)?;
        std::fs::write(folder.path().join(CONFIG_FILE), table.to_string())
            .context("cannot write the config")?;
        let password = write_logins(folder.path(), &members, ends)?;
        let config = Config::load(folder.path()).map_err(|error| match (error, &self.settings) {
            // Its line is in a file that the user never sees.
            (cedola_venue::Error::Invalid { cause, .. }, Some(it)) => {
                anyhow!("{}: {cause}", it.path.display())
            }
            (cedola_venue::Error::Invalid { cause, .. }, None) => anyhow!(cause),
            (error, _) => error.into(),
        })?;
        let has = |thread: &Value, stage: &str| {
            let stages = thread.get("stages").and_then(Value::as_array);
            stages
                .into_iter()
                .flatten()
                .any(|it| it.as_str().is_some_and(|it| it.split(':').next() == Some(stage)))
        };
        let mut threads = table.get("threads").and_then(Value::as_array).into_iter().flatten();
        let fix_has_own_thread = !threads.any(|thread| has(thread, "fix") && has(thread, "matcher"));
        Ok(Written { folder, config, password, fix_has_own_thread })
    }

    fn config(&self, mut config: Table, plan: &Plan, Ends { venue, client }: Ends) -> Result<Table> {
        let (transport, durability) =
            (&self.transport, plan.durability.parse::<cedola_journal::Durability>()?);
        let (threads, listen) = (self.cores.threads_config(plan.with_fix), format!("listen = \"{venue}:0\""));
        let own = format!(
            "{listen}\ntransport = \"{transport}\"\nfix.{listen}\njournal.durability = \"{durability}\"\n\
             {PATIENT_GATEWAY}{threads}"
        );
        lay_over(&mut config, own.parse()?);
        let mut settings = self.settings.as_ref().map(|settings| settings.table.clone()).unwrap_or_default();
        let segment = config["segments"][0].as_table_mut().context("the config has no segment")?;
        if !client.is_loopback() {
            // To the client alone where that can be done, since a flood of multicast reaches a whole network.
            let reach = match self.bypasses_kernel() {
                true => "ttl = 1".to_owned(),
                false => format!("destination = \"{client}:{}\"", plan.feed_port),
            };
            let feed = format!("[feed]\n{reach}\ninterface = \"{venue}\"\nrequests = \"{venue}:0\"");
            lay_over(segment, feed.parse()?);
        }
        lay_over(segment, settings.remove_entry("feed").into_iter().collect());
        lay_over(&mut config, settings);
        Ok(config)
    }
}

/// Tables are merged, and anything else is replaced.
fn lay_over(base: &mut Table, over: Table) {
    for (key, value) in over {
        match (base.get_mut(&key), value) {
            (Some(Value::Table(inner)), Value::Table(over)) => lay_over(inner, over),
            (_, value) => drop(base.insert(key, value)),
        }
    }
}

/// Gives all one password, which lives for seconds. The usual hash would take longer than that for 200 logins.
fn write_logins(folder: &Path, members: &[Member], ends: Ends) -> Result<String> {
    let password = secret(PASSWORD_LEN)?;
    let cheap = Params::new(Params::MIN_M_COST, 1, 1, None).map_err(|error| anyhow!("{error}"))?;
    let hash = Argon2::from(cheap).hash_password(password.as_bytes()).map_err(|error| anyhow!("{error}"))?;
    let login = |member: &Member| {
        let mut login = Login::new(member.user, SEGMENT, member.code, hash.to_string());
        // The throttle still counts every request, but never holds one.
        (login.allow, login.rate) = (vec![ends.client.into()], u32::MAX);
        login
    };
    let logins = Value::try_from(members.iter().map(login).collect::<Vec<_>>())?;
    write_private(
        &folder.join("credentials.toml"),
        &Table::from_iter([("logins".into(), logins)]).to_string(),
    )?;
    Ok(password)
}
