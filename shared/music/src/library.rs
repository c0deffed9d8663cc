//! What a back end has to offer.

use async_trait::async_trait;
use sayso_accounts::Account;
use sayso_failure::{Failure, Request};

use crate::{Entity, EntityKind, Progress, Rating, Track};

/// A music server. Only [`collection`](Self::collection) is required.
///
/// Listening rules, filters and queues are not its concern. An outage is a
/// [`Service`](sayso_failure::Service) failure, and never "not found".
#[async_trait]
pub trait Library: Send + Sync {
    /// An entity with its tracks in their natural order; a track holds just itself. A listener is
    /// waiting, so this should take two sequential round trips at most.
    async fn collection(&self, account: &Account, entity: &Entity) -> Result<Collection, Failure>;

    /// Something to play for a listener who named nothing.
    async fn any_music(&self, _account: &Account) -> Result<Collection, Failure> {
        Err(unsupported("choose music by itself"))
    }

    /// The podcasts that the listener follows, with their episodes.
    async fn followed_podcasts(&self, _account: &Account) -> Result<Vec<Collection>, Failure> {
        Err(unsupported("list podcasts"))
    }

    /// The entity of this kind whose name matches best.
    async fn named(
        &self,
        _account: &Account,
        _kind: EntityKind,
        _name: &str,
    ) -> Result<Option<Entity>, Failure> {
        Err(unsupported("search by name"))
    }

    /// Whether [`rate`](Self::rate) works, so that listeners are offered it.
    fn takes_ratings(&self) -> bool {
        false
    }

    /// Keeps what the listener thinks of a track.
    async fn rate(
        &self,
        _account: &Account,
        _track: &Entity,
        _rating: Rating,
    ) -> Result<(), Failure> {
        Err(unsupported("keep ratings"))
    }

    /// Counts one play that ended `at` seconds after 1970. It is called once for each.
    async fn count_play(
        &self,
        _account: &Account,
        _track: &Entity,
        _at: u64,
    ) -> Result<(), Failure> {
        Err(unsupported("count plays"))
    }

    /// Keeps how far the listener got with an episode. Reports can repeat or come out of order.
    async fn save_progress(
        &self,
        _account: &Account,
        _episode: &Entity,
        _progress: Progress,
    ) -> Result<(), Failure> {
        Err(unsupported("keep resume positions"))
    }
}

fn unsupported(what: &str) -> Failure {
    Failure::new(Request::Unsupported).with_message(format!("This library cannot {what}."))
}

/// Tracks under one name, such as an album's or an artist's.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Collection {
    /// Its name.
    pub name: String,
    /// An album's artist. Without one, that of its first track is shown.
    pub artist: Option<String>,
    /// The back end's id for its picture. Without one, that of its first track is shown.
    pub art: Option<String>,
    /// Its tracks, those that cannot be played included.
    pub tracks: Vec<Track>,
}

impl Collection {
    /// Tracks under a name.
    pub fn new(name: impl Into<String>, tracks: Vec<Track>) -> Self {
        Self {
            name: name.into(),
            artist: None,
            art: None,
            tracks,
        }
    }
}
