//! Every request example in Google's schemas, through the built binary.

use sayso_tests::{Lambda, events_folder, json_files, url_body};
use serde_json::{Value, json};

use crate::google::{binary, code, event, execute, query, sync, with_pin};
use crate::schemas::{Checker, file, folder, list};

fn start() -> (Lambda, Checker) {
    let mut function = binary(&[]);
    let (_, reply) = url_body(&function.invoke(&event("demo", &sync())));
    (function, Checker::new(&reply))
}

fn intent_of(request: &Value) -> String {
    let name = request["inputs"][0]["intent"].as_str().unwrap();
    name.trim_start_matches("action.devices.").to_lowercase()
}

/// Sends a request with a foreign token and then with ours, and returns the second payload.
fn ask(function: &mut Lambda, checker: &Checker, request: &Value) -> Value {
    let (status, refusal) = url_body(&function.invoke(&event("foreign", request)));
    assert_eq!(
        (status, &refusal["requestId"]),
        (401, &request["requestId"])
    );

    let (status, mut reply) = url_body(&function.invoke(&event("demo", request)));
    assert_eq!(status, 200);
    checker.check(&intent_of(request), &reply);
    assert!(reply == json!({}) || reply["requestId"] == request["requestId"]);
    reply["payload"].take()
}

fn examples(schema: &Value) -> Vec<Value> {
    let mut examples = list(&schema["examples"]).to_vec();
    for example in &mut examples {
        example.as_object_mut().unwrap().remove("$comment");
    }
    examples
}

fn example(intent: &str) -> Value {
    let schema = file(format!("intents/{intent}/{intent}.request.schema.json"));
    let [only] = examples(&schema).try_into().unwrap();
    only
}

/// Each example of each command, with the name of its trait.
fn command_examples() -> Vec<(Value, Value)> {
    let mut all = Vec::new();
    for name in list(&file("platform/traits.schema.json")["enum"]) {
        let index = file(folder(name).join("index.json"));
        for (command, parts) in index["commands"].as_object().into_iter().flatten() {
            let schema = file(folder(name).join(parts["params"]["$ref"].as_str().unwrap()));
            for params in examples(&schema) {
                all.push((name.clone(), json!({"command": command, "params": params})));
            }
        }
    }
    assert!(all.len() > 100, "only {} examples", all.len());
    all
}

#[test]
#[ignore = "needs SAYSO_VECTORS"]
fn the_intent_examples_as_published_and_with_our_ids() {
    let (mut function, checker) = start();
    let mut ask = |request: &Value| ask(&mut function, &checker, request);
    let ours = |request: Value| {
        let text = request.to_string().replace("\"123\"", "\"coffee-maker\"");
        serde_json::from_str(&text.replace("\"456\"", "\"reading-lamp\"")).unwrap()
    };
    assert_eq!(
        list(&ask(&example("sync"))["devices"]).len(),
        checker.devices.len()
    );

    let unknown = json!({"status": "ERROR", "errorCode": "deviceNotFound", "online": false});
    assert_eq!(
        ask(&example("query"))["devices"],
        json!({"123": unknown, "456": unknown})
    );
    let devices = &ask(&ours(example("query")))["devices"];
    assert_eq!(devices["coffee-maker"]["on"], false);
    assert_eq!(devices["reading-lamp"]["brightness"], 60);

    let unknown = json!({"ids": ["123", "456"], "status": "ERROR", "errorCode": "deviceNotFound"});
    assert_eq!(ask(&example("execute"))["commands"], json!([unknown]));
    let entries = &ask(&ours(example("execute")))["commands"];
    for entry in [&entries[0], &entries[1]] {
        assert_eq!(
            (code(entry), &entry["states"]["on"]),
            ("SUCCESS", &json!(true))
        );
    }
    assert_eq!(ask(&example("disconnect")), Value::Null);
}

#[test]
#[ignore = "needs SAYSO_VECTORS"]
fn every_command_example_as_published_and_on_every_device() {
    let (mut function, checker) = start();
    for (name, command) in command_examples() {
        let request = execute(&[(&["123"], std::slice::from_ref(&command))]);
        let payload = ask(&mut function, &checker, &request);
        assert_eq!(code(&payload["commands"][0]), "deviceNotFound");

        let ids = Vec::from_iter(checker.devices.keys().map(String::as_str));
        let request = execute(&[(&ids, &[with_pin(command.clone(), "1234")])]);
        let mut answered = 0;
        for entry in list(&ask(&mut function, &checker, &request)["commands"]) {
            for id in list(&entry["ids"]) {
                let device = &checker.devices[id.as_str().unwrap()];
                // An unknown mode or level is refused before the device's traits are looked at.
                let refusals = ["functionNotSupported", "notSupported"];
                let outages = ["deviceOffline", "inSoftwareUpdate"];
                let is_refused = [refusals, outages].concat().contains(&code(entry));
                assert!(
                    is_refused || list(&device["traits"]).contains(&name),
                    "{entry}"
                );
                assert_ne!(code(entry), "hardError", "{command}");
                answered += 1;
            }
        }
        assert_eq!(answered, ids.len());
    }
}

#[test]
#[ignore = "needs SAYSO_VECTORS"]
fn every_example_of_our_traits_succeeds_on_a_device_that_is_ready_for_it() {
    let examples = command_examples();
    let order = |name: &str, params| crate::google::command(name, params);
    let running = order("StartStop", json!({"start": true}));
    let arming = order("ArmDisarm", json!({"arm": true, "armLevel": "away"}));
    for (name, id, preparation) in [
        ("OnOff", "coffee-maker", None),
        ("Brightness", "kitchen-light", None),
        ("LockUnlock", "front-door", None),
        ("ArmDisarm", "house-alarm", Some(&arming)),
        ("TemperatureSetting", "bedroom-thermostat", None),
        ("StartStop", "vacuum", Some(&running)),
        ("Dock", "vacuum", Some(&running)),
    ] {
        let name = json!(format!("action.devices.traits.{name}"));
        let commands = Vec::from_iter(examples.iter().filter(|(of, _)| *of == name));
        assert!(!commands.is_empty(), "{name}");
        for (_, command) in commands {
            let ours = serde_json::from_str(&command.to_string().replace("L1", "home")).unwrap();
            // The second device makes it a request that is never answered with "already".
            let all = Vec::from_iter(
                preparation
                    .cloned()
                    .into_iter()
                    .chain([with_pin(ours, "1234")]),
            );
            let (mut function, checker) = start();
            let payload = ask(&mut function, &checker, &execute(&[(&[id, "123"], &all)]));
            assert_eq!(code(&payload["commands"][0]), "SUCCESS", "{command}");
        }
    }
}

#[test]
#[ignore = "needs SAYSO_VECTORS"]
fn the_replies_to_the_samples_and_every_devices_states_are_valid() {
    let (mut function, checker) = start();
    let everything = query(&Vec::from_iter(checker.devices.keys().map(String::as_str)));
    for (_, event) in json_files(events_folder("google-home")) {
        let request: Value = serde_json::from_str(event["body"].as_str().unwrap()).unwrap();
        if let (200, reply) = url_body(&function.invoke(&event)) {
            checker.check(&intent_of(&request), &reply);
        }
        let devices = &ask(&mut function, &checker, &everything)["devices"];
        assert_eq!(devices.as_object().unwrap().len(), checker.devices.len());
    }
}
