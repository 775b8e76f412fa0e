//! `cedola schema` and `cedola profile`: print what is built in.

use std::io::Write;

use anyhow::Result;
use cedola_protocol::schema;

/// Print the SBE schema of the messages
#[derive(clap::Args)]
pub(crate) struct Schema {
    /// Print the reference page instead
    #[arg(long)]
    markdown: bool,
}

impl Schema {
    pub(crate) fn run(self) -> Result<()> {
        let text = if self.markdown { schema::reference_page() } else { schema::xml() };
        Ok(std::io::stdout().write_all(text.as_bytes())?)
    }
}

/// Print a built-in profile to start your own from, or check one of your own
#[derive(clap::Args)]
pub(crate) struct Profile {
    /// A built-in profile, such as italy-cash, or the path of one
    profile: String,
}

impl Profile {
    pub(crate) fn run(self) -> Result<()> {
        Ok(std::io::stdout().write_all(cedola_venue::load_profile(&self.profile, "".as_ref())?.as_bytes())?)
    }
}
