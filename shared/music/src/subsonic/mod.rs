//! Subsonic and OpenSubsonic servers, such as Navidrome, gonic and supysonic.

mod client;
mod playlists;
mod reading;
mod wire;

use async_trait::async_trait;
use futures_util::future::try_join3;
use sayso_accounts::Account;
use sayso_failure::{Content, Failure, Request, subsonic};
use url::Url;

pub(crate) use self::client::Subsonic;
use self::reading::{entries, songs};
use crate::library::{if_offered, unsupported};
use crate::server::{A_GLIMPSE, A_HANDFUL, Call, for_listener, receive, with_one_retry};
use crate::{
    Capabilities, Collection, Edit, Entity, EntityKind, Entry, Fetch, Fetched, Library, Page,
    Progress, Rating, Resource, Shelf, Span, Track, names,
};

/// How many of the newest albums "recently added" plays.
const RECENT_ALBUMS: usize = 20;

#[async_trait]
impl Library for Subsonic {
    async fn collection(&self, account: &Account, entity: &Entity) -> Result<Collection, Failure> {
        let only = |mut tracks: Vec<Track>| {
            tracks.retain(|track| track.entity == *entity);
            let title = tracks.first().ok_or(Content::NotFound)?.title.clone();
            Ok(Collection::new(title, tracks))
        };
        match entity.kind() {
            kind @ (EntityKind::Track | EntityKind::Album | EntityKind::Playlist) => {
                self.with_songs(account, kind, entity.id()).await
            }
            EntityKind::Artist => self.artist(account, entity).await,
            EntityKind::Genre => self.genre(account, entity.id()).await,
            EntityKind::Podcast => Ok(self
                .podcasts(account, Some(entity.id()))
                .await?
                .pop()
                .ok_or(Content::NotFound)?),
            // Neither of these can be asked for by its id.
            EntityKind::Episode => only(
                self.podcasts(account, None)
                    .await?
                    .into_iter()
                    .flat_map(|podcast| podcast.tracks)
                    .collect(),
            ),
            EntityKind::Station => only(
                self.whole_shelf(account, entity.kind())
                    .await?
                    .into_iter()
                    .filter_map(|entry| entry.track)
                    .collect(),
            ),
        }
    }

    /// Subsonic gives a playlist only whole.
    async fn glimpse(
        &self,
        account: &Account,
        entity: &Entity,
    ) -> Result<Option<Collection>, Failure> {
        Ok(match entity.kind() {
            EntityKind::Artist => Some(self.first_of_artist(account, entity).await?),
            EntityKind::Genre => {
                let first = self.songs_of_genre(account, entity.id(), Span::new(0, A_GLIMPSE));
                Some(Collection::new(entity.id(), first.await?))
            }
            _ => None,
        })
    }

    async fn any_music(&self, account: &Account) -> Result<Collection, Failure> {
        let lists = self
            .lists(
                account,
                "getRandomSongs",
                &[("size", &A_HANDFUL.to_string())],
            )
            .await?;
        Ok(Collection::new(
            "Your music",
            songs(lists.of(EntityKind::Track))?,
        ))
    }

    async fn followed_podcasts(&self, account: &Account) -> Result<Vec<Collection>, Failure> {
        self.podcasts(account, None).await
    }

    async fn browse(&self, account: &Account, shelf: &Shelf, span: Span) -> Result<Page, Failure> {
        let albums = async |order, span| {
            self.page(
                account,
                EntityKind::Album,
                "getAlbumList2",
                &[("type", order)],
                span,
            )
            .await
        };
        let all = match *shelf {
            // A server that takes no empty search lists no tracks, and they are found by album.
            Shelf::All(EntityKind::Track) => {
                return match self.search(account, EntityKind::Track, "", span).await {
                    Err(failure) if failure.kind() == Request::Malformed => Ok(Page::default()),
                    outcome => outcome,
                };
            }
            Shelf::All(EntityKind::Album) => return albums("alphabeticalByName", span).await,
            Shelf::All(kind) => self.whole_shelf(account, kind).await?,
            Shelf::Favourites(kind) => entries(
                self.lists(account, "getStarred2", &[]).await?.of(kind),
                kind,
                account,
            )?,
            Shelf::Recent(EntityKind::Track) => {
                let newest = albums("newest", Span::new(0, RECENT_ALBUMS)).await?.entries;
                self.songs_of_albums(account, newest)
                    .await?
                    .into_iter()
                    .map(Entry::from)
                    .collect()
            }
            Shelf::Recent(_) => albums("newest", Span::new(0, A_HANDFUL)).await?.entries,
            Shelf::AlbumsOf(ref artist) => entries(
                &self
                    .object(account, EntityKind::Artist, artist)
                    .await?
                    .album
                    .list,
                EntityKind::Album,
                account,
            )?,
        };
        Ok(Page::of(all, span))
    }

    async fn search(
        &self,
        account: &Account,
        kind: EntityKind,
        text: &str,
        span: Span,
    ) -> Result<Page, Failure> {
        if matches!(
            kind,
            EntityKind::Track | EntityKind::Album | EntityKind::Artist
        ) {
            return self
                .page(account, kind, "search3", &[("query", text)], span)
                .await;
        }
        Ok(Page::of(
            names::containing(self.whole_shelf(account, kind).await?, text),
            span,
        ))
    }

