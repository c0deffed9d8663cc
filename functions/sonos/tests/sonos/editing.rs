//! Ratings, favourites and playlists.

use std::time::Duration;

use sayso_tests::MusicServer;

use crate::house::House;

#[tokio::test]
async fn a_playlist_is_made_edited_and_deleted() {
    for server in MusicServer::both(8) {
        let house = House::with(&server).await;
        let made = house
            .call(
                "createContainer",
                &[("title", "Salt & <Pepper>"), ("seedId", "album:1")],
            )
            .await;
        let id = made.one("id");
        let stored = || {
            server
                .shop()
                .playlists
                .get(id.trim_start_matches("playlist:"))
                .cloned()
        };
        assert_eq!(
            stored().unwrap(),
            ("Salt & <Pepper>".into(), vec![1, 2, 3, 4])
        );

        for (operation, arguments, songs) in [
            (
                "addToContainer",
                [("id", "track:7"), ("parentId", &*id), ("index", "-1")],
                &[1, 2, 3, 4, 7][..],
            ),
            (
                "addToContainer",
                [("id", "track:8"), ("parentId", &*id), ("index", "0")],
                &[8, 1, 2, 3, 4, 7],
            ),
            (
                "reorderContainer",
                [("id", &*id), ("from", "0,2"), ("to", "5")],
                &[1, 3, 4, 8, 2, 7],
            ),
            (
                "removeFromContainer",
                [("id", &*id), ("indices", "0,2-4"), ("updateId", "")],
                &[3, 7],
            ),
        ] {
            House::ok(house.call(operation, &arguments).await);
            assert_eq!(
                stored().unwrap().1,
                songs,
                "{operation} on {}",
                server.kind()
            );
        }
        for indices in ["2", "0-4000000000", "1-0", "first"] {
            let refused = house
                .call("removeFromContainer", &[("id", &id), ("indices", indices)])
                .await;
            assert_ne!(refused.outcome(), "ok");
        }
        House::ok(
            house
                .call("renameContainer", &[("id", &id), ("title", "Ö")])
                .await,
        );
        assert_eq!(stored().unwrap(), ("Ö".into(), vec![3, 7]));
        House::ok(house.call("deleteContainer", &[("id", &id)]).await);
        assert_eq!(stored(), None);
    }
}

#[tokio::test]
async fn an_edit_that_ampache_cannot_finish_is_not_begun() {
    for (songs, delay, reason) in [(32, 0, "over 60 calls"), (20, 200, "too slow")] {
        let server = MusicServer::start("ampache", songs);
        let house = House::with(&server).await;
        server.shop().delay = Duration::from_millis(delay);
        let last = (songs - 1).to_string();
        let to_the_top = [("id", "playlist:1"), ("from", &*last), ("to", "0")];
        let refused = house.call("reorderContainer", &to_the_top).await;
        assert!(refused.one("faultstring").contains(reason), "{}", refused.0);
        assert_eq!(server.shop().playlists["1"].1, Vec::from_iter(1..=songs));
    }
}

#[tokio::test]
async fn favourites_change_and_their_version_is_never_reused() {
    for server in MusicServer::both(8) {
        let house = House::with(&server).await;
        let versions = async || {
            let update = house.call("getLastUpdate", &[]).await;
            (update.one("catalog"), update.one("favorites"))
        };
        let mut seen = vec![versions().await];
        assert_eq!(versions().await, seen[0]);
        for (operation, arguments, favourites) in [
            (
                "createItem",
                &[("favorite", "album:2")][..],
                &["album:2"][..],
            ),
            (
                "rateItem",
                &[("id", "track:3"), ("rating", "1")],
                &["album:2", "track:3"],
            ),
            (
                "rateItem",
                &[("id", "track:3"), ("rating", "0")],
                &["album:2"],
            ),
            ("deleteItem", &[("favorite", "album:2")], &[]),
        ] {
            House::ok(house.call(operation, arguments).await);
            assert_eq!(house.browse("favorites").await.all("id"), favourites);
            let now = versions().await;
            assert!(seen.iter().all(|old| old.0 == now.0 && old.1 != now.1));
            seen.push(now);
        }
        server.shop().songs = 12;
        assert_ne!(versions().await.0, seen[0].0);
    }
}

#[tokio::test]
async fn the_folder_and_its_playlists_are_marked_as_the_app_expects() {
    let house = House::demo("demo");
    let made = house.call("createContainer", &[("title", "Mine")]).await;
    for (parent, id, user_content) in [
        ("root", "playlists".to_owned(), "true"),
        ("playlists", made.one("id"), "false"),
    ] {
        let page = house.browse(parent).await;
        let page = roxmltree::Document::parse(&page.0).unwrap();
        let named = page.descendants().find(|node| node.text() == Some(&id));
        let entry = named.unwrap().parent().unwrap();
        let item_type = entry.children().find(|node| node.has_tag_name("itemType"));
        assert_eq!(item_type.unwrap().text(), Some("playlist"));
        assert_eq!(entry.attribute("readOnly"), Some("false"));
        assert_eq!(entry.attribute("userContent"), Some(user_content));
    }
}
