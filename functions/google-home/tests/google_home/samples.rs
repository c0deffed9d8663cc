//! Every sample event, through the built binary.

use sayso_accounts::Account;
use sayso_tests::{events_folder, json_files, url_body};
use serde_json::{Value, json};

use crate::google::binary;

fn global(code: &str) -> Value {
    json!({"errorCode": code, "status": "ERROR"})
}

fn failed(id: &str, code: &str) -> Value {
    json!({"commands": [{"ids": [id], "status": "ERROR", "errorCode": code}]})
}

fn challenged(id: &str, kind: &str) -> Value {
    let mut payload = failed(id, "challengeNeeded");
    payload["commands"][0]["challengeNeeded"] = json!({"type": kind});
    payload
}

fn done(id: &str, mut states: Value) -> Value {
    states["online"] = json!(true);
    json!({"commands": [{"ids": [id], "status": "SUCCESS", "states": states}]})
}

fn notice(id: &str, code: &str, priority: u32, blocking: bool) -> Value {
    json!({"deviceTarget": id, "statusCode": code, "priority": priority, "blocking": blocking})
}

fn blocked_studio() -> Value {
    json!({"online": true, "isArmed": false, "currentArmLevel": "away", "currentStatusReport": [
        notice("studio-alarm", "lowBattery", 0, true),
        notice("studio-north-window", "deviceOpen", 1, true),
        notice("studio-south-window", "deviceOpen", 1, true),
    ]})
}

fn expected_query(name: &str) -> Value {
    let offline = json!({"status": "ERROR", "errorCode": "deviceOffline", "online": false});
    match name {
        "query" => json!({"devices": {
            "hall-light": {"status": "SUCCESS", "online": true, "on": true},
            "cellar-door": {
                "status": "SUCCESS", "online": true, "isLocked": true, "isJammed": false,
            },
            "bedroom-thermostat": {
                "status": "SUCCESS", "online": true, "thermostatMode": "heatcool",
                "thermostatTemperatureAmbient": 21.0,
                "thermostatTemperatureSetpointLow": 18.0, "thermostatTemperatureSetpointHigh": 24.0,
            },
        }}),
        "query-hub-updating" => global("inSoftwareUpdate"),
        "query-lights-offline" => {
            json!({"devices": {"porch-light": offline, "garden-light": offline}})
        }
        "query-alarm-blocked" => {
            let mut entry = blocked_studio();
            entry["status"] = json!("EXCEPTIONS");
            json!({"devices": {"studio-alarm": entry}})
        }
        _ => panic!("nothing is expected of {name}"),
    }
}

fn expected_execute(name: &str) -> Value {
    match name.trim_start_matches("execute") {
        "" => done("reading-lamp", json!({"on": true, "brightness": 65})),
        "-hub-updating" => global("inSoftwareUpdate"),
        "-some-lights-offline" => json!({"commands": [
            {"ids": ["kitchen-light"], "status": "SUCCESS",
                "states": {"online": true, "on": false, "brightness": 80}},
            {"ids": ["porch-light", "garden-light"], "status": "ERROR",
                "errorCode": "deviceOffline"},
        ]}),
        "-already-on" => failed("hall-light", "alreadyOn"),
        "-unknown-device" => failed("attic-light", "deviceNotFound"),
        "-not-supported" => failed("coffee-maker", "functionNotSupported"),
        "-lock-low-battery" => done(
            "front-door",
            json!({"isLocked": true, "isJammed": false, "exceptionCode": "lowBattery"}),
        ),
        "-lock-jams" => failed("back-door", "deviceJammingDetected"),
        "-unlock" => done("side-door", json!({"isLocked": false, "isJammed": false})),
        "-unlock-pin-needed" => challenged("cellar-door", "pinNeeded"),
        "-unlock-pin-wrong" => challenged("cellar-door", "challengeFailedPinNeeded"),
        "-unlock-declined" => failed("cellar-door", "userCancelled"),
        "-arm-window-open" => done(
            "house-alarm",
            json!({"isArmed": true, "currentArmLevel": "home",
                "currentStatusReport": [notice("front-window", "deviceOpen", 0, false)]}),
        ),
        "-arm-blocked" => json!({"commands": [
            {"ids": ["studio-alarm"], "status": "EXCEPTIONS", "states": blocked_studio()},
        ]}),
        "-disarm" => done(
            "shed-alarm",
            json!({"isArmed": false, "currentArmLevel": "away"}),
        ),
        "-thermostat" => done(
            "thermostat",
            json!({"thermostatMode": "heat", "thermostatTemperatureAmbient": 19.5,
                "thermostatTemperatureSetpoint": 21.5}),
        ),
        "-thermostat-out-of-range" => failed("thermostat", "valueOutOfRange"),
        "-thermostat-off" => failed("guest-thermostat", "inOffMode"),
        "-thermostat-range-too-close" => failed("bedroom-thermostat", "rangeTooClose"),
        "-vacuum" => done(
            "vacuum",
            json!({"isRunning": true, "isPaused": false, "activeZones": ["Kitchen"],
                "isDocked": false}),
        ),
        "-vacuum-bin-full" => failed("upstairs-vacuum", "binFull"),
        _ => panic!("nothing is expected of {name}"),
    }
}

fn check(name: &str, event: &Value, reply: &Value) {
    let (status, body) = url_body(reply);
    let request: Value = serde_json::from_str(event["body"].as_str().unwrap()).unwrap();
    let user = |name| Account::unstored(name, None).id().to_owned();
    let (expected_status, payload) = match name {
        "disconnect" => return assert_eq!((status, body), (200, json!({}))),
        "sync" => {
            let devices = &body["payload"]["devices"];
            assert_eq!(devices.as_array().unwrap().len(), 24);
            let lamp = json!({
                "id": "reading-lamp", "type": "action.devices.types.LIGHT",
                "traits": ["action.devices.traits.OnOff", "action.devices.traits.Brightness"],
                "name": {"name": "Reading lamp"}, "willReportState": false,
                "roomHint": "Living room",
            });
            assert_eq!(devices[0], lamp);
            (
                200,
                json!({"agentUserId": user("demo"), "devices": devices}),
            )
        }
        "sync-account-disabled" => (
            200,
            json!({"agentUserId": user("demo-disabled"), "errorCode": "authFailure"}),
        ),
        "sync-token-missing" | "sync-token-invalid" | "sync-token-expired" => {
            (401, json!({"errorCode": "authFailure"}))
        }
        _ if name.starts_with("query") => (200, expected_query(name)),
        _ => (200, expected_execute(name)),
    };
    let expected = json!({"requestId": request["requestId"], "payload": payload});
    assert_eq!((status, body), (expected_status, expected), "{name}");
}

#[test]
fn each_sample_works_alone() {
    for (name, event) in json_files(events_folder("google-home")) {
        check(&name, &event, &binary(&[]).invoke(&event));
    }
}

#[test]
fn no_sample_changes_the_answer_to_another() {
    let mut samples = json_files(events_folder("google-home"));
    for _ in ["forwards", "backwards"] {
        let mut function = binary(&[]);
        for (name, event) in &samples {
            check(name, event, &function.invoke(event));
        }
        samples.reverse();
    }
}
