//! Arbitrary commands with extreme values. A debug build also panics if a number wraps.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::LazyLock;

use cedola_engine::{Segment, builtin_profile};
use cedola_protocol::commands::*;
use cedola_protocol::events::{Event, time_of};
use cedola_protocol::record::{Frames, Stamp};
use cedola_protocol::scenario::write_command_line;
use cedola_protocol::{
    Date, Group, Limits, LongText, Percent, Price, Qty, QuoteEntry, QuoteSide, Role, Side, Symbol,
    TimeInForce, Timestamp,
};
use fastrand::Rng;

use crate::player::{Player, events_in};

mod rare;
mod repo;

const ONE: i64 = Price::SCALE;
const HOUR: i64 = 3_600_000_000_000;
const MILLION_MILLION: u64 = 1_000_000_000_000;

/// Draws values at the edges of what is accepted, and, when `wild`, beyond them too.
struct Arbitrary {
    rng: Rng,
    wild: bool,
    now: Timestamp,
    /// The last trade and registration, so that commands can follow them up.
    trade: u64,
    registration: u64,
    /// On repo, the last of what waits for an answer.
    repo: Option<repo::Waiting>,
}

impl Arbitrary {
    fn pick<T: Copy>(&mut self, edges: &[T], beyond: &[T]) -> T {
        let choices = if self.wild && !beyond.is_empty() && self.rng.u32(..3) == 0 { beyond } else { edges };
        choices[self.rng.usize(..choices.len())]
    }

    fn name<T: std::str::FromStr + Default>(&mut self, names: &[&str]) -> T {
        self.pick(names, &["", "X"]).parse().unwrap_or_default()
    }

    fn maybe<T>(&mut self, value: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.rng.bool().then(|| value(self))
    }

    /// Nothing, unless wild.
    fn stray<T>(&mut self, value: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.wild { self.maybe(value) } else { None }
    }

    fn instrument(&mut self) -> Symbol {
        if self.repo.is_some() { self.name(&["SPECIAL", "GC"]) } else { self.bond() }
    }

    fn bond(&mut self) -> Symbol {
        self.name(&["IT0005607970", "IT0005722514"])
    }

    fn billionths(&mut self) -> i64 {
        let beyond = [i64::MIN, i64::MIN + 1, -1_000_000 * ONE, -36_000 * ONE, -100 * ONE, -1, 0, i64::MAX];
        self.pick(&[1, ONE, 100 * ONE, 100 * ONE + 1, 1_000_000 * ONE], &beyond)
    }

    fn price(&mut self) -> Price {
        Price::from_billionths(self.billionths())
    }

    fn percent(&mut self) -> Percent {
        Percent::from_billionths(self.billionths())
    }

    fn qty(&mut self) -> Qty {
        let beyond = [0, MILLION_MILLION + 1, i64::MAX as u64, u64::MAX - 1, u64::MAX];
        Qty(self.pick(&[1, 3, 1_000, MILLION_MILLION / 8, MILLION_MILLION], &beyond))
    }

    fn date(&mut self) -> Date {
        self.name(&["2027-03-04", "2028-02-29", "2200-01-01", "9999-12-31"])
    }

    fn side(&mut self) -> QuoteSide {
        QuoteSide { price: self.price(), qty: self.qty(), show: self.maybe(Self::qty) }
    }

    fn entry(&mut self) -> QuoteEntry {
        let (instrument, id) = (self.instrument(), self.pick(&[0, 1, u64::MAX], &[]));
        QuoteEntry { instrument, id, bid: self.maybe(Self::side), ask: self.maybe(Self::side) }
    }

    /// The widest limits, so that extreme values reach the book, with some of them drawn afresh.
    fn limits(&mut self) -> Limits {
        let drawn = Limits {
            tick: self.stray(Self::price),
            increment: self.stray(Self::qty),
            min_quote: self.stray(Self::qty),
            max_qty: self.stray(Self::qty),
            max_value: self.stray(Self::qty),
            max_quotes: self.stray(|it| it.pick(&[1, u32::MAX], &[0])),
            price_collar: self.stray(Self::percent),
            static_band: self.maybe(Self::percent),
            dynamic_band: self.maybe(Self::percent),
            min_mid: self.stray(Self::qty),
            mid_max_spread: self.stray(Self::price),
            mid_min_depth: self.stray(Self::qty),
            min_registration: self.stray(Self::qty),
            pre_trade_lis: self.stray(Self::qty),
            ..Default::default()
        };
        let (least, most) = (Some(Qty(1)), Some(Qty(MILLION_MILLION)));
        let wide = Some(Percent::from_billionths(1_000_000 * ONE));
        drawn.or(Limits {
            tick: Some(Price::from_billionths(1)),
            increment: least,
            min_quote: least,
            min_single: least,
            min_trade: least,
            max_qty: most,
            max_value: most,
            price_collar: wide,
            static_band: wide,
            dynamic_band: wide,
            min_mid: least,
            mid_min_depth: least,
            min_registration: least,
            pre_trade_lis: least,
            mid_max_spread: Some(Price::from_billionths(1_000_000 * ONE)),
            ..Default::default()
        })
    }

