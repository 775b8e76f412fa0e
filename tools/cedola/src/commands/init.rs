//! `cedola init`.

use std::collections::BTreeSet;
use std::path::PathBuf;

use anyhow::Result;
use cedola_console::Users;
use cedola_protocol::Code;
use cedola_venue::Login;
use clap::builder::PossibleValuesParser;
use serde_json::{Value, json};

use super::user::{Issued, test_accounts};
use crate::console::{self, say};
use crate::test_venue::{self, ALL_OPEN, Member, SEGMENTS, Segment};

/// The firms that get a trader on the web console, if the venue has them.
const CONSOLE_FIRMS: [&str; 9] = ["MM1", "MM2", "PT1", "DL1", "DL2", "DL4", "DL5", "QR1", "CL1"];

/// Write the config, reference data and members of a test venue, with fresh random credentials
#[derive(clap::Args)]
pub(crate) struct Init {
    /// The venue's folder, which is created if need be
    dir: PathBuf,
    /// Write only this segment; give it again for more [default: all]
    #[arg(long = "segment", value_name = "NAME", ignore_case = true)]
    #[arg(value_parser = PossibleValuesParser::new(SEGMENTS.iter().map(|segment| segment.name)))]
    segments: Vec<String>,
    /// Print the logins as JSON
    #[arg(long)]
    json: bool,
}

impl Init {
    pub(crate) fn run(self) -> Result<()> {
        let is_wanted = |segment: &&Segment| {
            self.segments.is_empty()
                || self.segments.iter().any(|name| name.eq_ignore_ascii_case(segment.name))
        };
        let segments: Vec<_> = SEGMENTS.iter().filter(is_wanted).map(|it| (it, it.members())).collect();
        let mut credentials = test_venue::write_segments(&self.dir, &segments, str::to_owned)?;
        test_venue::write_report_settings(&self.dir, "")?;

        let (mut seats, mut firms) = (Vec::new(), BTreeSet::new());
        for (segment, mut members) in segments {
            // A hash is slow by design, so the Domestic segments get one login a role.
            if segment.is_domestic() {
                members.dedup_by_key(|member| member.role);
            }
            for Member { code, user, role, .. } in members {
                seats.push((Login::new(user, segment.name, code, ""), role.to_string()));
                firms.insert(code);
            }
        }
        let traders = seats.len();
        for &code in &firms {
            let login = Login::new(format!("DC{code}").parse()?, Login::EVERY_SEGMENT, code, "");
            seats.push((login, "drop_copy".into()));
        }
        let passwords = credentials.set_logins(seats.iter().map(|(login, _)| login.clone()).collect())?;
        credentials.save()?;
        let on_console = CONSOLE_FIRMS
            .iter()
            .filter_map(|name| Some((name.to_lowercase(), *firms.get(&name.parse::<Code>().ok()?)?)));
        let users = Issued::new(Users::open(&self.dir)?, test_accounts(on_console)?)?;
        let row = |((login, role), password): ((Login, String), String)| {
            [login.segment, login.participant.to_string(), role, login.user.to_string(), password]
        };
        self.report(&seats.into_iter().zip(passwords).map(row).collect::<Vec<_>>(), traders, &users)
    }

    /// The rows from `traders` on are drop copies. JSON lists them apart, so every entry of `logins` can trade.
    fn report(&self, rows: &[[String; 5]], traders: usize, users: &Issued) -> Result<()> {
        let keys = ["segment", "participant", "role", "user", "password"];
        if self.json {
            let object = |row: &[String; 5]| keys.into_iter().zip(row.clone()).collect::<Value>();
            let list = |rows: &[[String; 5]]| rows.iter().map(object).collect::<Value>();
            let (logins, drop_copies) = rows.split_at(traders);
            let all = json!({
                "logins": list(logins), "drop_copies": list(drop_copies), "console_users": users.to_json(),
            });
            return Ok(say(all)?);
        }
        console::table(keys, rows)?;
        say("")?;
        users.print()?;
        let folder = self.dir.display();
        Ok(say(format_args!(
            "\nOnly hashes of these passwords are kept. Members, prices, rates, fixings and index values are made up,\n\
             and so are the bonds with SYNTH in their ISIN.\n\
             Each login works over FIX too: SenderCompID and tag 553 are the user, tag 554 the password, and\n\
             TargetCompID is CEDOLA. A drop copy works over FIX alone.\n\
             Start the venue with:  cedola serve {folder}\n\
             or at any hour with:   cedola serve {folder} --start-at {ALL_OPEN}"
        ))?)
    }
}
