//! FIX: framing, the dictionary, the session and the translator.

mod application;
mod member;
#[cfg(test)]
mod mutations;

use cedola_fix::session::{Application, Config, Logon, MemoryStore, Numbers, Refusal, Session};
use cedola_fix::{Body, Fields, Frame, MAX_MESSAGE_BYTES, Message, frame, tag};
use cedola_protocol::Timestamp;

pub(crate) use self::application::{conversation, conversation_seeds};

/// 2027-03-01 at 08:00 UTC.
const START: Timestamp = Timestamp(1_803_888_000_000_000_000);
const LOGON: &str = "A|34=1|98=0|108=5|553=M|554=secret|";

/// Makes a message of a line such as `0|34=2|`. A mutation would seldom get past the checksum otherwise.
fn seal(line: &[u8]) -> Vec<u8> {
    let (msg_type, rest) = line.split_at(line.iter().position(|&byte| byte == b'|').unwrap_or(line.len()));
    let body = [b"35=", msg_type, b"|49=M|52=20270301-08:00:00|56=CEDOLA", rest].concat();
    let mut bytes = [format!("8=FIX.4.4|9={}|", body.len()).as_bytes(), &body].concat();
    bytes.iter_mut().filter(|byte| **byte == b'|').for_each(|byte| *byte = 1);
    let sum = bytes.iter().fold(0u8, |sum, &byte| sum.wrapping_add(byte));
    [bytes, format!("10={sum:03}\x01").into()].concat()
}

/// Any bytes are framed with progress, and a message found is found whatever follows it and no sooner.
pub(crate) fn stream(mut input: &[u8]) {
    let _ = Logon::read(input, "CEDOLA", START);
    while let found @ (Frame::Message(length) | Frame::Garbled(length, _)) = frame(input, MAX_MESSAGE_BYTES) {
        assert!(length > 0);
        let (bytes, rest) = input.split_at(length);
        if found == Frame::Message(length) {
            assert_eq!(frame(bytes, length), found);
            assert_eq!(frame(&bytes[..length - 1], length), Frame::Incomplete);
            Message::parse(bytes).iter().for_each(|message| visit(message.fields()));
        }
        input = rest;
    }
}

fn visit(fields: Fields<'_>) {
    for counter in
        [tag::NoRelatedSym, tag::NoPartyIDs, tag::NoPartySubIDs, tag::NoQuoteSets, tag::NoQuoteEntries]
    {
        fields.group(counter).for_each(visit);
    }
}

pub(crate) fn stream_seeds() -> Vec<Vec<u8>> {
    let sealed = |script: Vec<u8>| script.split(|&byte| byte == b'\n').flat_map(seal).collect();
    session_seeds().into_iter().map(sealed).collect()
}

/// Answers every message, and sees that they are valid and come in order.
struct Checker {
    last: u64,
}

impl Application for Checker {
    fn receive(&mut self, message: &Message<'_>, replies: &mut Vec<Body>) -> Result<(), Refusal> {
        let seq = message.fields().required(tag::MsgSeqNum).expect("it has been counted");
        assert!(message.fault().is_none() && seq > self.last, "{message:?}");
        self.last = seq;
        visit(message.fields());
        let mut reply = Body::new("Y");
        reply.field(tag::MDReqID, seq).field(tag::Text, message.bytes());
        replies.push(reply);
        Ok(())
    }
}

/// Each line is a message, a second after the last. All that the session writes is sound and in sequence.
pub(crate) fn session(input: &[u8]) {
    let mut config = Config::new("CEDOLA", "M");
    (config.max_queued_bytes, config.resend_slice_bytes, config.reserve_block) = (1_000, 200, 4);
    let mut session = Session::new(config, Numbers::default());
    let (mut store, mut checker, mut now, mut last_out) =
        (MemoryStore::default(), Checker { last: 0 }, START, 0);
    for line in input.split(|&byte| byte == b'\n') {
        let bytes = seal(line);
        let mut rest = &bytes[..];
        if session.is_connected() {
            while let used @ 1.. = session.receive(rest, now, &mut store, &mut checker) {
                rest = &rest[used..];
            }
        } else if let Ok(Some((logon, _))) = Logon::read(rest, "CEDOLA", now) {
            session.accept(logon, now, &mut store);
        }
        now.0 += 1_000_000_000;
        session.poll(now, &mut store, &mut checker);
        assert!(session.backlog() > 0 || !session.is_due(now), "a poll left work that it could have done");
        while let output @ [_, ..] = session.output(&store) {
            let Frame::Message(length) = frame(output, usize::MAX) else {
                panic!("{}", output.escape_ascii())
            };
            let message = Message::parse(&output[..length]).expect("the session's own message parses");
            let fields = message.fields();
            let seq: u64 = fields.required(tag::MsgSeqNum).expect("it is numbered");
            assert!(message.is_in_dictionary_order(), "{message:?}");
            if fields.flag(tag::ResetSeqNumFlag) {
                (last_out, checker.last) = (0, 0);
            }
            if fields.flag(tag::PossDupFlag) {
                assert!(seq <= last_out, "{message:?}");
            } else {
                assert!(seq > last_out, "{message:?}");
                last_out = seq;
            }
            session.consume(length);
        }
        if session.ended().is_some() {
            session.disconnected();
        }
    }
}

pub(crate) fn session_seeds() -> Vec<Vec<u8>> {
    let business = [
        LOGON,
        "D|34=2|11=a|453=1|448=T1|447=D|452=12|48=IT0005607970|22=4|54=1|60=20270301-08:00:00|38=2000000|40=2|44=99.5|",
        "R|34=3|131=r|146=2|55=A|54=1|64=20270303|453=2|448=DL1|802=1|523=desk|448=DL2|55=B|200=202703|354=3|355=a|b|",
        "i|34=4|117=q|296=1|302=s|304=2|295=2|299=1|55=A|132=99|133=99.1|299=2|55=B|",
        "1|34=5|115=HUB|112=x|",
        "2|34=6|7=1|16=0|",
        "E|34=7|66=list|",
        "5|34=8|58=bye|",
    ];
    let recovery = [
        "A|34=3|98=0|108=1|",
        "V|34=5|262=v|263=1|264=0|267=2|269=0|269=1|146=1|55=A|",
        "4|34=1|43=Y|122=20270301-08:00:00|123=Y|36=4|",
        "x|34=4|43=Y|122=20270301-07:59:00|320=x|559=4|",
        "4|34=0|36=20|",
        "0|34=2|",
        "A|34=20|98=0|108=5|789=2|",
        "2|34=22|7=2|16=6|",
        "A|34=1|98=0|108=5|141=Y|",
        "3|34=2|45=1|",
    ];
    vec![business.join("\n").into(), recovery.join("\n").into()]
}
