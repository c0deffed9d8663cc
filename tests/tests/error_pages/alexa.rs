use sayso_failure::alexa::{AccountSubtype, ErrorResponse, ErrorType};
use sayso_failure::{Access, Content, Failure, Limit, Period};
use serde_json::json;

use crate::{json_examples, page};

#[test]
#[ignore = "needs SAYSO_VECTORS"]
fn every_error_example_is_reproduced() {
    let mut examples = json_examples(&page("alexa-music"));
    // The end of a queue is on the page too, but it is the skill's reply and not an error.
    examples.retain(|example| example["header"]["name"] == "ErrorResponse");
    let failures: [Failure; 7] = [
        Access::TokenExpired.into(),
        Content::NotFound.into(),
        Content::NoneFollowed.into(),
        Content::NothingNew.into(),
        Content::NotFound.into(),
        Content::ItemNotFound.into(),
        Limit::Skips(Period::Day).into(),
    ];
    assert_eq!(examples.len(), failures.len());
    for (example, failure) in examples.into_iter().zip(failures) {
        let failure = failure.with_message(example["payload"]["message"].as_str().unwrap());
        let mut reply = json!(ErrorResponse::from(&failure));
        reply["header"]["messageId"] = example["header"]["messageId"].clone();
        assert_eq!(reply, example);
    }
}

#[test]
#[ignore = "needs SAYSO_VECTORS"]
fn the_tables_list_our_types_and_subtypes_and_no_others() {
    let page = page("alexa-music");
    let first_words = page.lines().filter_map(|line| line.split(' ').next());
    let is_code = |word: &&str| word.contains('_') && word.to_uppercase() == *word;
    let listed = std::collections::BTreeSet::from_iter(first_words.filter(is_code));
    let types = ErrorType::ALL.iter().map(|each| each.as_str());
    assert_eq!(
        listed,
        types
            .chain(AccountSubtype::ALL.iter().map(|each| each.as_str()))
            .collect()
    );
}
