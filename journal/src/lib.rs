//! The memory-mapped, checksummed journal of the Cedola bond venue.
