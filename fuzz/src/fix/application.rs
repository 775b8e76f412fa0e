//! Members' messages, through their translators to the engine and back.
//!
//! A line of the input is one of these:
//!
//! - a message, as in `49=EUA|35=AJ|693=h|117=$|694=1`, where `$` is what that login was last sent in the field,
//!   and `$2` what it was sent two before that;
//! - a line of a scenario, which a member sends over the binary protocol;
//! - `# hold` or `# release`, between which commands wait; `# restart`; or `# 10 seconds pass`.

use std::sync::OnceLock;

use cedola_engine::Segment;
use cedola_fix::application::{Market, Output};
use cedola_fix::{Dictionary, Message, tag};
use cedola_protocol::commands::{Command, Connect, OpenLogin, Restart};
use cedola_protocol::record::{Entry, Frames, Stamp};
use cedola_protocol::schema::Route;
use cedola_protocol::{Message as _, Timestamp, soup};

use super::member::Member;
use super::seal;
use crate::market::{SET_UP, TRADING, apply, steps};

const SEGMENTS: [&str; 5] =
    ["italy-cash", "italy-repo", "bondvision-italia", "bondvision-europe", "bondvision-gcm"];
/// What the conversations need besides a market's set-up. Each market refuses the roles that it lacks.
const CAST: &str = include_str!("cast.jsonl");
/// A firm that does nothing.
const BYSTANDER: &str = "ZZZ";
/// The conversations that the tests of the translator play.
const PAGES: [&str; 4] = [
    include_str!("../../../docs/fix-messages.md"),
    include_str!("../../../fix/tests/application/flows/books.md"),
    include_str!("../../../fix/tests/application/flows/requests.md"),
    include_str!("../../../fix/tests/application/flows/trades.md"),
];
const MAX_MEMBERS: usize = 24;

struct Venue {
    segment: Segment,
    market: Market,
    seq: u64,
    members: Vec<Member>,
    held: Option<Vec<(Stamp, Vec<u8>)>>,
}

impl Venue {
    fn apply(&mut self, stamp: Stamp, bytes: &[u8]) {
        let command = Command::decode_strictly(bytes).expect("only sound commands get here");
        let events = apply(&mut self.segment, stamp, &command);
        let mut record = Frames::default();
        record.push(&Stamp { at: self.segment.now(), ..stamp });
        [bytes].into_iter().chain(events.iter()).for_each(|message| record.push_encoded(message));
        let entry = Entry::decode(record.as_bytes()).expect("it was just encoded");
        self.seq += 1;
        self.market.observe(&entry);
        for member in &mut self.members {
            let mut out = Output::default();
            member.translator.on_record(&self.market, self.seq, &entry, &mut out);
            member.take(&out);
        }
    }

    /// Finds a login, or opens and connects it.
    fn member(&mut self, name: &str) -> Option<usize> {
        let new = Member::new(name)?;
        self.members.iter().position(|member| member.user == new.user).or_else(|| {
            let open = OpenLogin { login: new.user, participant: new.participant, ..OpenLogin::default() };
            let (stamp, index) = (new.stamp(), Some(self.members.len()).filter(|&len| len < MAX_MEMBERS)?);
            self.members.push(new);
            self.apply(Stamp::default(), &open.to_bytes());
            self.apply(stamp, &Connect::default().to_bytes());
            Some(index)
        })
    }

