//! The other entities that bear on a device: its battery and the like, the doors that an alarm
//! guards, and the covers that a scene moves.
//!
//! Which they are is remembered for a while, so that they are read along with the device.

use std::collections::HashMap;
use std::sync::Mutex;

use futures_util::future::try_join_all;
use sayso_failure::Failure;
use sayso_runtime::unix_now;
use serde::Deserialize;

use super::entity::{Entity, domain_of};
use super::feed::Feed;
use super::notices::{is_door, is_informant};
use super::snapshot::Snapshot;
use super::socket::{Socket, locked};
use super::wire::{Request, Selection};

const SECONDS_REMEMBERED: u64 = 10 * 60;

/// The ids of each entity's companions.
pub(super) type Companions = HashMap<String, Vec<String>>;

#[derive(Default)]
pub(super) struct Memory(Mutex<HashMap<String, (u64, Vec<String>)>>);

/// The entities among which companions are looked for.
#[derive(Default)]
struct Candidates {
    by_device: HashMap<String, Vec<String>>,
    doors: Vec<String>,
}

impl Memory {
    /// A snapshot of these entities and their companions. It takes one round trip, and two more
    /// when the companions have to be found first.
    pub(super) async fn read(
        &self,
        socket: &Socket,
        ids: &[&str],
    ) -> Result<(Snapshot, Companions), Failure> {
        let mut companions = self.recall(ids);
        let all = Vec::from_iter(ids.iter().copied().chain(all_of(&companions)));
        let mut snapshot = Snapshot::of(socket, &all).await?;

        let is_new =
            |id: &&str| !companions.contains_key(*id) && snapshot.entities.contains_key(*id);
        let new = Vec::from_iter(ids.iter().copied().filter(is_new));
        let candidates = Candidates::ask(socket, &snapshot, &new).await?;
        let mut found = candidates.of_each(&snapshot, new);
        snapshot
            .add(socket, &Vec::from_iter(all_of(&found)))
            .await?;
        for ids in found.values_mut() {
            ids.retain(|id| snapshot.entities.get(id).is_some_and(is_companion));
        }
        self.remember(&found);
        companions.extend(found);
        Ok((snapshot, companions))
    }

    /// The companions of every entity in a snapshot of the whole home.
    pub(super) fn survey(&self, snapshot: &Snapshot) -> Companions {
        let mut candidates = Candidates::default();
        for entity in snapshot.entities.values() {
            if let Some(device) = snapshot
                .device_id(&entity.id)
                .filter(|_| is_informant(entity))
            {
                let siblings = candidates.by_device.entry(device.to_owned()).or_default();
                siblings.push(entity.id.clone());
            } else if is_door(entity) {
                candidates.doors.push(entity.id.clone());
            }
        }
        let found = candidates.of_each(snapshot, snapshot.entities.keys().map(String::as_str));
        self.remember(&found);
        found
    }

    fn recall(&self, ids: &[&str]) -> Companions {
        let (memory, now) = (locked(&self.0), unix_now());
        let recall = |&id: &&str| {
            let (_, companions) = memory.get(id).filter(|(expires, _)| *expires > now)?;
            Some((id.to_owned(), companions.clone()))
        };
        ids.iter().filter_map(recall).collect()
    }

    fn remember(&self, found: &Companions) {
        let expires = unix_now() + SECONDS_REMEMBERED;
        let entries = found
            .iter()
            .map(|(id, ids)| (id.clone(), (expires, ids.clone())));
        locked(&self.0).extend(entries);
    }
}

impl Candidates {
    async fn ask(socket: &Socket, snapshot: &Snapshot, ids: &[&str]) -> Result<Self, Failure> {
        let mut devices = Vec::from_iter(ids.iter().filter_map(|id| snapshot.device_id(id)));
        devices.sort_unstable();
        devices.dedup();
        let by_device = try_join_all(devices.into_iter().map(|device| siblings(socket, device)));
        let doors = async {
            match ids.iter().any(|id| is_alarm(id)) {
                true => doors(socket).await,
                false => Ok(Vec::new()),
            }
        };
        let (by_device, doors) = tokio::try_join!(by_device, doors)?;
        Ok(Self {
            by_device: by_device.into_iter().collect(),
            doors,
        })
    }

    fn of_each<'a>(
        &self,
        snapshot: &Snapshot,
        ids: impl IntoIterator<Item = &'a str>,
    ) -> Companions {
        let of = |id: &str| {
            let siblings = snapshot
                .device_id(id)
                .and_then(|device| self.by_device.get(device));
            let doors = is_alarm(id).then_some(&self.doors);
            let members = snapshot
                .entities
                .get(id)
                .map(|entity| &entity.attributes.members);
            let covers = members
                .into_iter()
                .flatten()
                .filter(|id| domain_of(id) == "cover");
            let all = siblings.into_iter().chain(doors).flatten().chain(covers);
            let mut all = Vec::from_iter(all.filter(|other| *other != id).cloned());
            all.sort_unstable();
            all.dedup();
            (id.to_owned(), all)
        };
        ids.into_iter().map(of).collect()
    }
}

async fn siblings(socket: &Socket, device: &str) -> Result<(String, Vec<String>), Failure> {
    #[derive(Default, Deserialize)]
    #[serde(default)]
    struct Related {
        entity: Vec<String>,
    }
    let request = Request::Related {
        item_type: "device",
        item_id: device,
    };
    // Notices are extras, so a Home Assistant that will not search still gets its commands.
    let Related { mut entity } = socket.send(&request).verdict().await?.unwrap_or_default();
    entity.retain(|id| matches!(domain_of(id), "binary_sensor" | "sensor" | "update"));
    Ok((device.to_owned(), entity))
}

async fn doors(socket: &Socket) -> Result<Vec<String>, Failure> {
    let mut feed = Feed::subscribe(
        socket,
        Selection::Include {
            domains: &["binary_sensor"],
        },
    );
    feed.start().await?;
    Ok(feed
        .entities()
        .filter(is_door)
        .map(|door| door.id)
        .collect())
}

pub(super) fn is_alarm(id: &str) -> bool {
    domain_of(id) == "alarm_control_panel"
}

fn is_companion(entity: &Entity) -> bool {
    is_informant(entity) || is_door(entity) || entity.domain() == "cover"
}

fn all_of(companions: &Companions) -> impl Iterator<Item = &str> {
    companions.values().flatten().map(String::as_str)
}
