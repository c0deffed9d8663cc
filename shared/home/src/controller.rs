//! The path of a command: read, check, act, confirm.

use std::sync::Arc;
use std::time::Duration;

use futures_util::future::join_all;
use sayso_accounts::Account;
use sayso_failure::{Device as Fault, Failure, Notice, Service};
use sayso_runtime::{Deadline, Environment, SettingError};
use tokio::sync::OnceCell;

use crate::abilities::{Plan, Progress};
use crate::confirm::confirm;
use crate::orders::Order;
use crate::pin::{Guess, PinCheck};
use crate::{Action, Command, Device, Home, Orders, home};

/// A device gives up this long before the request does, so that the others are still reported.
const TIME_TO_REPORT: Duration = Duration::from_millis(100);

/// Reads and commands a [`Home`], and says what really came of it.
///
/// Call it inside [`Deadline::guard`]: it keeps within [`Deadline::current`].
pub struct Controller {
    home: Arc<dyn Home>,
    pin: PinCheck,
    says_already: bool,
}

/// What came of a device's commands, short of a failure.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// How far they got.
    pub ending: Ending,
    /// The device afterwards. Its notices block only if they did stop a command.
    pub device: Device,
}

/// How far a device's commands got. It is exhaustive, since a platform has to tell each apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The device did it, or is visibly doing it.
    Done,
    /// The command was accepted, and time ran out before the device showed the outcome.
    Unsure,
    /// A blocking notice kept a command from being sent.
    Blocked,
}

impl Controller {
    /// A controller that finds the PIN, and counts wrong ones, in this environment.
    pub fn new(home: Arc<dyn Home>, environment: &Environment) -> Result<Self, SettingError> {
        let choices = [("true", true), ("false", false)];
        Ok(Self {
            pin: PinCheck::new(environment, home.default_pin()),
            says_already: environment
                .settings()
                .choice("SAYSO_HOME_SAY_ALREADY", choices)?,
            home,
        })
    }

    /// See [`Home::prepare`].
    pub fn prepare(&self, account_id: &str) {
        self.home.prepare(account_id);
    }

    /// Every device of the account.
    pub async fn devices(&self, account: &Account) -> Result<Vec<Device>, Failure> {
        self.home.devices(account).await
    }

    /// A reading for each of these different ids, in their order.
    pub async fn read(
        &self,
        account: &Account,
        ids: &[&str],
    ) -> Result<Vec<Result<Device, Failure>>, Failure> {
        let mut readings = self.home.read(account, ids).await?;
        Ok(ids.iter().map(|id| home::take(&mut readings, id)).collect())
    }

    /// Commands the devices side by side, and returns each one's id with what came of it.
    /// `Err` means that the home could not be read, and nothing was sent.
    pub async fn execute(
        &self,
        account: &Account,
        orders: &Orders,
    ) -> Result<Vec<(String, Result<Report, Failure>)>, Failure> {
        let ids = Vec::from_iter(orders.by_device.iter().map(|order| order.id.as_str()));
        let readings = self.read(account, &ids).await?;
        let execution = &Execution {
            controller: self,
            account,
            guess: &orders.guess,
            pin_verdict: OnceCell::new(),
            may_say_already: self.says_already && orders.is_one_command(),
        };
        let deadline = Deadline::current().leaving(TIME_TO_REPORT);
        let each = orders.by_device.iter().zip(readings);
        let each = each.map(|(order, reading)| async move {
            let report = deadline.guard(async { execution.carry_out(order, reading?).await });
            (order.id.clone(), report.await)
        });
        Ok(join_all(each).await)
    }
}

/// What the devices of one request share.
struct Execution<'a> {
    controller: &'a Controller,
    account: &'a Account,
    guess: &'a Guess,
    pin_verdict: OnceCell<Result<(), Failure>>,
    may_say_already: bool,
}

/// What a command calls for, given the device's state.
enum Step {
    Skip,
    Block,
    Send(Plan<Action>),
}

impl Execution<'_> {
    async fn carry_out(&self, order: &Order, mut device: Device) -> Result<Report, Failure> {
        let commands = order.understood()?;
        self.admit(&commands, &device).await?;

        let mut ending = Ending::Done;
        for command in commands {
            if ending == Ending::Unsure {
                let why = "no time was left for the device's other commands";
                return Err(Failure::new(Service::TooSlow).caused_by(why));
            }
            match self.check(command, &device)? {
                Step::Skip => {}
                Step::Block => return Ok(Report::blocked(device)),
                Step::Send(plan) => (ending, device) = self.send(&plan, &device).await?,
            }
        }
        Ok(Report::unblocked(ending, device))
    }

    /// Settles all that could stop a later command before the first is sent. A platform repeats
    /// the whole request after a challenge, so anything sent by then would be sent twice.
    async fn admit(&self, commands: &[&Command], device: &Device) -> Result<(), Failure> {
        let mut needs_pin = false;
        for command in commands {
            needs_pin |= command.needs_pin(device)?;
        }
        // Nobody should have to say the PIN only to hear that the door is already unlocked.
        if let (true, Some(first)) = (needs_pin, commands.first()) {
            self.check(first, device)?;
            let verify = || self.controller.pin.verify(self.account, self.guess);
            self.pin_verdict.get_or_init(verify).await.clone()?;
        }
        Ok(())
    }

    fn check(&self, command: &Command, device: &Device) -> Result<Step, Failure> {
        let plan = command.plan(device)?;
        let is_so = !device.is_assumed && plan.action.progress(device) == Progress::Done;
        let is_blocked = plan.can_be_blocked && device.notices.iter().any(Notice::is_blocking);
        match plan.already.filter(|_| is_so) {
            Some(state) if self.may_say_already => Err(Fault::Already(state).into()),
            Some(_) => Ok(Step::Skip),
            None if is_blocked => Ok(Step::Block),
            None => Ok(Step::Send(plan)),
        }
    }

    async fn send(
        &self,
        plan: &Plan<Action>,
        before: &Device,
    ) -> Result<(Ending, Device), Failure> {
        let home = &*self.controller.home;
        let after = home.act(self.account, before, &plan.action).await?;
        confirm(home, self.account, plan, before, after).await
    }
}

impl Report {
    fn blocked(device: Device) -> Self {
        let ending = Ending::Blocked;
        Self { ending, device }
    }

    fn unblocked(ending: Ending, mut device: Device) -> Self {
        for notice in &mut device.notices {
            *notice =
                Notice::new(notice.condition(), notice.device()).with_priority(notice.priority());
        }
        Self { ending, device }
    }
}
