// The README's example uses these three dialects, so it only compiles with them.
#![cfg_attr(
    all(feature = "alexa", feature = "cloud-queue", feature = "smapi"),
    doc = include_str!("../README.md")
)]
//!
//! Start with [`Failure`], whose [`Kind`] says what went wrong, and [`Notice`].

// A new kind must stop the build until every dialect has an answer for it.
#![deny(
    clippy::wildcard_enum_match_arm,
    clippy::match_wildcard_for_single_variants
)]

mod device;
mod failure;
mod kind;
mod notice;
#[cfg(any(feature = "ampache", feature = "subsonic"))]
mod reading;
mod table;
#[cfg(any(feature = "ampache", feature = "smapi"))]
mod xml;

#[cfg(feature = "alexa")]
pub mod alexa;
#[cfg(feature = "ampache")]
pub mod ampache;
#[cfg(feature = "cloud-queue")]
pub mod cloud_queue;
#[cfg(feature = "google")]
pub mod google;
#[cfg(feature = "smapi")]
pub mod smapi;
#[cfg(feature = "subsonic")]
pub mod subsonic;

pub use device::{Attempt, ClimateMode, Device, Lockout, Quantity, State, Verification};
pub use failure::Failure;
pub use kind::{Access, Account, Content, Kind, Limit, Period, Request, Service};
pub use notice::{Condition, Notice};
