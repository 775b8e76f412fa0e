//! `cedola init`.

use std::path::PathBuf;

use anyhow::Result;
use cedola_protocol::Role;
use cedola_venue::Login;
use serde_json::json;

use crate::console::{self, say};
use crate::test_venue::{self, FIRST_MORNING, Member, SEGMENT};

/// Write the config, reference data and members of a test venue, with fresh random credentials
#[derive(clap::Args)]
pub(crate) struct Init {
    /// The venue's folder, which is created if need be
    dir: PathBuf,
    /// Print the logins as JSON
    #[arg(long)]
    json: bool,
}

impl Init {
    pub(crate) fn run(self) -> Result<()> {
        let makers = Member::several("MM", Role::MarketMaker, 4);
        let members: Vec<_> = makers.chain(Member::several("PT", Role::PriceTaker, 2)).collect();
        let mut credentials = test_venue::write(&self.dir, &members, str::to_owned)?;
        let mut logins = Vec::new();
        for Member { code, user, role } in members {
            let password = credentials.set_login(Login::new(user, SEGMENT, code, ""))?;
            logins.push([SEGMENT.into(), code.to_string(), role.to_string(), user.to_string(), password]);
        }
        credentials.save()?;
        let keys = ["segment", "participant", "role", "user", "password"];
        if self.json {
            let object = |login: &[String; 5]| {
                keys.iter().zip(login).map(|(&key, value)| (key, value.clone())).collect()
            };
            return Ok(say(
                json!({ "logins": logins.iter().map(object).collect::<Vec<serde_json::Value>>() }),
            )?);
        }
        console::table(keys, &logins)?;
        let folder = self.dir.display();
        Ok(say(format_args!(
            "\nOnly hashes of these passwords are kept. Members and prices are made up.\n\
             Start the venue with:  cedola serve {folder}\n\
             or at any hour with:   cedola serve {folder} --start-at {FIRST_MORNING}"
        ))?)
    }
}
