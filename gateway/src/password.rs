//! Argon2 hashes of passwords, in PHC form.

use argon2::password_hash::phc::{Output, ParamsString, PasswordHash, Salt};
use argon2::{Algorithm, Argon2, Block, Params, Version};

use crate::Error;

/// glibc maps room of this size on its own, and so gives it back. Smaller aligned blocks pile up in its heap,
/// by one for each hash. Room that is never touched costs nothing.
const LEAST_ROOM_BLOCKS: usize = (33 << 20) / Block::SIZE;

fn derive(argon2: &Argon2<'_>, password: &str, salt: &[u8]) -> Option<Output> {
    let blocks = argon2.params().block_count();
    let mut memory = Vec::with_capacity(blocks.max(LEAST_ROOM_BLOCKS));
    memory.resize(blocks, Block::default());
    let mut output = vec![0; argon2.params().output_len().unwrap_or(Params::DEFAULT_OUTPUT_LEN)];
    argon2.hash_password_into_with_memory(password.as_bytes(), salt, &mut output, &mut memory).ok()?;
    Output::new(&output).ok()
}

/// The salted Argon2id hash of a secret of any length. This takes tens of milliseconds.
pub fn hash_secret(secret: &str) -> Result<String, Error> {
    let (argon2, salt) = (Argon2::default(), Salt::generate());
    let hash = PasswordHash {
        algorithm: Algorithm::default().ident(),
        version: Some(Version::default().into()),
        params: ParamsString::try_from(argon2.params()).map_err(|cause| Error::Hashing(cause.to_string()))?,
        hash: Some(derive(&argon2, secret, &salt).ok_or(Error::Hashing("it is too long".into()))?),
        salt: Some(salt),
    };
    Ok(hash.to_string())
}

/// Whether a password fits a hash. The comparison takes constant time.
pub fn verify_password(password: &str, hash: &str) -> bool {
    let fits = |hash: PasswordHash| {
        let version = hash.version.map_or(Ok(Version::default()), Version::try_from).ok()?;
        let algorithm = Algorithm::new(hash.algorithm.as_str()).ok()?;
        let argon2 = Argon2::new(algorithm, version, Params::try_from(&hash).ok()?);
        Some(derive(&argon2, password, &hash.salt?)? == hash.hash?)
    };
    PasswordHash::new(hash).ok().and_then(fits).unwrap_or(false)
}

#[cfg(test)]
mod tests {
    use argon2::password_hash::{PasswordHasher, PasswordVerifier};

    use super::*;

    #[test]
    fn hashes_agree_with_the_crates_own_in_both_directions() {
        let (ours, theirs) =
            (hash_secret("sécret").unwrap(), Argon2::default().hash_password(b"other").unwrap());
        assert!(Argon2::default().verify_password("sécret".as_bytes(), ours.as_str()).is_ok());
        assert!(verify_password("other", &theirs.to_string()));
        assert!(!verify_password("Other", &theirs.to_string()) && !verify_password("other", &ours));
        assert!(!verify_password("", "") && ours != hash_secret("sécret").unwrap());
    }
}
