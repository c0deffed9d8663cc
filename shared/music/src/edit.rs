use sayso_failure::{Failure, Request};

use crate::Entity;

/// A change to a playlist.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit {
    /// Gives it this name.
    Rename(String),
    /// Deletes it.
    Delete,
    /// Appends tracks and then removes places, which is all that every server can do. In that
    /// order, an edit that breaks off loses no track.
    Tracks {
        /// What to add at the end.
        append: Vec<Entity>,
        /// The places to remove, from 0 and rising.
        remove: Vec<usize>,
        /// How long the playlist was seen to be. If it is not, the places mean other tracks.
        length: usize,
    },
}

impl Edit {
    /// The edit that turns one list of tracks into another.
    pub fn between(old: &[Entity], new: &[Entity]) -> Self {
        let mut wanted = new.iter().peekable();
        let is_removed = |(_, track): &(usize, &Entity)| wanted.next_if_eq(track).is_none();
        let remove = old
            .iter()
            .enumerate()
            .filter(is_removed)
            .map(|(place, _)| place)
            .collect();
        Self::Tracks {
            append: wanted.cloned().collect(),
            remove,
            length: old.len(),
        }
    }
}

/// A server may hold entries that it does not list to this user, or that we cannot read.
pub(crate) fn ensure_length(seen: usize, actual: Option<usize>) -> Result<(), Failure> {
    if actual.is_some_and(|actual| actual != seen) {
        let why = "The playlist has changed or has hidden entries, so nothing was removed from it.";
        return Err(Failure::new(Request::Malformed).with_message(why));
    }
    Ok(())
}
