//! Editing a Subsonic server's playlists.

use sayso_accounts::Account;
use sayso_failure::Failure;

use super::Subsonic;
use crate::edit::ensure_length;
use crate::server::garbled;
use crate::{Edit, Entity, EntityKind, Entry};

impl Subsonic {
    pub(super) async fn create(&self, account: &Account, name: &str) -> Result<Entity, Failure> {
        let before = self.whole_shelf(account, EntityKind::Playlist).await?;
        let reply = self
            .write(account, "createPlaylist", &[("name", name)])
            .await?;
        if let Some(id) = reply.object.as_ref().and_then(|playlist| playlist.id()) {
            return Ok(Entity::new(EntityKind::Playlist, id));
        }
        // supysonic does not say what it has made.
        let is_new = |entry: &Entry| {
            entry.name == name && before.iter().all(|old| old.entity != entry.entity)
        };
        let made = self
            .whole_shelf(account, EntityKind::Playlist)
            .await?
            .into_iter()
            .find(is_new);
        Ok(made.ok_or_else(|| garbled("createPlaylist"))?.entity)
    }

    pub(super) async fn edit(
        &self,
        account: &Account,
        playlist: &Entity,
        edit: &Edit,
    ) -> Result<(), Failure> {
        let id = ("playlistId", playlist.id());
        match edit {
            Edit::Rename(name) => {
                self.write(account, "updatePlaylist", &[id, ("name", name)])
                    .await
            }
            Edit::Delete => {
                self.write(account, "deletePlaylist", &[("id", playlist.id())])
                    .await
            }
            Edit::Tracks {
                append,
                remove,
                length,
            } => {
                if !remove.is_empty() {
                    ensure_length(
                        *length,
                        self.object(account, EntityKind::Playlist, playlist.id())
                            .await?
                            .song_count
                            .number(),
                    )?;
                }
                let places = Vec::from_iter(remove.iter().map(usize::to_string));
                let added = append.iter().map(|track| ("songIdToAdd", track.id()));
                let removed = places
                    .iter()
                    .map(|place| ("songIndexToRemove", place.as_str()));
                self.write(
                    account,
                    "updatePlaylist",
                    &Vec::from_iter([id].into_iter().chain(added).chain(removed)),
                )
                .await
            }
        }
        .map(drop)
    }
}
