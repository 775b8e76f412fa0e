//! The cash, repo and BondVision rules, checked from outside the engine.

mod capacity;
mod comparison;
mod conformance;
mod coverage;
mod dealers;
mod disclosure;
mod extremes;
mod inquiries;
mod ledger;
mod naive;
mod player;
mod random_scenario;
mod scenarios;
mod snapshots;