    async fn capabilities(&self, account: &Account) -> Result<Capabilities, Failure> {
        let has = async |kind| if_offered(self.whole_shelf(account, kind).await);
        let (podcasts, stations, bookmarks) = try_join3(
            has(EntityKind::Podcast),
            has(EntityKind::Station),
            self.bookmarks(account),
        )
        .await?;
        Ok(Capabilities {
            podcasts: podcasts.is_some(),
            stations: stations.is_some(),
            resume: bookmarks.is_some(),
        })
    }

    async fn fetch(&self, account: &Account, fetch: &Fetch) -> Result<Fetched, Failure> {
        let call = Call::from(self.media_url(account, &fetch.resource)?);
        let once = || async {
            receive(
                self.server.download(&call, fetch).await?,
                &fetch.resource,
                &subsonic::check,
            )
            .await
        };
        with_one_retry(once)
            .await
            .map(Fetched::Media)
            .map_err(for_listener)
    }

    fn direct_url(&self, account: &Account, resource: &Resource) -> Option<String> {
        self.media_url(account, resource).ok().map(Into::into)
    }

    fn takes_ratings(&self) -> bool {
        true
    }

    /// Liked is the star. Disliked is a rating of one, which a later like takes back.
    async fn rate(&self, account: &Account, track: &Entity, rating: Rating) -> Result<(), Failure> {
        let (song, is_liked) = (
            self.object(account, track.kind(), track.id()).await?,
            rating == Rating::Liked,
        );
        if song.starred.is_true() != is_liked {
            self.star(account, track, is_liked).await?;
        }
        if song.has_one_star() == is_liked {
            self.write(
                account,
                "setRating",
                &[
                    ("id", track.id()),
                    ("rating", if is_liked { "0" } else { "1" }),
                ],
            )
            .await?;
        }
        Ok(())
    }

    async fn favour(
        &self,
        account: &Account,
        entity: &Entity,
        is_favourite: bool,
    ) -> Result<(), Failure> {
        // supysonic fails a star that is there already.
        if self
            .object(account, entity.kind(), entity.id())
            .await?
            .starred
            .is_true()
            == is_favourite
        {
            return Ok(());
        }
        self.star(account, entity, is_favourite).await
    }

    async fn create_playlist(&self, account: &Account, name: &str) -> Result<Entity, Failure> {
        self.create(account, name).await
    }

    async fn edit_playlist(
        &self,
        account: &Account,
        playlist: &Entity,
        edit: &Edit,
    ) -> Result<(), Failure> {
        self.edit(account, playlist, edit).await
    }

    async fn count_play(&self, account: &Account, track: &Entity, at: u64) -> Result<(), Failure> {
        if track.kind() != EntityKind::Track {
            return Err(unsupported("count plays of anything but tracks"));
        }
        let play = [
            ("id", track.id()),
            ("time", &at.saturating_mul(1000).to_string()),
            ("submission", "true"),
        ];
        self.write(account, "scrobble", &play).await.map(drop)
    }

    async fn save_progress(
        &self,
        account: &Account,
        episode: &Entity,
        progress: Progress,
    ) -> Result<(), Failure> {
        let bookmark = [
            ("id", episode.id()),
            ("position", &progress.position_ms.to_string()),
        ];
        self.write(account, "createBookmark", &bookmark)
            .await
            .map(drop)
    }
}

impl Subsonic {
    /// The lists that Subsonic only gives whole.
    async fn whole_shelf(
        &self,
        account: &Account,
        kind: EntityKind,
    ) -> Result<Vec<Entry>, Failure> {
        let lists = match kind {
            EntityKind::Artist => {
                let letters = self.lists(account, "getArtists", &[]).await?.index;
                let by_letter = letters
                    .iter()
                    .map(|letter| entries(letter.of(kind), kind, account));
                return Ok(by_letter.collect::<Result<Vec<_>, _>>()?.concat());
            }
            EntityKind::Genre => self.lists(account, "getGenres", &[]).await?,
            EntityKind::Playlist => self.lists(account, "getPlaylists", &[]).await?,
            EntityKind::Podcast => {
                self.optional_lists(account, "getPodcasts", &[("includeEpisodes", "false")])
                    .await?
            }
            EntityKind::Station => {
                self.optional_lists(account, "getInternetRadioStations", &[])
                    .await?
            }
            EntityKind::Track | EntityKind::Album | EntityKind::Episode => {
                return Err(unsupported("list episodes apart from their podcast"));
            }
        };
        entries(lists.of(kind), kind, account)
    }

    async fn star(&self, account: &Account, entity: &Entity, on: bool) -> Result<(), Failure> {
        let field = match entity.kind() {
            EntityKind::Album => "albumId",
            EntityKind::Artist => "artistId",
            _ => "id",
        };
        self.write(
            account,
            if on { "star" } else { "unstar" },
            &[(field, entity.id())],
        )
        .await
        .map(drop)
    }

    fn media_url(&self, account: &Account, resource: &Resource) -> Result<Url, Failure> {
        match resource {
            Resource::Audio {
                entity,
                mp3_kbps: None,
            } => self.url(account, "stream", &[("id", entity.id()), ("format", "raw")]),
            // The format is named, because Navidrome would choose Opus.
            Resource::Audio {
                entity,
                mp3_kbps: Some(kbps),
            } => self.url(
                account,
                "stream",
                &[
                    ("id", entity.id()),
                    ("format", "mp3"),
                    ("maxBitRate", &kbps.to_string()),
                ],
            ),
            Resource::Picture { art, pixels } => self.url(
                account,
                "getCoverArt",
                &[("id", art), ("size", &pixels.to_string())],
            ),
        }
    }
}
