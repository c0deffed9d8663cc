//! A home, in words that belong to no voice platform.
//!
//! A back end implements [`Home`], which only reports and obeys. The [`Controller`] does the rest:
//! it reads a device, checks the command, asks for the PIN, acts, and confirms the outcome.

pub mod abilities;
mod back_end;
mod confirm;
mod controller;
mod demo;
mod device;
mod home;
mod home_assistant;
mod orders;
mod pin;

pub use abilities::{Abilities, Action, Command};
pub use back_end::{diagnose, home, sign_in};
pub use controller::{Controller, Ending, Report};
pub use device::{Device, DeviceKind, Make};
pub use home::{Home, Readings};
pub use orders::Orders;
