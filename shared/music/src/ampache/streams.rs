//! Audio and pictures from Ampache.

use std::borrow::Cow;

use http::StatusCode;
use http::header::LOCATION;
use sayso_accounts::Account;
use sayso_failure::{Content, Failure, ampache};
use url::Url;

use super::Ampache;
use super::reading::type_name;
use super::wire::Missing;
use crate::server::{Call, garbled, receive, with_one_retry};
use crate::{EntityKind, Fetch, Fetched, Resource};

impl Ampache {
    pub(super) async fn open(&self, account: &Account, fetch: &Fetch) -> Result<Fetched, Failure> {
        let (action, parameters) = match &fetch.resource {
            Resource::Audio { entity, mp3_kbps } => {
                let mut parameters = vec![
                    ("type", type_name(entity.kind()).to_owned()),
                    ("id", entity.id().to_owned()),
                ];
                // Otherwise every fetch from the first byte counts as a play, a prefetch too.
                parameters.push(("stats", "0".to_owned()));
                parameters.push(("format", mp3_kbps.map_or("raw", |_| "mp3").to_owned()));
                parameters
                    .extend(mp3_kbps.map(|kbps| ("bitrate", (u32::from(kbps) * 1000).to_string())));
                ("stream", parameters)
            }
            Resource::Picture { art, pixels } => {
                let (art_type, id) = art.split_once('-').ok_or(Content::NotFound)?;
                (
                    "get_art",
                    vec![
                        ("type", art_type.to_owned()),
                        ("id", id.to_owned()),
                        ("size", format!("{pixels}x{pixels}")),
                    ],
                )
            }
        };
        let parameters = Vec::from_iter(
            parameters
                .iter()
                .map(|(name, value)| (*name, value.as_str())),
        );
        self.signed_in(account, action, &parameters, |call| async move {
            with_one_retry(|| self.follow(action, &call, fetch)).await
        })
        .await
    }

    /// Ampache redirects to its player, with a token that opens only audio. Nextcloud sends a song's
    /// bytes, and redirects to an episode's publisher.
    async fn follow(&self, action: &str, call: &Call, fetch: &Fetch) -> Result<Fetched, Failure> {
        let mut response = self.server.download(call, fetch).await?;
        let is_player = response.status().is_redirection() && action == "stream";
        if is_player {
            let location = response
                .headers()
                .get(LOCATION)
                .and_then(|location| location.to_str().ok());
            let location = location.ok_or_else(|| garbled(action))?;
            let is_episode = matches!(&fetch.resource, Resource::Audio { entity, .. } if entity.kind() == EntityKind::Episode);
            if is_episode && !is_own_player(location) {
                return publisher(call, location).map(|url| Fetched::Redirect(url.into()));
            }
            let url =
                rebase(self.server.upstream.base(), location).ok_or_else(|| garbled(action))?;
            if fetch.may_redirect {
                return Ok(Fetched::Redirect(url.into()));
            }
            response = self.server.download(&url.into(), fetch).await?;
        }
        // From Ampache these two have no body. A proxy's 404 has a page, and is no word on the track.
        let check = |status: u16, body: &[u8]| match StatusCode::from_u16(status) {
            Ok(StatusCode::NOT_FOUND) if body.trim_ascii().is_empty() || Missing::is_in(body) => {
                Err(Content::NotFound.into())
            }
            Ok(StatusCode::FORBIDDEN) if is_player && body.trim_ascii().is_empty() => {
                Err(Failure::new(Content::NotEntitled)
                    .caused_by("the user is disabled, or no access list allows streaming"))
            }
            _ => ampache::check(action, status, body),
        };
        receive(response, &fetch.resource, &check)
            .await
            .map(Fetched::Media)
    }
}

/// A publisher's address can have `/play/` in it too, and the host is no guide.
fn is_own_player(link: &str) -> bool {
    link.rsplit_once("/play/").is_some_and(|(_, rest)| {
        rest.starts_with("index.php") || rest.contains("ssid/") || rest.contains("/oid/")
    })
}

/// An address that the speaker fetches by itself, and so with none of our headers.
fn publisher(call: &Call, link: &str) -> Result<Url, Failure> {
    // A tunnel's sign-in page is on another host too, and quotes the call with its session.
    let is_quoted = |(name, value): (Cow<str>, Cow<str>)| name == "auth" && link.contains(&*value);
    let quotes_call = link.contains("json.server.php") || call.url.query_pairs().any(is_quoted);
    let url = Url::parse(link).ok();
    let url = url.filter(|url| url.origin() != call.url.origin() && !quotes_call);
    let url = url.ok_or_else(|| garbled("stream"))?;
    if url.scheme() != "https" || !url.username().is_empty() || url.password().is_some() {
        let why = "the publisher's address is not HTTPS, or holds a password";
        return Err(Failure::new(Content::Unplayable).caused_by(why));
    }
    Ok(url)
}

/// The server builds links from its own idea of its name, which can be wrong or even empty.
fn rebase(base: &Url, link: &str) -> Option<Url> {
    let (path, query) = link
        .split_once('?')
        .map_or((link, None), |(path, query)| (path, Some(query)));
    let mut url = base.clone();
    url.set_path(&format!(
        "{}play/{}",
        base.path(),
        path.rsplit_once("/play/")?.1
    ));
    url.set_query(query);
    Some(url)
}
