//! Notices, and what needs the PIN.

use serde_json::json;

use crate::google::{code, command};
use crate::house::{House, PIN, becomes, on};
use crate::hub::Step;

#[tokio::test]
async fn a_sibling_gives_its_device_a_notice() {
    let class = |class| json!({"device_class": class});
    for (sibling, state, attributes, expected) in [
        ("sensor.s", "19", class("battery"), json!("lowBattery")),
        ("sensor.s", "20", class("battery"), json!(null)),
        (
            "binary_sensor.s",
            "on",
            class("battery"),
            json!("lowBattery"),
        ),
        (
            "binary_sensor.s",
            "on",
            class("tamper"),
            json!("deviceTampered"),
        ),
        (
            "binary_sensor.s",
            "on",
            class("problem"),
            json!("hardwareFailure"),
        ),
        (
            "binary_sensor.s",
            "on",
            class("smoke"),
            json!("smokeDetected"),
        ),
        ("binary_sensor.s", "off", class("smoke"), json!(null)),
        (
            "binary_sensor.s",
            "on",
            class("carbon_monoxide"),
            json!("carbonMonoxideDetected"),
        ),
        (
            "binary_sensor.s",
            "on",
            class("moisture"),
            json!("waterLeakDetected"),
        ),
        (
            "update.s",
            "on",
            json!({"in_progress": true}),
            json!("inSoftwareUpdate"),
        ),
    ] {
        let house = House::new(&[]).await;
        house.add_lamp("light.a");
        house.set(sibling, state, attributes);
        house.register("light.a", json!({"device_id": "d1"}));
        house.register(
            sibling,
            json!({"device_id": "d1", "entity_category": "diagnostic"}),
        );
        let entry = house.tell("light.a", "OnOff", on()).await;
        assert_eq!(
            (code(&entry), &entry["states"]["exceptionCode"]),
            ("SUCCESS", &expected)
        );

        house.set("light.a", "unavailable", json!({}));
        let absence = if sibling == "update.s" {
            "inSoftwareUpdate"
        } else {
            "deviceOffline"
        };
        assert_eq!(code(&house.google.state("light.a").await), absence);
    }
}

#[tokio::test]
async fn an_open_window_warns_of_arming_or_blocks_it() {
    for (setting, status, calls) in [("warn", "SUCCESS", 1), ("block", "EXCEPTIONS", 0)] {
        let house = House::new(&[("SAYSO_HOME_OPEN_DOORS", setting)]).await;
        house.set(
            "alarm_control_panel.a",
            "disarmed",
            json!({"code_format": "number"}),
        );
        house.script(
            "alarm_control_panel.a",
            &[becomes("arming"), Step::Succeeds],
        );
        for (id, state) in [
            ("binary_sensor.open", "on"),
            ("binary_sensor.shut", "off"),
            ("binary_sensor.hidden", "on"),
        ] {
            house.set(id, state, json!({"device_class": "window"}));
        }
        house.register("binary_sensor.hidden", json!({"hidden_by": "user"}));

        let entry = house
            .tell("alarm_control_panel.a", "ArmDisarm", json!({"arm": true}))
            .await;
        let report = json!([{"blocking": calls == 0, "priority": 1, "statusCode": "deviceOpen", "deviceTarget": "binary_sensor.open"}]);
        assert_eq!(
            (code(&entry), &entry["states"]["currentStatusReport"]),
            (status, &report)
        );
        assert_eq!(entry["states"]["isArmed"], calls == 1);
        let codes = Vec::from_iter(
            house
                .hub
                .world()
                .calls
                .iter()
                .map(|call| call["service_data"]["code"].clone()),
        );
        assert_eq!(codes, vec![json!(PIN); calls]);
    }
}

#[tokio::test]
async fn every_way_of_getting_in_needs_the_pin() {
    let house = House::new(&[("SAYSO_HOME_GUARDED", "script.*")]).await;
    let cover =
        |class| json!({"device_class": class, "supported_features": 255, "current_position": 50});
    house.set("cover.garage", "open", cover("garage"));
    house.set("cover.blind", "open", cover("blind"));
    house.set(
        "cover.all",
        "open",
        json!({"supported_features": 3, "entity_id": ["cover.blind", "cover.garage"]}),
    );
    house.set("alarm_control_panel.a", "triggered", json!({}));
    house.set("script.a", "off", json!({}));
    for (id, member) in [
        ("scene.lock", "lock.a"),
        ("scene.garage", "cover.garage"),
        ("scene.blind", "cover.blind"),
    ] {
        house.set(id, "unknown", json!({"entity_id": [member]}));
    }
    house.set("group.cameras", "on", json!({"entity_id": ["camera.a"]}));

    let activate = || command("ActivateScene", json!({}));
    for (id, command) in [
        (
            "cover.garage",
            command("OpenClose", json!({"openPercent": 100})),
        ),
        (
            "cover.garage",
            command("OpenCloseRelative", json!({"openRelativePercent": 10})),
        ),
        ("cover.garage", command("StartStop", json!({"start": true}))),
        (
            "cover.garage",
            command("RotateAbsolute", json!({"rotationPercent": 100})),
        ),
        ("cover.all", command("OpenClose", json!({"openPercent": 0}))),
        (
            "alarm_control_panel.a",
            command("ArmDisarm", json!({"arm": true, "armLevel": "away"})),
        ),
        ("group.cameras", command("OnOff", json!({"on": false}))),
        ("scene.lock", activate()),
        ("scene.garage", activate()),
        ("script.a", activate()),
    ] {
        assert_eq!(
            code(&house.google.tell(id, command).await),
            "pinNeeded",
            "{id}"
        );
    }
    assert!(house.hub.world().calls.is_empty());

    let stop = command("StartStop", json!({"start": false}));
    assert_eq!(
        code(&house.google.tell("cover.garage", stop).await),
        "SUCCESS"
    );
    assert_eq!(
        code(&house.google.tell("scene.blind", activate()).await),
        "SUCCESS"
    );
    assert_eq!(house.hub.world().calls.len(), 2);
}

#[tokio::test]
async fn arming_without_a_level_needs_the_pin_if_it_may_lower_the_level() {
    for (state, expected) in [
        ("armed_away", "pinNeeded"),
        ("arming", "pinNeeded"),
        ("disarmed", "SUCCESS"),
    ] {
        let (house, id) = (House::new(&[]).await, "alarm_control_panel.a");
        house.set(id, state, json!({"supported_features": 1}));
        house.script(id, &[becomes("armed_home"), Step::Succeeds]);
        let arm = command("ArmDisarm", json!({"arm": true}));
        assert_eq!(code(&house.google.tell(id, arm).await), expected, "{state}");
    }
}
