//! `build`, `audit`, `generate` and `trial`, through the library.

mod audit;
mod build;
mod generate;
mod nearest;
#[cfg(feature = "proptest")]
mod strategies;
mod support;
mod trial;
