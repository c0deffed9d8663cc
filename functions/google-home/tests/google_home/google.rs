//! Plays Google's part.

use sayso_google_home::Fulfillment;
use sayso_runtime::{Environment, OverUrl};
use sayso_tests::{Lambda, environment, reply_to, url_body, url_event};
use serde_json::{Value, json};

pub(crate) fn binary(settings: &[(&str, &str)]) -> Lambda {
    Lambda::start(env!("CARGO_BIN_EXE_google-home"), settings)
}

pub(crate) fn event(token: &str, body: &Value) -> Value {
    let bearer = format!("Bearer {token}");
    let headers = [("authorization", bearer.as_str())];
    url_event("POST", "/google", &headers, &body.to_string())
}

pub(crate) fn intent(name: &str, payload: Value) -> Value {
    let input = json!({"intent": format!("action.devices.{name}"), "payload": payload});
    json!({"requestId": "7", "inputs": [input]})
}

pub(crate) fn sync() -> Value {
    intent("SYNC", Value::Null)
}

pub(crate) fn query(ids: &[&str]) -> Value {
    intent("QUERY", json!({"devices": devices(ids)}))
}

pub(crate) fn execute(groups: &[(&[&str], &[Value])]) -> Value {
    let group = |&(ids, all): &(_, &[Value])| json!({"devices": devices(ids), "execution": all});
    let groups = Vec::from_iter(groups.iter().map(group));
    intent("EXECUTE", json!({"commands": groups}))
}

pub(crate) fn command(name: &str, params: Value) -> Value {
    json!({"command": format!("action.devices.commands.{name}"), "params": params})
}

pub(crate) fn with_pin(mut command: Value, pin: &str) -> Value {
    command["challenge"] = json!({"pin": pin});
    command
}

fn devices(ids: &[&str]) -> Value {
    ids.iter().map(|id| json!({"id": id})).collect()
}

/// The challenge, the error code or else the status of a payload or of one of its entries.
pub(crate) fn code(entry: &Value) -> &str {
    let challenge = &entry["challengeNeeded"]["type"];
    let words = [challenge, &entry["errorCode"], &entry["status"]];
    words.into_iter().find_map(Value::as_str).unwrap()
}

/// A fulfillment in this process, and the token that Google holds for it.
pub(crate) struct Google {
    function: OverUrl<Fulfillment>,
    pub(crate) token: String,
}

impl Google {
    pub(crate) fn demo() -> Self {
        Self::of(&environment(&[]))
    }

    pub(crate) fn of(environment: &Environment) -> Self {
        Self::over(Fulfillment::from_environment(environment).unwrap())
    }

    pub(crate) fn over(fulfillment: Fulfillment) -> Self {
        Self {
            function: OverUrl(fulfillment),
            token: "demo".to_owned(),
        }
    }

    pub(crate) async fn send(&self, body: &Value) -> (u64, Value) {
        url_body(&reply_to(&self.function, &event(&self.token, body)).await)
    }

    pub(crate) async fn payload(&self, body: &Value) -> Value {
        let (status, mut reply) = self.send(body).await;
        assert_eq!((status, &reply["requestId"]), (200, &json!("7")));
        reply["payload"].take()
    }

    /// One device's entry in a QUERY.
    pub(crate) async fn state(&self, id: &str) -> Value {
        self.payload(&query(&[id])).await["devices"][id].take()
    }

    /// The entry for one command to one device.
    pub(crate) async fn tell(&self, id: &str, command: Value) -> Value {
        self.payload(&execute(&[(&[id], &[command])])).await["commands"][0].take()
    }
}
