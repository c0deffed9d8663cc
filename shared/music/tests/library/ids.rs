//! Entity and content ids. Catalogs and alarms keep them, so their text can never change.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sayso_failure::Content;
use sayso_music::{ContentId, Entity, EntityKind, Sort};

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn any_back_end_id_survives_as_plain_ascii(artist in "(?s).{0,20}", genre in "[~_,:a-f0-9]{0,30}") {
        let entities = [Entity::new(EntityKind::Genre, genre), Entity::new(EntityKind::Artist, artist)];
        let content = ContentId::matching(entities).sorted(Sort::Popular);
        let text = content.to_string();
        prop_assert!(text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-._~:,".contains(&byte)));
        prop_assert_eq!(text.parse::<ContentId>()?, content);
    }
}

#[test]
fn an_id_is_readable_unless_that_makes_it_long() {
    let text = |id| Entity::new(EntityKind::Genre, id).to_string();
    assert_eq!(text("Café, 2"), "genre:Caf~C3~A9~2C~202");
    assert_eq!(
        text("Электроника"),
        "genre:~_0K3Qu9C10LrRgtGA0L7QvdC40LrQsA"
    );
}

#[test]
fn other_text_names_no_content() {
    let long = format!("track:{}", "7".repeat(250));
    for text in [
        "",
        "138545995",
        "song:1",
        "track:~",
        "track:~41",
        "track:~FF",
        "track:é",
        "sort:newest",
        &long,
    ] {
        assert_eq!(
            text.parse::<ContentId>().unwrap_err().kind(),
            Content::NotFound,
            "{text}"
        );
    }
}
