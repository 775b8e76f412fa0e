//! Benchmarks of the Cedola matcher beside its peers.
fn main() {}
