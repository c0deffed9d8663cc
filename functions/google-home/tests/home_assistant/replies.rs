//! A command's reply has its goal, and Home Graph is told only what is so.

use serde_json::{Value, json};

use crate::google::{code, command, execute};
use crate::house::{House, becomes, on};
use crate::hub::Step;

/// One state in the reply, and the same in the report.
async fn said(house: &House, id: &str, name: &str, params: Value, state: &str) -> Value {
    let entry = house.tell(id, name, params).await;
    assert_eq!(code(&entry), "SUCCESS");
    json!([
        entry["states"][state],
        house.graph.take("states")[0][id][state]
    ])
}

#[tokio::test]
async fn a_cover_on_its_way() {
    let creeps = Step::Becomes("open", json!({"current_position": 10}));
    for (step, reported) in [(becomes("opening"), 0), (creeps, 10)] {
        let house = House::reporting().await;
        house.set(
            "cover.a",
            "closed",
            json!({"supported_features": 15, "current_position": 0}),
        );
        house.script("cover.a", &[step, Step::Succeeds]);
        let open = json!({"openPercent": 70});
        assert_eq!(
            said(&house, "cover.a", "OpenClose", open, "openPercent").await,
            json!([70, reported])
        );
    }
}

#[tokio::test]
async fn a_cover_that_was_stopped_on_its_way_has_no_goal() {
    let house = House::new(&[]).await;
    house.set(
        "cover.a",
        "closed",
        json!({"supported_features": 15, "current_position": 0}),
    );
    house.script(
        "cover.a",
        &[
            Step::Becomes("open", json!({"current_position": 10})),
            Step::Succeeds,
        ],
    );
    let commands = [
        command("OpenClose", json!({"openPercent": 70})),
        command("StartStop", json!({"start": false})),
    ];
    let payload = house
        .google
        .payload(&execute(&[(&["cover.a"], &commands)]))
        .await;
    assert_eq!(payload["commands"][0]["states"]["openPercent"], 10);
}

#[tokio::test]
async fn an_alarm_that_does_not_tell_what_it_is_arming_for() {
    let (house, id) = (House::reporting().await, "alarm_control_panel.a");
    house.set(id, "disarmed", json!({"supported_features": 3}));
    house.script(id, &[becomes("arming"), Step::Succeeds]);
    let away = json!({"arm": true, "armLevel": "away"});
    assert_eq!(
        said(&house, id, "ArmDisarm", away, "currentArmLevel").await,
        json!(["away", null])
    );
}

#[tokio::test]
async fn a_switch_that_springs_back() {
    let house = House::reporting().await;
    house.set("switch.a", "off", json!({}));
    house.script("switch.a", &[becomes("on"), becomes("off"), Step::Succeeds]);
    assert_eq!(
        said(&house, "switch.a", "OnOff", on(), "on").await,
        json!([true, false])
    );
}

#[tokio::test]
async fn a_dimmer_that_comes_on_at_its_nearest_step_has_arrived() {
    let house = House::reporting().await;
    house.set(
        "light.a",
        "off",
        json!({"supported_color_modes": ["brightness"]}),
    );
    house.script(
        "light.a",
        &[
            Step::Becomes("on", json!({"brightness": 102})),
            Step::Succeeds,
        ],
    );
    let dim = json!({"brightness": 43});
    assert_eq!(
        said(&house, "light.a", "BrightnessAbsolute", dim, "brightness").await,
        json!([40, 40])
    );
}
