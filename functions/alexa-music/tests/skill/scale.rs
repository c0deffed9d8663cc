//! Work does not grow with the queue. On a paused clock, each call takes exactly one tick, so the
//! time that passes counts the round trips that were made one after another.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

use async_trait::async_trait;
use sayso_accounts::Account;
use sayso_alexa_music::Skill;
use sayso_failure::Failure;
use sayso_music::{Collection, Credit, Entity, EntityKind, Library, Track};
use sayso_runtime::Environment;
use sayso_runtime::store::{Count, Expect, Item, Key, Store};
use sayso_tests::{FaultyStore, environment};
use serde_json::json;
use tokio::time::{Instant, sleep};

use crate::echo::{Echo, NIGHT_DRIVE};

const TICK: Duration = Duration::from_millis(10);

struct DistantStore(Arc<dyn Store>);

#[async_trait]
impl Store for DistantStore {
    async fn get(&self, key: &Key) -> Result<Option<Item>, Failure> {
        sleep(TICK).await;
        self.0.get(key).await
    }

    async fn set(
        &self,
        key: &Key,
        item: Option<&Item>,
        expect: Expect<'_>,
    ) -> Result<bool, Failure> {
        sleep(TICK).await;
        assert!(item.is_none_or(|item| item.body.len() < 320_000));
        self.0.set(key, item, expect).await
    }

    async fn count(&self, key: &Key, limit: u32, expires: u64) -> Result<Count, Failure> {
        sleep(TICK).await;
        self.0.count(key, limit, expires).await
    }

    async fn list(&self, space: &'static str) -> Result<Vec<(String, Item)>, Failure> {
        self.0.list(space).await
    }
}

/// The id of each playlist is its length.
#[derive(Default)]
struct DistantLibrary {
    artist: String,
    calls: AtomicUsize,
}

#[async_trait]
impl Library for DistantLibrary {
    async fn collection(&self, _: &Account, playlist: &Entity) -> Result<Collection, Failure> {
        sleep(TICK).await;
        self.calls.fetch_add(1, SeqCst);
        let tracks = (0..playlist.id().parse().unwrap()).map(|number: usize| {
            let entity = Entity::new(EntityKind::Track, format!("música/{number}"));
            let mut track = Track::new(entity, number.to_string());
            track.artists = vec![Credit::new(&self.artist, None); 6];
            track
        });
        Ok(Collection::new("Numbers", tracks.collect()))
    }
}

fn distant() -> Environment {
    let environment = environment(&[]);
    let store = DistantStore(environment.store().clone());
    environment.with_store(Arc::new(store))
}

fn echo(library: &Arc<DistantLibrary>, environment: &Environment) -> Echo {
    Echo::with_skill(Skill::new(library.clone(), environment).unwrap(), "demo")
}

#[tokio::test(start_paused = true)]
async fn initiate_takes_three_round_trips_and_a_prefetch_one() {
    for (length, shuffle) in [(12, true), (500, false), (5000, true)] {
        let (library, environment) = (Arc::default(), distant());
        let (content, modes) = (
            format!("playlist:{length}"),
            json!({"shuffle": shuffle, "loop": true}),
        );
        let asked = Instant::now();
        let mut playing = echo(&library, &environment)
            .play_with(&content, json!({"playbackModes": modes}))
            .await;
        assert_eq!(asked.elapsed(), 3 * TICK);

        for _ in 0..105 {
            let asked = Instant::now();
            playing = echo(&library, &environment).next(&playing).await.unwrap();
            assert_eq!(asked.elapsed(), TICK);
        }
        assert_eq!(library.calls.load(SeqCst), 1);
    }
}

#[tokio::test(start_paused = true)]
async fn overlong_names_do_not_overfill_a_page() {
    let library = Arc::new(DistantLibrary {
        artist: "語".repeat(2000),
        ..DistantLibrary::default()
    });
    let echo = echo(&library, &distant());
    assert_eq!(
        echo.to_the_end(&echo.play("playlist:120").await)
            .await
            .len(),
        120
    );
}

#[tokio::test]
async fn a_page_that_is_gone_is_fetched_again_and_the_modes_are_kept() {
    let (library, environment) = (Arc::default(), environment(&[]));
    let (echo, store) = (echo(&library, &environment), environment.store());
    let first = echo.play("playlist:250").await;
    echo.set(&first, "SetLoop", true).await;
    let (last_page, _) = store.list("queue-page").await.unwrap().pop().unwrap();
    let key = Key::new("queue-page", &last_page);
    store.set(&key, None, Expect::Anything).await.unwrap();

    assert_eq!(echo.previous(&first).await.title(), "249");
    assert_eq!(library.calls.load(SeqCst), 2);
}

#[tokio::test]
async fn rules_that_are_not_set_cost_no_store_call() {
    let (environment, store) = FaultyStore::inside(environment(&[]));
    let echo = Echo::new(&environment, "demo");
    let first = echo.play(NIGHT_DRIVE).await;
    assert_eq!(
        store.take_calls(),
        4,
        "the account, the demo's history, the head and a page"
    );
    echo.skip(&first).await;
    assert_eq!(store.take_calls(), 3, "the account, the head and a page");
}