    fn command<'a>(&mut self, entries: &'a [QuoteEntry]) -> Command<'a> {
        let QuoteEntry { instrument, id, bid, ask } = self.entry();
        let request = self.pick(&[1, 2, 3], &[0, u64::MAX]);
        let participant = self.name(&["A", "B", "C"]);
        let (on_instrument, on_participant) = if self.rng.bool() {
            (Some(instrument), self.stray(|_| participant))
        } else {
            (None, Some(participant))
        };
        let whole = if self.repo.is_some() { TimeInForce::AllOrNothing } else { TimeInForce::FillOrKill };
        let [ccp_only, named] =
            [(); 2].map(|()| (self.wild || self.repo.is_some()) && self.rng.u32(..6) == 0);
        match self.rng.u32(..40) {
            0..10 => {
                Quote { request, instrument, id, bid, ask, ccp_only, named, ..Default::default() }.into()
            }
            10..14 => MassQuote { request, quotes: Group::new(entries), ..Default::default() }.into(),
            14..20 => Order {
                request,
                instrument,
                id,
                side: self.pick(&[Side::Buy, Side::Sell], &[]),
                price: self.price(),
                qty: self.qty(),
                tif: self.pick(&[TimeInForce::FillAndKill, whole], &[TimeInForce::AllOrNothing]),
                ..Default::default()
            }
            .into(),
            20 => Cancel { request, instrument, id, ..Default::default() }.into(),
            21 => MassCancel { request, instrument: on_instrument, ..Default::default() }.into(),
            22 => AskDepth { request, instrument, ..Default::default() }.into(),
            23..26 => ListInstrument {
                isin: self.bond(),
                class: self.name(&["BTP", "BTP", "BOT", "BOT", "CTZ", "CCTeu", "BTPei", "OAT"]),
                coupon: self.maybe(Self::percent),
                grey: self.rng.bool(),
                issue_date: self.stray(Self::date),
                end_of_month: self.rng.bool(),
                spread: self.maybe(Self::percent),
                base_index: self.maybe(Self::price),
                frequency: self.pick(&[0, 2], &[3, u8::MAX]),
                maturity: self.date(),
                reference_price: self.price(),
                accrual_start: self.stray(Self::date),
                first_coupon: self.stray(Self::date),
                limits: self.limits(),
                ..Default::default()
            }
            .into(),
            26..28 => {
                let role = self.pick(&[self.quoting_role()], &[Role::Unknown, Role::Dealer]);
                let lei = self.stray(|it| it.name(&["00000000000000000000", "zzzzzzzzzzzzzzzzzzzz"]));
                AdmitParticipant { code: participant, role, lei, ..Default::default() }.into()
            }
            28..30 => SetLimits {
                instrument: on_instrument,
                class: self.stray(|it| it.name(&["BTP", "BOT"])),
                reference_price: self.maybe(Self::price),
                limits: self.limits(),
                effective: self.stray(Self::date),
                waive_notice: self.rng.bool(),
                ..Default::default()
            }
            .into(),
            30 => Suspend {
                expected_until: self.maybe(Self::time),
                instrument: on_instrument,
                participant: on_participant,
                ..Default::default()
            }
            .into(),
            31..36 => Resume {
                instrument: on_instrument,
                participant: on_participant,
                reference_price: self.maybe(Self::price),
                ..Default::default()
            }
            .into(),
            36 => OpenLogin { login: self.name(&["u"]), participant, ..Default::default() }.into(),
            37 if self.repo.is_some() => repo::profile(),
            37 => {
                let text = LongText::new(
                    self.pick(&[italy_cash(), italy_cash(), *SUPPLIED], &["", "[hours]", "\0"]),
                )
                .unwrap();
                SetProfile { text, ..Default::default() }.into()
            }
            _ => {
                let kill = Kill { participant, ..Default::default() };
                let venue =
                    [Restart::default().into(), Connect::default().into(), Disconnect::default().into()];
                self.pick(
                    &[&venue[..], &[kill.into(), Ping::default().into(), Clock::default().into()]].concat(),
                    &[],
                )
            }
        }
    }
}

