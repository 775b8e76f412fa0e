//! Translators on a real segment, with no session between them.

use std::collections::VecDeque;

use cedola_engine::{Segment, builtin_profile};
use cedola_fix::application::{Market, Output, Translator};
use cedola_fix::{Body, Header, Message};
use cedola_protocol::commands::{Command, Connect, OpenLogin};
use cedola_protocol::record::{Entry, Frames, Stamp};
use cedola_protocol::scenario::Parser;
use cedola_protocol::{Code, Message as _, Timestamp, User};

const BTP: &str = r#"{"op":"instrument","isin":"IT0005607970","class":"BTP","coupon":"3.85","frequency":2,"maturity":"2035-02-01","reference_price":"100"}"#;
const BUND: &str = r#"{"op":"instrument","isin":"DE000BU2Z007","class":"Bund","coupon":"2.3","frequency":1,"maturity":"2033-02-15","reference_price":"100"}"#;
const BILL: &str = r#"{"op":"instrument","isin":"IT0005532723","class":"BOT","maturity":"2028-02-14","reference_price":"2.5"}"#;
const SPECIAL: &str =
    r#"{"op":"contract","symbol":"BTP35-SN","isin":"IT0005607970","term":"SN","reference_price":"2"}"#;

/// A segment's instruments, and its participants as code and role.
fn cast(segment: &str) -> (&'static [&'static str], &'static str) {
    const CLIENTS: &str = "DLA:dealer DLB:dealer EUA:end_user EUB:end_user";
    match segment {
        "italy-cash" => (&[BTP, BILL], "MMA:market_maker MMB:market_maker PTA:price_taker PTB:price_taker"),
        "italy-repo" => (&[BTP, SPECIAL], "DLA:dealer DLB:dealer BIL:dealer"),
        "bondvision-italia" => (&[BTP, BILL], CLIENTS),
        "bondvision-europe" => (&[BTP, BUND], CLIENTS),
        "bondvision-gcm" => (&[BTP, SPECIAL], "PRA:quote_provider RQA:quote_requester"),
        _ => panic!("no cast for {segment}"),
    }
}

/// `EUA` and `EUA.2` are logins of EUA, and `EUA.DC` is its drop copy.
pub(crate) struct Member {
    pub(crate) name: String,
    user: User,
    participant: Code,
    pub(crate) translator: Translator,
    /// A whole state, and the changes since.
    saved: Vec<Vec<u8>>,
    /// What it has been sent, as in `35=8|11=a`.
    pub(crate) inbox: VecDeque<String>,
    /// The same as it goes on the wire, and none taken out.
    pub(crate) sent: Vec<Vec<u8>>,
}

impl Member {
    fn translator(name: &str) -> Translator {
        let make = if name.ends_with(".DC") { Translator::drop_copy } else { Translator::new };
        make(name.parse().unwrap(), name[..3].parse().unwrap())
    }

    /// Everything that the venue sends must pass its own dictionary, and have none of its own fields.
    fn take(&mut self, out: &Output) {
        self.saved.extend(self.translator.save_changes());
        for outgoing in &out.messages {
            let mut bytes = Vec::new();
            outgoing.body.encode(
                Header { sender: "CEDOLA", target: &self.name, seq: 1, time: Timestamp(1) },
                &mut bytes,
            );
            let message = Message::parse(&bytes).unwrap();
            assert!(message.is_in_dictionary_order(), "{message:?}: {:?}", message.fault());
            assert!(message.fields().iter().all(|(tag, _)| tag < 5_000), "{message:?}");
            assert!(bytes.len() <= cedola_fix::MAX_MESSAGE_BYTES);
            self.inbox.push_back(format!("{:?}", outgoing.body));
            self.sent.push(bytes);
        }
    }
}

pub(crate) struct Rig {
    name: String,
    segment: Segment,
    parser: Parser,
    market: Market,
    seq: u64,
    /// The segment as a power cut would leave it.
    synced: Option<Segment>,
    pub(crate) now: Timestamp,
    pub(crate) members: Vec<Member>,
    /// While it is held, commands wait here.
    pub(crate) held: Option<Vec<(usize, Vec<u8>)>>,
}

