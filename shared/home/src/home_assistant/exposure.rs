//! Which entities are devices. What is not exposed does not exist, as far as a caller can tell.

use sayso_runtime::{SettingError, Settings};

use super::entity::{domain_of, is_entity_id};
use super::wire::Entry;

/// Entity ids, and whole domains such as `light.*`.
pub(super) struct IdList(Vec<String>);

pub(super) struct Exposure {
    label: Option<String>,
    listed: IdList,
}

impl IdList {
    pub(super) fn from_setting(settings: &Settings, name: &str) -> Result<Self, SettingError> {
        let check = |item: &str| {
            if is_entity_id(&item.replace(".*", ".any")) {
                return Ok(item.to_owned());
            }
            let why = format!("{item:?} is not like light.kitchen or light.*");
            Err(SettingError::new(name, why))
        };
        settings
            .list(name)
            .map(check)
            .collect::<Result<_, _>>()
            .map(Self)
    }

    pub(super) fn contains(&self, id: &str) -> bool {
        let matches = |item: &String| item == id || item.strip_suffix(".*") == Some(domain_of(id));
        self.0.iter().any(matches)
    }

    pub(super) fn has_any_of(&self, domain: &str) -> bool {
        self.0.iter().any(|item| domain_of(item) == domain)
    }
}

impl Exposure {
    pub(super) fn from_settings(settings: &Settings) -> Result<Self, SettingError> {
        // A label's id is made from its first name like this, so either may be typed.
        let as_id = |label: &str| label.to_lowercase().replace([' ', '-'], "_");
        Ok(Self {
            label: settings.get("SAYSO_HOME_LABEL").map(as_id),
            listed: IdList::from_setting(settings, "SAYSO_HOME_ENTITIES")?,
        })
    }

    pub(super) fn allows(&self, id: &str, entry: Option<&Entry>) -> bool {
        let is_tucked_away =
            |entry: &Entry| entry.hidden_by.is_some() || entry.entity_category.is_some();
        let has_label = |(entry, label): (&Entry, &String)| entry.labels.contains(label);
        let is_narrowed = self.label.is_some() || !self.listed.0.is_empty();
        let is_chosen =
            self.listed.contains(id) || entry.zip(self.label.as_ref()).is_some_and(has_label);
        !entry.is_some_and(is_tucked_away) && (is_chosen || !is_narrowed)
    }
}
