//! Fetches a little audio through the relay, as a speaker would.

use http::header::RANGE;
use http::{Method, StatusCode};
use sayso_accounts::Account;
use sayso_failure::{Failure, Service};
use sayso_runtime::{BackEnd, Environment, Finding, SettingError, Settings, Upstream, unix_now};
use url::Url;

use crate::diagnose::in_time;
use crate::{Availability, Player, Speakers};

const CHECK: &str = "relay";
const BYTES: usize = 100;
const LIFETIME_SECONDS: u64 = 300;

/// Checks that the relay at `SAYSO_STREAM_URL` answers a signed address with the range asked for.
pub async fn probe_relay(
    environment: &Environment,
    account: &Account,
) -> Result<Finding, SettingError> {
    let player = Player::new(crate::library(environment)?, Speakers::Basic, environment)?;
    let Ok(Some(url)) = in_time(address(&player, account)).await else {
        let detail = "Not checked: there is no track to ask for.";
        return Ok(Finding::warning(
            CHECK,
            detail,
            "Mend the other faults first.",
        ));
    };
    let client = stranger(&url)?;
    let fetch = async {
        let request = client.request(Method::GET, url).await?;
        let request = request.header(RANGE, format!("bytes=0-{}", BYTES - 1));
        let response = request.send().await.map_err(Upstream::failure)?;
        let status = response.status();
        if status == StatusCode::PARTIAL_CONTENT
            && Upstream::read(response, BYTES).await?.len() != BYTES
        {
            return Err(Failure::new(Service::Garbled).caused_by("the range came short"));
        }
        Ok(status)
    };
    let reach = "Check that SAYSO_STREAM_URL is the address of the stream function or of a running `sayso serve`.";
    Ok(match in_time(fetch).await {
        Ok(StatusCode::PARTIAL_CONTENT) => {
            Finding::fine(CHECK, "A range of audio came through it.")
        }
        Ok(StatusCode::FOUND) if player.addresses.is_direct() => {
            Finding::fine(CHECK, "It redirects to the library.")
        }
        Ok(status) => {
            let cure = match status.as_u16() {
                403 => {
                    "Check that the account is active, and that the relay has the same store and secret as this command."
                }
                500.. => "The relay's log names the cause. It has to reach the library too.",
                _ => reach,
            };
            Finding::fault(CHECK, format!("It answered a range with {status}."), cure)
        }
        Err(failure) => Finding::fault(CHECK, failure, reach),
    })
}

async fn address(player: &Player, account: &Account) -> Result<Option<Url>, Failure> {
    let tracks = player.library.any_music(account).await?.tracks;
    let listener = player.listener(account.clone()).await?;
    let track = tracks
        .iter()
        .find(|track| track.availability == Availability::Playable);
    let expires = unix_now() + LIFETIME_SECONDS;
    Ok(track.and_then(|track| listener.relayed(&track.entity, None, expires).parse().ok()))
}

/// A client that, like a speaker, has none of the owner's headers or certificate authorities.
fn stranger(relay: &Url) -> Result<Upstream, SettingError> {
    let settings = Settings::new([
        ("SAYSO_LIBRARY", "subsonic"),
        ("SAYSO_LIBRARY_URL", &relay.origin().ascii_serialization()),
        ("SAYSO_LIBRARY_ALLOW_HTTP", "true"),
    ])?;
    Upstream::new(&Environment::in_memory(settings)?, BackEnd::Library, &[])
}
