//! Each trait's commands, told to the demo home one after another.

use serde_json::{Value, json};

use crate::google::{Google, code, command, with_pin};

/// A step expects a code, or else SUCCESS with these states, which a QUERY then shows too.
async fn play(id: &str, steps: impl IntoIterator<Item = (Value, Value)>) {
    let google = Google::demo();
    for (command, expected) in steps {
        let entry = google.tell(id, command.clone()).await;
        assert_eq!(
            code(&entry),
            expected.as_str().unwrap_or("SUCCESS"),
            "{command}"
        );
        let queried = google.state(id).await;
        for (name, value) in expected.as_object().into_iter().flatten() {
            assert_eq!(&entry["states"][name], value, "{name} after {command}");
            assert_eq!(&queried[name], value, "{name} queried after {command}");
        }
    }
}

#[tokio::test]
async fn on_off() {
    let turn = |on: bool| command("OnOff", json!({"on": on}));
    let steps = [
        (turn(false), json!("alreadyOff")),
        (turn(true), json!({"on": true})),
        (turn(true), json!("alreadyOn")),
        (turn(false), json!({"on": false})),
    ];
    play("coffee-maker", steps).await;
}

#[tokio::test]
async fn brightness() {
    let set = |percent: i64| command("BrightnessAbsolute", json!({"brightness": percent}));
    let relative = |name: &str, by: i64| command("BrightnessRelative", json!({name: by}));
    let percent = |by| relative("brightnessRelativePercent", by);
    let weight = |by| relative("brightnessRelativeWeight", by);
    let steps = [
        (percent(10), json!("deviceTurnedOff")),
        (set(60), json!({"on": true, "brightness": 60})),
        (set(101), json!("percentOutOfRange")),
        (set(-1), json!("percentOutOfRange")),
        (percent(15), json!({"brightness": 75})),
        (weight(-2), json!({"brightness": 55})),
        (percent(i64::MAX), json!({"brightness": 100})),
        (weight(1), json!("maxSettingReached")),
        (percent(-100), json!({"on": true, "brightness": 1})),
        (weight(-1), json!("minSettingReached")),
        (relative("other", 1), json!("hardError")),
        (set(0), json!({"on": false})),
    ];
    play("reading-lamp", steps).await;
}

#[tokio::test]
async fn lock_unlock() {
    let lock = |lock: bool| command("LockUnlock", json!({"lock": lock, "followUpToken": "1"}));
    let steps = [
        (lock(true), json!("alreadyLocked")),
        (lock(false), json!("pinNeeded")),
        (
            with_pin(lock(false), "1"),
            json!("challengeFailedPinNeeded"),
        ),
        (with_pin(lock(false), "1234"), json!({"isLocked": false})),
        (lock(false), json!("alreadyUnlocked")),
        (lock(true), json!({"isLocked": true, "isJammed": false})),
    ];
    play("side-door", steps).await;

    let wrong = |code| (with_pin(lock(false), "1"), json!(code));
    let guesses = ["challengeFailedPinNeeded"; 4].map(wrong).into_iter();
    play("side-door", guesses.chain([wrong("tooManyFailedAttempts")])).await;

    let google = Google::demo();
    for _ in 0..2 {
        let entry = google.tell("back-door", lock(true)).await;
        assert_eq!(code(&entry), "deviceJammingDetected");
    }
    let jammed = json!({"status": "SUCCESS", "online": true, "isJammed": true});
    assert_eq!(google.state("back-door").await, jammed);
}

#[tokio::test]
async fn arm_disarm() {
    let tell = |params| command("ArmDisarm", params);
    let arm = |level: &str| tell(json!({"arm": true, "armLevel": level}));
    let disarm = || tell(json!({"arm": false}));
    let cancel = |arm: bool| tell(json!({"arm": arm, "cancel": true}));
    let proven = |command| with_pin(command, "1234");
    let steps = [
        (disarm(), json!("alreadyDisarmed")),
        (tell(json!({"arm": true})), json!("armLevelNeeded")),
        (arm("night"), json!("notSupported")),
        (arm("L9"), json!("notSupported")),
        (cancel(false), json!("cancelTooLate")),
        (
            arm("away"),
            json!({"isArmed": true, "currentArmLevel": "away"}),
        ),
        (cancel(true), json!("pinNeeded")),
        (proven(cancel(true)), json!({"isArmed": false})),
        (
            arm("home"),
            json!({"isArmed": true, "currentArmLevel": "home"}),
        ),
        (arm("home"), json!("alreadyArmed")),
        (proven(cancel(true)), json!("cancelTooLate")),
        (arm("away"), json!({"currentArmLevel": "away"})),
        (arm("home"), json!("pinNeeded")),
        (proven(arm("home")), json!({"currentArmLevel": "home"})),
        (disarm(), json!("pinNeeded")),
        (proven(disarm()), json!({"isArmed": false})),
    ];
    play("house-alarm", steps).await;

    let entry = Google::demo().tell("house-alarm", arm("away")).await;
    assert_eq!(entry["states"]["exitAllowance"], 30);
}

