//! Failures as faults. A custom message goes wherever the stock text would mislead.

use super::{CustomMessage as Message, Fault, PlainCode as Code};
use crate::{Access, Account, Content, Failure, Kind, Limit, Service};

/// An expired token becomes `AuthTokenExpired`. If you can issue a new one, send
/// [`Fault::token_refresh`] instead.
impl From<&Failure> for Fault {
    fn from(failure: &Failure) -> Self {
        let (kind, text) = (failure.kind(), failure.message());
        let stock = |code: Code| Self::new(code, &*text);
        let custom = |code: Code, message: Message| {
            Self::custom(code, &*text, message.number(), kind.name())
        };
        let outage = |message: Message| custom(Code::ServiceUnavailable, message);
        match kind {
            Kind::Access(access) => match access {
                Access::TokenMissing
                | Access::TokenInvalid
                | Access::TokenExpired
                | Access::CredentialRefused => stock(Code::AuthTokenExpired),
                Access::WrongPassword => stock(Code::LoginInvalid),
                Access::LinkPending => Self::not_linked_retry(&*text),
                Access::LinkFailed => Self::not_linked_failure(&*text, kind.name()),
            },
            Kind::Account(account) => match account {
                Account::Disabled => stock(Code::LoginDisabled),
                Account::Ended => custom(Code::LoginUnauthorized, Message::Ended),
                Account::Unsubscribed => custom(Code::LoginUnsupported, Message::Unsubscribed),
                Account::Unpaid => custom(Code::LoginUnauthorized, Message::Unpaid),
            },
            Kind::Content(content) => match content {
                Content::NotFound
                | Content::NoneFollowed
                | Content::NothingNew
                | Content::CriteriaUnclear
                | Content::ItemNotFound
                | Content::Unplayable
                | Content::QueueGone => stock(Code::ItemNotFound),
                Content::OnlyExplicit => custom(Code::ItemNotFound, Message::OnlyExplicit),
                Content::NotEntitled => custom(Code::LoginUnsupported, Message::NotEntitled),
                Content::CountryNotAllowed => stock(Code::UnsupportedTerritory),
            },
            Kind::Limit(limit) => match limit {
                Limit::Streams => stock(Code::DeviceLimit),
                Limit::Skips(_) => custom(Code::LoginUnsupported, Message::NoSkips),
                Limit::Requests => stock(Code::ServiceUnavailable),
            },
            Kind::Service(service) => match service {
                Service::FeatureOff => custom(Code::LoginUnsupported, Message::FeatureOff),
                Service::ApiOff => outage(Message::ApiOff),
                Service::ShutOut => outage(Message::ShutOut),
                Service::VersionMismatch | Service::ClockMismatch | Service::SignInMismatch => {
                    outage(Message::Mismatch)
                }
                Service::Unreachable => outage(Message::Unreachable),
                Service::TooSlow => outage(Message::TooSlow),
                Service::Updating | Service::Starting => outage(Message::Updating),
                Service::Faulty | Service::Garbled => outage(Message::Faulty),
                Service::StoreUnavailable | Service::SecretUnavailable => {
                    stock(Code::ServiceUnavailable)
                }
                Service::Bug => stock(Code::ServiceUnknownError),
            },
            Kind::Device(device) if device.is_passing() => stock(Code::ServiceUnavailable),
            Kind::Request(_) | Kind::Device(_) | Kind::Verification(_) => {
                stock(Code::ServiceUnknownError)
            }
        }
    }
}
