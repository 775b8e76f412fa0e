//! What a record of the FIX journal holds: notes, which count all together or not at all.
//!
//! Each is a kind, a name behind its length in one byte, three numbers of eight bytes, and data behind its
//! length in four. All are little-endian.

/// Raised whenever a note changes its layout or its meaning.
pub(in crate::fix) const VERSION: u64 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::fix) enum Note<'a> {
    /// Opens a generation. The notes from here to [`Note::Whole`] are all that the earlier ones came to.
    Begin {
        version: u64,
        generation: u64,
    },
    Whole,
    /// What the records of a segment before `next` have shown.
    Market {
        segment: &'a str,
        journal_id: u64,
        streams: u64,
        next: u64,
        state: &'a [u8],
    },
    /// The records of a segment before `next` are translated. It had begun so many streams by then.
    Followed {
        segment: &'a str,
        streams: u64,
        next: u64,
    },
    /// A login's first logon. `terms` says whom it acts for, and where.
    Enrolled {
        user: &'a str,
        terms: &'a [u8],
    },
    Forgotten {
        user: &'a str,
    },
    /// The state of a login's application, or a change to it.
    State {
        user: &'a str,
        state: &'a [u8],
    },
    Sent {
        user: &'a str,
        seq: u64,
        lasting: bool,
        message: &'a [u8],
    },
    Received {
        user: &'a str,
        next_in: u64,
    },
    /// No number from `limit` on has been used.
    Reserved {
        user: &'a str,
        limit: u64,
    },
    Reset {
        user: &'a str,
    },
}

impl<'a> Note<'a> {
    #[inline]
    pub(super) fn encode(self, out: &mut Vec<u8>) {
        let (kind, name, numbers, data): (u8, &str, [u64; 3], &[u8]) = match self {
            Self::Begin { version, generation } => (1, "", [version, generation, 0], &[]),
            Self::Whole => (2, "", [0; 3], &[]),
            Self::Market { segment, journal_id, streams, next, state } => {
                (3, segment, [journal_id, streams, next], state)
            }
            Self::Followed { segment, streams, next } => (4, segment, [streams, next, 0], &[]),
            Self::Enrolled { user, terms } => (5, user, [0; 3], terms),
            Self::Forgotten { user } => (6, user, [0; 3], &[]),
            Self::State { user, state } => (7, user, [0; 3], state),
            Self::Sent { user, seq, lasting, message } => (8, user, [seq, lasting.into(), 0], message),
            Self::Received { user, next_in } => (9, user, [next_in, 0, 0], &[]),
            Self::Reserved { user, limit } => (10, user, [limit, 0, 0], &[]),
            Self::Reset { user } => (11, user, [0; 3], &[]),
        };
        out.extend_from_slice(&[kind, name.len().try_into().expect("a name is short")]);
        out.extend_from_slice(name.as_bytes());
        out.extend_from_slice(numbers.map(u64::to_le_bytes).as_flattened());
        out.extend_from_slice(&u32::try_from(data.len()).expect("a state is bounded").to_le_bytes());
        out.extend_from_slice(data);
    }

    /// Takes the first note off `bytes`.
    pub(super) fn decode(bytes: &mut &'a [u8]) -> Option<Self> {
        fn take<const N: usize>(bytes: &mut &[u8]) -> Option<[u8; N]> {
            bytes.split_off(..N)?.try_into().ok()
        }
        let [kind, name_len] = take(bytes)?;
        let name = str::from_utf8(bytes.split_off(..name_len.into())?).ok()?;
        let [a, b, c] = [take(bytes)?, take(bytes)?, take(bytes)?].map(u64::from_le_bytes);
        let data_len = u32::from_le_bytes(take(bytes)?) as usize;
        let data = bytes.split_off(..data_len)?;
        Some(match kind {
            1 => Self::Begin { version: a, generation: b },
            2 => Self::Whole,
            3 => Self::Market { segment: name, journal_id: a, streams: b, next: c, state: data },
            4 => Self::Followed { segment: name, streams: a, next: b },
            5 => Self::Enrolled { user: name, terms: data },
            6 => Self::Forgotten { user: name },
            7 => Self::State { user: name, state: data },
            8 => Self::Sent { user: name, seq: a, lasting: b != 0, message: data },
            9 => Self::Received { user: name, next_in: a },
            10 => Self::Reserved { user: name, limit: a },
            11 => Self::Reset { user: name },
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_layout_is_that_of_version_1() {
        let (note, mut bytes) =
            (Note::Sent { user: "A1", seq: 258, lasting: true, message: b"xyz" }, Vec::new());
        note.encode(&mut bytes);
        let numbers = [[2, 1, 0, 0, 0, 0, 0, 0], [1, 0, 0, 0, 0, 0, 0, 0], [0; 8]];
        assert_eq!(bytes, [b"\x08\x02A1", numbers.as_flattened(), b"\x03\0\0\0xyz"].concat());
        assert_eq!(Note::decode(&mut &bytes[..]), Some(note));
        assert!((0..bytes.len()).all(|len| Note::decode(&mut &bytes[..len]).is_none()));
    }
}
