//! Rooms, aliases and makes, which only the list of all devices needs.

use std::collections::HashMap;

use sayso_failure::Failure;
use serde::Deserialize;

use super::entity::lenient;
use super::socket::Socket;
use super::wire::{Entry, Request};
use crate::{Device, Make};

pub(super) struct Directory {
    rooms: HashMap<String, String>,
    hardware: HashMap<String, Hardware>,
}

#[derive(Deserialize)]
struct Area {
    area_id: String,
    name: String,
}

/// A row of the device registry. Integrations have been known to put numbers and lists in these.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Hardware {
    id: String,
    area_id: Option<String>,
    #[serde(deserialize_with = "lenient")]
    manufacturer: Option<String>,
    #[serde(deserialize_with = "lenient")]
    model: Option<String>,
    #[serde(deserialize_with = "lenient")]
    hw_version: Option<String>,
    #[serde(deserialize_with = "lenient")]
    sw_version: Option<String>,
}

impl Directory {
    pub(super) async fn read(socket: &Socket) -> Result<Self, Failure> {
        let (mut areas, mut devices) =
            (socket.send(&Request::Areas), socket.send(&Request::Devices));
        let (areas, devices): (Vec<Area>, Vec<Hardware>) =
            (areas.result().await?, devices.result().await?);
        Ok(Self {
            rooms: areas
                .into_iter()
                .map(|area| (area.area_id, area.name))
                .collect(),
            hardware: devices
                .into_iter()
                .map(|row| (row.id.clone(), row))
                .collect(),
        })
    }

    pub(super) fn complete(&self, device: &mut Device, entry: &Entry) {
        let hardware = entry
            .device_id
            .as_ref()
            .and_then(|id| self.hardware.get(id));
        let area = entry
            .area_id
            .as_ref()
            .or(hardware.and_then(|row| row.area_id.as_ref()));
        device.room = area.and_then(|id| self.rooms.get(id)).cloned();
        device.aliases = entry.aliases.iter().flatten().cloned().collect();
        device.make = hardware.map_or_else(Make::default, |row| Make {
            manufacturer: row.manufacturer.clone(),
            model: row.model.clone(),
            hardware: row.hw_version.clone(),
            software: row.sw_version.clone(),
        });
    }
}
