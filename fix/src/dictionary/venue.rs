//! What Cedola adds to FIX 4.4.

// Written as in `fields.rs`: `20001 Name Kind "allowed codes",` under a doc comment.
fields! {}

/// More parts for a message, a component or a group (by its counter), in the notation of `layout.rs`.
pub(super) const PARTS: &[(&str, &str)] = &[];

/// More codes for standard fields, separated by spaces.
pub(super) const CODES: &[(crate::Tag, &str)] = &[];
