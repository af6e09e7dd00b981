-- What only an agency's registry uses, and the outbox.

CREATE TABLE agency_ranges (
    id {id},
    scheme {key} NOT NULL,
    first_body BIGINT NOT NULL,
    last_body BIGINT NOT NULL,
    state TEXT NOT NULL,
    -- Bodies up to this one were given out before, or outside, this registry.
    used_through BIGINT,
    note TEXT,
    UNIQUE (scheme, first_body),
    CHECK (first_body <= last_body),
    CHECK (used_through BETWEEN first_body AND last_body)
);

-- The blocks that the agency gave as whole prefixes of its ranges. A block moved in may have no date.
CREATE TABLE grants (
    block_id BIGINT PRIMARY KEY REFERENCES blocks (id),
    granted_at BIGINT
);
CREATE INDEX grants_by_date ON grants (granted_at);

-- The numbers that came from an earlier system, and when that system assigned them.
CREATE TABLE moved_numbers (
    scheme {key} NOT NULL,
    body BIGINT NOT NULL,
    assigned_at BIGINT,
    PRIMARY KEY (scheme, body)
) {clustered};

-- Names, identifiers and addresses in a form that finds likely duplicates.
CREATE TABLE registrant_keys (
    likeness {key} NOT NULL,
    value {key} NOT NULL,
    registrant_id BIGINT NOT NULL REFERENCES registrants (id),
    PRIMARY KEY (likeness, value, registrant_id)
) {clustered};
CREATE INDEX registrant_keys_by_registrant ON registrant_keys (registrant_id);

CREATE TABLE applications (
    id {id},
    kind TEXT NOT NULL,
    state TEXT NOT NULL,
    registrant_id BIGINT REFERENCES registrants (id),
    -- Kept as it is, not hashed, because every notice about the application repeats its link.
    secret {key} NOT NULL UNIQUE,
    document TEXT NOT NULL,
    fee_due BIGINT NOT NULL,
    version BIGINT NOT NULL,
    submitted_at BIGINT NOT NULL
);
CREATE INDEX applications_by_state ON applications (state, id);
CREATE INDEX applications_by_registrant ON applications (registrant_id, id);
CREATE INDEX applications_with_fee_due ON applications (id) WHERE fee_due = 1;

CREATE TABLE cases (
    id {id},
    scheme {key} NOT NULL,
    body BIGINT NOT NULL,
    kind TEXT NOT NULL,
    state TEXT NOT NULL,
    registrant_id BIGINT REFERENCES registrants (id),
    description TEXT NOT NULL,
    reporter TEXT,
    email TEXT,
    note TEXT,
    -- A number, as JSON.
    replacement TEXT,
    opened_at BIGINT NOT NULL,
    closed_at BIGINT
);
CREATE INDEX cases_by_number ON cases (scheme, body);
CREATE INDEX cases_by_state ON cases (state, id);

CREATE INDEX events_in_feed ON events (id)
WHERE action IN ('voided', 'corrected', 'block-transferred', 'case-settled');

-- In these three tables a body, and `issn_l`, is an ISSN's.
CREATE TABLE serials (
    id {id},
    registrant_id BIGINT NOT NULL REFERENCES registrants (id),
    issn_l BIGINT NOT NULL UNIQUE,
    document TEXT NOT NULL,
    version BIGINT NOT NULL
);

CREATE TABLE serial_media (
    id {id},
    serial_id BIGINT NOT NULL REFERENCES serials (id),
    body BIGINT NOT NULL UNIQUE,
    -- NULL for an ISSN that was entered and not issued.
    issued_at BIGINT
);
CREATE INDEX serial_media_by_serial ON serial_media (serial_id);
CREATE INDEX serial_media_by_date ON serial_media (issued_at);

CREATE TABLE serial_links (
    serial_id BIGINT NOT NULL REFERENCES serials (id),
    relation {key} NOT NULL,
    other_body BIGINT NOT NULL,
    other_title TEXT,
    PRIMARY KEY (serial_id, relation, other_body)
);
CREATE INDEX serial_links_by_other ON serial_links (other_body);

-- The international level. The prefixes 978 and 979 are rows too.
CREATE TABLE registration_groups (
    prefix {key} PRIMARY KEY,
    agency TEXT NOT NULL,
    -- A JSON list.
    rules TEXT NOT NULL,
    version BIGINT NOT NULL
);

-- What other agencies' Global Register files claim. Unlike blocks, these may overlap.
CREATE TABLE directory (
    id {id},
    source {key} NOT NULL,
    scheme {key} NOT NULL,
    first_body BIGINT NOT NULL,
    last_body BIGINT NOT NULL,
    document TEXT NOT NULL,
    loaded_at BIGINT NOT NULL
);
CREATE INDEX directory_by_number ON directory (scheme, first_body, last_body);
CREATE INDEX directory_by_source ON directory (source, loaded_at);

CREATE TABLE notice_templates (
    kind {key} PRIMARY KEY,
    -- `null` once the standard wording has been brought back.
    document TEXT NOT NULL,
    version BIGINT NOT NULL
);

CREATE TABLE outbox (
    id {id},
    kind TEXT NOT NULL,
    state TEXT NOT NULL,
    registrant_id BIGINT REFERENCES registrants (id),
    recipient TEXT,
    subject TEXT NOT NULL,
    -- A body with a link into an account is wiped once it is no longer waiting.
    body TEXT,
    attempts BIGINT NOT NULL,
    last_error TEXT,
    queued_at BIGINT NOT NULL,
    -- Set only while it is waiting.
    due_at BIGINT,
    sent_at BIGINT
);
CREATE INDEX outbox_by_state ON outbox (state, id);
CREATE INDEX outbox_by_due ON outbox (due_at, id) WHERE due_at IS NOT NULL;
