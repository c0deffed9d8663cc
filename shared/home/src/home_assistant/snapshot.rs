//! Some or all entities at one moment, with their registry entries.

use std::collections::HashMap;

use sayso_failure::Failure;

use super::entity::{Entity, is_entity_id};
use super::feed::Feed;
use super::socket::Socket;
use super::wire::{Config, Entries, Entry, Request, Selection};
use crate::abilities::TemperatureUnit;

#[derive(Default)]
pub(super) struct Snapshot {
    pub(super) unit: TemperatureUnit,
    pub(super) entities: HashMap<String, Entity>,
    entries: Entries,
}

impl Snapshot {
    /// These entities, in one round trip.
    pub(super) async fn of(socket: &Socket, ids: &[&str]) -> Result<Self, Failure> {
        let mut snapshot = Self::default();
        let mut config = socket.send(&Request::GetConfig);
        let (config, added) = tokio::join!(config.result::<Config>(), snapshot.add(socket, ids));
        snapshot.unit = running(config?)?;
        added.map(|()| snapshot)
    }

    /// Every entity that is wanted, in two round trips.
    pub(super) async fn of_all(
        socket: &Socket,
        is_wanted: fn(&Entity) -> bool,
    ) -> Result<Self, Failure> {
        // In this order, or states from the start-up could pass for those of a running home.
        let mut config = socket.send(&Request::GetConfig);
        let mut states = socket.send(&Request::GetStates);
        let unit = running(config.result().await?)?;
        let mut entities: Vec<Entity> = states.result().await?;
        entities.retain(|entity| is_entity_id(&entity.id) && is_wanted(entity));

        let entity_ids = &Vec::from_iter(entities.iter().map(|entity| entity.id.as_str()));
        let entries = socket
            .send(&Request::Entries { entity_ids })
            .result()
            .await?;
        let entities = entities.into_iter().map(by_id).collect();
        Ok(Self {
            unit,
            entities,
            entries,
        })
    }

    /// Adds those of these entities that it lacks, in at most one round trip.
    pub(super) async fn add(&mut self, socket: &Socket, ids: &[&str]) -> Result<(), Failure> {
        let is_new = |id: &&str| is_entity_id(id) && !self.entities.contains_key(*id);
        let entity_ids = &Vec::from_iter(ids.iter().copied().filter(is_new));
        if entity_ids.is_empty() {
            return Ok(());
        }
        let mut entries = socket.send(&Request::Entries { entity_ids });
        let mut feed = Feed::subscribe(socket, Selection::EntityIds(entity_ids));
        self.entries.extend(entries.result::<Entries>().await?);
        feed.start().await?;
        self.entities.extend(feed.entities().map(by_id));
        Ok(())
    }

    pub(super) fn entry(&self, id: &str) -> Option<&Entry> {
        self.entries.get(id)?.as_ref()
    }

    pub(super) fn device_id(&self, id: &str) -> Option<&str> {
        self.entry(id)?.device_id.as_deref()
    }
}

fn running(config: Config) -> Result<TemperatureUnit, Failure> {
    config.ensure_running().map(|()| config.unit())
}

fn by_id(entity: Entity) -> (String, Entity) {
    (entity.id.clone(), entity)
}
