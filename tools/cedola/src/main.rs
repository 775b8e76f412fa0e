//! A wholesale trading venue for government bonds.
fn main() {}
