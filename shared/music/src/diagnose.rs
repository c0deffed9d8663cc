//! Checks the way from Sayso to the music server's audio, and says how to mend each fault.

use futures_util::TryStreamExt;
use sayso_accounts::Account;
use sayso_failure::{Access, Failure, Kind, Service};
use sayso_runtime::{Deadline, Environment, Finding, LibraryKind, SettingError, Verdict};

use crate::ampache::Ampache;
use crate::speakers::MP3;
use crate::subsonic::Subsonic;
use crate::{Availability, Fetch, Fetched, Library, Media, Resource, Speakers, Track};

/// Checks the library that the settings name. All but its address needs an account.
pub async fn diagnose(
    environment: &Environment,
    account: Option<&Account>,
) -> Result<Vec<Finding>, SettingError> {
    let (library, mut findings) = (crate::library(environment)?, reach(environment).await?);
    if findings
        .iter()
        .any(|finding| finding.verdict == Verdict::Fault)
    {
        return Ok(findings);
    }
    let Some(account) = account else {
        let cure =
            "Link one with `sayso link --platform alexa --user NAME`, or choose one with --user.";
        findings.push(Finding::warning(
            "library sign-in",
            "Not checked: there is no one account to check with.",
            cure,
        ));
        return Ok(findings);
    };
    let tracks = match in_time(library.any_music(account)).await {
        Ok(music) => music.tracks,
        Err(failure) => return Ok([findings, vec![fault("library sign-in", &failure)]].concat()),
    };
    findings.push(Finding::fine(
        "library sign-in",
        format!("Signed in as {}.", account.name()),
    ));
    findings.push(features(&*library, account).await);

    let playable = || {
        tracks
            .iter()
            .filter(|track| track.availability == Availability::Playable)
    };
    let needs_transcoding = |track: &&Track| {
        Speakers::Basic
            .transcode_kbps(track.encoding.as_ref())
            .is_some()
    };
    findings.push(match playable().next() {
        Some(track) => ranges(&*library, account, track).await,
        None => Finding::fault(
            "library streams",
            "The server lists no track.",
            "Scan its music, and let this user see it.",
        ),
    });
    findings.push(match playable().find(needs_transcoding) {
        Some(track) => transcoding(&*library, account, track).await,
        None => Finding::fine(
            "library transcoding",
            format!(
                "None of the {} tracks that were sampled needs it.",
                tracks.len()
            ),
        ),
    });
    Ok(findings)
}

pub(crate) async fn in_time<T>(
    work: impl Future<Output = Result<T, Failure>>,
) -> Result<T, Failure> {
    Deadline::default()
        .at_most(std::time::Duration::from_secs(15))
        .guard(work)
        .await
}

async fn reach(environment: &Environment) -> Result<Vec<Finding>, SettingError> {
    let (server, version) = match environment.settings().library() {
        LibraryKind::Ampache => {
            let ampache = Ampache::new(environment)?;
            (
                ampache.server.upstream.base().clone(),
                in_time(ampache.version()).await,
            )
        }
        LibraryKind::Subsonic => {
            let subsonic = Subsonic::new(environment)?;
            (
                subsonic.server.upstream.base().clone(),
                in_time(subsonic.version()).await,
            )
        }
        _ => {
            return Ok(vec![Finding::fine(
                "library address",
                "The demo library is built in.",
            )]);
        }
    };
    let address = Finding::fine("library address", format!("{server} answers."));
    let certificate = match server.scheme() {
        "https" => Finding::fine("library certificate", "It is trusted."),
        _ => Finding::warning(
            "library certificate",
            "There is none: this is plain HTTP.",
            "Unless the server is on this machine, put HTTPS in front of it.",
        ),
    };
    Ok(match version {
        Ok(version) => vec![address, certificate, Finding::fine("library API", version)],
        Err(failure) if format!("{failure:#}").contains("certificate") => {
            let cure = "Renew the certificate, use the name that it is for, or give its authority in SAYSO_LIBRARY_CA.";
            vec![
                address,
                Finding::fault("library certificate", failure, cure),
            ]
        }
        Err(failure)
            if failure.kind() == Service::Unreachable || failure.kind() == Service::TooSlow =>
        {
            vec![fault("library address", &failure)]
        }
        Err(failure) => vec![address, certificate, fault("library API", &failure)],
    })
}

