//! A session with a member to talk to it. Messages are written with `|` for the delimiter.

use cedola_fix::session::{Application, Config, Logon, MemoryStore, Numbers, Refusal, Session, Store};
use cedola_fix::{Body, Frame, Message, frame, tag};
use cedola_protocol::Timestamp;

/// Keeps a reservation from taking effect while `is_slow`.
#[derive(Default)]
pub(crate) struct Disk {
    pub(crate) memory: MemoryStore,
    pub(crate) is_slow: bool,
    pub(crate) durable: u64,
    pub(crate) reservations: usize,
}

impl Disk {
    pub(crate) fn flush(&mut self) {
        self.durable = self.memory.reserved();
    }
}

impl Store for Disk {
    fn reserve(&mut self, limit: u64) {
        self.reservations += 1;
        self.memory.reserve(limit);
        if !self.is_slow {
            self.flush();
        }
    }

    fn reserved(&self) -> u64 {
        self.durable
    }

    fn sent(&mut self, seq: u64, message: &[u8]) {
        self.memory.sent(seq, message);
    }

    fn received(&mut self, next_in: u64) {
        self.memory.received(next_in);
    }

    fn reset(&mut self) {
        self.memory.reset();
        self.durable = 0;
    }

    fn first_sent_from(&mut self, seq: u64, out: &mut Vec<u8>) -> Option<u64> {
        self.memory.first_sent_from(seq, out)
    }
}

/// Notes the ClOrdID of each order, and is ready for `room` more.
pub(crate) struct Desk {
    pub(crate) orders: Vec<String>,
    pub(crate) room: usize,
}

impl Application for Desk {
    fn ready(&mut self) -> bool {
        self.room > 0
    }

    fn receive(&mut self, message: &Message<'_>, _: &mut Vec<Body>) -> Result<(), Refusal> {
        self.room -= 1;
        self.orders.push(message.fields().required::<&str>(tag::ClOrdID)?.into());
        Ok(())
    }
}

pub(crate) const NOTHING: [&str; 0] = [];

pub(crate) struct Rig {
    pub(crate) session: Session,
    pub(crate) disk: Disk,
    pub(crate) desk: Desk,
    pub(crate) now: Timestamp,
}

pub(crate) fn config() -> Config {
    Config::new("CEDOLA", "M")
}

impl Rig {
    pub(crate) fn new(config: Config) -> Self {
        Self {
            session: Session::new(config, Numbers::default()),
            disk: Disk::default(),
            desk: Desk { orders: Vec::new(), room: usize::MAX },
            now: "2027-03-01T08:00:00Z".parse().unwrap(),
        }
    }

    /// Both sides have used number 1, and the heartbeat is 30 seconds.
    pub(crate) fn logged_on(config: Config) -> Self {
        let mut rig = Self::new(config);
        assert_eq!(rig.log_on(1, "98=0|108=30|"), ["A 1 98=0|108=30|"]);
        rig
    }

    /// A message from the member. `NOW` in it stands for the time.
    pub(crate) fn wire(&self, msg_type: &str, seq: u64, fields: &str) -> Vec<u8> {
        let time = self.now.to_jiff().strftime("%Y%m%d-%H:%M:%S").to_string();
        let body = format!("35={msg_type}|34={seq}|49=M|52=NOW|56=CEDOLA|{fields}").replace("NOW", &time);
        let text = format!("8=FIX.4.4|9={}|{body}", body.len()).replace('|', "\x01");
        format!("{text}10={:03}\x01", text.bytes().map(u32::from).sum::<u32>() % 256).into()
    }

    pub(crate) fn log_on(&mut self, seq: u64, fields: &str) -> Vec<String> {
        let (logon, _) = Logon::read(&self.wire("A", seq, fields), "CEDOLA", self.now).unwrap().unwrap();
        self.session.accept(logon, self.now, &mut self.disk);
        self.read()
    }

    /// Offers bytes, and returns how many were taken.
    pub(crate) fn offer(&mut self, bytes: &[u8]) -> usize {
        self.session.receive(bytes, self.now, &mut self.disk, &mut self.desk)
    }

    /// The member sends a message, and does not read.
    pub(crate) fn tell(&mut self, msg_type: &str, seq: u64, fields: &str) {
        let bytes = self.wire(msg_type, seq, fields);
        assert_eq!(self.offer(&bytes), bytes.len());
    }

    /// The member sends a message, and reads what comes.
    pub(crate) fn ask(&mut self, msg_type: &str, seq: u64, fields: &str) -> Vec<String> {
        self.tell(msg_type, seq, fields);
        self.read()
    }

    pub(crate) fn order(&mut self, seq: u64, header: &str, id: &str) -> Vec<String> {
        self.ask("D", seq, &format!("{header}11={id}|54=1|60=NOW|40=1|"))
    }

    /// The venue sends a message that is kept.
    pub(crate) fn report(&mut self, id: &str) -> u64 {
        let mut body = Body::new("Y");
        self.session.send(body.field(tag::MDReqID, id), self.now, &mut self.disk)
    }

    pub(crate) fn wait_ms(&mut self, ms: i64) -> Vec<String> {
        self.now.0 += ms * 1_000_000;
        if self.session.is_due(self.now) {
            self.session.poll(self.now, &mut self.disk, &mut self.desk);
        }
        self.read()
    }

    /// Takes the output, each message as its type, its number and the fields that are not always there.
    pub(crate) fn read(&mut self) -> Vec<String> {
        let mut messages = Vec::new();
        while let output @ [_, ..] = self.session.output(&self.disk) {
            let Frame::Message(length) = frame(output, usize::MAX) else {
                panic!("{}", output.escape_ascii())
            };
            let message = Message::parse(&output[..length]).unwrap();
            assert_eq!(message.fault(), None, "{message:?}");
            let mut text =
                format!("{} {} ", message.msg_type(), message.fields().required::<u64>(34).unwrap());
            for (tag, value) in message.fields().iter() {
                // Of the original sending time, only minutes and seconds.
                let value = if tag == 122 { &value[12..17] } else { value };
                if ![8, 9, 35, 34, 49, 52, 56, 10].contains(&tag) {
                    text += &format!("{tag}={}|", value.escape_ascii());
                }
            }
            messages.push(text.trim_end().into());
            self.session.consume(length);
        }
        messages
    }
}
