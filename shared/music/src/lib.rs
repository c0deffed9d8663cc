//! A person's music, in words that belong to no platform: a library, queues and listening rules.
//!
//! A back end implements [`Library`]. A function asks the [`Player`] to admit an account, and the
//! [`Listener`] that it gets back finds content and opens each [`Queue`].

mod addresses;
mod back_end;
mod content;
mod demo;
mod entity;
mod library;
mod playback;
mod player;
mod queue;
mod rules;
mod selection;
mod track;

pub use addresses::{Picture, Stream};
pub use back_end::{library, sign_in};
pub use content::{ContentId, Sort};
pub use entity::{Entity, EntityKind};
pub use library::{Collection, Library};
pub use playback::{Moment, Playback};
pub use player::{Found, Listener, Player};
pub use queue::{Item, Modes, Queue, ReadAhead, Reference, Start};
pub use track::{Availability, Credit, Progress, Rating, Track};
