//! The schema of a finding. `bookland-id` writes that JSON by hand, so there is no type to derive it
//! from; a test holds real answers against this.
#![expect(dead_code, reason = "only the schemas are used")]

use std::collections::BTreeMap;

use bookland_id::Status;
use utoipa::ToSchema;

#[derive(ToSchema)]
struct FindingNote {
    /// A stable name, such as `check-digit`.
    code: String,
    message: String,
}

/// What a value is, as `bookland show --json` prints it.
#[derive(ToSchema)]
pub(super) struct Finding {
    /// The value as written.
    text: String,
    status: Status,
    /// Such as `isbn`, `issn` or `ismn`.
    kind: Option<String>,
    /// Without separators; null when the value is invalid.
    id: Option<String>,
    /// The same for people.
    display: Option<String>,
    notes: Vec<FindingNote>,
    /// What it might be, the likeliest first. They are never applied.
    suggestions: Vec<String>,
    /// In a file, the `id` that the evidence favours for an invalid value.
    #[schema(required = false)]
    likely: String,
    #[schema(required = false)]
    addon: String,
    #[schema(required = false)]
    qualifier: String,
    /// What it is made of, such as `registrant`.
    #[schema(required = false)]
    parts: BTreeMap<String, String>,
    /// Its other forms, such as `isbn10` and `urn`.
    #[schema(required = false)]
    forms: BTreeMap<String, String>,
    /// It is there if this registry has made the number void. The `status` is about its digits alone.
    #[schema(required = false)]
    void: bookland_registry::Voided,
}