impl Rig {
    pub(crate) fn new(name: &str, logins: &[&str]) -> Self {
        let (segment, parser, market) = (Segment::new(), Parser::default(), Market::new(name));
        let mut rig = Self {
            name: name.into(),
            segment,
            parser,
            market,
            seq: 0,
            synced: None,
            now: Timestamp(0),
            members: Vec::new(),
            held: None,
        };
        let (instruments, participants) = cast(name);
        rig.play(&format!(r#"{{"op":"segment","profile":"{name}"}}"#));
        instruments.iter().for_each(|line| rig.play(line));
        for (code, role) in participants.split(' ').map(|it| it.split_once(':').unwrap()) {
            rig.play(&format!(
                r#"{{"op":"participant","code":"{code}","role":"{role}","ccp":{}}}"#,
                code != "BIL"
            ));
        }
        rig.play(r#"{"op":"clock","at":"2027-03-01T08:00:00Z"}"#);
        for &name in logins {
            let (user, participant) = (name.parse().unwrap(), name[..3].parse().unwrap());
            rig.apply(
                Stamp::default(),
                &OpenLogin { login: user, participant, ..Default::default() }.to_bytes(),
            );
            let mut translator = Member::translator(name);
            let saved = vec![translator.save()];
            rig.members.push(Member {
                name: name.into(),
                user,
                participant,
                translator,
                saved,
                inbox: VecDeque::new(),
                sent: Vec::new(),
            });
        }
        rig.connect_all();
        rig
    }

    fn connect_all(&mut self) {
        (0..self.members.len()).for_each(|member| self.apply_for(member, &Connect::default().to_bytes()));
    }

    pub(crate) fn find(&self, name: &str) -> usize {
        self.members.iter().position(|member| member.name == name).unwrap()
    }

    /// A line of a scenario. What the operator orders must be accepted.
    pub(crate) fn play(&mut self, line: &str) {
        let step =
            self.parser.parse(line, |name| Ok(builtin_profile(name).unwrap().into())).unwrap().unwrap();
        self.now = self.now.max(step.stamp.at);
        let events = self.apply(step.stamp, &step.bytes);
        let rejected = events.iter().find_map(|event| cedola_protocol::events::Rejected::decode(event).ok());
        assert_eq!(rejected, None, "{line}");
    }

    pub(crate) fn apply_for(&mut self, member: usize, command: &[u8]) {
        let Member { user, participant, .. } = self.members[member];
        self.apply(Stamp { by: Some(participant), user: Some(user), ..Default::default() }, command);
    }

    fn apply(&mut self, stamp: Stamp, command: &[u8]) -> Frames {
        let (stamp, mut record, mut events) =
            (Stamp { at: self.now, ..stamp }, Frames::default(), Frames::default());
        self.segment.apply(&stamp, &Command::decode_strictly(command).unwrap(), &mut events);
        record.push(&stamp);
        [command].into_iter().chain(events.iter()).for_each(|message| record.push_encoded(message));
        let entry = Entry::decode(record.as_bytes()).unwrap();
        self.seq += 1;
        self.market.observe(&entry);
        for member in &mut self.members {
            let mut out = Output::default();
            member.translator.on_record(&self.market, self.seq, &entry, &mut out);
            assert_eq!(out.commands.iter().count(), 0);
            member.take(&out);
        }
        events
    }

    /// `text` is as in `35=D|11=a`, and must pass the dictionary.
    pub(crate) fn send(&mut self, member: usize, text: &str) {
        let mut fields = text.split('|').map(|field| field.split_once('=').unwrap());
        let (mut body, mut bytes) = (Body::new(fields.next().unwrap().1.to_owned().leak()), Vec::new());
        for (tag, value) in fields {
            if tag == "97" {
                body.header_field(97, value)
            } else {
                body.field(tag.parse().unwrap(), value)
            };
        }
        let sender = &mut self.members[member];
        body.encode(
            Header { sender: &sender.name, target: "CEDOLA", seq: self.seq, time: self.now },
            &mut bytes,
        );
        let (message, mut out) = (Message::parse(&bytes).unwrap(), Output::default());
        assert_eq!(message.fault(), None, "{text}");
        sender.translator.on_message(&message, Some(&self.market), self.now, &mut out);
        sender.take(&out);
        for command in out.commands.iter() {
            match &mut self.held {
                Some(held) => held.push((member, command.into())),
                None => self.apply_for(member, command),
            }
        }
    }

    /// Makes the translators and the market afresh from what they have saved. Every other time, they then save whole.
    pub(crate) fn reload(&mut self) {
        let saved = self.market.save();
        self.market = Market::new(&self.name);
        self.market.restore(&saved).unwrap();
        for member in &mut self.members {
            member.translator = Member::translator(&member.name);
            member.saved.iter().for_each(|saved| member.translator.restore(saved).unwrap());
            if self.seq.is_multiple_of(2) {
                member.saved = vec![member.translator.save()];
            }
        }
        self.connect_all();
    }

    /// A restart will take the segment back to here, and not the translators.
    pub(crate) fn sync(&mut self) {
        self.synced = Some(self.segment.clone());
    }

    /// The venue stops, losing what was held, and starts again.
    pub(crate) fn restart(&mut self) {
        if let Some(segment) = self.synced.take() {
            self.segment = segment;
        }
        self.held = None;
        self.play(r#"{"op":"restart"}"#);
        self.reload();
    }
}
