//! The member's end of a FIX session, written apart from the venue's own code. Messages are text, with `|`
//! for the delimiter.

#![allow(unused, reason = "each test program uses a different part")]

use std::fmt;

/// A message from the venue.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Received(pub(crate) String);

impl Received {
    /// The first field with this tag.
    pub(crate) fn get(&self, tag: u32) -> Option<&str> {
        let prefix = format!("{tag}=");
        self.0.split('|').find_map(|field| field.strip_prefix(&prefix))
    }

    /// Whether it has all of these fields, given as in `35=8|150=F`.
    pub(crate) fn has(&self, fields: &str) -> bool {
        fields.split('|').all(|wanted| self.0.split('|').any(|field| field == wanted))
    }

    pub(crate) fn seq(&self) -> u64 {
        self.get(34).unwrap().parse().unwrap()
    }
}

impl fmt::Debug for Received {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

fn checksum(bytes: &[u8]) -> u32 {
    bytes.iter().map(|&byte| u32::from(byte)).sum::<u32>() % 256
}

/// The numbers of a session, which outlive its connections.
#[derive(Clone, Debug)]
pub(crate) struct Counterparty {
    pub(crate) user: String,
    pub(crate) next_out: u64,
    pub(crate) next_in: u64,
    /// Bytes that are not a whole message yet.
    pub(crate) input: Vec<u8>,
}

impl Counterparty {
    pub(crate) fn new(user: &str) -> Self {
        Self { user: user.into(), next_out: 1, next_in: 1, input: Vec::new() }
    }

    /// `text` begins with its MsgType, as in `35=0|112=a`.
    pub(crate) fn encode(&mut self, text: &str, time: &str) -> Vec<u8> {
        self.next_out += 1;
        self.encode_as(self.next_out - 1, text, time)
    }

    pub(crate) fn encode_as(&self, seq: u64, text: &str, time: &str) -> Vec<u8> {
        let (kind, rest) =
            text.split_once('|').map_or((text, String::new()), |(kind, rest)| (kind, format!("{rest}|")));
        let body = format!("{kind}|34={seq}|49={}|52={time}|56=CEDOLA|{rest}", self.user);
        let head = format!("8=FIX.4.4|9={}|{body}", body.len()).replace('|', "\x01");
        format!("{head}10={:03}\x01", checksum(head.as_bytes())).into()
    }

    pub(crate) fn logon(&self, password: &str) -> String {
        format!("35=A|98=0|108=30|553={}|554={password}", self.user)
    }

    /// The next whole message of the input, with its length and checksum checked.
    pub(crate) fn decode(&mut self) -> Option<Received> {
        let trailer = self.input.windows(4).position(|bytes| bytes == b"\x0110=")? + 1;
        let bytes: Vec<_> =
            (self.input.len() >= trailer + 7).then(|| self.input.drain(..trailer + 7).collect())?;
        let message = Received(String::from_utf8_lossy(&bytes).replace('\x01', "|"));
        assert_eq!(message.get(10), Some(&*format!("{:03}", checksum(&bytes[..trailer]))), "{message:?}");
        let body = message.0.find("|35=").unwrap() + 1;
        assert_eq!(message.get(9), Some(&*(trailer - body).to_string()), "{message:?}");
        Some(message)
    }

    /// Counts a message, and says whether it is the one that was due. One that is ahead will come again.
    pub(crate) fn count(&mut self, message: &Received) -> bool {
        assert!(
            message.seq() >= self.next_in || message.has("43=Y"),
            "expected {}: {message:?}",
            self.next_in
        );
        let is_due = message.seq() == self.next_in;
        if is_due {
            self.next_in = if message.has("35=4") {
                message.get(36).unwrap().parse().unwrap()
            } else {
                self.next_in + 1
            };
        }
        is_due
    }
}
