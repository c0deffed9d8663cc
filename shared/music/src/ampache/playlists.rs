//! Editing Ampache's playlists.

use std::time::Instant;

use sayso_accounts::Account;
use sayso_failure::{Failure, Service};
use sayso_runtime::Deadline;

use super::Ampache;
use crate::edit::ensure_length;
use crate::library::unsupported;
use crate::server::garbled;
use crate::{Edit, Entity, EntityKind};

/// Each track is a call of its own, and they have to be made in order. `playlist_edit` could set
/// many places at once, but it reports success for those that it passes over.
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
        let steps = append.len() + remove.len();
        if steps > MOST_STEPS {
            return Err(unsupported(&format!(
                "add, move or remove so many tracks: it would take over {MOST_STEPS} calls"
            )));
        }
        let began = Instant::now();
        let listed = self.object(account, playlist).await?.items.number();
        if !remove.is_empty() {
            ensure_length(length, listed)?;
        }
        // An edit that the deadline cuts off would leave tracks listed twice.
        if began.elapsed().saturating_mul(steps as u32) > Deadline::current().remaining() {
            let why = "The server is too slow for an edit of this size, so nothing was changed.";
            return Err(Failure::new(Service::TooSlow).with_message(why));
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
