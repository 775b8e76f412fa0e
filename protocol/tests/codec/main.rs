//! The binary and JSON codecs, and the documents that describe them.

mod binary;
mod documents;
mod json;
mod python;
mod samples;
mod versions;
