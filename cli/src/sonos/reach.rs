//! Sonos takes a group over and reports success before any speaker has tried the queue's address.

use std::net::IpAddr;

use http::Uri;
use sayso_runtime::{SettingError, Settings};

/// Refuses addresses that only this machine can reach, unless the Control API is on it too.
pub(super) fn ensure(settings: &Settings, control_api: &str) -> Result<(), SettingError> {
    if is_local(control_api) {
        return Ok(());
    }
    for (name, function) in [("SAYSO_SONOS_URL", "sonos"), ("SAYSO_STREAM_URL", "stream")] {
        if settings
            .origin(name)?
            .is_none_or(|origin| is_local(&origin))
        {
            let problem = format!(
                "has to be an address at which a speaker can reach the {function} function"
            );
            return Err(SettingError::new(name, problem));
        }
    }
    Ok(())
}

fn is_local(address: &str) -> bool {
    let address = address.parse::<Uri>().unwrap_or_default();
    let host = address
        .host()
        .unwrap_or_default()
        .trim_matches(['[', ']', '.']);
    match host.parse::<IpAddr>() {
        Ok(ip) => ip.to_canonical().is_loopback() || ip.is_unspecified(),
        Err(_) => host.rsplit('.').next() == Some("localhost"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_real_speaker_is_not_sent_to_this_machine() {
        let (far, near) = ("https://sonos.example", "http://127.0.0.1:8080");
        for (queue, stream, control_api, wrong) in [
            ("", far, far, Some("SAYSO_SONOS_URL")),
            (near, far, far, Some("SAYSO_SONOS_URL")),
            ("http://LocalHost", far, far, Some("SAYSO_SONOS_URL")),
            ("http://[::1]:80", far, far, Some("SAYSO_SONOS_URL")),
            ("http://0.0.0.0", far, far, Some("SAYSO_SONOS_URL")),
            (far, near, far, Some("SAYSO_STREAM_URL")),
            ("http://192.0.2.7:8080", far, far, None),
            ("", near, near, None),
        ] {
            let settings =
                Settings::new([("SAYSO_SONOS_URL", queue), ("SAYSO_STREAM_URL", stream)]);
            let refusal = settings
                .and_then(|settings| ensure(&settings, control_api))
                .err();
            let refusal = refusal.map(|refusal| refusal.to_string());
            assert_eq!(refusal.is_some(), wrong.is_some(), "{queue}");
            assert!(
                refusal
                    .unwrap_or_default()
                    .contains(wrong.unwrap_or_default())
            );
        }
    }
}
