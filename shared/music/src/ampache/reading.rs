//! Collections and lists. Each is one round trip, with its calls side by side.

use futures_util::future::try_join;
use sayso_accounts::Account;
use sayso_failure::{Content, Failure, Request};

use super::Ampache;
use super::wire::{Bookmark, List, Object};
use crate::library::if_offered;
use crate::selection::MOST_TRACKS;
use crate::server::{Bookmarks, Many, Parameters, garbled};
use crate::{Collection, Entity, EntityKind, Page, Span, Track};

pub(super) const LONGEST_PAGE: usize = 1000;

/// It is also the action that gives one, and with an `s` the action that lists them.
pub(super) fn type_name(kind: EntityKind) -> &'static str {
    match kind {
        EntityKind::Track => "song",
        EntityKind::Episode => "podcast_episode",
        EntityKind::Station => "live_stream",
        other => other.as_str(),
    }
}

pub(super) fn tracks(objects: &Many<Object>, kind: EntityKind) -> Result<Vec<Track>, Failure> {
    objects
        .convert(|object| object.track(kind))
        .ok_or_else(|| garbled("a list of tracks"))
}

impl Ampache {
    pub(super) async fn object(
        &self,
        account: &Account,
        entity: &Entity,
    ) -> Result<Object, Failure> {
        self.read(
            account,
            type_name(entity.kind()),
            &[("filter", entity.id())],
        )
        .await
    }

    pub(super) async fn single(
        &self,
        account: &Account,
        entity: &Entity,
    ) -> Result<Collection, Failure> {
        let track = self.object(account, entity).await?.track(entity.kind());
        let track = track.ok_or_else(|| garbled(type_name(entity.kind())))?;
        Ok(Collection::new(track.title.clone(), vec![track]))
    }

    pub(super) async fn with_songs(
        &self,
        account: &Account,
        entity: &Entity,
        most: usize,
    ) -> Result<Collection, Failure> {
        let (object, songs) = try_join(
            self.object(account, entity),
            self.children(account, entity, "songs", most),
        )
        .await?;
        let entry = object
            .entry(entity.kind(), account.name())
            .ok_or_else(|| garbled(type_name(entity.kind())))?;
        Ok(Collection {
            artist: entry.artist.map(|artist| artist.name),
            art: entry.art,
            ..Collection::new(entry.name, tracks(&songs, EntityKind::Track)?)
        })
    }

    pub(super) async fn genre(
        &self,
        account: &Account,
        genre: &Entity,
        most: usize,
    ) -> Result<Collection, Failure> {
        let songs = self.children(account, genre, "songs", most).await?;
        let name = songs.iter().find_map(|song| song.name_of_genre(genre.id()));
        Ok(Collection::new(
            name.unwrap_or("Your music"),
            tracks(&songs, EntityKind::Track)?,
        ))
    }

    /// Of a podcast, or one by itself.
    pub(super) async fn episodes(
        &self,
        account: &Account,
        entity: &Entity,
    ) -> Result<Collection, Failure> {
        let plain = async {
            if entity.kind() == EntityKind::Episode {
                return self.single(account, entity).await;
            }
            let episodes = match self
                .children(account, entity, "episodes", MOST_TRACKS)
                .await
            {
                // Release 7 calls an unknown podcast a bad request.
                Err(failure) if failure.kind() == Request::Malformed => {
                    Err(Failure::new(Content::NotFound).caused_by(failure))
                }
                outcome => tracks(&outcome?, EntityKind::Episode),
            }?;
            let podcast = episodes.iter().find_map(|episode| episode.album.as_ref());
            Ok(Collection::new(
                podcast
                    .map_or("Podcast", |podcast| &podcast.name)
                    .to_owned(),
                episodes,
            ))
        };
        let (collection, bookmarks) = try_join(plain, self.bookmarks(account)).await?;
        Ok(Collection {
            tracks: bookmarks.unwrap_or_default().apply(collection.tracks),
            ..collection
        })
    }

    /// `None` if the server has none at all.
    pub(super) async fn bookmarks(&self, account: &Account) -> Result<Option<Bookmarks>, Failure> {
        let list = if_offered(self.read::<List<Bookmark>>(account, "bookmarks", &[]).await)?;
        Ok(list.map(|list| list.items.iter().filter_map(Bookmark::in_episode).collect()))
    }

    pub(super) async fn page(
        &self,
        account: &Account,
        kind: EntityKind,
        action: &str,
        parameters: Parameters<'_>,
        span: Span,
    ) -> Result<Page, Failure> {
        // A limit of 0 would mean 5,000.
        let asked = Span::new(span.offset, span.count.max(1));
        let (limit, offset) = (asked.count.to_string(), asked.offset.to_string());
        let parameters = [parameters, &[("limit", &limit), ("offset", &offset)]].concat();
        let list: List<Object> = self.read(account, action, &parameters).await?;
        let mut entries = list
            .items
            .convert(|object| object.entry(kind, account.name()))
            .ok_or_else(|| garbled(action))?;
        entries.truncate(span.count);
        let page = Page::served(entries, list.items.listed, asked);
        // Nextcloud gives no count, and for some lists Ampache counts only the page.
        let told = list
            .total_count
            .number()
            .filter(|&total| page.next.is_none_or(|next| total > next));
        Ok(Page {
            total: page.total.or(told),
            ..page
        })
    }

    /// A part of the first `most` of a list that Ampache does not page reliably.
    pub(super) async fn unpaged(
        &self,
        account: &Account,
        kind: EntityKind,
        action: &str,
        parameters: Parameters<'_>,
        most: usize,
        span: Span,
    ) -> Result<Page, Failure> {
        let all = self
            .page(account, kind, action, parameters, Span::new(0, most))
            .await?;
        Ok(Page::of(all.entries, span))
    }

    async fn children(
        &self,
        account: &Account,
        parent: &Entity,
        what: &str,
        most: usize,
    ) -> Result<Many<Object>, Failure> {
        let action = format!("{}_{what}", type_name(parent.kind()));
        let parameters = [("filter", parent.id()), ("limit", &most.to_string())];
        Ok(self
            .read::<List<Object>>(account, &action, &parameters)
            .await?
            .items)
    }
}
