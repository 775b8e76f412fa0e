//! The books under test. Each builds its own commands from the same messages while the clock runs.

mod cedola;
#[cfg(feature = "matchcore")]
mod matchcore;
#[cfg(feature = "melin")]
mod melin;
#[cfg(feature = "orderbook-rs")]
mod orderbook_rs;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::time::Duration;

use rustix::time::{ClockId, clock_gettime};

use crate::market::Market;
use crate::workload::{Message, Terms, Workload};

/// The commands between two readings of the clock.
const BATCH: usize = 10_000;

/// What a workload did to a book.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Outcome {
    pub(crate) traded_lots: u64,
    /// A hash of every trade in order: whose quote it took, its price and its quantity.
    pub(crate) trades: u64,
    /// What is left in all the books at the end.
    pub(crate) resting_lots: u64,
    /// Rejections and halts.
    pub(crate) refusals: u64,
}

impl Outcome {
    fn add_trade(&mut self, maker: usize, terms: Terms) {
        let mut hasher = DefaultHasher::new();
        (self.trades, maker, terms.ticks, terms.lots).hash(&mut hasher);
        (self.trades, self.traded_lots) = (hasher.finish(), self.traded_lots + u64::from(terms.lots));
    }
}

trait Book {
    fn new(workload: &Workload) -> Self;

    fn send(&mut self, message: &Message);

    /// Adds what the last message did. Only untimed runs ask, and they ask after every message.
    fn account(&mut self, outcome: &mut Outcome);

    /// The quantity on both sides of every book.
    fn resting_lots(self) -> u64;
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Contender {
    pub(crate) name: &'static str,
    /// Whether it follows Cedola's price-time rules to the letter, and so must make the same trades.
    pub(crate) same_rules: bool,
    /// Messages a second of CPU time, over the workload or as much of it as fits in the given time.
    pub(crate) rate: fn(&Workload, Duration) -> u64,
    pub(crate) outcome: fn(&Workload) -> Outcome,
}

/// Cedola, and then the peers that were built.
pub(crate) const CONTENDERS: &[Contender] = &[
    contender::<cedola::Cedola<{ Market::Cash as usize }>>("cedola", true),
    #[cfg(feature = "matchcore")]
    contender::<matchcore::Matchcore>("matchcore", false),
    #[cfg(feature = "melin")]
    contender::<melin::BareBooks>("melin-book", false),
    #[cfg(feature = "melin")]
    contender::<melin::WholeExchange>("melin-exchange", true),
    #[cfg(feature = "orderbook-rs")]
    contender::<orderbook_rs::OrderbookRs>("orderbook-rs", true),
];

/// Cedola on cash, and then on repo.
pub(crate) const MARKETS: &[Contender] = &[
    contender::<cedola::Cedola<{ Market::Cash as usize }>>("cash", true),
    contender::<cedola::Cedola<{ Market::Repo as usize }>>("repo", true),
    contender::<cedola::Cedola<{ Market::CrowdedRepo as usize }>>("crowded-repo", true),
];

const fn contender<B: Book>(name: &'static str, same_rules: bool) -> Contender {
    Contender { name, same_rules, rate: rate::<B>, outcome: outcome::<B> }
}

/// Unlike the wall clock, it stands still while another process has the core.
pub(crate) fn thread_cpu_time() -> Duration {
    clock_gettime(ClockId::ThreadCPUTime).try_into().expect("CPU time is not negative")
}

fn rate<B: Book>(workload: &Workload, at_most: Duration) -> u64 {
    let mut book = B::new(workload);
    workload.warm_up.iter().for_each(|message| book.send(message));
    let (start, mut sent) = (thread_cpu_time(), 0);
    for batch in workload.measured.chunks(BATCH).take_while(|_| thread_cpu_time() - start < at_most) {
        // Counting first brings the batch into the cache, so that no book waits for the driver's memory.
        sent += std::hint::black_box(batch.iter().map(Message::count).sum::<usize>());
        measured_part(&mut book, batch);
    }
    let seconds = (thread_cpu_time() - start).as_secs_f64();
    (sent as f64 / seconds) as u64
}

/// Has a symbol of its own, so that a profiler can count it alone.
#[inline(never)]
fn measured_part(book: &mut impl Book, messages: &[Message]) {
    messages.iter().for_each(|message| book.send(message));
}

fn outcome<B: Book>(workload: &Workload) -> Outcome {
    let (mut book, mut outcome) = (B::new(workload), Outcome::default());
    for message in workload.warm_up.iter().chain(&workload.measured) {
        book.send(message);
        book.account(&mut outcome);
    }
    Outcome { resting_lots: book.resting_lots(), ..outcome }
}
