//! The session on a simulated clock, with a store whose disk lags.

mod bad_input;
mod gaps;
mod limits;
mod logon;
mod numbers;
mod resend;
mod rig;
