//! Google's published schemas, and a check of any reply against them.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use jsonschema::Validator;
use sayso_failure::google::{ErrorCode, ExceptionCode};
use sayso_tests::{read_json, vectors};
use serde_json::{Value, json};

/// Codes of user verification, which Google documents apart from its list.
const CHALLENGE_CODES: [&str; 2] = ["challengeNeeded", "challengeFailedNotSetup"];

pub(crate) fn file(path: impl AsRef<Path>) -> Value {
    read_json(vectors("google-schema").join(path))
}

/// The folder of a trait or a type, such as `traits/onoff` for `action.devices.traits.OnOff`.
pub(crate) fn folder(name: &Value) -> PathBuf {
    let name = name.as_str().unwrap().trim_start_matches("action.devices.");
    name.to_lowercase().replace('_', "").split('.').collect()
}

pub(crate) fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn assert_valid(validator: &Validator, value: &Value) {
    if let Err(error) = validator.validate(value) {
        panic!("{error} in {value}");
    }
}

fn validator(schema: &Value) -> Validator {
    // Real request ids are not the UUIDs that the schemas ask for.
    let options = jsonschema::options().should_validate_formats(false);
    options.build(schema).unwrap()
}

/// The schemas are older than Google's error page, and are relaxed only where the two differ.
fn reply_schema(intent: &str) -> Value {
    let mut schema = file(format!("intents/{intent}/{intent}.response.schema.json"));
    let Some(payload) = schema.pointer_mut("/properties/payload") else {
        return schema;
    };
    payload["properties"]["status"] = json!({"const": "ERROR"});
    if let Some(required) = payload.get_mut("required").and_then(Value::as_array_mut) {
        required.retain(|name| name != "devices");
        payload["anyOf"] = json!([{"required": ["devices"]}, {"required": ["errorCode"]}]);
    }
    if let Some(entry) = payload.pointer_mut("/properties/commands/items/properties") {
        entry["challengeNeeded"] = json!({"type": "object", "required": ["type"]});
        entry["errorCodeReason"] = json!({"type": "string"});
    }
    schema
}

/// Checks replies about the devices of one SYNC.
pub(crate) struct Checker {
    pub(crate) devices: BTreeMap<String, Value>,
    replies: HashMap<&'static str, Validator>,
    states: HashMap<Value, Validator>,
}

impl Checker {
    pub(crate) fn new(sync_reply: &Value) -> Self {
        let intents = ["sync", "query", "execute", "disconnect"];
        let replies = intents.map(|intent| (intent, validator(&reply_schema(intent))));
        let mut checker = Self {
            devices: BTreeMap::new(),
            replies: replies.into(),
            states: HashMap::new(),
        };
        checker.check("sync", sync_reply);
        for device in list(&sync_reply["payload"]["devices"]) {
            checker.add(device);
        }
        checker
    }

    fn add(&mut self, device: &Value) {
        let traits = list(&device["traits"]);
        let kind = file(folder(&device["type"]).join("index.json"));
        assert_eq!(kind["name"], device["type"]);
        for required in list(&kind["traits"]["required"]) {
            let name = format!("action.devices.traits.{}", required.as_str().unwrap());
            assert!(traits.contains(&json!(name)), "{device} lacks {name}");
        }
        for name in traits {
            let index = file(folder(name).join("index.json"));
            assert_eq!(&index["name"], name);
            let part = |part: &str| Some(file(folder(name).join(index[part]["$ref"].as_str()?)));
            if let Some(schema) = part("attributes") {
                assert_valid(
                    &validator(&schema),
                    device.get("attributes").unwrap_or(&json!({})),
                );
            }
            self.states
                .insert(name.clone(), validator(&part("states").unwrap()));
        }
        let id = device["id"].as_str().unwrap().to_owned();
        assert_eq!(self.devices.insert(id, device.clone()), None);
    }

    pub(crate) fn check(&self, intent: &str, reply: &Value) {
        assert_valid(&self.replies[intent], reply);
        let payload = &reply["payload"];
        check_error_code(payload);
        for (id, entry) in payload["devices"].as_object().into_iter().flatten() {
            self.check_entry(id, entry, entry);
        }
        for entry in list(&payload["commands"]) {
            for id in list(&entry["ids"]) {
                self.check_entry(id.as_str().unwrap(), entry, &entry["states"]);
            }
        }
    }

    fn check_entry(&self, id: &str, entry: &Value, states: &Value) {
        check_error_code(entry);
        if entry["status"] == "ERROR" {
            return assert!(entry["errorCode"].is_string(), "{entry}");
        }
        let (is_query, report) = (entry == states, states.get("currentStatusReport"));
        let status_report = json!("action.devices.traits.StatusReport");
        let traits = list(&self.devices[id]["traits"]);
        assert!(report.is_none() || traits.contains(&status_report), "{id}");
        for name in traits {
            if *name != status_report || is_query || report.is_some() {
                assert_valid(&self.states[name], states);
            }
        }
        let notices = list(&states["currentStatusReport"]);
        for notice in notices {
            assert!(
                self.devices
                    .contains_key(notice["deviceTarget"].as_str().unwrap())
            );
        }
        let codes = notices.iter().map(|notice| &notice["statusCode"]);
        for code in codes.chain(states.get("exceptionCode")) {
            assert!(
                ExceptionCode::parse(code.as_str().unwrap()).is_some(),
                "{code}"
            );
        }
    }
}

fn check_error_code(entry: &Value) {
    if let Some(code) = entry["errorCode"].as_str() {
        let is_known = ErrorCode::parse(code).is_some() || CHALLENGE_CODES.contains(&code);
        assert!(is_known, "{code}");
    }
}
