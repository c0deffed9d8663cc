//! The home's secrets are planted, the built function uses each with the most verbose log, and none
//! shows.

use serde_json::{Value, json};

use crate::google::{binary, command, event, execute, query, sync, with_pin};
use crate::house::{House, PUSH_SECRET, addresses, becomes, push_event};
use crate::hub::{Step, TOKEN};
use crate::outage::Outage;

const PIN: &str = "8642097531";
const ALARM_CODE: &str = "1357924680";
const ALARM: &str = "alarm_control_panel.a";

fn events(house: &House) -> Vec<Value> {
    let disarm = with_pin(command("ArmDisarm", json!({"arm": false})), PIN);
    let intents = [sync(), query(&[ALARM]), execute(&[(&[ALARM], &[disarm])])];
    let pushes = [json!({"devices": [ALARM]}), json!({"registry": {}})];
    let pushes = pushes.map(|body| push_event(PUSH_SECRET, &body));
    let intents = intents.iter().map(|body| event(&house.google.token, body));
    intents.chain(pushes).collect()
}

#[tokio::test(flavor = "multi_thread")]
async fn no_secret_of_the_home_shows_whether_it_works_or_fails() {
    let house = House::new(&[]).await;
    let key = house.graph.key_file();
    let file = house.store.folder().join("secret.json");
    let secret = json!({"seed": "s".repeat(32), "homePin": PIN, "homeAlarmCode": ALARM_CODE,
        "homePushSecret": PUSH_SECRET, "homeGraphKey": key});
    std::fs::write(file, secret.to_string()).unwrap();
    let own = addresses(&house.hub, &house.graph);
    let settings = [&house.store.settings(), &own[..], &[("RUST_LOG", "trace")]].concat();

    let mut shown = String::new();
    let mut run = |steps: &[Step]| {
        house.set(ALARM, "armed_away", json!({"code_format": "number"}));
        house.script(ALARM, steps);
        let (mut lambda, events) = (binary(&settings), events(&house));
        shown.extend(events.iter().map(|event| lambda.invoke(event).to_string()));
        assert!(lambda.log_lines().len() >= events.len());
        shown += &lambda.log();
    };
    run(&[becomes("disarmed"), Step::Succeeds]);
    assert!(house.hub.world().calls[0].to_string().contains(ALARM_CODE));
    assert!(!house.graph.take("states").is_empty());

    house.graph.record().outage = Some(("/", Outage::Status(400)));
    run(&[Step::Refuses("service_validation_error", "invalid_code")]);
    run(&[Step::Suffers(Outage::ResetsMidMessage)]);
    house.hub.world().token = "another";
    run(&[]);

    let key_line = key["private_key"].as_str().unwrap().lines().nth(1).unwrap();
    // What a signed claim starts with, and the token that Home Graph's stand-in gives for it.
    let derived = ["eyJ", "granted"];
    let planted = [
        PIN,
        ALARM_CODE,
        PUSH_SECRET,
        TOKEN,
        key_line.get(..60).unwrap(),
        "sy1_",
    ];
    for secret in planted.into_iter().chain(derived) {
        assert!(!shown.contains(secret), "{secret} in {shown}");
    }
}
