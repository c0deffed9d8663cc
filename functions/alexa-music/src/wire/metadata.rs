//! How content and items are shown and announced.

use sayso_music::{EntityKind, Found, Picture, Track};
use serde::Serialize;

const ART_SIZES: [(&str, u32); 5] = [
    ("X_SMALL", 48),
    ("SMALL", 60),
    ("MEDIUM", 110),
    ("LARGE", 256),
    ("X_LARGE", 600),
];

#[derive(Serialize)]
pub(super) struct Metadata {
    r#type: &'static str,
    name: Name,
    #[serde(skip_serializing_if = "Option::is_none")]
    authors: Option<Vec<Named>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    album: Option<Named>,
    art: Art,
}

impl Metadata {
    pub(super) fn of_content(kind: EntityKind, found: Found) -> Self {
        let Found {
            name,
            artists,
            album,
            picture,
            ..
        } = found;
        Self::new(kind, name, artists, album, picture)
    }

    /// Only a podcast skill may send programs, so an episode in a playlist passes for a track.
    pub(super) fn of_item(content: EntityKind, track: Track, picture: Option<Picture>) -> Self {
        let kind = match content {
            EntityKind::Podcast | EntityKind::Episode | EntityKind::Station => content,
            _ => EntityKind::Track,
        };
        let artists = track
            .artists
            .into_iter()
            .map(|artist| artist.name)
            .collect();
        let album = track.album.map(|album| album.name);
        Self::new(kind, track.title, artists, album, picture)
    }

    fn new(
        kind: EntityKind,
        name: String,
        artists: Vec<String>,
        album: Option<String>,
        picture: Option<Picture>,
    ) -> Self {
        // An album has to have the field, even if it is empty.
        let has_authors = kind == EntityKind::Album || !artists.is_empty();
        Self {
            r#type: metadata_type(kind),
            name: Name::new(name),
            authors: has_authors.then(|| artists.into_iter().map(Named::new).collect()),
            album: album.map(Named::new),
            art: Art::new(picture),
        }
    }
}

fn metadata_type(kind: EntityKind) -> &'static str {
    match kind {
        EntityKind::Track => "TRACK",
        EntityKind::Album => "ALBUM",
        EntityKind::Artist => "ARTIST",
        EntityKind::Genre => "GENRE",
        EntityKind::Station => "STATION",
        EntityKind::Podcast | EntityKind::Episode => "PROGRAM",
        _ => "PLAYLIST",
    }
}

#[derive(Serialize)]
struct Named {
    name: Name,
}

impl Named {
    fn new(text: String) -> Self {
        let name = Name::new(text);
        Self { name }
    }
}

#[derive(Serialize)]
struct Name {
    speech: Speech,
    display: String,
}

#[derive(Serialize)]
#[serde(tag = "type", rename = "PLAIN_TEXT")]
struct Speech {
    text: String,
}

impl Name {
    /// Screens show the speech text, so it keeps its capitals too.
    fn new(text: String) -> Self {
        Self {
            display: text.clone(),
            speech: Speech { text },
        }
    }
}

#[derive(Serialize)]
struct Art {
    sources: Vec<ArtSource>,
}

/// It gives no pixels, since those have to be exact and a library scales as it likes.
#[derive(Serialize)]
struct ArtSource {
    url: String,
    size: &'static str,
}

impl Art {
    fn new(picture: Option<Picture>) -> Self {
        let sources = picture.iter().flat_map(|picture| {
            ART_SIZES.map(|(size, pixels)| ArtSource {
                url: picture.url(pixels),
                size,
            })
        });
        Self {
            sources: sources.collect(),
        }
    }
}
