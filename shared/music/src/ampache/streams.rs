//! Audio and pictures from Ampache.

use http::StatusCode;
use http::header::LOCATION;
use sayso_accounts::Account;
use sayso_failure::{Content, Failure, ampache};
use url::Url;

use super::Ampache;
use super::reading::type_name;
use crate::server::{Call, garbled, receive, with_one_retry};
use crate::{Fetch, Fetched, Resource};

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

    /// Ampache redirects to its player, with a token that opens only audio. Nextcloud sends the bytes.
    async fn follow(&self, action: &str, call: &Call, fetch: &Fetch) -> Result<Fetched, Failure> {
        let mut response = self.server.download(call, fetch).await?;
        let is_player = response.status().is_redirection() && action == "stream";
        if is_player {
            let location = response
                .headers()
                .get(LOCATION)
                .and_then(|location| location.to_str().ok());
            let url = location
                .and_then(|location| rebase(self.server.upstream.base(), location))
                .ok_or_else(|| garbled(action))?;
            if fetch.may_redirect {
                return Ok(Fetched::Redirect(url.into()));
            }
            response = self.server.download(&url.into(), fetch).await?;
        }
        // These two come with no body. A proxy's 404 has a page, and is no word on the track.
        let check = |status: u16, body: &[u8]| match StatusCode::from_u16(status) {
            Ok(StatusCode::NOT_FOUND) if body.trim_ascii().is_empty() => {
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
