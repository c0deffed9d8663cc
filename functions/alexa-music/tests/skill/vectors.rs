//! Amazon's published requests, through the built binary.

use std::collections::BTreeSet;

use sayso_tests::{Lambda, json_files, read_json, vectors};
use serde_json::{Value, json};

use crate::BINARY;
use crate::echo::{NIGHT_DRIVE, Playing, directive};

fn requests() -> Vec<(String, Value)> {
    let mut files = json_files(vectors("alexa"));
    files.retain(|(name, _)| name.ends_with(".request"));
    assert!(!files.is_empty());
    files
}

fn with_our_token(mut request: Value) -> Value {
    request["payload"]["requestContext"]["user"]["accessToken"] = "demo".into();
    request
}

fn fill_in_our_ids(value: &mut Value, playing: &Playing) {
    if value.get("queueId").is_some() {
        value["id"] = playing.id().into();
        value["queueId"] = playing.reference["queueId"].clone();
    }
    for (place, ours) in [
        ("/contentId", NIGHT_DRIVE),
        ("/content/id", NIGHT_DRIVE),
        ("/attributes/0/entityId", "track:ignition"),
    ] {
        if let Some(theirs) = value.pointer_mut(place) {
            *theirs = ours.into();
        }
    }
    for inner in value
        .as_object_mut()
        .into_iter()
        .flat_map(|it| it.values_mut())
    {
        fill_in_our_ids(inner, playing);
    }
}

/// The path and JSON type of every leaf.
fn shape(value: &Value, path: &str) -> BTreeSet<String> {
    match value {
        Value::Object(fields) => (fields.iter())
            .flat_map(|(name, field)| shape(field, &format!("{path}.{name}")))
            .collect(),
        Value::Array(items) => items.iter().flat_map(|item| shape(item, path)).collect(),
        leaf => [format!("{path}: {:?}", std::mem::discriminant(leaf))].into(),
    }
}

#[test]
#[ignore = "needs SAYSO_VECTORS"]
fn their_token_and_their_ids_are_refused() {
    let mut lambda = Lambda::start(BINARY, &[]);
    for (name, request) in requests() {
        let error = &lambda.invoke(&request)["payload"]["type"];
        assert_eq!(error, "INVALID_AUTHORIZATION_CREDENTIAL", "{name}");

        let expected = match request["header"]["name"].as_str().unwrap() {
            "GetPlayableContent" | "Initiate" => "CONTENT_NOT_FOUND",
            _ => "ITEM_NOT_FOUND",
        };
        assert_eq!(
            lambda.invoke(&with_our_token(request))["payload"]["type"],
            expected,
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs SAYSO_VECTORS"]
fn with_ours_filled_in_each_gets_the_published_shape() {
    let mut lambda = Lambda::start(BINARY, &[]);
    let reply = lambda.invoke(&directive(
        "demo",
        "Initiate",
        json!({"contentId": NIGHT_DRIVE}),
    ));
    let first = Playing::first(NIGHT_DRIVE, &reply["payload"]);
    let next = json!({"currentItemReference": first.reference});
    let second =
        first.then(&lambda.invoke(&directive("demo", "GetNextItem", next))["payload"]["item"]);

    for (name, mut request) in requests() {
        fill_in_our_ids(&mut request, &second);
        let ours = lambda.invoke(&with_our_token(request));
        let stem = name
            .split('.')
            .next()
            .filter(|stem| !stem.starts_with("set-"));
        let file = format!("{}.response.json", stem.unwrap_or("acknowledge"));
        let theirs = read_json(vectors("alexa").join(file));

        for field in ["namespace", "name", "payloadVersion"] {
            assert_eq!(ours["header"][field], theirs["header"][field], "{name}");
        }
        // Exact pixels and an earlier rating are optional, and these tracks have neither.
        let mut lacking = &shape(&theirs, "") - &shape(&ours, "");
        let optional = ["Pixels", "tem.feedback", "items.feedback"];
        lacking.retain(|path| !optional.iter().any(|part| path.contains(part)));
        assert_eq!(lacking, BTreeSet::new(), "{name}");
    }
}
