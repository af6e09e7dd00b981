use std::fmt;

use sha2::{Digest, Sha256};

/// A random value that proves who its holder is. It shows itself only when asked to.
#[derive(Clone)]
pub struct Secret(String);

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

impl Secret {
    /// 160 random bits.
    ///
    /// # Panics
    /// If the operating system has no source of randomness.
    #[expect(clippy::new_without_default, reason = "no two are alike")]
    pub fn new() -> Self {
        let mut bytes = [0; 20];
        getrandom::fill(&mut bytes).expect("the operating system gives random bytes");
        Self(hex(&bytes))
    }

    pub fn reveal(&self) -> &str {
        &self.0
    }

    /// A secret for one purpose, from which this one cannot be worked out.
    pub fn derive(&self, purpose: &str) -> Self {
        Self(hex(&Sha256::digest(format!("{purpose}\0{}", self.0))))
    }

    /// What the database keeps.
    pub(crate) fn hash(&self) -> String {
        hex(&Sha256::digest(&self.0))
    }
}

impl From<&str> for Secret {
    fn from(text: &str) -> Self {
        Self(text.trim().to_owned())
    }
}

/// Compares hashes, so the time taken says nothing about where two secrets differ.
impl PartialEq for Secret {
    fn eq(&self, other: &Self) -> bool {
        self.hash() == other.hash()
    }
}

impl fmt::Debug for Secret {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Secret(..)")
    }
}
