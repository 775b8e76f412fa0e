//! Order entry and market data gateways of the Cedola bond venue.

pub mod feed;
