//! Where a speaker fetches audio and pictures. Every address is made here, with no library call.
//!
//! Nothing serves them yet, so they are under a host name that is reserved never to resolve.

use sayso_runtime::unix_now;

use crate::Track;
use crate::entity::escape;

const ORIGIN: &str = "https://media.sayso.invalid";
const STREAM_LIFETIME_SECONDS: u64 = 6 * 3600;

/// Where a track's audio is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stream {
    /// An HTTPS address.
    pub url: String,
    /// The last moment at which playing may start, in seconds since 1970.
    pub valid_until: u64,
}

/// Where a picture is.
#[derive(Clone, Debug)]
pub struct Picture(String);

impl Picture {
    /// An HTTPS address for it, about this many pixels wide.
    pub fn url(&self, pixels: u32) -> String {
        format!("{}?size={pixels}", self.0)
    }
}

pub(crate) fn stream(track: &Track) -> Stream {
    let ours = || format!("{ORIGIN}/stream/{}", track.entity);
    Stream {
        url: track.public_url.clone().unwrap_or_else(ours),
        valid_until: unix_now() + STREAM_LIFETIME_SECONDS,
    }
}

pub(crate) fn picture(art: &str) -> Picture {
    Picture(format!("{ORIGIN}/art/{}", escape(art)))
}
