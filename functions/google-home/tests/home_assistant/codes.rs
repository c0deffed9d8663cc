//! Each row of `codes.txt`: a state or an error of Home Assistant, and what Google hears of it.

use std::collections::BTreeSet;

use futures_util::future::join_all;
use serde_json::Value;

use crate::google::code;
use crate::house::{House, becomes};
use crate::hub::Step;

fn steps(words: &'static str) -> Vec<Step> {
    let step = |word: &'static str| match word.split_once('/') {
        Some((code, key)) => Step::Refuses(code, key),
        None => becomes(word),
    };
    let end = (!words.contains('/')).then_some(Step::Succeeds);
    words.split_whitespace().map(step).chain(end).collect()
}

async fn check(row: &'static str, house: &House) -> &'static str {
    let cells = Vec::from_iter(row.split(" | "));
    let [
        expected,
        id,
        state,
        attributes,
        command,
        params,
        ref rest @ ..,
    ] = cells[..]
    else {
        panic!("{row} lacks a cell");
    };
    let json = |text| serde_json::from_str::<Value>(text).unwrap();
    house.set(id, state, json(attributes));
    house.script(id, &steps(rest.first().unwrap_or(&"")));

    assert_eq!(
        code(&house.tell(id, command, json(params)).await),
        expected,
        "{row}"
    );
    let calls = house.hub.world().calls.len();
    assert!(
        calls <= 1 && (calls == 1 || (rest.is_empty() && expected != "SUCCESS")),
        "{row}"
    );
    expected
}

#[tokio::test]
async fn each_cause_has_its_own_code() {
    let rows = include_str!("codes.txt").lines();
    let rows = Vec::from_iter(rows.filter(|row| !row.is_empty() && !row.starts_with('#')));
    let houses = join_all(rows.iter().map(|_| House::new(&[]))).await;
    let heard = join_all(
        rows.into_iter()
            .zip(&houses)
            .map(|(row, house)| check(row, house)),
    );
    let codes = BTreeSet::from_iter(
        heard
            .await
            .into_iter()
            .filter(|code| code.starts_with(char::is_lowercase)),
    );
    assert!(codes.len() >= 50, "only {} codes", codes.len());
}
