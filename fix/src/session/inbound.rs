//! What a session does with each message that comes.

use cedola_protocol::Timestamp;

use super::{Application, End, Refusal, Session, State, Store, Terms, is_timely, sequence_number};
use crate::{
    BEGIN_STRING, Body, Dictionary, Fields, Frame, Message, RejectReason, Rejection, Tag, frame, tag,
};

/// A reject goes back the way the message came: each field of its header, and the field that it is taken from.
const REVERSE_ROUTE: [(Tag, Tag); 6] = [
    (tag::OnBehalfOfCompID, tag::DeliverToCompID),
    (tag::OnBehalfOfSubID, tag::DeliverToSubID),
    (tag::DeliverToCompID, tag::OnBehalfOfCompID),
    (tag::DeliverToSubID, tag::OnBehalfOfSubID),
    (tag::OnBehalfOfLocationID, tag::DeliverToLocationID),
    (tag::DeliverToLocationID, tag::OnBehalfOfLocationID),
];

impl Session {
    /// Takes at most one message, or one run of garbled bytes, from the start of `input`, and returns how
    /// many bytes that was. Zero means that more are needed, that the application is not ready, or that the
    /// connection has ended.
    pub fn receive(
        &mut self,
        input: &[u8],
        now: Timestamp,
        store: &mut dyn Store,
        app: &mut dyn Application,
    ) -> usize {
        self.drain(now, store, app);
        if matches!(self.link.state, State::Disconnected | State::Ended(_)) {
            return 0;
        }
        match frame(input, self.config.max_message_bytes) {
            Frame::Incomplete => 0,
            Frame::Garbled(length, _) => length,
            Frame::TooLong => {
                self.abort(End::MessageTooLong(self.config.max_message_bytes), now, store);
                0
            }
            // A member who is kept waiting is not silent.
            Frame::Message(_) if self.is_logged_on() && !app.ready() => {
                self.heard(now);
                0
            }
            Frame::Message(length) => {
                if let Ok(message) = Message::parse(&input[..length]) {
                    self.heard(now);
                    self.arrive(&message, now, store, app);
                    self.drain(now, store, app);
                }
                length
            }
        }
    }

    fn heard(&mut self, now: Timestamp) {
        (self.link.last_received, self.link.is_testing) = (now, false);
    }

    /// The checks and the messages that do not wait for their turn.
    fn arrive(
        &mut self,
        message: &Message<'_>,
        now: Timestamp,
        store: &mut dyn Store,
        app: &mut dyn Application,
    ) {
        let fields = message.fields();
        if fields.raw(tag::BeginString) != Some(BEGIN_STRING.as_bytes()) {
            return self.start_logout(End::BeginString, &End::BeginString.to_string(), now, store);
        }
        let Some(seq) = sequence_number(fields, tag::MsgSeqNum) else {
            return self.abort(End::NoSeqNum, now, store);
        };
        if !self.is_logged_on() {
            return self.after_logout(message, seq, now, store);
        }
        if let Some(reason) = self.grave_fault(fields, now) {
            self.refuse(message, seq, Refusal::Session(reason.into()), now, store);
            self.start_logout(End::Rejected(reason.into()), "", now, store);
            return self.count_if_due(seq, now, store);
        }
        let expected = self.numbers.next_in;
        let is_repeat = seq < expected && fields.flag(tag::PossDupFlag);
        let outcome = match message.msg_type() {
            "4" if !fields.flag(tag::GapFillFlag) && !is_repeat => {
                check(message).and_then(|()| self.skip(fields, expected, now, store))
            }
            _ if is_repeat => check_duplicate(message),
            // A gap before a Logout is left to the next Logon.
            "5" if message.fault().is_none() => {
                self.count_if_due(seq, now, store);
                return self.leave("", State::Ended(End::MemberLogout), now, store);
            }
            // If both sides have a gap, neither may wait for the other.
            "2" if message.fault().is_none() => {
                let outcome = self.start_resend(fields);
                self.resend_slice(now, store);
                self.count(seq, now, store);
                outcome
            }
            "A" => {
                return match Terms::read(message, seq) {
                    Ok(terms) if terms.reset => self.log_on(terms, seq, now, store),
                    Ok(_) => self.abort(End::BadLogon("already logged on".into()), now, store),
                    Err(text) => self.abort(End::BadLogon(text), now, store),
                };
            }
            _ if seq < expected => {
                return self.abort(End::SeqNumTooLow { expected, received: seq }, now, store);
            }
            _ if seq > expected => return self.enqueue(seq, message.bytes(), now, store),
            _ => return self.in_turn(message, seq, now, store, app),
        };
        if let Err(rejection) = outcome {
            self.refuse(message, seq, rejection.into(), now, store);
        }
    }

