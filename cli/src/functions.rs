//! Every function, in one process and one shared state.

use clap::ValueEnum;
use sayso_account_link::AccountLink;
use sayso_alexa_music::Skill;
use sayso_google_home::Fulfillment;
use sayso_runtime::{Buffered, Environment, Function, OverUrl, SettingError, UrlFunction};
use sayso_sonos::MusicService;
use sayso_stream::Relay;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Name {
    AlexaMusic,
    GoogleHome,
    Sonos,
    AccountLink,
    Stream,
}

impl Name {
    /// The function whose URL has this path.
    pub(crate) fn serving(path: &str) -> Option<Self> {
        match path.split('/').nth(1)? {
            "google" => Some(Self::GoogleHome),
            "sonos" => Some(Self::Sonos),
            "oauth" | "link" => Some(Self::AccountLink),
            "stream" | "art" => Some(Self::Stream),
            _ => None,
        }
    }
}

pub(crate) struct Functions {
    alexa_music: Skill,
    google_home: OverUrl<Fulfillment>,
    sonos: OverUrl<MusicService>,
    account_link: OverUrl<AccountLink>,
    stream: OverUrl<Buffered<Relay>>,
}

impl Functions {
    pub(crate) fn new(environment: &Environment) -> Result<Self, SettingError> {
        Ok(Self {
            alexa_music: Skill::from_environment(environment)?,
            google_home: OverUrl(Fulfillment::from_environment(environment)?),
            sonos: OverUrl(MusicService::from_environment(environment)?),
            account_link: OverUrl(AccountLink::from_environment(environment)?),
            stream: OverUrl(Buffered(Relay::from_environment(environment)?)),
        })
    }

    pub(crate) fn for_events(&self, name: Name) -> &dyn Function {
        match name {
            Name::AlexaMusic => &self.alexa_music,
            Name::GoogleHome => &self.google_home,
            Name::Sonos => &self.sonos,
            Name::AccountLink => &self.account_link,
            Name::Stream => &self.stream,
        }
    }

    pub(crate) fn relay(&self) -> &Relay {
        &self.stream.0.0
    }

    /// The functions that answer a request whole.
    pub(crate) fn for_requests(&self, name: Name) -> Option<&dyn UrlFunction> {
        match name {
            Name::AlexaMusic | Name::Stream => None,
            Name::GoogleHome => Some(&self.google_home.0),
            Name::Sonos => Some(&self.sonos.0),
            Name::AccountLink => Some(&self.account_link.0),
        }
    }
}
