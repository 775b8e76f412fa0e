//! A login's translator, and what must hold of all that it writes.

use cedola_fix::application::{Output, Translator};
use cedola_fix::{Header, MAX_MESSAGE_BYTES, Message, Tag};
use cedola_protocol::record::Stamp;
use cedola_protocol::{Code, Timestamp, User};

/// `EUA` and `EUA.2` are logins of EUA, and `EUA.DC` is its drop copy.
pub(super) struct Member {
    pub(super) user: User,
    pub(super) participant: Code,
    pub(super) translator: Translator,
    /// A whole state, and the changes since.
    saved: Vec<Vec<u8>>,
    /// Every field that it has been sent.
    heard: Vec<(Tag, String)>,
}

fn is_drop_copy(user: User) -> bool {
    user.to_string().ends_with(".DC")
}

fn translator(user: User, participant: Code) -> Translator {
    if is_drop_copy(user) {
        Translator::drop_copy(user, participant)
    } else {
        Translator::new(user, participant)
    }
}

impl Member {
    pub(super) fn new(name: &str) -> Option<Self> {
        let (user, participant) = (name.parse().ok()?, name.split('.').next()?.parse().ok()?);
        let mut translator = translator(user, participant);
        Some(Self { user, participant, saved: vec![translator.save()], translator, heard: Vec::new() })
    }

    pub(super) fn stamp(&self) -> Stamp {
        Stamp { by: Some(self.participant), user: Some(self.user), ..Stamp::default() }
    }

    /// The values that it has been sent in a field, the latest first.
    pub(super) fn heard(&self, tag: Tag) -> impl Iterator<Item = &str> {
        self.heard.iter().rev().filter(move |(other, _)| *other == tag).map(|(_, value)| &**value)
    }

    pub(super) fn take(&mut self, out: &Output) {
        self.saved.extend(self.translator.save_changes());
        for outgoing in &out.messages {
            let mut bytes = Vec::new();
            outgoing
                .body
                .encode(Header { sender: "CEDOLA", target: "M", seq: 1, time: Timestamp(1) }, &mut bytes);
            let message = Message::parse(&bytes).expect("the venue's message parses");
            assert!(message.is_in_dictionary_order(), "{message:?}: {:?}", message.fault());
            assert!(bytes.len() <= MAX_MESSAGE_BYTES, "{message:?}");
            assert!(!is_drop_copy(self.user) || matches!(message.msg_type(), "8" | "j"), "{message:?}");
            let fields = message.fields().iter();
            self.heard.extend(fields.map(|(tag, value)| (tag, String::from_utf8_lossy(value).into())));
        }
    }

    /// Makes the translator afresh from the changes that it has saved, which must add up to its whole state.
    pub(super) fn reload(&mut self) {
        let whole = self.translator.save();
        self.translator = translator(self.user, self.participant);
        self.saved.iter().for_each(|saved| self.translator.restore(saved).expect("it was just saved"));
        // Until something changes, the whole state may name a segment of which it has nothing to say.
        let is_same = self.saved.len() == 1 || self.translator.save() == whole;
        assert!(is_same, "{} comes back with another state", self.user);
    }
}
