//! Users, and the sessions, links and tokens by which they are known.
//!
//! All of it is in the database, so any of several servers can answer any request. Secrets are
//! stored only as hashes, and never reach the history.

mod forms;
mod identities;
mod links;
mod memberships;
mod password;
mod second_factor;
mod secret;
mod sessions;
mod throttle;
mod tokens;
mod uploads;
mod users;

pub use forms::{EarlierForm, SentForm};
pub use identities::Identity;
pub use links::{FirstAccount, Link};
pub use memberships::Membership;
pub(crate) use memberships::{hand_over, leave};
pub use password::MIN_PASSWORD_CHARS;
pub use second_factor::{Enrolment, Hurdle};
pub use secret::Secret;
pub use sessions::SESSION_LIFE;
pub use throttle::Limit;
pub use tokens::{NewToken, Token, TokenId};
pub use users::{NewUser, User, UserChange, UserState};
pub(crate) use users::{invite_owner, of_registrant};

pub use crate::site::{MAX_LOGO_BYTES, Site};
use crate::{Registry, Result};

impl Registry {
    /// Deletes the sessions, links, offers, counters, uploads and sent forms that have expired.
    pub fn sweep(&self) -> Result<()> {
        self.db.write(|tx| {
            for table in ["sessions", "links", "throttles", "files", "sent_forms", "memberships"] {
                tx.execute(&format!("DELETE FROM {table} WHERE expires_at <= $1"), &[&tx.now()])?;
            }
            Ok(())
        })
    }
}
