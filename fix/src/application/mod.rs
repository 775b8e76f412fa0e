//! Translation between FIX application messages and the commands and events of the venue.
