//! The limits that the docs state, from just inside and from just outside.

use sayso_runtime::{Deadline, MAX_BODY_BYTES};
use sayso_tests::{environment, events_folder, read_json, url_event};
use serde_json::{Value, json};

use crate::operations::soap;
use crate::protocol::{Functions, SUCCESS, outcome};

async fn outcome_of(function: &str, event: &str) -> String {
    let functions = Functions::new(&environment(&[]));
    outcome(
        function,
        &functions.answer(function, event, Deadline::default()).await,
    )
}

fn to_google(body: &str) -> String {
    url_event("POST", "/google", &[("authorization", "Bearer demo")], body).to_string()
}

fn intent(name: &str, payload: &Value) -> String {
    json!({"requestId": "1", "inputs": [{"intent": format!("action.devices.{name}"), "payload": payload}]}).to_string()
}

fn padded(text: &str, length: usize) -> String {
    format!("{text}{}", " ".repeat(length - text.len()))
}

#[tokio::test]
async fn a_request_may_be_so_large_and_no_larger() {
    let directive = read_json(events_folder("alexa-music").join("initiate.json")).to_string();
    let browse = soap("getMetadata", "demo", "id=root");
    for (over, alexa, google, sonos) in [
        (0, SUCCESS, SUCCESS, SUCCESS),
        (
            1,
            "INVALID_DIRECTIVE",
            "hardError",
            "Server.ServiceUnknownError",
        ),
    ] {
        assert_eq!(
            outcome_of("alexa-music", &padded(&directive, MAX_BODY_BYTES + over)).await,
            alexa
        );
        let sync = padded(&intent("SYNC", &json!({})), MAX_BODY_BYTES + over);
        assert_eq!(outcome_of("google-home", &to_google(&sync)).await, google);
        let xml = padded(browse["body"].as_str().unwrap(), (64 << 10) + over);
        assert_eq!(
            outcome_of(
                "sonos",
                &url_event("POST", "/sonos/smapi", &[], &xml).to_string()
            )
            .await,
            sonos
        );
    }
}

#[tokio::test]
async fn a_request_may_name_two_thousand_devices() {
    for (count, expected) in [(2000, "deviceNotFound"), (2001, "hardError")] {
        let devices = Vec::from_iter((0..count).map(|id| json!({"id": id.to_string()})));
        let query = to_google(&intent("QUERY", &json!({"devices": devices})));
        assert_eq!(outcome_of("google-home", &query).await, expected);
    }
}

#[tokio::test]
async fn nesting_without_end_is_refused_and_overflows_no_stack() {
    let deep = format!("{}{}", "[".repeat(100_000), "]".repeat(100_000));
    let inside = |event: &str| event.replace("\"deep\"", &deep);

    let mut directive = read_json(events_folder("alexa-music").join("get-item.json"));
    directive["payload"]["targetItemReference"]["value"] = json!("deep");
    assert_eq!(
        outcome_of("alexa-music", &inside(&directive.to_string())).await,
        "INVALID_DIRECTIVE"
    );

    let execution = json!([{"command": "action.devices.commands.SetModes", "params": {"updateModeSettings": "deep"}}]);
    let commands =
        json!({"commands": [{"devices": [{"id": "reading-lamp"}], "execution": execution}]});
    assert_eq!(
        outcome_of(
            "google-home",
            &to_google(&inside(&intent("EXECUTE", &commands)))
        )
        .await,
        "hardError"
    );

    let mut around = url_event("POST", "/oauth/token", &[], "");
    around["requestContext"] = json!("deep");
    assert_eq!(
        outcome_of("account-link", &inside(&around.to_string())).await,
        "400"
    );

    // The envelope, the body, the operation and the argument are four of the sixteen levels.
    for (levels, expected) in [(12, SUCCESS), (13, "Server.ServiceUnknownError")] {
        let nested = format!(
            "id=root more={}{}",
            "<a>".repeat(levels),
            "</a>".repeat(levels)
        );
        assert_eq!(
            outcome_of("sonos", &soap("getMetadata", "demo", &nested).to_string()).await,
            expected
        );
    }
}
