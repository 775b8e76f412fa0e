//! Answers questions about one segment's journal: what the book looked like, who did what, and why.
//!
//! Nothing here writes to a journal or locks it, so all of it is safe beside a running venue. Memory
//! follows the segment's state and its largest record, never the journal's length, but for the index that
//! [`web`] keeps. What a message names is read from the schema, so a new command or event needs no code here.
//!
//! ```no_run
//! use cedola_review::{History, Point};
//!
//! let history = History::open("venue/journal/italy-cash", |warning| eprintln!("{warning}"))?;
//! let book = history.book("IT0005607970".parse()?, Some(Point::Seq(1_000)))?;
//! println!("{} bids", book.bids.len());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod aliases;
mod book;
mod catalog;
mod dump;
mod entered;
mod error;
mod explanation;
mod export;
mod follower;
mod history;
mod index;
mod interest;
mod item;
mod latency;
mod marks;
mod memory;
mod records;
mod requests;
mod search;
mod sheet;
mod summary;
mod trace;
pub mod web;
mod what_if;
mod window;

pub use book::{Book, Pending, Resting, Waiting};
pub use dump::{Dump, Filter};
pub use entered::Entered;
pub use error::Error;
pub use explanation::Explanation;
pub use export::Naming;
pub use history::History;
pub use interest::{Asked, Indicated, Requested};
pub use item::Item;
pub use latency::{Latency, Percentiles, SlowCommand, Stages};
pub use sheet::{csv_cell, csv_heading, csv_row, csv_text};
pub use summary::{Activity, Summary, Turnover};
pub use trace::Subject;
pub use what_if::{Change, Comparison, Difference};
pub use window::{Point, Window};
