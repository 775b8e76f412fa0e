//! Writing messages. No value can end its field early, so none can forge another.

use std::fmt;

use cedola_protocol::Timestamp;

use crate::framing::checksum;
use crate::value::padded;
use crate::{BEGIN_STRING, SOH, Tag, ToField, tag};

/// A message before a session has numbered and addressed it. Fields go out in the order they are added.
#[derive(Clone, PartialEq, Eq)]
pub struct Body {
    msg_type: &'static str,
    header: Vec<u8>,
    fields: Vec<u8>,
}

/// What a session adds to a [`Body`].
#[derive(Clone, Copy, Debug)]
pub struct Header<'a> {
    /// SenderCompID.
    pub sender: &'a str,
    /// TargetCompID.
    pub target: &'a str,
    /// MsgSeqNum.
    pub seq: u64,
    /// SendingTime.
    pub time: Timestamp,
}

impl Body {
    /// A message of this MsgType, with no fields yet.
    pub fn new(msg_type: &'static str) -> Self {
        Self { msg_type, header: Vec::new(), fields: Vec::with_capacity(256) }
    }

    /// MsgType.
    pub fn msg_type(&self) -> &'static str {
        self.msg_type
    }

    /// Adds a field. A delimiter in the value becomes a space. An empty value or `None` adds nothing.
    ///
    /// A group is its counter followed by the fields of each entry, in the dictionary's order.
    pub fn field(&mut self, tag: Tag, value: impl ToField) -> &mut Self {
        put(&mut self.fields, tag, value);
        self
    }

    /// Adds a field to the standard header, such as PossResend.
    pub fn header_field(&mut self, tag: Tag, value: impl ToField) -> &mut Self {
        put(&mut self.header, tag, value);
        self
    }

    /// Appends the whole message to `out`.
    pub fn encode(&self, header: Header<'_>, out: &mut Vec<u8>) {
        header.write(self.msg_type.as_bytes(), None, &[&self.header, &self.fields], out);
    }
}

impl fmt::Debug for Body {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fields = [&self.header[..], &self.fields].concat();
        write!(f, "35={}|{}", self.msg_type, String::from_utf8_lossy(&fields).replace('\x01', "|"))
    }
}

impl Header<'_> {
    /// Appends a message whose other fields are already encoded. With `first_sent`, it is a possible duplicate.
    pub(crate) fn write(
        self,
        msg_type: &[u8],
        first_sent: Option<Timestamp>,
        rest: &[&[u8]],
        out: &mut Vec<u8>,
    ) {
        let start = out.len();
        put(out, tag::BeginString, BEGIN_STRING);
        let body = out.len();
        put(out, tag::MsgType, msg_type);
        put(out, tag::MsgSeqNum, self.seq);
        put(out, tag::PossDupFlag, first_sent.map(|_| true));
        put(out, tag::SenderCompID, self.sender);
        put(out, tag::SendingTime, self.time);
        put(out, tag::TargetCompID, self.target);
        put(out, tag::OrigSendingTime, first_sent);
        rest.iter().for_each(|fields| out.extend_from_slice(fields));

        // The length is known last and goes second.
        let end = out.len();
        put(out, tag::BodyLength, end - body);
        let length_field = out.len() - end;
        out[body..].rotate_right(length_field);

        let sum = checksum(&out[start..]);
        out.extend_from_slice(b"10=");
        padded::<3>(sum, out);
        out.push(SOH);
    }
}

pub(crate) fn put(out: &mut Vec<u8>, tag: Tag, value: impl ToField) {
    let start = out.len();
    tag.to_field(out);
    out.push(b'=');
    let value_start = out.len();
    value.to_field(out);
    if out.len() == value_start {
        return out.truncate(start);
    }
    for byte in &mut out[value_start..] {
        *byte = if *byte == SOH { b' ' } else { *byte };
    }
    out.push(SOH);
}
