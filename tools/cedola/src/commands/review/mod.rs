//! The subcommands of `cedola journal` that answer questions about what happened.

mod book;
mod dump;
mod export;
mod latency;
mod listing;
mod source;
mod summary;
mod trace;
mod what_if;

use anyhow::Result;

#[derive(clap::Subcommand)]
pub(crate) enum Review {
    Dump(dump::Dump),
    Summary(summary::Summary),
    Book(book::Book),
    Trace(trace::Trace),
    Export(export::Export),
    WhatIf(what_if::WhatIf),
    Latency(latency::Latency),
}

impl Review {
    pub(crate) fn run(self) -> Result<()> {
        let result = match self {
            Self::Dump(command) => command.run(),
            Self::Summary(command) => command.run(),
            Self::Book(command) => command.run(),
            Self::Trace(command) => command.run(),
            Self::Export(command) => command.run(),
            Self::WhatIf(command) => command.run(),
            Self::Latency(command) => command.run(),
        };
        // Unwrapped, so that a closed pipe is known for one.
        result.map_err(|error| match error.downcast() {
            Ok(cedola_review::Error::Output(cause)) => cause.into(),
            Ok(error) => error.into(),
            Err(error) => error,
        })
    }
}
