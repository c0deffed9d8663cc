//! Telling one playing of a track from the next. A speaker may report the same one twice over:
//! with an id as it goes along, and without one at its end.

use sayso_runtime::store::Record;
use sayso_runtime::unix_now;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::playback::{PLAY_LIFETIME_SECONDS, enough_ms};
use crate::{Heard, Track};

/// Bounds the record of a track on repeat. No report lags by as many playings.
const MOST_PLAYINGS: usize = 20;

/// A report that shows a playing to be long enough to count.
pub(crate) struct Sign {
    id: Option<String>,
    is_final: bool,
    pub(crate) at: u64,
    /// No other playing can have ended and counted sooner than this after it.
    gap_seconds: u64,
}

impl Sign {
    pub(crate) fn of(track: &Track, heard: &Heard) -> Option<Self> {
        let enough_ms = enough_ms(track).filter(|&enough| heard.played_ms >= enough)?;
        // With no id, there is no telling which updates belong together.
        (heard.is_final || heard.playing.is_some()).then(|| Self {
            id: heard.playing.as_deref().map(digest),
            is_final: heard.is_final,
            at: unix_now(),
            gap_seconds: enough_ms.div_ceil(1000),
        })
    }
}

/// The counted playings of one track or queue item, the latest first.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Playings {
    counted: Vec<Playing>,
    expires: u64,
}

#[derive(Serialize, Deserialize)]
struct Playing {
    id: Option<String>,
    ended: Option<u64>,
}

impl Record for Playings {
    const SPACE: &'static str = "playings";

    fn expires(&self) -> Option<u64> {
        Some(self.expires)
    }
}

impl Playings {
    /// Takes a report in, and says whether it is the first of its playing.
    pub(crate) fn note(&mut self, sign: &Sign) -> bool {
        let has_same_id = |playing: &Playing| playing.id.is_some() && playing.id == sign.id;
        let may_be_same = |playing: &Playing| {
            (playing.id.is_none() || sign.id.is_none())
                && playing
                    .ended
                    .is_none_or(|ended| sign.at < ended + sign.gap_seconds)
        };
        let places = || self.counted.iter();
        let place = places()
            .position(has_same_id)
            .or_else(|| places().position(may_be_same));
        let (id, ended) = (sign.id.clone(), sign.is_final.then_some(sign.at));
        if let Some(known) = place.and_then(|place| self.counted.get_mut(place)) {
            (known.id, known.ended) = (known.id.take().or(id), known.ended.or(ended));
            return false;
        }
        self.counted.insert(0, Playing { id, ended });
        self.counted.truncate(MOST_PLAYINGS);
        self.expires = sign.at + PLAY_LIFETIME_SECONDS;
        true
    }
}

/// Text of any length, as short as a key has to be.
pub(crate) fn digest(text: &str) -> String {
    hex::encode(Sha256::digest(text))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each report is an id, whether it is final, and its time.
    fn count(reports: &[(Option<&str>, bool, u64)]) -> usize {
        let mut playings = Playings::default();
        let signs = reports.iter().map(|&(id, is_final, at)| Sign {
            id: id.map(digest),
            is_final,
            at,
            gap_seconds: 100,
        });
        signs.filter(|sign| playings.note(sign)).count()
    }

    #[test]
    fn a_playing_counts_once_however_it_is_reported() {
        let a = Some("a");
        assert_eq!(count(&[(None, true, 0), (a, true, 5), (a, true, 900)]), 1);
        assert_eq!(count(&[(a, true, 0), (None, true, 5), (None, true, 9)]), 1);
        // A long pause lies between the update and the end.
        assert_eq!(
            count(&[(a, false, 0), (None, true, 9000), (a, true, 9001)]),
            1
        );
    }

    #[test]
    fn another_playing_counts_again() {
        let (a, b) = (Some("a"), Some("b"));
        assert_eq!(count(&[(None, true, 0), (None, true, 100)]), 2);
        assert_eq!(count(&[(None, true, 0), (a, true, 1), (b, true, 2)]), 2);
        assert_eq!(count(&[(a, true, 0), (None, true, 200), (b, true, 201)]), 2);
    }
}
