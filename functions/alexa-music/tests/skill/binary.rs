//! The built binary, with bad input, bad settings and a real table.

use std::collections::BTreeSet;
use std::time::Duration;

use sayso_tests::{Lambda, TestStore};
use serde_json::json;

use crate::BINARY;
use crate::echo::{NIGHT_DRIVE, Playing, directive, link};

#[test]
fn junk_and_unknown_directives_are_invalid_directives() {
    let mut lambda = Lambda::start(BINARY, &[]);
    let unknown = directive("demo", "Dance", json!({})).to_string();
    let misfit = directive("demo", "Initiate", json!({"contentId": 7})).to_string();
    let deep = "[".repeat(10_000);
    for junk in [
        "",
        "null",
        "7",
        "[]",
        "{}",
        "{\"header\": 1}",
        "{oops",
        &deep,
        &unknown,
        &misfit,
    ] {
        let reply = lambda.invoke_raw(junk.as_bytes(), Duration::from_secs(10));
        assert_eq!(reply["header"]["name"], "ErrorResponse", "{junk:.80}");
        assert_eq!(reply["payload"]["type"], "INVALID_DIRECTIVE", "{junk:.80}");
    }
}

#[test]
fn a_bad_event_is_logged_and_fails_nothing() {
    let mut lambda = Lambda::start(BINARY, &[]);
    for (request, failure) in [
        (json!(7), "malformed_request"),
        (
            json!({"type": "AlexaSkillEvent.Novel"}),
            "unsupported_request",
        ),
        (
            json!({"type": "AlexaAudioPlayQueueEvent.ItemPlaybackStarted"}),
            "token_missing",
        ),
    ] {
        assert_eq!(lambda.invoke(&json!({"request": request})), json!({}));
        assert_eq!(lambda.log_lines().pop().unwrap()["failure"], failure);
    }
}

#[test]
fn the_log_line_says_what_happened() {
    let mut lambda = Lambda::start(BINARY, &[]);
    lambda.invoke(&directive(
        "demo-unpaid",
        "Initiate",
        json!({"contentId": NIGHT_DRIVE}),
    ));
    let [line] = lambda.log_lines().try_into().unwrap();
    assert_eq!(
        ["platform", "operation", "outcome", "cause"].map(|field| &line[field]),
        [
            "alexa",
            "Initiate",
            "ACCOUNT_PROBLEM",
            "The last payment failed."
        ]
    );
    assert!(line["duration_ms"].is_number());
}

#[test]
fn a_wrong_budget_stops_it() {
    let refusal = Lambda::start(BINARY, &[("SAYSO_ALEXA_BUDGET_MS", "0")]).refusal();
    assert!(refusal.contains("SAYSO_ALEXA_BUDGET_MS"), "{refusal}");
}

#[tokio::test]
async fn a_second_process_continues_a_shuffled_queue_and_no_token_is_logged() {
    let store = TestStore::dynamo();
    let token = link(&store.open(&[]).await, "ada").await;
    let more = [("RUST_LOG", "trace"), ("SAYSO_ALEXA_BUDGET_MS", "9000")];
    let settings = [store.settings(), more.to_vec()].concat();
    let [mut one, mut two] = [(); 2].map(|()| Lambda::start(BINARY, &settings));

    let initiate = |token| directive(token, "Initiate", json!({"contentId": NIGHT_DRIVE}));
    let refusal = one.invoke(&initiate("demo"));
    assert_eq!(
        refusal["payload"]["type"],
        "INVALID_AUTHORIZATION_CREDENTIAL"
    );
    let first = Playing::first(NIGHT_DRIVE, &one.invoke(&initiate(&token))["payload"]);
    let shuffle = json!({"currentItemReference": first.reference, "enable": true});
    one.invoke(&directive(&token, "SetShuffle", shuffle));

    let play_through = |lambda: &mut Lambda| {
        let items = std::iter::successors(Some(first.clone()), |playing| {
            let next = json!({"currentItemReference": playing.reference});
            let reply = lambda.invoke(&directive(&token, "GetNextItem", next));
            reply["payload"].get("item").map(|item| playing.then(item))
        });
        Vec::from_iter(items.map(|playing| playing.id().to_owned()))
    };
    let played = play_through(&mut two);
    assert_eq!(BTreeSet::from_iter(&played).len(), 6);
    assert!(played[1].contains(".s"), "{played:?} is not shuffled");
    assert_eq!(played, play_through(&mut one));

    one.invoke(&directive(
        &token,
        "Initiate",
        json!({"contentId": 1, "filters": token}),
    ));
    assert!(!(one.log() + &two.log()).contains(&token));
}

#[test]
fn a_playback_that_failed_is_logged_with_its_reason_and_no_address() {
    let mut lambda = Lambda::start(BINARY, &[]);
    let error = json!({"type": "MEDIA_ERROR_UNKNOWN", "message": "No audio at https://a.example/s?t=planted today"});
    let item =
        json!({"id": "0.9beddc25", "queueId": "f5380ffc78ca2cfb.6", "contentId": NIGHT_DRIVE});
    let event = json!({
        "context": {"System": {"user": {"accessToken": "demo"}}},
        "request": {"type": "AlexaAudioPlayQueueEvent.ItemPlaybackFailed", "body": {"item": item, "error": error}},
    });
    assert_eq!(lambda.invoke(&event), json!({}));
    let line = lambda.log_lines().pop().unwrap();
    assert_eq!(
        [&line["outcome"], &line["failure"]],
        ["INVALID_ITEM", "item_unplayable"]
    );
    let cause = line["cause"].as_str().unwrap();
    assert!(
        cause.ends_with("MEDIA_ERROR_UNKNOWN: No audio at <address> today"),
        "{cause}"
    );
}
