//! `cedola init`.

use std::path::PathBuf;

use anyhow::Result;
use cedola_venue::Login;
use clap::builder::PossibleValuesParser;
use serde_json::json;

use crate::console::{self, say};
use crate::test_venue::{self, ALL_OPEN, Member, SEGMENTS, Segment};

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

        let mut seats = Vec::new();
        for (segment, mut members) in segments {
            // A hash is slow by design, so the Domestic segments get one login a role.
            if segment.is_domestic() {
                members.dedup_by_key(|member| member.role);
            }
            seats.extend(members.into_iter().map(|member| (segment.name, member)));
        }
        let terms = seats.iter().map(|&(segment, member)| Login::new(member.user, segment, member.code, ""));
        let passwords = credentials.set_logins(terms.collect())?;
        credentials.save()?;
        let row = |((segment, Member { code, user, role, .. }), password): ((&str, Member), String)| {
            [segment.into(), code.to_string(), role.to_string(), user.to_string(), password]
        };
        self.report(&seats.into_iter().zip(passwords).map(row).collect::<Vec<_>>())
    }

    fn report(&self, logins: &[[String; 5]]) -> Result<()> {
        let keys = ["segment", "participant", "role", "user", "password"];
        if self.json {
            let object = |login: &[String; 5]| {
                keys.iter().zip(login).map(|(&key, value)| (key, value.clone())).collect()
            };
            return Ok(say(
                json!({ "logins": logins.iter().map(object).collect::<Vec<serde_json::Value>>() }),
            )?);
        }
        console::table(keys, logins)?;
        let folder = self.dir.display();
        Ok(say(format_args!(
            "\nOnly hashes of these passwords are kept. Members, prices, rates, fixings and index values are made up,\n\
             and so are the bonds with SYNTH in their ISIN.\n\
             Start the venue with:  cedola serve {folder}\n\
             or at any hour with:   cedola serve {folder} --start-at {ALL_OPEN}"
        ))?)
    }
}
