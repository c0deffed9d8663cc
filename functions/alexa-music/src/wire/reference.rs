//! References to an item. Amazon's pages and devices disagree on which shape goes where, so every
//! shape is taken everywhere.

use sayso_music::Reference;
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(untagged)]
pub(crate) enum AnyReference {
    Flat(ItemReference),
    Wrapped { value: ItemReference },
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct ItemReference {
    id: String,
    queue_id: String,
    content_id: Option<String>,
    /// The older way to give the content's id.
    content: Option<Content>,
}

#[derive(Deserialize)]
struct Content {
    id: Option<String>,
}

impl From<&AnyReference> for Reference {
    fn from(reference: &AnyReference) -> Self {
        let (AnyReference::Flat(item) | AnyReference::Wrapped { value: item }) = reference;
        let older = || item.content.as_ref()?.id.as_deref();
        let content = item.content_id.as_deref().or_else(older);
        Self::new(&item.queue_id, &item.id, content)
    }
}

/// What feedback is about: a reference, alone or as the one entry of a list.
#[derive(Deserialize)]
#[serde(untagged)]
pub(crate) enum ActiveContext {
    Alone(AnyReference),
    Listed { content: [AnyReference; 1] },
}

impl ActiveContext {
    pub(crate) fn item(&self) -> &AnyReference {
        let (Self::Alone(item) | Self::Listed { content: [item] }) = self;
        item
    }
}
