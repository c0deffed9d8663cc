//! A Google Home cloud-to-cloud fulfillment over any [`Home`](sayso_home::Home).
//!
//! Reference: <https://developers.home.google.com/cloud-to-cloud/primer/intents>

mod execute;
mod fulfillment;
mod outcome;
mod query;
mod report_state;
mod request;
mod sync;
mod traits;

pub use fulfillment::Fulfillment;
pub use report_state::{diagnose, push_secret};
