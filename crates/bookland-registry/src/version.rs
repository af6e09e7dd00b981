//! Two people who edit one thing do not overwrite each other unawares.

use crate::Result;
use crate::error::refusal;

/// Refuses an edit that was made on an older version. One that quotes no version goes through.
pub(crate) fn require(current: u64, read: Option<u64>) -> Result<()> {
    match read {
        Some(read) if read != current => Err(refusal!(
            Stale,
            "changed-meanwhile",
            "someone else has changed this since you read it; look at it again first"
        )),
        _ => Ok(()),
    }
}
