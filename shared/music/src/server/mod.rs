//! What talking to Ampache and to Subsonic have in common.

mod download;
mod loose;
mod shapes;

use std::io::Read;
use std::time::Duration;

use bytes::Bytes;
use flate2::read::MultiGzDecoder;
use http::header::{ACCEPT_ENCODING, CONTENT_ENCODING, CONTENT_TYPE, RANGE, RETRY_AFTER};
use http::{Method, StatusCode};
use sayso_accounts::Account;
use sayso_failure::{Access, Failure, Request, Service};
use sayso_runtime::{BackEnd, Deadline, Environment, SettingError, Upstream};
use secrecy::{ExposeSecret, SecretString};
use serde::Serialize;
use serde::de::DeserializeOwned;
use url::{Url, form_urlencoded};

use crate::Fetch;

pub(crate) use download::receive;
pub(crate) use loose::{Many, Maybe, Scalar};
pub(crate) use shapes::{Bookmarks, station};

/// 10,000 tracks from Ampache, its wordiest reply, are about 26 MB.
const LARGEST_REPLY: usize = 40 << 20;
const PAUSE_BEFORE_RETRY: Duration = Duration::from_millis(50);
/// How many tracks "play music" and "recently added" take.
pub(crate) const A_HANDFUL: usize = 200;
/// How many tracks a [glimpse](crate::Library::glimpse) asks for.
pub(crate) const A_GLIMPSE: usize = 20;

/// reqwest's own gzip is for a whole client, and would also decode audio, which has to keep its
/// length and its ranges.
const FOR_CALLS: &str = "gzip";
const FOR_MEDIA: &str = "identity";

/// Whether a call may be made twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    Read,
    /// A write that seemed to fail may have happened, so it is never repeated.
    Write,
}

/// One HTTP request. It has no `Debug`, because it holds a credential.
pub(crate) struct Call {
    pub(crate) url: Url,
    pub(crate) form: Option<String>,
    pub(crate) bearer: Option<SecretString>,
}

impl From<Url> for Call {
    fn from(url: Url) -> Self {
        Self {
            url,
            form: None,
            bearer: None,
        }
    }
}

pub(crate) type Parameters<'a> = &'a [(&'a str, &'a str)];

/// Says whether a reply, by its status and body, is an error of the API.
pub(crate) type Check<'a> = &'a (dyn Fn(u16, &[u8]) -> Result<(), Failure> + Sync);

pub(crate) struct Server {
    pub(crate) upstream: Upstream,
}

impl Server {
    /// `pages` are those of the server's own site. They are only cut off the very end of the
    /// address, since Nextcloud has `/index.php` in the middle of its own.
    pub(crate) fn new(
        environment: &Environment,
        endpoints: &[&str],
        pages: &[&str],
    ) -> Result<Self, SettingError> {
        let typed = environment
            .settings()
            .get("SAYSO_LIBRARY_URL")
            .unwrap_or_default();
        let path = typed.split(['?', '#']).next().unwrap_or_default();
        let path = path.trim_end_matches(['/', '"', '\'']);
        let page = pages.iter().find(|page| path.ends_with(**page));
        let endpoints = page.map_or(endpoints, std::slice::from_ref);
        Ok(Self {
            upstream: Upstream::new(environment, BackEnd::Library, endpoints)?,
        })
    }

    pub(crate) fn url(&self, path: &str, parameters: Parameters<'_>) -> Url {
        let mut url = self.upstream.base().clone();
        url.set_path(&format!("{}{path}", url.path()));
        url.set_query(Some(&encode(parameters)));
        url
    }

    /// The body of a reply that passes the check.
    pub(crate) async fn exchange(
        &self,
        effect: Effect,
        call: &Call,
        check: Check<'_>,
    ) -> Result<Bytes, Failure> {
        let once = || async { read_checked(self.send(call, FOR_CALLS, None).await?, check).await };
        match effect {
            Effect::Read => with_one_retry(once).await,
            Effect::Write => once().await,
        }
    }

    /// A range that the server refuses is asked for whole, so that the relay learns the length.
    pub(crate) async fn download(
        &self,
        call: &Call,
        fetch: &Fetch,
    ) -> Result<reqwest::Response, Failure> {
        let response = self.send(call, FOR_MEDIA, fetch.range.as_deref()).await?;
        match response.status() {
            StatusCode::RANGE_NOT_SATISFIABLE => self.send(call, FOR_MEDIA, None).await,
            _ => Ok(response),
        }
    }

