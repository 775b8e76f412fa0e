//! The operator's changes to logins, which go to the credentials file and then to both gateways.

use cedola_gateway::Control;
use cedola_protocol::commands::OpenLogin;
use cedola_protocol::{Code, Reason, User};

use super::Operator;
use crate::opening::{explain, rejection};
use crate::{Error, Login};

impl Operator {
    /// Creates a login, or replaces one, and returns its new password. A live connection stays.
    pub fn set_login(&self, by: Code, terms: Login) -> Result<String, Error> {
        let (mut credentials, user) = (self.credentials(), terms.user);
        if self.0.segments.iter().any(|segment| segment.door.has_login(user)) {
            return Err(Error::Refused(format!("a console user trades as {user}; choose another name")));
        }
        if terms.is_drop_copy() {
            self.check_known(terms.participant)?;
        } else {
            self.open_login(by, &terms)?;
        }
        let mut changed = credentials.clone();
        let password = changed.set_login(terms)?;
        changed.save()?;
        *credentials = changed;
        let login = credentials.login(user).expect("it was just set");
        self.tell_gateways(|gateway| gateway.set_login(login.clone())).map(|()| password)
    }

    /// Removes a login and ends its connection.
    pub fn revoke_login(&self, user: User) -> Result<(), Error> {
        let mut credentials = self.credentials();
        credentials.login(user).ok_or_else(|| no_login(user))?;
        let mut changed = credentials.clone();
        changed.logins.retain(|login| login.user != user);
        changed.save()?;
        *credentials = changed;
        self.tell_gateways(|gateway| gateway.revoke(user))
    }

    /// Journals the login in its segment, unless that has it.
    fn open_login(
        &self,
        by: Code,
        &Login { user, participant, ref segment, .. }: &Login,
    ) -> Result<(), Error> {
        let segment = self.segment(segment)?;
        let refusal = match segment.ask(None, None)?.status.logins.iter().find(|login| login.0 == user) {
            Some(&(_, owner)) => (owner != participant).then_some(Reason::DuplicateLogin),
            None => {
                let open = OpenLogin { login: user, participant, ..Default::default() };
                rejection(&self.command(&segment.name, by, &open.into())?.1)
            }
        };
        refusal.map_or(Ok(()), |reason| Err(Error::Refused(explain(reason))))
    }

    /// A drop copy is in no segment's journal, so nothing else would catch a mistyped code.
    fn check_known(&self, participant: Code) -> Result<(), Error> {
        for segment in &self.0.segments {
            if segment.look(move |segment| segment.admission(&participant).is_some())? {
                return Ok(());
            }
        }
        Err(Error::Refused(explain(Reason::UnknownParticipant)))
    }

    /// One that fails does not keep the other from being told.
    fn tell_gateways(
        &self,
        tell: impl Fn(&Control) -> Result<(), cedola_gateway::Error>,
    ) -> Result<(), Error> {
        tell(&self.0.gateway).and(tell(&self.0.fix)).map_err(Error::failed)
    }
}

pub(super) fn no_login(user: User) -> Error {
    Error::Refused(format!("there is no login {user}"))
}
