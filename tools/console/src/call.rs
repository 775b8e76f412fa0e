//! A request that has passed every guard, as a handler sees it.

use std::collections::BTreeMap;
use std::net::IpAddr;
use std::sync::Arc;

use axum::body::Bytes;
use axum::http::{HeaderMap, Uri};
use cedola_board::{Board, Viewer};
use serde::de::DeserializeOwned;

use crate::Account;
use crate::app::App;
use crate::logins::Login;
use crate::reply::Refusal;
use crate::throttle::Client;

/// Who asks.
#[derive(Clone)]
pub(crate) struct Caller {
    pub(crate) address: IpAddr,
    pub(crate) login: Option<Arc<Login>>,
}

impl Caller {
    /// Users behind one address have a limit each.
    pub(crate) fn client(&self) -> Client {
        self.login.as_ref().map_or(Client::at(self.address), |login| Client::User(login.account.user))
    }

    pub(crate) fn viewer(&self) -> Viewer {
        self.login.as_ref().map_or(Viewer::Public, |login| login.account.viewer())
    }
}

pub(crate) struct Call {
    pub(crate) app: Arc<App>,
    pub(crate) caller: Caller,
    pub(crate) uri: Uri,
    pub(crate) headers: HeaderMap,
    pub(crate) path: BTreeMap<String, String>,
    pub(crate) query: BTreeMap<String, String>,
    pub(crate) body: Bytes,
}

impl Call {
    pub(crate) fn board(&self) -> Result<&Board, Refusal> {
        self.app.board()
    }

    pub(crate) fn account(&self) -> Result<&Account, Refusal> {
        Ok(&self.caller.login.as_ref().ok_or_else(Refusal::needs_login)?.account)
    }

    /// A parameter of the path, or else of the query.
    pub(crate) fn param(&self, name: &str) -> Result<&str, Refusal> {
        let value = self.path.get(name).or(self.query.get(name));
        Ok(value.ok_or_else(|| Refusal::invalid(format!("The parameter `{name}` is missing.")))?)
    }

    /// The last word of the path.
    pub(crate) fn question(&self) -> &str {
        self.uri.path().rsplit('/').next().unwrap_or_default()
    }

    pub(crate) fn json<T: DeserializeOwned>(&self) -> Result<T, Refusal> {
        serde_json::from_slice(&self.body)
            .map_err(|cause| Refusal::invalid(format!("The body cannot be read: {cause}.")))
    }
}