    /// Once the venue has sent its Logout it takes no more business, which the member will be asked for again.
    fn after_logout(&mut self, message: &Message<'_>, seq: u64, now: Timestamp, store: &mut dyn Store) {
        let State::LoggingOut(end) = &self.link.state else { return };
        match message.msg_type() {
            "5" => {
                self.link.state = State::Ended(end.clone());
                self.link.resend = None;
            }
            "2" if *end == End::VenueLogout && self.start_resend(message.fields()).is_ok() => {
                self.resend_slice(now, store);
            }
            "0" => {}
            _ => return,
        }
        self.count_if_due(seq, now, store);
    }

    fn count_if_due(&mut self, seq: u64, now: Timestamp, store: &mut dyn Store) {
        if seq == self.numbers.next_in {
            self.expect(seq + 1, now, store);
        }
    }

    /// What ends the connection as well as the message. A field that is missing or badly written does not.
    fn grave_fault(&self, fields: Fields<'_>, now: Timestamp) -> Option<RejectReason> {
        let differs =
            |tag, id: &str| fields.raw(tag).is_some_and(|raw| !raw.is_empty() && raw != id.as_bytes());
        if differs(tag::SenderCompID, &self.config.member) || differs(tag::TargetCompID, &self.config.venue) {
            return Some(RejectReason::CompId);
        }
        let sent = fields.required(tag::SendingTime).ok()?;
        let before_original = fields.flag(tag::PossDupFlag)
            && fields.required::<Timestamp>(tag::OrigSendingTime).is_ok_and(|original| original > sent);
        (before_original || !is_timely(sent, now)).then_some(RejectReason::SendingTime)
    }

    /// Acts on the message whose number is due. Its number is used up even if it is refused.
    pub(super) fn in_turn(
        &mut self,
        message: &Message<'_>,
        seq: u64,
        now: Timestamp,
        store: &mut dyn Store,
        app: &mut dyn Application,
    ) {
        let mut replies = std::mem::take(&mut self.replies);
        let outcome = check(message).map_err(Refusal::from).and_then(|()| match message.msg_type() {
            // Rejecting a reject could go back and forth for ever.
            "0" | "3" | "j" => Ok(()),
            "1" => {
                let id = message.fields().raw(tag::TestReqID);
                self.send_transient(Body::new("0").field(tag::TestReqID, id), now, store);
                Ok(())
            }
            "4" => Ok(self.skip(message.fields(), seq + 1, now, store)?),
            other if Dictionary::get().message_name(other).is_none() => Err(Refusal::unsupported()),
            _ => app.receive(message, &mut replies),
        });
        self.count_if_due(seq, now, store);
        for reply in replies.drain(..) {
            self.send(&reply, now, store);
        }
        self.replies = replies;
        if let Err(refusal) = outcome {
            self.refuse(message, seq, refusal, now, store);
        }
    }

    /// Follows a SequenceReset, which may not go below `least`.
    fn skip(
        &mut self,
        reset: Fields<'_>,
        least: u64,
        now: Timestamp,
        store: &mut dyn Store,
    ) -> Result<(), Rejection> {
        let next = sequence_number(reset, tag::NewSeqNo).filter(|&next| next >= least);
        self.expect(next.ok_or(RejectReason::ValueOutOfRange)?, now, store);
        Ok(())
    }

    /// Sends a Reject or a BusinessMessageReject. Both are kept, since they may be the only answer to an order.
    fn refuse(
        &mut self,
        message: &Message<'_>,
        seq: u64,
        refusal: Refusal,
        now: Timestamp,
        store: &mut dyn Store,
    ) {
        let mut reject = Body::new(if matches!(refusal, Refusal::Session(_)) { "3" } else { "j" });
        for (to, from) in REVERSE_ROUTE {
            reject.header_field(to, message.fields().raw(from));
        }
        reject.field(tag::RefSeqNum, seq);
        match refusal {
            Refusal::Session(Rejection { reason, tag: at }) => reject
                .field(tag::Text, format_args!("{reason}"))
                .field(tag::RefTagID, at)
                .field(tag::RefMsgType, message.msg_type())
                .field(tag::SessionRejectReason, reason as u8),
            Refusal::Business { reason, reference, text } => reject
                .field(tag::Text, text)
                .field(tag::RefMsgType, message.msg_type())
                .field(tag::BusinessRejectRefID, reference)
                .field(tag::BusinessRejectReason, reason as u8),
        };
        self.send(&reject, now, store);
    }
}

fn check(message: &Message<'_>) -> Result<(), Rejection> {
    message.fault().map_or_else(|| check_duplicate(message), Err)
}

/// A possible duplicate must say when it was first sent. A gap fill never was, and many engines leave it out.
fn check_duplicate(message: &Message<'_>) -> Result<(), Rejection> {
    let fields = message.fields();
    if fields.flag(tag::PossDupFlag) && message.msg_type() != "4" {
        fields.required::<Timestamp>(tag::OrigSendingTime)?;
    }
    Ok(())
}
