//! Passwords. Hashing is slow on purpose, so it is never done under the write lock.

use std::collections::HashSet;
use std::sync::{Mutex, PoisonError};

use argon2::Argon2;
use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{PasswordHasher, PasswordVerifier};
use unicode_normalization::UnicodeNormalization;

use crate::error::refusal;
use crate::{Error, Result};

pub const MIN_PASSWORD_CHARS: usize = 12;
const MAX_PASSWORD_CHARS: usize = 1000;
const MIN_DIFFERENT_CHARS: usize = 5;

/// Each hash takes 19 MiB, so a burst of sign-ins takes turns.
static HASHING: Mutex<()> = Mutex::new(());

/// Keyboards differ in how they encode an accented letter.
fn normal(password: &str) -> String {
    password.nfkc().collect()
}

/// The hash of a password that is fit to use.
pub(super) fn hash_new(password: &str) -> Result<String> {
    let password = normal(password);
    if !(MIN_PASSWORD_CHARS..=MAX_PASSWORD_CHARS).contains(&password.chars().count()) {
        let refusal = refusal!(
            Invalid,
            "password-length",
            "a password needs from {least} to {most} characters; a few words in a row will do",
            least = MIN_PASSWORD_CHARS,
            most = MAX_PASSWORD_CHARS
        );
        return Err(refusal.at("password"));
    }
    if password.chars().collect::<HashSet<_>>().len() < MIN_DIFFERENT_CHARS {
        let refusal = refusal!(
            Invalid,
            "password-repetitive",
            "this password repeats a few characters and is easy to guess; choose another"
        );
        return Err(refusal.at("password"));
    }
    hash(&password)
}

fn hash(password: &str) -> Result<String> {
    let _turn = HASHING.lock().unwrap_or_else(PoisonError::into_inner);
    let hashed = Argon2::default().hash_password(password.as_bytes());
    Ok(hashed.map_err(Error::storage)?.to_string())
}

/// Takes as long without a stored hash as with one, so as not to show who has an account.
pub(super) fn matches(password: &str, stored: Option<&str>) -> Result<bool> {
    let password = normal(password);
    let Some(stored) = stored else { return hash(&password).map(|_| false) };
    let stored = PasswordHash::new(stored).map_err(Error::storage)?;
    let _turn = HASHING.lock().unwrap_or_else(PoisonError::into_inner);
    Ok(Argon2::default().verify_password(password.as_bytes(), &stored).is_ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_password_is_argon2id_and_matches_however_its_accents_are_encoded() {
        let stored = hash_new("caf\u{e9} on the corner").unwrap();
        assert!(stored.starts_with("$argon2id$"));
        assert!(matches("cafe\u{301} on the corner", Some(&stored)).unwrap());
        assert!(!matches("cafe on the corner", Some(&stored)).unwrap());
        assert!(!matches("", None).unwrap());
    }

    #[test]
    fn weak_passwords_are_refused() {
        assert!(hash_new("short").is_err());
        assert!(hash_new("abababababababab").is_err());
    }
}
