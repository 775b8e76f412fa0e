//! The kinds of request that are timed, through a venue and through the echo.

use std::ops::Range;
use std::time::Duration;

use anyhow::{Context, Result};
use cedola_members::load::{Echo, Load, Orders, Outcome, QUOTES_PER_MESSAGE, Quotes};

use super::report::{Report, Span};
use super::site::Site;
use super::station::orders::{Opened, Order, Times};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum Workload {
    /// A two-sided quote, to its acknowledgement
    Quote,
    /// Fifty quotes in one message, to the last acknowledgement
    #[value(alias = "mass_quote")]
    MassQuote,
    /// An order, to the confirmation of its trade
    Order,
}

impl Workload {
    /// That of its command.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Quote => "quote",
            Self::MassQuote => "mass_quote",
            Self::Order => "order",
        }
    }

    /// The quotes or orders in one request.
    pub(super) fn size(self) -> u64 {
        if self == Self::MassQuote { QUOTES_PER_MESSAGE as u64 } else { 1 }
    }

    /// Logs so many members in, and loads the venue through them.
    pub(super) fn on_venue(
        self,
        venue: &Opened,
        members: u16,
        load: Load,
        most_late: Duration,
    ) -> Result<(Span, Outcome)> {
        let (mut makers, listings) = venue.makers(if self == Self::Order { 1 } else { members })?;
        Ok(if self == Self::Order {
            let mut takers = venue.takers(members)?;
            let mut orders = Orders::new(&mut makers[0], &mut takers, listings[0])?;
            Span::of(|| load.offer(&mut orders, most_late))?
        } else {
            let new = if self == Self::Quote { Quotes::new } else { Quotes::mass };
            let mut quotes = new(&mut makers, &listings);
            Span::of(|| load.offer(&mut quotes, most_late))?
        })
    }

    pub(super) fn on_echo(self, site: &mut Site, load: Load, most_late: Duration) -> Result<(Span, Outcome)> {
        let connect = if self == Self::MassQuote { Echo::of_mass_quotes } else { Echo::of_quotes };
        let mut echo = connect(site.ask(Order::Echo)?).context("cannot reach the echo")?;
        Ok(Span::of(|| load.offer(&mut echo, most_late))?)
    }

    /// Records how long the journal says that some requests waited and matched, as `TAG_wait` and `TAG_match`.
    pub(super) fn record_stages(
        self,
        site: &mut Site,
        report: &mut Report,
        (tag, span): (&str, Span),
        which: Range<u64>,
    ) -> Result<()> {
        let [waits, matches]: [Times; 2] = site.ask(Order::Stages(self.name().into(), which))?;
        report.record(&format!("{tag}_wait"), span, &waits.histogram())?;
        report.record(&format!("{tag}_match"), span, &matches.histogram())
    }
}
