//! Sending one action, and following its entity.

use std::time::Duration;

use sayso_failure::{Device as Fault, Failure};
use sayso_runtime::Deadline;
use serde::Deserialize;
use serde::de::IgnoredAny;
use url::Url;

use super::domains::{self, Call};
use super::entity::domain_of;
use super::feed::Feed;
use super::refusal;
use super::socket::Socket;
use super::view::absence;
use super::wire::{Request, Selection, Target, garbled};
use crate::abilities::{Camera, Locator, Progress};
use crate::{Action, Device};

/// Kept back from a slow call, to ask whether it is the device or Home Assistant that is slow.
const TIME_TO_PING: Duration = Duration::from_millis(500);

/// A call on an entity that is gone or unavailable succeeds, so its state is followed meanwhile.
pub(super) async fn send(
    socket: &Socket,
    device: &Device,
    action: &Action,
    call: &Call,
) -> Result<Device, Failure> {
    let mut feed = follow(socket, device);
    let mut reply = socket.send(&Request::CallService {
        domain: call.domain.unwrap_or(domain_of(&device.id)),
        service: &call.service,
        service_data: &call.data,
        target: Target {
            entity_id: &device.id,
        },
    });
    feed.start().await?;
    let mut now = shown(&feed, device)?;
    let at_first = action.progress(&now);
    let (mut attempt, mut was_done) = (None, false);
    let late = tokio::time::sleep(Deadline::current().leaving(TIME_TO_PING).remaining());
    let mut late = std::pin::pin!(late);
    loop {
        tokio::select! {
            // The changes that a call made come before its result, and are taken first.
            biased;
            () = &mut late => return still_going(socket, action, at_first, now).await,
            changed = feed.advance() => changed?,
            verdict = reply.verdict::<IgnoredAny>() => {
                verdict?.map_err(|why| refusal::failure(&why, action))?;
                break;
            }
        }
        now = shown(&feed, device)?;
        match action.progress(&now) {
            Progress::Trying => attempt = Some(now.clone()),
            Progress::Done => was_done = at_first != Progress::Done,
            Progress::NotStarted => now.has_sprung_back = was_done && action.may_be_momentary(),
            Progress::UnderWay | Progress::Failed(_) => {}
        }
    }
    if matches!(action, Action::Locator(())) {
        now.abilities.locator = Some(Locator { has_sounded: true });
    }
    // Only one who has seen the bolt move can tell "fell back" from "has not begun".
    Ok(attempt
        .filter(|_| action.progress(&now) != Progress::Done && !now.has_sprung_back)
        .unwrap_or(now))
}

/// Home Assistant sets a call no time limit. If it answers a ping, it has taken the call.
async fn still_going(
    socket: &Socket,
    action: &Action,
    at_first: Progress,
    now: Device,
) -> Result<Device, Failure> {
    socket.send(&Request::Ping).result::<()>().await?;
    let progress = action.progress(&now);
    let proves_nothing = progress == at_first || !action.is_visible() || now.is_assumed;
    match progress {
        // It would look done whatever came of the call, which may yet be refused.
        Progress::Done | Progress::UnderWay if proves_nothing => Err(Fault::Busy.into()),
        _ => Ok(now),
    }
}

pub(super) async fn watch(socket: Socket, seen: &Device) -> Result<Device, Failure> {
    let mut feed = follow(&socket, seen);
    feed.start().await?;
    loop {
        let now = shown(&feed, seen)?;
        if now != *seen {
            return Ok(now);
        }
        feed.advance().await?;
    }
}

pub(super) async fn start_stream(
    socket: &Socket,
    device: &Device,
    base: &Url,
) -> Result<Device, Failure> {
    #[derive(Deserialize)]
    struct Stream {
        url: String,
    }
    let verdict = socket
        .send(&Request::CameraStream {
            entity_id: &device.id,
        })
        .verdict()
        .await?;
    let Stream { url } = verdict.map_err(|why| refusal::failure(&why, &Action::Camera(())))?;
    let url = base.join(url.trim_start_matches('/'));
    let stream_url = Some(url.map_err(|_| garbled("the stream has no URL"))?.into());
    let mut device = device.clone();
    device.abilities.camera = Some(Camera { stream_url });
    Ok(device)
}

fn follow(socket: &Socket, device: &Device) -> Feed {
    Feed::subscribe(socket, Selection::EntityIds(&[&device.id]))
}

/// The device with the feed's state. What its companions said a moment ago is kept.
fn shown(feed: &Feed, before: &Device) -> Result<Device, Failure> {
    let entity = feed.entities().find(|entity| entity.id == before.id);
    let entity = entity.ok_or(Fault::Unknown)?;
    if entity.is_unavailable() {
        return Err(absence(before).into());
    }
    let thermostat = before.abilities.thermostat.as_ref().map(|it| it.unit);
    let unit = thermostat.or(before.abilities.temperature.as_ref().map(|it| it.unit));
    let now = domains::device(&entity, unit.unwrap_or_default());
    let mut abilities = now.ok_or(Fault::Unknown)?.abilities;
    abilities.battery = before.abilities.battery.clone();
    Ok(Device {
        abilities,
        ..before.clone()
    })
}
