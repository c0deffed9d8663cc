//! One address for DynamoDB and Secrets Manager, either of which can be made to misbehave.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::sync::{Arc, Mutex, MutexGuard};

use sayso_tests::{Answer, Asked, TestStore, WebServer};
use serde_json::{Value, json};

/// The answers to give in place of the real ones.
#[derive(Default)]
pub(crate) struct Outages {
    pub(crate) store: Option<Answer>,
    pub(crate) secret: Option<Answer>,
}

pub(crate) struct Aws {
    front: WebServer,
    outages: Arc<Mutex<Outages>>,
    table: TestStore,
}

impl Aws {
    pub(crate) fn start(secret: &Value) -> Self {
        let (table, outages) = (TestStore::dynamo(), Arc::<Mutex<Outages>>::default());
        let settings = table.settings();
        let endpoint = settings
            .iter()
            .find(|(name, _)| *name == "AWS_ENDPOINT_URL");
        let address = endpoint.unwrap().1.replace("http://", "");
        std::fs::write(table.folder().join("secret.json"), secret.to_string()).unwrap();
        let secret = Answer::json(200, &json!({"SecretString": secret.to_string()}));
        let shared = outages.clone();
        let front = WebServer::start(move |asked| {
            let Outages {
                store,
                secret: outage,
            } = &*shared.lock().unwrap();
            match asked.headers["x-amz-target"].starts_with("secretsmanager") {
                true => outage.clone().unwrap_or_else(|| secret.clone()),
                false => store.clone().unwrap_or_else(|| forward(asked, &address)),
            }
        });
        Self {
            front,
            outages,
            table,
        }
    }

    pub(crate) fn url(&self) -> &str {
        &self.front.url
    }

    /// A data folder with a copy of the secret.
    pub(crate) fn folder(&self) -> &str {
        self.table.folder().to_str().unwrap()
    }

    pub(crate) fn outages(&self) -> MutexGuard<'_, Outages> {
        self.outages.lock().unwrap()
    }
}

fn forward(asked: &Asked, address: &str) -> Answer {
    let mut connection = TcpStream::connect(address).unwrap();
    let headers = asked
        .headers
        .iter()
        .map(|(name, value)| format!("{name}: {value}\r\n"));
    let (headers, body) = (String::from_iter(headers), &asked.body);
    let request = format!("POST / HTTP/1.1\r\nconnection: close\r\n{headers}\r\n{body}");
    connection.write_all(request.as_bytes()).unwrap();
    let mut reply = String::new();
    connection.read_to_string(&mut reply).unwrap();
    let (head, body) = reply.split_once("\r\n\r\n").unwrap();
    let status = head.split(' ').nth(1).unwrap().parse().unwrap();
    Answer::typed(status, "application/x-amz-json-1.0", body)
}
