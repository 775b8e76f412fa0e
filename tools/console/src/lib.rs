//! The web console and HTTP API of the Cedola bond venue.
