//! What several of the API's areas ask for and answer with.

use bookland_registry::{Assigned, Entry, Message, RegistrantId};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

#[derive(Deserialize, IntoParams)]
pub(crate) struct Whose {
    /// Only this registrant's.
    #[param(inline)]
    pub registrant: Option<RegistrantId>,
}

/// The numbers that a request gave or changed.
#[derive(Serialize, ToSchema)]
#[schema(as = Assigned)]
pub(crate) struct Numbers {
    items: Vec<Entry>,
    warnings: Vec<Message>,
}

impl From<Assigned> for Numbers {
    fn from(assigned: Assigned) -> Self {
        Self { items: assigned.entries, warnings: assigned.warnings }
    }
}
