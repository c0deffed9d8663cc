//! Work does not grow with the queue. The server answers only whole waves of calls, so a client
//! that made them one after another would get no answer.

use std::collections::BTreeSet;

use sayso_music::{Player, Reference, Speakers, Start};
use sayso_tests::MusicServer;

use crate::Linked;

#[tokio::test]
async fn starting_takes_two_round_trips_at_most_in_a_fresh_process() {
    for (content, songs, ampache, subsonic) in [
        ("playlist:1", 12, [1, 2], &[1][..]),
        ("playlist:1", 500, [1, 2], &[1]),
        ("playlist:1", 5000, [1, 2], &[1]),
        ("artist:1", 240, [1, 2], &[1, 60]),
        ("genre:*", 1700, [1, 1], &[2, 3]),
    ] {
        for (server, waves) in MusicServer::both(songs)
            .into_iter()
            .zip([&ampache[..], subsonic])
        {
            let genre = if server.kind() == "ampache" {
                "1"
            } else {
                "Rock~20~26~20Roll"
            };
            let (linked, content) = (
                Linked::to(&server).await,
                content.replace('*', genre).parse().unwrap(),
            );
            server.expect_waves(waves);
            let (queue, _) = linked
                .listener()
                .await
                .start(Start::new(content))
                .await
                .unwrap();
            assert_eq!(server.shop().calls.len(), waves.iter().sum::<usize>());
            assert!(queue.id().ends_with(&format!(".{songs}")));
            let pages = linked.environment.store().list("queue-page").await.unwrap();
            assert!(pages.iter().all(|(_, page)| page.body.len() < 40_000));
        }
    }
}

#[tokio::test]
async fn a_whole_shuffled_queue_plays_with_no_library_call() {
    for server in MusicServer::both(500) {
        let linked = Linked::to(&server).await;
        let mut start = Start::new("playlist:1".parse().unwrap());
        start.modes.shuffled = true;
        let (queue, mut item) = linked.listener().await.start(start).await.unwrap();
        server.expect_waves(&[]);

        let fresh = Linked::new(linked.environment.clone(), linked.account.clone());
        let player =
            Player::new(fresh.library.clone(), Speakers::Basic, &fresh.environment).unwrap();
        let mut heard = BTreeSet::new();
        while heard.insert(item.track.entity.clone()) {
            let ahead = player
                .read_ahead(
                    fresh.account.id(),
                    &Reference::new(&queue.id(), &item.id, None),
                )
                .await;
            item = fresh
                .listener()
                .await
                .open(ahead)
                .await
                .unwrap()
                .upcoming()
                .await
                .unwrap()
                .unwrap_or(item);
        }
        assert_eq!((heard.len(), server.shop().calls.len()), (500, 0));
    }
}
