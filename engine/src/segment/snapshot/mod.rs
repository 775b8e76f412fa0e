//! A segment's whole state as messages, and back. Nothing that can be derived is stored, and no slot or
//! hash order shows, so equal states give equal bytes.

mod negotiations;
mod requests;
mod restore;
mod save;

pub use restore::RestoreError;
