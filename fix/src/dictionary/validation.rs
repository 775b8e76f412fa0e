//! Checking a message against its layout, which also finds where its groups end.

use super::layout::{Layout, MAX_SLOTS};
use super::{Dictionary, FieldType, Kind, tag};
use crate::message::Field;
use crate::{FromField, RejectReason, Rejection};

/// FIX 4.4 numbers its fields up to here. One of them that the dictionary leaves out is still a valid tag.
const LAST_STANDARD_TAG: i32 = 956;

impl Dictionary {
    /// Gives the first fault in the order of the fields. A standard message that has no layout here passes.
    ///
    /// Without a fault, tells whether the fields of each group's entries are in the dictionary's order.
    pub(crate) fn validate(&self, fields: &mut [Field<'_>]) -> Result<bool, Rejection> {
        let msg_type = fields[2].value;
        match self.message(msg_type) {
            Some(message) => {
                let mut walk = Walk { dictionary: self, fields, at: 0, is_ordered: true };
                walk.level(&message.layout, false).map(|()| walk.is_ordered)
            }
            None if self.fields[&tag::MsgType].allows(msg_type) => Ok(true),
            None => Err(RejectReason::InvalidMsgType.into()),
        }
    }
}

impl FieldType {
    fn allows(&self, value: &[u8]) -> bool {
        let known = |value: &[u8]| self.codes.iter().any(|code| code.as_bytes() == value);
        match self.kind {
            _ if self.codes.is_empty() => true,
            Kind::MultipleValueString => value.split(|&byte| byte == b' ').all(known),
            // A number may have leading zeros.
            Kind::Int => {
                known(value) || i64::from_field(value).is_some_and(|n| known(n.to_string().as_bytes()))
            }
            _ => known(value),
        }
    }
}

struct Walk<'w, 'a> {
    dictionary: &'w Dictionary,
    fields: &'w mut [Field<'a>],
    at: usize,
    is_ordered: bool,
}

impl Walk<'_, '_> {
    /// A fault at the current field.
    fn fault(&self, reason: RejectReason) -> Rejection {
        Rejection { reason, tag: Some(self.fields[self.at].tag.into()) }
    }

    /// Where the current field belongs in a layout.
    fn place(&self, layout: &Layout) -> Option<usize> {
        layout.places.get(&self.fields.get(self.at)?.tag.try_into().ok()?).copied()
    }

    /// Walks a whole message, or one entry of a group. Fields after an entry's first may come in any order.
    fn level(&mut self, layout: &Layout, is_entry: bool) -> Result<(), Rejection> {
        let mut seen = [false; MAX_SLOTS];
        let (mut section, mut last_place) = (0, 0);
        while let Some(field) = self.fields.get(self.at) {
            let Some(definition) = self.dictionary.field(field.tag) else {
                let standard = (1..=LAST_STANDARD_TAG).contains(&field.tag);
                return Err(self.fault(if standard {
                    RejectReason::TagNotInMessage
                } else {
                    RejectReason::InvalidTag
                }));
            };
            let place = match self.place(layout) {
                Some(place) if !seen[place] => place,
                None | Some(0) if is_entry => break,
                Some(_) if is_entry => return Err(self.fault(RejectReason::GroupOutOfOrder)),
                Some(_) => return Err(self.fault(RejectReason::RepeatedTag)),
                None => return Err(self.fault(RejectReason::TagNotInMessage)),
            };
            let slot = &layout.slots[place];
            if slot.section < section {
                return Err(self.fault(RejectReason::TagOutOfOrder));
            }
            self.is_ordered &= !is_entry || place >= last_place;
            (seen[place], section, last_place) = (true, slot.section, place);
            self.value(definition).map_err(|reason| self.fault(reason))?;
            self.at += 1;
            if let Some(group) = &slot.group {
                let entries = self.group(group, slot.tag)?;
                // That is how the snapshot of an empty book is written.
                let may_be_empty = slot.tag == crate::tag::NoMDEntries || !layout.required.contains(&place);
                if entries == 0 && !may_be_empty {
                    return Err(RejectReason::ValueOutOfRange.at(slot.tag));
                }
            }
        }
        match layout.required.iter().find(|&&place| !seen[place]) {
            Some(&missing) => Err(RejectReason::RequiredTagMissing.at(layout.slots[missing].tag)),
            None => Ok(()),
        }
    }

    /// Walks the entries after a counter, and returns their number.
    fn group(&mut self, layout: &Layout, counter: crate::Tag) -> Result<usize, Rejection> {
        let start = self.at;
        let mut entries = 0;
        while let Some(place) = self.place(layout) {
            if place != 0 {
                return Err(self.fault(RejectReason::GroupOutOfOrder));
            }
            self.level(layout, true)?;
            entries += 1;
        }
        if usize::from_field(self.fields[start - 1].value) != Some(entries) {
            return Err(RejectReason::GroupCount.at(counter));
        }
        self.fields[start - 1].nested = (self.at - start) as u32;
        Ok(entries)
    }

    fn value(&self, definition: &FieldType) -> Result<(), RejectReason> {
        let value = self.fields[self.at].value;
        match definition.kind {
            _ if value.is_empty() => Err(RejectReason::NoValue),
            Kind::Data(length) if !self.fields[self.at - 1].is(length) => Err(RejectReason::TagOutOfOrder),
            kind if !kind.admits(value) => Err(RejectReason::IncorrectFormat),
            _ if !definition.allows(value) => Err(RejectReason::ValueOutOfRange),
            _ => Ok(()),
        }
    }
}
