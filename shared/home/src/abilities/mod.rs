//! What devices can do. Each ability is one file and one row of the table below.
//!
//! An ability holds its limits and its state, where `None` is a value that the hub does not know.
//! A [`Command`] is what the user said, such as "brighter". An [`Action`] is what a back end is
//! told once that has been checked, such as "80 %".

mod alarm;
mod brightness;
mod contact;
mod dock;
mod lock;
mod plan;
mod power;
mod run;
mod thermostat;

use sayso_failure::{Device as Fault, Failure};
use serde::{Deserialize, Serialize};

use crate::Device;

pub use alarm::{Alarm, AlarmAction, AlarmCommand, AlarmStatus, ArmLevel};
pub use brightness::{Brightness, BrightnessCommand};
pub use contact::Contact;
pub use dock::{Dock, DockCommand, DockStatus};
pub use lock::{Lock, LockCommand, LockStatus};
pub(crate) use plan::{Ability, Plan, Progress};
pub use power::{Power, PowerCommand};
pub use run::{Run, RunCommand, RunStatus};
pub use thermostat::{
    Band, Mode, Target, TemperatureUnit, Thermostat, ThermostatAction, ThermostatCommand,
};

macro_rules! abilities {
    (
        commanded { $($field:ident: $ability:ident($command:ty => $action:ty),)+ }
        sensed { $($sensor_field:ident: $sensor:ident,)+ }
    ) => {
        /// All that one device can do. `None` is an ability that it lacks.
        #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
        #[non_exhaustive]
        pub struct Abilities {
            $(
                #[doc = concat!("See [`", stringify!($ability), "`].")]
                #[serde(skip_serializing_if = "Option::is_none")]
                pub $field: Option<$ability>,
            )+
            $(
                #[doc = concat!("See [`", stringify!($sensor), "`].")]
                #[serde(skip_serializing_if = "Option::is_none")]
                pub $sensor_field: Option<$sensor>,
            )+
        }

        /// What the user asked of a device.
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub enum Command {
            $(#[doc = concat!("For its [`", stringify!($ability), "`].")] $ability($command),)+
        }

        /// What a back end is to do. The device has the ability, and values are within its limits.
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub enum Action {
            $(#[doc = concat!("For its [`", stringify!($ability), "`].")] $ability($action),)+
        }

        impl Command {
            /// Fails if the device lacks the ability.
            pub(crate) fn needs_pin(&self, device: &Device) -> Result<bool, Failure> {
                match self {
                    $(Self::$ability(command) => {
                        Ok(present(&device.abilities.$field)?.needs_pin(command, device))
                    })+
                }
            }

            pub(crate) fn plan(&self, device: &Device) -> Result<Plan<Action>, Failure> {
                match self {
                    $(Self::$ability(command) => {
                        let plan = present(&device.abilities.$field)?.plan(command, device)?;
                        Ok(plan.map(Action::$ability))
                    })+
                }
            }
        }

        impl Action {
            pub(crate) fn progress(&self, device: &Device) -> Progress {
                match self {
                    $(Self::$ability(action) => match &device.abilities.$field {
                        Some(ability) => ability.progress(action, device),
                        None => Progress::NotStarted,
                    },)+
                }
            }
        }
    };
}

abilities! {
    commanded {
        alarm: Alarm(AlarmCommand => AlarmAction),
        brightness: Brightness(BrightnessCommand => u8),
        dock: Dock(DockCommand => DockCommand),
        lock: Lock(LockCommand => LockCommand),
        power: Power(PowerCommand => PowerCommand),
        run: Run(RunCommand => RunCommand),
        thermostat: Thermostat(ThermostatCommand => ThermostatAction),
    }
    sensed {
        contact: Contact,
    }
}

fn present<A>(ability: &Option<A>) -> Result<&A, Fault> {
    ability.as_ref().ok_or(Fault::Unsupported)
}
