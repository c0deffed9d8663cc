//! Groups, mistakes in part of a request, and limits.

use serde_json::{Value, json};

use crate::google::{Google, code, command, execute, query};

fn on() -> Value {
    command("OnOff", json!({"on": true}))
}

#[tokio::test]
async fn a_device_in_several_groups_gets_each_groups_commands_once_and_in_order() {
    let set = command("BrightnessAbsolute", json!({"brightness": 20}));
    let more = command(
        "BrightnessRelative",
        json!({"brightnessRelativePercent": 5}),
    );
    let lamp = "reading-lamp";
    let request = execute(&[(&[lamp], &[set]), (&[lamp, lamp], &[more])]);
    let states = json!({"online": true, "on": true, "brightness": 25});
    assert_eq!(
        Google::demo().payload(&request).await["commands"],
        json!([{"ids": [lamp], "status": "SUCCESS", "states": states}])
    );
}

#[tokio::test]
async fn a_bad_command_fails_its_own_device_only() {
    for (bad, expected) in [
        (vec![command("Levitate", json!({}))], "functionNotSupported"),
        (
            vec![on(), command("OnOff", json!({"on": "yes"}))],
            "hardError",
        ),
        (vec![command("OnOff", Value::Null)], "hardError"),
        (vec![json!(1)], "hardError"),
        (vec![], "hardError"),
    ] {
        let google = Google::demo();
        let request = execute(&[(&["reading-lamp"], &bad), (&["coffee-maker"], &[on()])]);
        let entries = &google.payload(&request).await["commands"];
        assert_eq!(
            (code(&entries[0]), code(&entries[1])),
            (expected, "SUCCESS")
        );
        assert_eq!(google.state("reading-lamp").await["on"], false);
    }
}

#[tokio::test]
async fn a_hubs_update_stays_on_its_devices_when_others_are_asked_too() {
    let request = execute(&[(&["garage-light", "hall-light"], &[on()])]);
    let entries = &Google::demo().payload(&request).await["commands"];
    assert_eq!(
        (code(&entries[0]), code(&entries[1])),
        ("inSoftwareUpdate", "SUCCESS")
    );
}

#[tokio::test]
async fn unknown_fields_and_repeated_ids_are_harmless() {
    let mut request = query(&["hall-light", "hall-light"]);
    request["inputs"][0]["context"] = json!({"locale_language": "de"});
    request["inputs"][0]["payload"]["devices"][0]["customData"] = json!({"a": 1});
    let light = json!({"status": "SUCCESS", "online": true, "on": true});
    let payload = Google::demo().payload(&request).await;
    assert_eq!(payload, json!({"devices": {"hall-light": light}}));
}

#[tokio::test]
async fn a_request_beyond_the_limits_is_refused_whole() {
    let google = Google::demo();
    let names = Vec::from_iter((1..=2000).map(|number| number.to_string()));
    let mut ids = Vec::from_iter(names.iter().map(String::as_str));
    let answered = google.payload(&query(&ids)).await;
    assert_eq!(answered["devices"].as_object().unwrap().len(), 2000);

    ids.push("coffee-maker");
    for request in [
        query(&ids),
        execute(&[(&ids, &[on()])]),
        execute(&[(&ids[1000..], &vec![on(); 10])]),
    ] {
        assert_eq!(code(&google.payload(&request).await), "hardError");
    }
    assert_eq!(google.state("coffee-maker").await["on"], false);
}
