//! Editing Ampache's playlists.

use sayso_accounts::Account;
use sayso_failure::Failure;

use super::Ampache;
use crate::edit::ensure_length;
use crate::library::unsupported;
use crate::server::garbled;
use crate::{Edit, Entity, EntityKind};

/// Each track is a call of its own, and they have to be made in order.
const MOST_STEPS: usize = 60;

impl Ampache {
    pub(super) async fn create(&self, account: &Account, name: &str) -> Result<Entity, Failure> {
        let id = self
            .write(
                account,
                "playlist_create",
                &[("name", name), ("type", "private")],
            )
            .await?;
        Ok(Entity::new(
            EntityKind::Playlist,
            id.ok_or_else(|| garbled("playlist_create"))?,
        ))
    }

    pub(super) async fn edit(
        &self,
        account: &Account,
        playlist: &Entity,
        edit: &Edit,
    ) -> Result<(), Failure> {
        let filter = ("filter", playlist.id());
        let (append, remove, length) = match edit {
            Edit::Rename(name) => {
                return self
                    .write(account, "playlist_edit", &[filter, ("name", name)])
                    .await
                    .map(drop);
            }
            Edit::Delete => {
                return self
                    .write(account, "playlist_delete", &[filter])
                    .await
                    .map(drop);
            }
            Edit::Tracks {
                append,
                remove,
                length,
            } => (append, remove, *length),
        };
        if append.len() + remove.len() > MOST_STEPS {
            return Err(unsupported(&format!(
                "add or remove more than {MOST_STEPS} tracks in one edit"
            )));
        }
        if !remove.is_empty() {
            ensure_length(length, self.object(account, playlist).await?.items.number())?;
        }
        for track in append {
            self.write(
                account,
                "playlist_add_song",
                &[filter, ("song", track.id()), ("check", "0")],
            )
            .await?;
        }
        // From the end, because each removal renumbers what follows.
        for place in remove.iter().rev() {
            self.write(
                account,
                "playlist_remove_song",
                &[filter, ("track", &(place + 1).to_string())],
            )
            .await?;
        }
        Ok(())
    }
}
