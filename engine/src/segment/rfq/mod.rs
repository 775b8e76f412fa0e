//! Requests for quote, for every segment whose profile has them (Italy Rules 38, 41.6; BV Europe 4.4 to 4.7;
//! BV Italia 9 to 11).

mod acceptance;
mod answers;
mod click;
mod execution;
mod legs;
mod page;
mod publication;
mod requests;
mod service;