    async fn send(
        &self,
        call: &Call,
        coding: &str,
        range: Option<&str>,
    ) -> Result<reqwest::Response, Failure> {
        let method = if call.form.is_some() {
            Method::POST
        } else {
            Method::GET
        };
        let request = self.upstream.request(method, call.url.clone()).await?;
        let mut request = request.header(ACCEPT_ENCODING, coding);
        if let Some(form) = &call.form {
            request = request
                .header(CONTENT_TYPE, "application/x-www-form-urlencoded")
                .body(form.clone());
        }
        if let Some(bearer) = &call.bearer {
            request = request.bearer_auth(bearer.expose_secret());
        }
        if let Some(range) = range {
            request = request.header(RANGE, range);
        }
        request.send().await.map_err(Upstream::failure)
    }
}

pub(crate) fn encode(parameters: Parameters<'_>) -> String {
    form_urlencoded::Serializer::new(String::new())
        .extend_pairs(parameters)
        .finish()
}

async fn read_checked(response: reqwest::Response, check: Check<'_>) -> Result<Bytes, Failure> {
    let wait = response
        .headers()
        .get(RETRY_AFTER)
        .and_then(|wait| wait.to_str().ok()?.trim().parse().ok());
    let status = response.status().as_u16();
    let coding = response.headers().get(CONTENT_ENCODING);
    let is_packed = coding.is_some_and(|coding| coding.as_bytes().eq_ignore_ascii_case(b"gzip"));
    let mut body = Upstream::read(response, LARGEST_REPLY).await?;
    if is_packed && !body.is_empty() {
        body = unpack(&body)?;
    }
    match (check(status, &body), wait) {
        (Ok(()), _) => Ok(body),
        (Err(failure), Some(seconds)) => {
            Err(failure.with_retry_after(Duration::from_secs(seconds)))
        }
        (Err(failure), None) => Err(failure),
    }
}

fn unpack(packed: &[u8]) -> Result<Bytes, Failure> {
    let mut body = Vec::new();
    MultiGzDecoder::new(packed)
        .take(LARGEST_REPLY as u64 + 1)
        .read_to_end(&mut body)
        .map_err(|why| Failure::new(Service::Garbled).caused_by(why))?;
    if body.len() > LARGEST_REPLY {
        let why = format!("the reply is longer than {LARGEST_REPLY} bytes");
        return Err(Failure::new(Service::Garbled).caused_by(why));
    }
    Ok(body.into())
}

/// Tries once more after a passing failure, if the wait leaves at least half of the time.
pub(crate) async fn with_one_retry<T, F: Future<Output = Result<T, Failure>>>(
    attempt: impl Fn() -> F,
) -> Result<T, Failure> {
    let failure = match attempt().await {
        Err(failure) if failure.is_retryable() => failure,
        outcome => return outcome,
    };
    let pause = failure.retry_after().unwrap_or(PAUSE_BEFORE_RETRY);
    if pause > Deadline::current().remaining() / 2 {
        return Err(failure);
    }
    tokio::time::sleep(pause).await;
    attempt().await
}

/// Reads a reply that passed its check.
pub(crate) fn parse<T: DeserializeOwned>(method: &str, body: &[u8]) -> Result<T, Failure> {
    let body = String::from_utf8_lossy(body);
    serde_json::from_str(body.trim_start_matches('\u{feff}')).map_err(|_| garbled(method))
}

pub(crate) fn garbled(method: &str) -> Failure {
    Failure::new(Service::Garbled).caused_by(format!("the reply to {method} has the wrong shape"))
}

/// What a server's refusal means for a listener, who did not write the call that it refused.
pub(crate) fn for_listener(failure: Failure) -> Failure {
    let kind = failure.kind();
    if kind == Access::WrongPassword {
        Failure::new(Access::CredentialRefused).caused_by(failure)
    } else if kind == Request::Unsupported || kind == Request::Withdrawn {
        lacking(failure)
    } else {
        failure
    }
}

pub(crate) fn lacking(cause: Failure) -> Failure {
    Failure::new(Service::FeatureOff)
        .with_message("The music server does not have this feature.")
        .caused_by(cause)
}

pub(crate) fn stored_credential<T: DeserializeOwned>(account: &Account) -> Result<T, Failure> {
    let unreadable =
        |_| Failure::new(Access::CredentialRefused).caused_by("it is for another kind of server");
    serde_json::from_str(account.credential()?.expose_secret()).map_err(unreadable)
}

pub(crate) fn credential_to_store(credential: &impl Serialize) -> SecretString {
    sayso_runtime::to_json(credential).to_string().into()
}
