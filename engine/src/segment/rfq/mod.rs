//! Requests for quote (Italy Rules 38, 41.6), and the indications that they can start from.

mod answers;
mod page;
mod requests;
