//! Every file in `events/alexa-music`, through the built binary.

use sayso_failure::alexa::{AccountSubtype, ErrorType, PodcastSubtype};
use sayso_tests::{Lambda, events_folder, json_files};
use serde_json::{Value, json};

use crate::BINARY;

/// A sample's name, a place in its reply's payload, and what has to be there.
#[rustfmt::skip]
const SUCCESSES: &[(&str, &str, &str)] = &[
    ("get-item", "/item/metadata/name/display", "Café at Exit 9"),
    ("get-next-item", "/item/metadata/name/display", "Sodium Lights"),
    ("get-next-item-finished", "", r#"{"isQueueFinished":true}"#),
    ("get-next-item-shuffled", "/item/metadata/name/display", "Ignition"),
    ("get-next-item-skip", "/item/metadata/name/display", "Café at Exit 9"),
    ("get-playable-content", "/content/metadata/name/display", "Night Drive"),
    ("get-playable-content-any-music", "/content/id", "music:any"),
    ("get-playable-content-artist", "/content/metadata/type", "ARTIST"),
    ("get-playable-content-artist-and-genre", "/content/id", "artist:zoe-varnstrom,genre:folk"),
    ("get-playable-content-artist-popular", "/content/id", "artist:zoe-varnstrom,sort:popular"),
    ("get-playable-content-genre", "/content/metadata/type", "GENRE"),
    ("get-playable-content-playlist", "/content/metadata/type", "PLAYLIST"),
    ("get-playable-content-podcast", "/content/metadata/type", "PROGRAM"),
    ("get-playable-content-podcast-latest", "/content/id", "podcast:small-repairs,sort:newest"),
    ("get-playable-content-podcast-resume", "/content/id", "podcasts:followed,sort:resume"),
    ("get-playable-content-podcasts-followed", "/content/id", "podcasts:followed"),
    ("get-playable-content-station", "/content/metadata/type", "STATION"),
    ("get-playable-content-track", "/content/metadata/album/name/display", "Night Drive"),
    ("get-previous-item", "/item/metadata/name/display", "Ignition"),
    ("get-view", "/items/5/metadata/name/display", "Home by Dawn"),
    ("initiate", "/playbackMethod/firstItem/metadata/name/display", "Ignition"),
    ("initiate-podcast-resume", "/playbackMethod/firstItem/stream/offsetInMilliseconds", "75000"),
    ("initiate-shuffled", "/playbackMethod/controls/0/selected", "true"),
    ("initiate-while-playing", "/playbackMethod/firstItem/metadata/name/display", "First Thaw"),
    ("jump-to-item", "/item/metadata/name/display", "Tunnel & Tide"),
    ("receive-feedback-negative", "", r#"{"skip":true}"#),
    ("receive-feedback-positive", "", "{}"),
    ("set-loop", "", "{}"),
    ("set-repeat", "", "{}"),
    ("set-shuffle", "", "{}"),
];

fn samples() -> Vec<(String, Value)> {
    json_files(events_folder("alexa-music"))
}

/// The name of the sample that gives an error with these codes.
fn error_name<'a>(codes: impl IntoIterator<Item = &'a str>) -> String {
    let words = Vec::from_iter(["error"].into_iter().chain(codes));
    words.join("-").replace('_', "-").to_lowercase()
}

fn check(lambda: &mut Lambda, name: &str, event: &Value) {
    let reply = lambda.invoke(event);
    let (payload, logged) = (&reply["payload"], lambda.log_lines().pop().unwrap());
    if name.starts_with("error-") {
        let codes = [
            &payload["type"],
            &payload["subtypes"][0],
            &payload["retryPeriod"],
        ];
        assert_eq!(
            error_name(codes.into_iter().filter_map(Value::as_str)),
            name
        );
        assert_eq!(logged["outcome"], payload["type"], "{name}");
        return;
    }
    let outcome = match name {
        "item-playback-failed" => "INVALID_ITEM",
        _ => "SUCCESS",
    };
    assert_eq!(logged["outcome"], outcome, "{name}: {logged}");
    if event.get("request").is_some() {
        assert_eq!(reply, json!({}), "{name}");
        return;
    }
    let (_, place, expected) = SUCCESSES.iter().find(|row| row.0 == name).unwrap();
    let expected = serde_json::from_str(expected).unwrap_or_else(|_| json!(expected));
    assert_eq!(payload.pointer(place), Some(&expected), "{name}");
}

#[test]
fn each_works_alone_in_a_fresh_process() {
    for (name, event) in samples() {
        check(&mut Lambda::start(BINARY, &[]), &name, &event);
    }
}

#[test]
fn all_work_together_with_one_log_line_each() {
    let mut lambda = Lambda::start(BINARY, &[]);
    for (name, event) in samples() {
        check(&mut lambda, &name, &event);
    }
    assert_eq!(lambda.log_lines().len(), samples().len());
}

#[test]
fn every_error_that_data_can_cause_has_one() {
    let types = ErrorType::ALL
        .iter()
        .filter(|it| **it != ErrorType::InternalError);
    let wanted = (types.map(|it| vec![it.as_str()]))
        .chain(
            AccountSubtype::ALL
                .iter()
                .map(|it| vec!["ACCOUNT_PROBLEM", it.as_str()]),
        )
        .chain(
            PodcastSubtype::ALL
                .iter()
                .map(|it| vec!["CONTENT_NOT_FOUND", it.as_str()]),
        )
        .chain(["HOURLY", "DAILY"].map(|period| vec!["SKIP_LIMIT_REACHED", period]));
    let samples = samples();
    for wanted in wanted.map(error_name) {
        assert!(
            samples.iter().any(|(name, _)| name.starts_with(&wanted)),
            "{wanted}"
        );
    }
}