    fn follow(&mut self, line: &str) -> Option<()> {
        match line.strip_prefix("# ") {
            Some("hold") => drop(self.held.get_or_insert_default()),
            Some("release") => self.held.take()?.iter().for_each(|(stamp, bytes)| self.apply(*stamp, bytes)),
            Some("restart") => self.restart(),
            Some(words) => {
                let seconds: u16 = words.strip_suffix(" seconds pass")?.parse().ok()?;
                let at = Timestamp(self.segment.now().0 + i64::from(seconds) * 1_000_000_000);
                self.apply(Stamp { at, ..Stamp::default() }, &steps(r#"{"op":"clock"}"#)[0].bytes);
            }
            None if line.starts_with('{') => self.play(line)?,
            None => self.send(line)?,
        }
        Some(())
    }

    fn play(&mut self, line: &str) -> Option<()> {
        let mut step = steps(line).pop()?;
        if let (Some(by), None) = (step.stamp.by, step.stamp.user) {
            self.member(&format!("{by}.DC"));
            let member = self.member(&format!("{by}.B"))?;
            step = steps(&format!(r#"{{"request":{},{}"#, self.seq, &line[1..])).pop()?;
            step.stamp.user = Some(self.members[member].user);
        }
        Command::decode_strictly(&step.bytes).is_ok().then(|| self.apply(step.stamp, &step.bytes))
    }

    fn send(&mut self, line: &str) -> Option<()> {
        let (name, fields) = line.strip_prefix("49=")?.split_once("|35=")?;
        let index = self.member(name)?;
        let fields: Vec<_> =
            fields.split('|').map(|field| self.fill_in(index, field).unwrap_or(field.into())).collect();
        let bytes = seal(format!("{}|34=1|{}|", fields[0], fields[1..].join("|")).as_bytes());
        let message = Message::parse(&bytes).ok().filter(is_passed_on)?;

        let (member, mut out) = (&mut self.members[index], Output::default());
        member.translator.on_message(&message, Some(&self.market), self.segment.now(), &mut out);
        member.take(&out);
        let is_unsubscribing = message.fields().raw(tag::SubscriptionRequestType) == Some(b"2");
        let is_heeded = !out.messages.is_empty() || out.commands.iter().next().is_some();
        assert!(is_heeded || is_unsubscribing, "{message:?} comes to nothing");
        let stamp = member.stamp();
        for command in out.commands.iter() {
            assert!(Command::identify(command).is_ok_and(|info| info.route == Route::FromMember));
            assert!(command.len() <= soup::MAX_PAYLOAD_LEN);
            match &mut self.held {
                Some(held) => held.push((stamp, command.into())),
                None => self.apply(stamp, command),
            }
        }
        Some(())
    }

    /// A login that has heard no such value uses another's.
    fn fill_in(&self, sender: usize, field: &str) -> Option<String> {
        let (tag, back) = field.split_once("=$")?;
        let (tag, back) = (tag.parse().ok()?, back.parse().unwrap_or(0));
        let members = [&self.members[sender]].into_iter().chain(&self.members);
        members.flat_map(|member| member.heard(tag)).nth(back).map(|value| format!("{tag}={value}"))
    }

    fn restart(&mut self) {
        self.held = None;
        self.apply(Stamp::default(), &Restart::default().to_bytes());
        let saved = self.market.save();
        self.market.restore(&saved).expect("it was just saved");
        for index in 0..self.members.len() {
            self.members[index].reload();
            self.apply(self.members[index].stamp(), &Connect::default().to_bytes());
        }
    }
}

/// Whether a session would give the message to its application.
fn is_passed_on(message: &Message<'_>) -> bool {
    message.fault().is_none()
        && Dictionary::get().message_name(message.msg_type()).is_some()
        && !matches!(message.msg_type(), "0" | "1" | "2" | "3" | "4" | "5" | "A" | "j")
}

fn set_up(index: usize) -> Venue {
    static SET_UP_ONCE: [OnceLock<(Segment, Vec<u8>, u64)>; SEGMENTS.len()] = [const { OnceLock::new() }; _];
    let new = |segment, seq| Venue {
        segment,
        market: Market::new(SEGMENTS[index]),
        seq,
        members: Vec::new(),
        held: None,
    };
    let (segment, market, seq) = SET_UP_ONCE[index].get_or_init(|| {
        let mut venue = new(Segment::new(), 0);
        steps(&[SET_UP[index], CAST].concat()).iter().for_each(|step| venue.apply(step.stamp, &step.bytes));
        (venue.segment, venue.market.save(), venue.seq)
    });
    let mut venue = new(segment.clone(), *seq);
    venue.market.restore(market).expect("it was just saved");
    venue
}

fn converse(market: usize, input: &str) -> Venue {
    let mut venue = set_up(market);
    venue.member(BYSTANDER);
    for line in input.lines() {
        venue.follow(line);
    }
    venue
}

/// Each message is acted on or refused, all that is written is valid, and a bystander hears only public news.
pub(crate) fn conversation<const MARKET: usize>(input: &[u8]) {
    let input = String::from_utf8_lossy(input);
    let mut venue = converse(MARKET, &input);
    venue.restart();
    let private = venue.members[0].heard(tag::MsgType).find(|kind| !["h", "f", "B", "S"].contains(kind));
    assert!(private.is_none() || input.contains(BYSTANDER), "the bystander got a {private:?}");
}

/// The inputs of the pages' conversations, and the market's every command under the eyes of a subscriber.
pub(crate) fn conversation_seeds<const MARKET: usize>() -> Vec<Vec<u8>> {
    let blocks = PAGES.iter().flat_map(|page| page.split("```fix ").skip(1));
    let own = blocks.filter_map(|block| block.split("```").next()?.strip_prefix(SEGMENTS[MARKET]));
    let input = |line: &str| match line.split_once(" > ") {
        Some((name, message)) => Some(format!("49={name}|{message}\n")),
        None => line.starts_with(['#', '{']).then(|| format!("{line}\n")),
    };
    let subscribe = |(name, symbol)| {
        format!("49={name}|35=V|262=d|263=1|264=0|265=1|267=3|269=0|269=1|269=2|146=1|55={symbol}\n")
    };
    let watched =
        [("PTB", "IT0005607970"), ("EUB", "IT0005607970"), ("DLA", "SP"), ("RQA", "SP")].map(subscribe);
    let seeds = own.map(|block| block.lines().filter_map(input).collect::<String>());
    seeds.chain([watched.concat() + TRADING[MARKET]]).map(Vec::from).collect()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::market::{CASH, EUROPE, GCM, ITALIA, REPO};

    fn types_heard<const MARKET: usize>() -> BTreeSet<String> {
        let (seeds, mut types) = (conversation_seeds::<MARKET>(), BTreeSet::new());
        let mut has_traded_over_fix = false;
        for member in seeds.iter().flat_map(|seed| converse(MARKET, str::from_utf8(seed).unwrap()).members) {
            types.extend(member.heard(tag::MsgType).map(String::from));
            has_traded_over_fix |= member.heard(tag::ExecType).any(|kind| kind == "F")
                && member.heard(tag::ClOrdID).next().is_some();
        }
        assert!(has_traded_over_fix, "{}", SEGMENTS[MARKET]);
        types
    }

    #[test]
    fn the_seeds_trade_on_every_market_and_draw_every_kind_of_message() {
        let markets = [
            types_heard::<CASH>,
            types_heard::<REPO>,
            types_heard::<ITALIA>,
            types_heard::<EUROPE>,
            types_heard::<GCM>,
        ];
        let heard: BTreeSet<_> = markets.iter().flat_map(|types| types()).collect();
        let all = "8 9 AE AG AI AJ AR AS B P R S W X Y b f h j r y";
        assert_eq!(Vec::from_iter(heard).join(" "), all);
    }
}
