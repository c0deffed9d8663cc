//! What a release has stored or issued opens for ever. Never change a fixture to make this pass.

use std::path::Path;

use sayso_tests::{TestStore, read_json};

use crate::User;

const FORMAT_1: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/format-1");

/// `steps.json` lists events with the tokens and ids of that time, and a part of each reply.
fn replay(store: &TestStore) {
    let steps = read_json(Path::new(FORMAT_1).join("steps.json"));
    let steps = steps.as_array().unwrap();
    let events = String::from_iter(steps.iter().map(|step| step["event"].to_string()));
    let ran = User::with(&store.settings()).feed(&["invoke", "-"], events);
    assert_eq!(ran.lines().len(), steps.len(), "{}", ran.err);
    for (step, reply) in steps.iter().zip(ran.out.lines()) {
        let is_right = reply
            .replace('\\', "")
            .contains(step["reply_has"].as_str().unwrap());
        assert!(is_right, "{}: {reply}", step["shows"]);
    }
    assert!(!ran.err.contains("store_unavailable"), "{}", ran.err);
}

fn copy(name: &str, store: &TestStore) {
    std::fs::copy(Path::new(FORMAT_1).join(name), store.folder().join(name)).unwrap();
}

#[test]
fn a_local_store_of_format_1_opens() {
    let store = TestStore::sqlite();
    copy("secret.json", &store);
    copy("sayso.db", &store);
    replay(&store);
}

#[test]
fn table_items_of_format_1_open() {
    let items = read_json(Path::new(FORMAT_1).join("items.json"));
    let store = TestStore::dynamo_holding(items.as_array().unwrap());
    copy("secret.json", &store);
    replay(&store);
}
