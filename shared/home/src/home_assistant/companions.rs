//! The other entities that bear on a device: its battery and the like, the doors that an alarm
//! guards, and what a scene, a group or a script commands.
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

/// The ids of each entity's companions. A script whose own are unknown is left out.
pub(super) type Companions = HashMap<String, Vec<String>>;

#[derive(Default)]
pub(super) struct Memory(Mutex<HashMap<String, (u64, Vec<String>)>>);

/// The entities among which companions are looked for.
#[derive(Default)]
struct Candidates {
    by_device: HashMap<String, Vec<String>>,
    doors: Vec<String>,
    /// It lacks a script that Home Assistant would not look into.
    by_script: HashMap<String, Vec<String>>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Related {
    entity: Vec<String>,
    device: Vec<String>,
}

impl Memory {
    /// A snapshot of these entities and their companions. It takes one round trip, and up to three
    /// more when the companions have to be found first.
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
            let tells = |entity: &Entity| is_informant(entity) || is_door(entity);
            ids.retain(|id| !is_sensor(id) || snapshot.entities.get(id).is_some_and(tells));
        }
        self.remember(&found);
        companions.extend(found);
        Ok((snapshot, companions))
    }

    /// The companions of every entity but the scripts, in a snapshot of the whole home.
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
        let scripts = ids.iter().filter(|id| is_script(id));
        let by_script = try_join_all(scripts.map(|script| named_in(socket, script)));
        let (by_device, doors, by_script) = tokio::try_join!(by_device, doors, by_script)?;
        Ok(Self {
            by_device: by_device.into_iter().collect(),
            doors,
            by_script: by_script.into_iter().flatten().collect(),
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
            let members = match is_script(id) {
                true => self.by_script.get(id)?,
                false => &snapshot.entities.get(id)?.attributes.members,
            };
            let commanded = members.iter().filter(|id| !is_sensor(id));
            let all = siblings.into_iter().chain(doors).flatten().chain(commanded);
            let mut all = Vec::from_iter(all.filter(|other| *other != id).cloned());
            all.sort_unstable();
            all.dedup();
            Some((id.to_owned(), all))
        };
        ids.into_iter().filter_map(of).collect()
    }
}

/// `None` if Home Assistant will not search.
async fn related(
    socket: &Socket,
    item_type: &str,
    item_id: &str,
) -> Result<Option<Related>, Failure> {
    let request = Request::Related { item_type, item_id };
    Ok(socket.send(&request).verdict().await?.ok())
}

async fn siblings(socket: &Socket, device: &str) -> Result<(String, Vec<String>), Failure> {
    // Notices are extras, so a Home Assistant that will not search still gets its commands.
    let mut ids = related(socket, "device", device)
        .await?
        .unwrap_or_default()
        .entity;
    ids.retain(|id| is_sensor(id));
    Ok((device.to_owned(), ids))
}

/// The entities that a script names, with those of the scripts and scenes that it names.
async fn named_in(socket: &Socket, script: &str) -> Result<Option<(String, Vec<String>)>, Failure> {
    let Some(Related { mut entity, device }) = related(socket, "script", script).await? else {
        return Ok(None);
    };
    // A step can name a device in place of an entity.
    for parts in try_join_all(device.iter().map(|id| related(socket, "device", id))).await? {
        let Some(parts) = parts else { return Ok(None) };
        entity.extend(parts.entity);
    }
    Ok(Some((script.to_owned(), entity)))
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

pub(super) fn is_script(id: &str) -> bool {
    domain_of(id) == "script"
}

fn is_sensor(id: &str) -> bool {
    matches!(domain_of(id), "binary_sensor" | "sensor" | "update")
}

fn all_of(companions: &Companions) -> impl Iterator<Item = &str> {
    companions.values().flatten().map(String::as_str)
}
