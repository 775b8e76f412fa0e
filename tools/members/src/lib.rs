//! Simulated members and a load generator for the Cedola bond venue.
