//! The OAuth 2.0 server through which Alexa and Google link an account, and the sign-in page that
//! Sonos uses too.

mod applicant;
mod authorize;
mod client;
mod form_guard;
mod login_page;
mod oauth_error;
mod page;
mod parameters;
mod server;
mod sign_in;
mod throttle;
mod token;

pub use client::Client;
pub use server::AccountLink;
