//! Streams at once. A playing queue leases a slot until its track should be over, so a slot frees
//! itself when nobody says that playing has stopped.

use std::collections::BTreeMap;

use sayso_failure::{Failure, Limit};
use sayso_runtime::store::Record;
use sayso_runtime::unix_now;
use serde::{Deserialize, Serialize};

use crate::{Item, Listener};

const SPEAKER: &str = "speaker/";
/// Covers buffering and the way of the next track's report.
const GRACE_SECONDS: u64 = 60;
/// For a live stream, which has no end to wait for.
const OPEN_ENDED_MS: u64 = 3_600_000;

/// An account's leases by queue id.
#[derive(Default, Serialize, Deserialize)]
struct Slots {
    leases: BTreeMap<String, Lease>,
}

impl Record for Slots {
    const SPACE: &'static str = "streams";

    fn expires(&self) -> Option<u64> {
        self.leases.values().map(|lease| lease.until).max()
    }
}

#[derive(Clone, Serialize, Deserialize)]
struct Lease {
    item: String,
    /// When the speaker said that the item began, by its own clock; 0 until it does.
    began: u64,
    until: u64,
}

impl Lease {
    fn new(item: &Item, position_ms: u64, began: u64) -> Self {
        let length = item.track.duration_ms;
        let left_ms = length.map_or(OPEN_ENDED_MS, |all| all.saturating_sub(position_ms));
        Self {
            item: item.id.clone(),
            began,
            until: unix_now() + left_ms / 1000 + GRACE_SECONDS,
        }
    }
}

/// Takes a slot for a queue that is about to play, or that of the queue which it replaces.
pub(crate) async fn take(
    listener: &Listener,
    queue: &str,
    item: &Item,
    replacing: Option<&str>,
) -> Result<(), Failure> {
    change(listener, |leases, limit| {
        let had_one = leases.remove(replacing.unwrap_or(queue)).is_some();
        if !had_one && leases.len() >= limit {
            return Err(Limit::Streams.into());
        }
        leases.insert(queue.to_owned(), Lease::new(item, item.start_ms, 0));
        Ok(())
    })
    .await
}

/// Notes that an item is playing. It is too late to refuse, so this may exceed the limit.
pub(crate) async fn renew(
    listener: &Listener,
    queue: &str,
    item: &Item,
    position_ms: u64,
    at: u64,
) -> Result<(), Failure> {
    change(listener, |leases, _| {
        if leases.get(queue).is_none_or(|lease| lease.began <= at) {
            leases.insert(queue.to_owned(), Lease::new(item, position_ms, at));
        }
        Ok(())
    })
    .await
}

/// Frees a queue's slot, unless the news is late and something has begun since.
pub(crate) async fn free(
    listener: &Listener,
    queue: &str,
    item: &str,
    at: u64,
) -> Result<(), Failure> {
    change(listener, |leases, _| {
        let is_over = |lease: &Lease| lease.began < at || (lease.began == at && lease.item == item);
        if leases.get(queue).is_some_and(is_over) {
            leases.remove(queue);
        }
        Ok(())
    })
    .await
}

/// The name of the slot of a speaker that plays without a queue of ours.
pub(crate) fn speaker_key(speaker: &str) -> String {
    format!("{SPEAKER}{speaker:.200}")
}

/// Frees a queue's slot if this item still holds it.
pub(crate) async fn free_item(listener: &Listener, queue: &str, item: &str) -> Result<(), Failure> {
    free_where(listener, |holder, lease| {
        holder == queue && lease.item == item
    })
    .await
}

/// Frees the slot of a speaker that was playing this item. Its report need not say which it is.
pub(crate) async fn free_speaker(listener: &Listener, item: &str) -> Result<(), Failure> {
    free_where(listener, |holder, lease| {
        holder.starts_with(SPEAKER) && lease.item == item
    })
    .await
}

async fn free_where(
    listener: &Listener,
    is_over: impl Fn(&str, &Lease) -> bool + Sync,
) -> Result<(), Failure> {
    change(listener, |leases, _| {
        let holder = leases
            .iter()
            .find(|(holder, lease)| is_over(holder, lease))
            .map(|(holder, _)| holder.clone());
        leases.retain(|each, _| Some(each) != holder.as_ref());
        Ok(())
    })
    .await
}

/// Changes the live leases atomically, if the account has a limit.
async fn change(
    listener: &Listener,
    change: impl Fn(&mut BTreeMap<String, Lease>, usize) -> Result<(), Failure> + Sync,
) -> Result<(), Failure> {
    let Some(limit) = listener.account.rules().streams else {
        return Ok(());
    };
    let update = |slot: &mut Option<Slots>| {
        let mut leases = slot.take().unwrap_or_default().leases;
        leases.retain(|_, lease| lease.until > unix_now());
        change(&mut leases, limit as usize)?;
        *slot = (!leases.is_empty()).then_some(Slots { leases });
        Ok(())
    };
    listener.store().update(listener.account.id(), update).await
}
