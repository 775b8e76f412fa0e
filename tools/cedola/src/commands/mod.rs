//! One module for each command.

pub(crate) mod bench;
pub(crate) mod bond;
pub(crate) mod browse;
mod calculator;
pub(crate) mod case;
pub(crate) mod demo;
pub(crate) mod init;
pub(crate) mod instruments;
pub(crate) mod journal;
mod load;
pub(crate) mod operator;
pub(crate) mod print;
pub(crate) mod replay;
pub(crate) mod repo;
pub(crate) mod report;
mod review;
pub(crate) mod run;
pub(crate) mod serve;
pub(crate) mod user;
