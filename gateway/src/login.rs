//! A member's credential and what it is allowed.

use std::fmt;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use argon2::password_hash::phc::PasswordHash;
use argon2::{Algorithm, Params};
use cedola_protocol::{Code, User, soup};
use ipnet::IpNet;
use serde::{Deserialize, Serialize};

use crate::{Error, hash_secret};

/// One thread checks every password, so no hash may ask for more memory times passes than this.
const MAX_HASH_COST_KIB: u64 = 1 << 20;
const MAX_NETWORKS: usize = 1_024;

/// A member's credential and what it is allowed. Its `Debug` form leaves out the hash.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Login {
    /// The user name, unique in the venue.
    pub user: User,
    /// The name of the one segment that it reaches, or [`Login::EVERY_SEGMENT`].
    pub segment: String,
    /// The participant that it acts for.
    pub participant: Code,
    /// An Argon2 hash in PHC form, as [`hash_password`] makes.
    pub password_hash: String,
    /// The networks that it may connect from; loopback by default. An empty list admits nobody.
    #[serde(default = "loopback")]
    pub allow: Vec<IpNet>,
    /// Requests a second, a mass quote counting as its number of quotes.
    #[serde(default = "default_rate")]
    pub rate: u32,
    /// Whether its quotes are cancelled when its connection ends; they are by default.
    #[serde(default = "yes")]
    pub cancel_on_disconnect: bool,
}

fn loopback() -> Vec<IpNet> {
    vec![IpNet::new_assert(Ipv4Addr::new(127, 0, 0, 0).into(), 8), IpAddr::from(Ipv6Addr::LOCALHOST).into()]
}

fn default_rate() -> u32 {
    Login::DEFAULT_RATE
}

fn yes() -> bool {
    true
}

impl Login {
    /// The rate of a login that states none.
    pub const DEFAULT_RATE: u32 = 100_000;
    /// The `segment` of a drop copy, which reads its participant's trades over FIX and can do nothing else.
    pub const EVERY_SEGMENT: &str = "*";

    /// A login with the default networks, rate and cancellation.
    pub fn new(
        user: User,
        segment: impl Into<String>,
        participant: Code,
        password_hash: impl Into<String>,
    ) -> Self {
        Self {
            user,
            segment: segment.into(),
            participant,
            password_hash: password_hash.into(),
            allow: loopback(),
            rate: default_rate(),
            cancel_on_disconnect: yes(),
        }
    }

    /// Whether it is a drop copy.
    pub fn is_drop_copy(&self) -> bool {
        self.segment == Self::EVERY_SEGMENT
    }

    /// Says what is wrong with the login, if anything.
    pub fn check(&self) -> Result<(), Error> {
        let cause = if self.user.is_empty() || self.participant.is_empty() {
            "it needs a user name and a participant".into()
        } else if self.rate == 0 {
            "the rate must be at least 1".into()
        } else if self.allow.len() > MAX_NETWORKS {
            format!("it allows more than {MAX_NETWORKS} networks")
        } else {
            match hash_cost_kib(&self.password_hash) {
                None => "the password hash is not an Argon2 hash in PHC form".into(),
                Some(cost) if cost > MAX_HASH_COST_KIB => {
                    format!("the password hash's memory times passes is above {MAX_HASH_COST_KIB} KiB")
                }
                Some(_) => return Ok(()),
            }
        };
        Err(Error::BadLogin { user: self.user, cause })
    }

    pub(crate) fn allows(&self, address: IpAddr) -> bool {
        // A listener on an IPv6 address sees IPv4 clients as mapped addresses.
        self.allow.iter().any(|network| network.contains(&address.to_canonical()))
    }
}

impl fmt::Debug for Login {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Login")
            .field("user", &self.user)
            .field("segment", &self.segment)
            .field("participant", &self.participant)
            .field("allow", &self.allow)
            .field("rate", &self.rate)
            .field("cancel_on_disconnect", &self.cancel_on_disconnect)
            .finish_non_exhaustive()
    }
}

/// The salted Argon2id hash of a password, in PHC form. This takes tens of milliseconds.
pub fn hash_password(password: &str) -> Result<String, Error> {
    let fits = (1..=soup::PASSWORD_LEN).contains(&password.len());
    if !fits || !password.bytes().all(|byte| byte.is_ascii_graphic()) {
        return Err(Error::BadPassword);
    }
    hash_secret(password)
}

fn hash_cost_kib(hash: &str) -> Option<u64> {
    let hash = PasswordHash::new(hash).ok()?;
    Algorithm::new(hash.algorithm.as_str()).ok()?;
    hash.salt.and(hash.hash)?;
    let params = Params::try_from(&hash).ok()?;
    Some(u64::from(params.m_cost()) * u64::from(params.t_cost()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::verify_password;

    fn login(hash: &str) -> Login {
        Login::new("MM1".parse().unwrap(), "cash", "BANK".parse().unwrap(), hash)
    }

    #[test]
    fn a_hash_fits_only_its_password() {
        let hash = hash_password("s3cret").unwrap();
        assert_eq!(login(&hash).check(), Ok(()));
        assert!(verify_password("s3cret", &hash) && !verify_password("S3cret", &hash));
        assert!(!format!("{:?}", login(&hash)).contains("argon2"));
        assert!(login(&hash.replace("t=2", "t=2000")).check().is_err());
        assert!(login("s3cret").check().is_err());
        for password in ["", "elevenchars", "a b", "è"] {
            assert_eq!(hash_password(password), Err(Error::BadPassword));
        }
    }

    #[test]
    fn only_loopback_is_allowed_by_default() {
        let allowed = ["127.0.0.2", "::1", "::ffff:127.0.0.1", "192.0.2.1"];
        assert_eq!(
            allowed.map(|address| login("").allows(address.parse().unwrap())),
            [true, true, true, false]
        );
    }
}
