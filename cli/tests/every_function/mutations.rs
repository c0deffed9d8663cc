//! Every sample event, damaged at random: no panic, and always the platform's own format.

use std::cell::Cell;

use base64::prelude::{BASE64_STANDARD, Engine};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use sayso_tests::{environment, events_folder, json_files};
use serde_json::{Value, json};

use crate::protocol::{FUNCTIONS, Functions, outcome};

const CASES_FOR_A_FUNCTION: usize = 1500;

thread_local! {
    /// A function answers even if it panics, so only the hook can tell.
    static PANICS: Cell<usize> = const { Cell::new(0) };
}

#[derive(Clone, Debug)]
struct Damage {
    place: Index,
    is_in_body: bool,
    /// `None` drops the field.
    value: Option<Value>,
}

fn damage() -> impl Strategy<Value = Damage> {
    let odd = vec![
        Value::Null,
        json!(true),
        json!(-1),
        json!(u64::MAX),
        json!(1e308),
        json!(""),
        json!("4294967295"),
        json!("]]>&#0;<\"\r\n%ff\u{0}"),
        json!("Zoë 夜 🎵\u{202e}"),
        json!([]),
        json!([[null]]),
        json!({}),
    ];
    let value = prop_oneof![
        8 => select(odd).prop_map(Some),
        2 => Just(None),
        2 => any::<String>().prop_map(|text| Some(json!(text))),
        1 => (200..70_000_usize).prop_map(|length| Some(json!("é".repeat(length)))),
    ];
    (any::<Index>(), any::<bool>(), value).prop_map(|(place, is_in_body, value)| Damage {
        place,
        is_in_body,
        value,
    })
}

impl Damage {
    fn to_event(&self, event: &mut Value) {
        let Some(body) = event["body"].as_str().filter(|_| self.is_in_body) else {
            return self.to_json(event);
        };
        let decoded = BASE64_STANDARD
            .decode(body)
            .ok()
            .filter(|_| event["isBase64Encoded"] == true);
        let body = decoded.map_or(body.to_owned(), |bytes| {
            String::from_utf8_lossy(&bytes).into()
        });
        event["isBase64Encoded"] = json!(false);
        event["body"] = json!(match serde_json::from_str(&body) {
            Ok(mut json) => {
                self.to_json(&mut json);
                json.to_string()
            }
            Err(_) => self.to_text(&body),
        });
    }

    fn to_json(&self, json: &mut Value) {
        let mut places = Vec::new();
        list_places(json, "", &mut places);
        if places.is_empty() {
            return;
        }
        let place = self.place.get(&places);
        let (parent, name) = place.rsplit_once('/').unwrap();
        match (&self.value, json.pointer_mut(parent).unwrap()) {
            (Some(value), parent) => {
                *parent.pointer_mut(&format!("/{name}")).unwrap() = value.clone()
            }
            (None, Value::Array(values)) => drop(values.remove(name.parse().unwrap())),
            (None, parent) => drop(parent.as_object_mut().unwrap().remove(name)),
        }
    }

    /// Replaces one name or value of an XML document or a form.
    fn to_text(&self, text: &str) -> String {
        const MARKS: [char; 4] = ['<', '>', '=', '&'];
        let mut pieces = Vec::from_iter(text.split_inclusive(MARKS).map(str::to_owned));
        pieces.push(String::new());
        let piece = self.place.get_mut(&mut pieces);
        let mark = piece.matches(MARKS).next().unwrap_or_default();
        *piece = match &self.value {
            Some(Value::String(text)) => format!("{text}{mark}"),
            Some(other) => format!("{other}{mark}"),
            None => mark.to_owned(),
        };
        pieces.concat()
    }
}

fn list_places(json: &Value, at: &str, places: &mut Vec<String>) {
    let children: Vec<(String, &Value)> = match json {
        Value::Object(fields) => fields
            .iter()
            .map(|(name, value)| (name.clone(), value))
            .collect(),
        Value::Array(values) => values
            .iter()
            .enumerate()
            .map(|(n, value)| (n.to_string(), value))
            .collect(),
        _ => Vec::new(),
    };
    for (name, child) in children {
        places.push(format!("{at}/{name}"));
        list_places(child, &format!("{at}/{name}"), places);
    }
}

#[test]
fn a_damaged_event_gets_its_platforms_answer_and_causes_no_panic() {
    let usual_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        PANICS.set(PANICS.get() + 1);
        usual_hook(panic);
    }));
    let executor = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .start_paused(true)
        .build()
        .unwrap();

    for function in FUNCTIONS {
        let (functions, samples) = (
            Functions::new(&environment(&[])),
            json_files(events_folder(function)),
        );
        for (seed, (name, sample)) in (0..).zip(&samples) {
            let config = Config {
                cases: (CASES_FOR_A_FUNCTION / samples.len()) as u32,
                rng_seed: RngSeed::Fixed(seed),
                failure_persistence: None,
                max_shrink_iters: 30,
                ..Config::default()
            };
            let checked =
                TestRunner::new(config).run(&prop::collection::vec(damage(), 1..3), |damages| {
                    let mut event = sample.clone();
                    damages
                        .iter()
                        .for_each(|damage| damage.to_event(&mut event));
                    PANICS.set(0);
                    outcome(
                        function,
                        &executor.block_on(functions.ask(function, &event)),
                    );
                    prop_assert_eq!(PANICS.get(), 0);
                    Ok(())
                });
            checked.unwrap_or_else(|why| panic!("{function}/{name}: {:.2000}", why.to_string()));
        }
    }
}
