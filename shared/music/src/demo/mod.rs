//! The built-in library: the data in `library.json`, and what each account has done with it.

mod data;

use std::collections::BTreeMap;
use std::sync::Arc;

use async_trait::async_trait;
use sayso_accounts::Account;
use sayso_failure::{Content, Failure};
use sayso_runtime::Environment;
use sayso_runtime::store::{Record, Store};
use serde::{Deserialize, Serialize};

use self::data::DATA;
use crate::{Availability, Collection, Entity, EntityKind, Library, Progress, Rating, Track};

pub(crate) struct DemoLibrary {
    store: Arc<dyn Store>,
}

/// What one account has done with each track.
#[derive(Default, Serialize, Deserialize)]
struct History {
    tracks: BTreeMap<Entity, Notes>,
}

impl Record for History {
    const SPACE: &'static str = "demo-library";
}

#[derive(Default, Serialize, Deserialize)]
struct Notes {
    plays: u32,
    rating: Option<Rating>,
    progress: Option<Progress>,
}

impl DemoLibrary {
    pub(crate) fn new(environment: &Environment) -> Self {
        let store = environment.store().clone();
        Self { store }
    }

    /// Every track, as this account sees it.
    async fn tracks(&self, account: &Account) -> Result<Vec<Track>, Failure> {
        let history: History = self.store.load(account.id()).await?.unwrap_or_default();
        let listener = DATA.listener(account.name());
        let personal = |mut track: Track| {
            if listener.withheld.iter().any(|what| track.belongs_to(what)) {
                track.availability = Availability::Withheld;
            }
            track.progress = listener.progress(&track.entity);
            if let Some(notes) = history.tracks.get(&track.entity) {
                track.plays = track.plays.saturating_add(notes.plays);
                track.rating = notes.rating;
                track.progress = notes.progress.or(track.progress);
            }
            track
        };
        Ok(DATA.tracks().map(personal).collect())
    }

    async fn note(
        &self,
        account: &Account,
        track: &Entity,
        change: impl Fn(&mut Notes) + Sync,
    ) -> Result<(), Failure> {
        DATA.name_of(track).ok_or(Content::NotFound)?;
        let update = |slot: &mut Option<History>| {
            let tracks = &mut slot.get_or_insert_default().tracks;
            change(tracks.entry(track.clone()).or_default());
            Ok(())
        };
        self.store.update(account.id(), update).await
    }
}

fn collect(entity: &Entity, all: &[Track]) -> Result<Collection, Failure> {
    let name = DATA.name_of(entity).ok_or(Content::NotFound)?;
    let find = |listed: &Entity| all.iter().find(|track| track.entity == *listed).cloned();
    let belongs = |track: &&Track| track.belongs_to(entity);
    let tracks = match DATA.playlist(entity) {
        Some(listed) => listed.iter().filter_map(find).collect(),
        None => all.iter().filter(belongs).cloned().collect(),
    };
    Ok(Collection::new(name, tracks))
}

#[async_trait]
impl Library for DemoLibrary {
    async fn collection(&self, account: &Account, entity: &Entity) -> Result<Collection, Failure> {
        collect(entity, &self.tracks(account).await?)
    }

    async fn any_music(&self, account: &Account) -> Result<Collection, Failure> {
        let mut tracks = self.tracks(account).await?;
        tracks.retain(|track| track.entity.kind() == EntityKind::Track);
        Ok(Collection::new("Your music", tracks))
    }

    async fn followed_podcasts(&self, account: &Account) -> Result<Vec<Collection>, Failure> {
        let all = self.tracks(account).await?;
        let followed = DATA.listener(account.name()).follows.iter();
        followed.map(|podcast| collect(podcast, &all)).collect()
    }

    async fn named(
        &self,
        _account: &Account,
        kind: EntityKind,
        name: &str,
    ) -> Result<Option<Entity>, Failure> {
        let wanted = name.trim().to_lowercase();
        let matching = DATA.names().filter(|(entity, name)| {
            entity.kind() == kind && name.to_lowercase().contains(&wanted)
        });
        let closest = matching.min_by_key(|(_, name)| name.len());
        Ok(closest.map(|(entity, _)| entity.clone()))
    }

    fn takes_ratings(&self) -> bool {
        true
    }

    async fn rate(&self, account: &Account, track: &Entity, rating: Rating) -> Result<(), Failure> {
        let rate = |notes: &mut Notes| notes.rating = Some(rating);
        self.note(account, track, rate).await
    }

    async fn count_play(&self, account: &Account, track: &Entity, _at: u64) -> Result<(), Failure> {
        let count = |notes: &mut Notes| notes.plays = notes.plays.saturating_add(1);
        self.note(account, track, count).await
    }

    async fn save_progress(
        &self,
        account: &Account,
        episode: &Entity,
        progress: Progress,
    ) -> Result<(), Failure> {
        let save = |notes: &mut Notes| {
            if notes.progress.is_none_or(|known| known.at <= progress.at) {
                notes.progress = Some(progress);
            }
        };
        self.note(account, episode, save).await
    }
}