static SUPPLIED: LazyLock<&str> =
    LazyLock::new(|| &*italy_cash().replace("\nsource = \"book\"", "\nsource = \"supplied\"").leak());

fn italy_cash() -> &'static str {
    builtin_profile("italy-cash").unwrap()
}

/// Returns the number of trades, and notes the kinds of command that were accepted.
fn run(seed: u64, is_repo: bool, played: &mut Vec<(Stamp, Vec<u8>)>, accepted: &mut BTreeSet<&str>) -> usize {
    let mut arbitrary = Arbitrary {
        rng: Rng::with_seed(seed),
        wild: false,
        now: Timestamp::UNSET,
        trade: 0,
        registration: 0,
        repo: is_repo.then(Default::default),
    };
    let (mut segment, mut frames) = (Segment::new(), Frames::default());
    let ordinary = "2027-03-01T08:00:00+01:00".parse().unwrap();
    let mut now =
        arbitrary.pick(&[ordinary, ordinary, Timestamp::UNSET, Timestamp(Timestamp::MAX.0 - 40 * HOUR)], &[]);
    let (mut trades, mut latest) = (0, Timestamp::UNSET);
    for step in 0..1_000 {
        arbitrary.wild = arbitrary.rng.u32(..4) == 0;
        if arbitrary.rng.u32(..40) == 0 {
            now.0 = (now.0 + arbitrary.pick(&[1, HOUR / 4, 24 * HOUR], &[9 * HOUR, 720 * HOUR]))
                .min(Timestamp::MAX.0);
        }
        let mut stamp = Stamp {
            at: now,
            by: Some(arbitrary.name(&["A", "B", "C"]))
                .filter(|_| !arbitrary.wild || arbitrary.rng.u32(..8) > 0),
            user: arbitrary.stray(|it| it.name(&["u"])),
            ..Default::default()
        };
        let entries: Vec<_> = (0..arbitrary.rng.u32(..4)).map(|_| arbitrary.entry()).collect();
        arbitrary.now = now;
        let lists = arbitrary.lists();
        // Some of these take a bond or a participant out for good, so the book has its turn first.
        let groups = is_repo.then(|| arbitrary.groups());
        let command = if let Some(command) =
            groups.as_ref().and_then(|it| arbitrary.repo_command(step, it, &mut stamp))
        {
            command
        } else if step >= 600 && arbitrary.rng.u32(..3) > 0 {
            arbitrary.rare_command(&lists)
        } else {
            arbitrary.command(&entries)
        };
        let mut bytes = Vec::new();
        command.encode(&mut bytes);
        played.push((stamp, bytes));

        frames.clear();
        segment.apply(&stamp, &command, &mut frames);
        for event in events_in(&frames) {
            arbitrary.repo.iter_mut().for_each(|waiting| waiting.follow(&event));
            match event {
                Event::Trade(it) => (trades, arbitrary.trade) = (trades + 1, it.trade),
                Event::Registration(it) => arbitrary.registration = it.registration,
                Event::Accepted(_) => drop(accepted.insert(command.info().name)),
                _ => {}
            }
        }
        for at in frames.iter().map(|event| time_of(event).unwrap()) {
            assert!(latest <= at && at <= now, "an event at {at} follows one at {latest}");
            latest = at;
        }
        assert!(segment.next_due().is_none_or(|due| due > now), "something overdue was left undone");
    }
    let mut player = Player::new();
    player.segment = segment;
    player.reload();
    trades
}

#[test]
fn no_command_panics_or_wraps_a_number() {
    let (mut trades, mut accepted) = ([0; 2], BTreeSet::new());
    for seed in 0..250 {
        let (mut played, is_repo) = (Vec::new(), seed >= 200);
        trades[usize::from(is_repo)] +=
            catch_unwind(AssertUnwindSafe(|| run(seed, is_repo, &mut played, &mut accepted))).unwrap_or_else(
                |_| {
                    let mut scenario = String::new();
                    for (stamp, bytes) in &played {
                        write_command_line(&Command::decode(bytes).unwrap(), stamp, &mut scenario);
                        scenario.push('\n');
                    }
                    panic!("seed {seed} fails at the last line of this scenario:\n{scenario}")
                },
            );
    }
    assert!(
        trades.iter().all(|&count| count > 200),
        "only {trades:?} trades: the values seldom reach the book"
    );
    let never: Vec<_> =
        Command::ALL.iter().map(|info| info.name).filter(|name| !accepted.contains(name)).collect();
    assert_eq!(
        never,
        ["depth", "ping", "ladder", "page", "clock", "restart", "connect", "disconnect", "restore"],
        "only these give no `accepted`"
    );
}