async fn features(library: &dyn Library, account: &Account) -> Finding {
    match in_time(library.capabilities(account)).await {
        Ok(has) => {
            let [podcasts, resume, stations] =
                [has.podcasts, has.resume, has.stations].map(|has| if has { "yes" } else { "no" });
            Finding::fine(
                "library features",
                format!("Podcasts: {podcasts}. Resume: {resume}. Radio: {stations}."),
            )
        }
        Err(failure) => fault("library features", &failure),
    }
}

async fn ranges(library: &dyn Library, account: &Account, track: &Track) -> Finding {
    const CHECK: &str = "library streams";
    let audio = Resource::Audio {
        entity: track.entity.clone(),
        mp3_kbps: None,
    };
    match sample(
        library,
        account,
        Fetch {
            range: Some("bytes=100-199".into()),
            ..Fetch::new(audio)
        },
    )
    .await
    {
        Ok(media) if media.part == Some(100..=199) => Finding::fine(
            CHECK,
            format!("A range of {} came as asked.", media.media_type),
        ),
        Ok(Media {
            total: Some(_),
            media_type,
            ..
        }) => Finding::fine(
            CHECK,
            format!("It sends {media_type} whole, and the relay cuts ranges from that."),
        ),
        Ok(_) => Finding::warning(
            CHECK,
            "It ignores ranges and gives no length, so seeking is slow.",
            "Let any proxy in front of it pass Range and Content-Length.",
        ),
        Err(failure) => fault(CHECK, &failure),
    }
}

async fn transcoding(library: &dyn Library, account: &Account, track: &Track) -> Finding {
    const CHECK: &str = "library transcoding";
    const CURE: &str = "Switch on transcoding to MP3 on the server: it needs ffmpeg, and in Ampache transcode_cmd and transcode_flac. Nextcloud Music cannot transcode, so keep MP3 or AAC files there.";
    let audio = Resource::Audio {
        entity: track.entity.clone(),
        mp3_kbps: Speakers::Basic.transcode_kbps(track.encoding.as_ref()),
    };
    match sample(library, account, Fetch::new(audio)).await {
        Ok(media) if media.media_type == MP3 => {
            Finding::fine(CHECK, format!("{:?} came as MP3.", track.title))
        }
        Ok(media) => Finding::fault(
            CHECK,
            format!(
                "{:?} was asked for as MP3 and came as {}.",
                track.title, media.media_type
            ),
            CURE,
        ),
        Err(failure) => Finding::fault(CHECK, failure, CURE),
    }
}

/// Media whose first bytes have really arrived.
async fn sample(library: &dyn Library, account: &Account, fetch: Fetch) -> Result<Media, Failure> {
    in_time(async {
        let Fetched::Media(mut media) = library.fetch(account, &fetch).await? else {
            return Err(Failure::new(Service::Bug).caused_by("a redirect that was not asked for"));
        };
        media.body.try_next().await?.ok_or(Service::Garbled)?;
        Ok(media)
    })
    .await
}

fn fault(check: &'static str, failure: &Failure) -> Finding {
    let cure = match failure.kind() {
        Kind::Service(Service::Unreachable | Service::TooSlow) => {
            "Check SAYSO_LIBRARY_URL, and that the server is running and can be reached from the internet."
        }
        Kind::Service(Service::Garbled) => {
            "Check that SAYSO_LIBRARY names the right kind of server, and SAYSO_LIBRARY_URL its final address with any sub-path."
        }
        Kind::Service(Service::ShutOut) => {
            "Let any address use the API: in Ampache's access lists, or past your tunnel with the secret's libraryHeaders."
        }
        Kind::Service(Service::ApiOff) => {
            "Switch on access_control in Ampache's configuration, and check its database."
        }
        Kind::Service(Service::VersionMismatch) => {
            "Update the server. In Ampache, allow API 6 and force no other version."
        }
        Kind::Service(Service::ClockMismatch) => "Set the server's clock, or link with an API key.",
        Kind::Service(Service::SignInMismatch) | Kind::Access(Access::CredentialRefused) => {
            "The password or key has changed. Link again."
        }
        Kind::Service(Service::SecretUnavailable) => "Mend the secret first.",
        Kind::Content(_) | Kind::Account(_) => {
            "Check on the server that this user is enabled and may stream, and that the files are there."
        }
        _ => "The server's own log should say more.",
    };
    Finding::fault(check, failure, cure)
}
