//! Alexa's messages as types. In what comes in, null is missing and unknown fields are ignored.
//!
//! Requests hold tokens, so none of their types has `Debug`.

pub(crate) mod directive;
pub(crate) mod event;
mod item;
mod metadata;
pub(crate) mod reference;
pub(crate) mod reply;
mod values;
