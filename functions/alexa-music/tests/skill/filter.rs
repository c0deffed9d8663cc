//! The explicit filter, switched on while a queue plays.

use std::sync::Arc;

use async_trait::async_trait;
use sayso_accounts::{Account, Accounts};
use sayso_alexa_music::Skill;
use sayso_failure::Failure;
use sayso_music::{Collection, Entity, EntityKind, Library, Track};
use sayso_tests::environment;
use serde_json::json;

use crate::echo::{Echo, titles};

const EXPLICIT: [&str; 6] = ["T0", "T1", "T2", "T3", "T7", "T9"];

struct TenTracks;

#[async_trait]
impl Library for TenTracks {
    async fn collection(&self, _: &Account, _: &Entity) -> Result<Collection, Failure> {
        let track = |number| {
            let name = format!("T{number}");
            let mut track = Track::new(Entity::new(EntityKind::Track, &name), &name);
            track.explicit = Some(EXPLICIT.contains(&&*name));
            track
        };
        Ok(Collection::new("Ten", (0..10).map(track).collect()))
    }
}

#[tokio::test]
async fn from_any_track_each_clean_one_that_was_to_come_still_does() {
    for shuffle in [false, true] {
        let environment = environment(&[]);
        let echo = Echo::with_skill(
            Skill::new(Arc::new(TenTracks), &environment).unwrap(),
            "demo",
        );
        let first = echo
            .play_with("playlist:1", json!({"playbackModes": {"shuffle": shuffle}}))
            .await;
        let planned = echo.to_the_end(&first).await;
        Accounts::new(&environment)
            .change("demo", |_, rules| rules.explicit_filter = true)
            .await
            .unwrap();

        for (place, playing) in planned.iter().enumerate() {
            let mut expected = titles(&planned[place + 1..]);
            expected.retain(|title| !EXPLICIT.contains(title));
            assert_eq!(titles(&echo.to_the_end(playing).await[1..]), expected);
            let refusal = EXPLICIT
                .contains(&playing.title())
                .then_some("ITEM_NOT_FOUND");
            assert_eq!(echo.get_item(playing).await["type"].as_str(), refusal);
        }
    }
}
