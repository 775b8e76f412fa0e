//! Configuration, threads and rings of the Cedola bond venue.
