//! The market rules of the Cedola bond venue, as a deterministic state machine.
