//! Requests as controllers write them, as Sonos publishes them, and as nobody should.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sayso_tests::vectors;

use crate::house::{House, SONOS, envelope};

const MALFORMED: &str = "Server.ServiceUnknownError";

#[tokio::test]
async fn prefixes_order_and_layout_do_not_matter() {
    let token = "<n:loginToken><n:householdId>h</n:householdId><n:token>\r\n demo </n:token></n:loginToken>";
    let header = format!(
        "<e:Header><n:context><n:timeZone>+2:00</n:timeZone></n:context><n:credentials>{token}<n:deviceId>1:A</n:deviceId></n:credentials></e:Header>"
    );
    for term in [
        "Salt &amp; L",
        "Salt &#38; L",
        "<![CDATA[Salt & L]]>",
        "Salt & L",
    ] {
        let body = format!(
            r#"<e:Body><!-- c --><n:search><count xmlns="{SONOS}">5</count><term>{term}</term><id>albums</id><index/></n:search></e:Body>"#
        );
        let xml = format!(
            "\u{feff}<?xml version=\"1.0\"?>\r\n<e:Envelope xmlns:e=\"http://schemas.xmlsoap.org/soap/envelope/\" xmlns:n=\"{SONOS}\">{header}{body}</e:Envelope>"
        );
        assert_eq!(
            House::demo("").post(&xml).await.all("title"),
            ["Salt & Lanterns"],
            "{term}"
        );
    }
    let in_header_only = House::demo("Bearer demo")
        .post(&envelope("", "getUserInfo", &[]))
        .await;
    assert_eq!(in_header_only.one("nickname"), "demo");
}

#[tokio::test]
async fn what_is_broken_or_past_a_limit_is_refused_with_its_reason() {
    let good = envelope("demo", "getMetadata", &[("id", "root")]);
    for (xml, reason) in [
        (format!("<!DOCTYPE x [<!ENTITY a \"root\">]>{good}"), "DTD"),
        (good.replace("root", "&a;"), "entity"),
        (good.replace("root", &"<a>".repeat(20)), "nested"),
        (good.replace("root", &"x".repeat(70_000)), "64 KiB"),
        (good.replace("</s:Envelope>", ""), "whole SOAP envelope"),
        (good.replace("</id>", "</di>"), "broken at byte"),
        (good.replace("<id>root</id>", ""), "lacks id"),
        (
            good.replace("</id>", "</id><index>-1</index>"),
            "index is not a number",
        ),
        (good.replace("getMetadata", "dance"), "no operation dance"),
        (String::new(), "whole SOAP envelope"),
    ] {
        let fault = House::demo("demo").post(&xml).await;
        assert_eq!(fault.outcome(), MALFORMED);
        assert!(
            fault.one("faultstring").contains(reason),
            "{reason}: {}",
            fault.0
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_in_any_place_gets_well_formed_soap(text in "(?s).{0,20}", place in 0..400_usize) {
        let executor = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
        let mut xml = envelope("demo", "search", &[("id", "albums"), ("term", "a")]);
        xml.insert_str(place % xml.len(), &text);
        executor.block_on(async {
            let house = House::demo("demo");
            house.post(&xml).await;
            house.call("createContainer", &[("title", &text)]).await;
            house.browse("playlists").await;
        });
    }
}

#[tokio::test]
#[ignore = "needs SAYSO_VECTORS"]
async fn every_operation_of_the_wsdl_is_known() {
    let wsdl =
        std::fs::read_to_string(vectors("sonos").join("Sonoswsdl-1.19.6-20231024.wsdl")).unwrap();
    let wsdl = roxmltree::Document::parse(&wsdl).unwrap();
    let named = wsdl
        .descendants()
        .filter(|node| node.has_tag_name("operation"));
    let operations = BTreeSet::from_iter(named.filter_map(|node| node.attribute("name")));
    assert_eq!(operations.len(), 29);
    for operation in operations {
        assert!(
            !House::demo("demo")
                .call(operation, &[])
                .await
                .0
                .contains("no operation"),
            "{operation}"
        );
    }
}

#[tokio::test]
#[ignore = "needs SAYSO_VECTORS"]
async fn each_published_request_gets_its_answer() {
    let read = |name: &str| std::fs::read_to_string(vectors("sonos/published").join(name)).unwrap();
    let house = House::demo("demo");
    let playlist = house
        .call(
            "createContainer",
            &[("title", "Mine"), ("seedId", "playlist:road-trip")],
        )
        .await
        .one("id");
    let ours = |xml: &str| {
        let ids = [
            ("playlist-001", &*playlist),
            ("track-001", "track:ignition"),
            ("track0004", "track:ignition"),
            ("Album-1234", "album:fjall"),
            (">12345678<", ">demo<"),
        ];
        ids.into_iter().fold(xml.to_owned(), |xml, (theirs, ours)| {
            xml.replace(theirs, ours)
        })
    };
    let soap = [
        ("getDeviceLinkCode", "ok"),
        ("refreshAuthToken", "Client.AuthTokenExpired"),
        ("createItem", "Client.ItemNotFound"),
        ("createContainer", "Client.ItemNotFound"),
        ("addToContainer", "Client.ItemNotFound"),
        ("reorderContainer", "Client.ItemNotFound"),
        ("deleteContainer", "Client.ItemNotFound"),
    ];
    for (operation, as_published) in soap {
        let xml = read(&format!("{operation}.request.xml"));
        assert_eq!(
            house.post(&xml).await.outcome(),
            as_published,
            "{operation}"
        );
        House::ok(house.post(&ours(&xml)).await).one(&format!("{operation}Response"));
    }

    let queue = house.load("album:fjall").await;
    let reports = [
        ("v2.1-smapi-final", "/sonos/report/v2.1/"),
        ("v2.2-pause", queue["queueBaseUrl"].as_str().unwrap()),
    ];
    for (name, base) in reports {
        let reply = house
            .send(
                "POST",
                &format!("{base}timePlayed"),
                &read(&format!("cq-timePlayed-{name}.request.json")),
            )
            .await;
        assert_eq!(
            (&reply["statusCode"], &reply["body"]),
            (&204.into(), &"".into())
        );
    }
    let files = std::fs::read_dir(vectors("sonos/published")).unwrap();
    let requests = files.filter(|file| {
        file.as_ref()
            .unwrap()
            .file_name()
            .to_string_lossy()
            .contains(".request.")
    });
    assert_eq!(requests.count(), soap.len() + reports.len());
}