const POINT: &str = "thermostatTemperatureSetpoint";
const LOW: &str = "thermostatTemperatureSetpointLow";
const HIGH: &str = "thermostatTemperatureSetpointHigh";

fn set_point(point: f64) -> Value {
    command("ThermostatTemperatureSetpoint", json!({POINT: point}))
}

fn set_range(low: f64, high: f64) -> Value {
    command(
        "ThermostatTemperatureSetRange",
        json!({LOW: low, HIGH: high}),
    )
}

fn set_mode(mode: &str) -> Value {
    command("ThermostatSetMode", json!({"thermostatMode": mode}))
}

fn degrees(by: f64) -> Value {
    let params = json!({"thermostatTemperatureRelativeDegree": by});
    command("TemperatureRelative", params)
}

fn weight(by: i8) -> Value {
    let params = json!({"thermostatTemperatureRelativeWeight": by});
    command("TemperatureRelative", params)
}

#[tokio::test]
async fn temperature_setting_with_one_target() {
    let steps = [
        (set_point(20.0), json!("targetAlreadyReached")),
        (set_point(9.5), json!("valueOutOfRange")),
        (set_point(27.2), json!({POINT: 27.2})),
        (degrees(0.6), json!({POINT: 27.8})),
        (degrees(5.0), json!("valueOutOfRange")),
        (degrees(1e308), json!("valueOutOfRange")),
        (weight(5), json!({POINT: 30.0})),
        (weight(1), json!("alreadyAtMax")),
        (set_point(10.0), json!({POINT: 10.0})),
        (degrees(-1.0), json!("alreadyAtMin")),
        (set_range(18.0, 24.0), json!("inHeatOrCool")),
        (set_mode("heat"), json!("alreadyInState")),
        (set_mode("dry"), json!("notSupported")),
        (set_mode("turbo"), json!("notSupported")),
        (set_mode("eco"), json!({"thermostatMode": "eco"})),
        (set_point(20.0), json!("inEcoMode")),
        (set_mode("off"), json!({"thermostatMode": "off"})),
        (weight(1), json!("inOffMode")),
        (set_mode("on"), json!({"thermostatMode": "heat"})),
        (
            set_mode("heatcool"),
            json!({POINT: null, LOW: 10.0, HIGH: 12.0}),
        ),
    ];
    play("thermostat", steps).await;
}

#[tokio::test]
async fn temperature_setting_with_a_range() {
    let steps = [
        (set_range(18.0, 24.0), json!("targetAlreadyReached")),
        (set_range(24.0, 18.0), json!("rangeTooClose")),
        (set_range(20.0, 31.0), json!("valueOutOfRange")),
        (set_range(20.0, 22.0), json!({LOW: 20.0, HIGH: 22.0})),
        (set_point(25.0), json!({LOW: 24.0, HIGH: 26.0})),
        (weight(5), json!({LOW: 28.0, HIGH: 30.0})),
        (degrees(1.0), json!("alreadyAtMax")),
        (set_mode("cool"), json!({POINT: 28.0, LOW: null})),
    ];
    play("bedroom-thermostat", steps).await;
}

#[tokio::test]
async fn start_stop_and_dock() {
    let start = |start: bool| command("StartStop", json!({"start": start}));
    let zones =
        |names: &[&str]| command("StartStop", json!({"start": true, "multipleZones": names}));
    let pause = |pause: bool| command("PauseUnpause", json!({"pause": pause}));
    let dock = || json!({"command": "action.devices.commands.Dock"});
    let steps = [
        (dock(), json!("alreadyDocked")),
        (start(false), json!("alreadyStopped")),
        (pause(true), json!("unpausableState")),
        (pause(false), json!("actionNotAvailable")),
        (zones(&["kitchen", "moon"]), json!("functionNotSupported")),
        (
            zones(&["office", "KITCHEN"]),
            json!({"activeZones": ["Office", "Kitchen"]}),
        ),
        (
            start(true),
            json!({"isRunning": true, "isDocked": false, "activeZones": null}),
        ),
        (start(true), json!("alreadyStarted")),
        (pause(true), json!({"isRunning": false, "isPaused": true})),
        (pause(true), json!("alreadyPaused")),
        (pause(false), json!({"isRunning": true, "isPaused": false})),
        (dock(), json!({"isRunning": false, "isDocked": false})),
        (start(false), json!({"isRunning": false, "isDocked": false})),
        (start(false), json!("alreadyStopped")),
    ];
    play("vacuum", steps).await;
}

#[tokio::test]
async fn sensors_and_status_reports_are_only_read() {
    let google = Google::demo();
    assert_eq!(google.state("front-window").await["openPercent"], 100);
    assert_eq!(google.state("kitchen-window").await["openPercent"], 0);
    let close = command("OpenClose", json!({"openPercent": 0}));
    let entry = google.tell("front-window", close).await;
    assert_eq!(code(&entry), "functionNotSupported");

    let report = &google.state("house-alarm").await["currentStatusReport"];
    assert_eq!(report[0]["deviceTarget"], "front-window");
    assert_eq!(
        google.state("upstairs-vacuum").await["exceptionCode"],
        "binFull"
    );
}
