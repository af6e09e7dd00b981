-- The registrant that this one turned out to be. It may have a later id, so it is no foreign key.
ALTER TABLE registrants ADD COLUMN merged_into BIGINT;
ALTER TABLE outbox ADD COLUMN application_id BIGINT;
UPDATE outbox SET application_id = e.subject_id FROM events e
WHERE e.subject_kind = 'application' AND e.happened_at = outbox.queued_at
    AND (outbox.kind LIKE 'application-%' OR outbox.kind IN ('information-asked', 'appeal-received'));
CREATE INDEX outbox_by_application ON outbox (application_id) WHERE application_id IS NOT NULL;

-- When it was last decided or withdrawn, and when its personal details were removed.
ALTER TABLE applications ADD COLUMN closed_at BIGINT;
ALTER TABLE applications ADD COLUMN erased_at BIGINT;
UPDATE applications SET closed_at = (SELECT MAX(happened_at) FROM events
    WHERE subject_kind = 'application' AND subject_id = applications.id)
WHERE state IN ('approved', 'rejected', 'withdrawn');
CREATE INDEX applications_to_expire ON applications (closed_at) WHERE erased_at IS NULL;

CREATE TABLE documents (
    id {id},
    application_id BIGINT NOT NULL REFERENCES applications (id),
    -- The requirement that it meets.
    requirement TEXT NOT NULL,
    name TEXT NOT NULL,
    format TEXT NOT NULL,
    size BIGINT NOT NULL,
    user_id BIGINT REFERENCES users (id),
    added_at BIGINT NOT NULL,
    content {bytes} NOT NULL
);
CREATE INDEX documents_by_application ON documents (application_id, id);

-- Numbers and receipts are counted under the write lock, since a sequence would leave gaps.
CREATE TABLE invoices (
    number BIGINT PRIMARY KEY,
    application_id BIGINT NOT NULL REFERENCES applications (id),
    state TEXT NOT NULL,
    receipt BIGINT UNIQUE,
    document TEXT NOT NULL
);
CREATE INDEX invoices_by_application ON invoices (application_id);
CREATE INDEX invoices_by_state ON invoices (state, number);

-- The registrants that a user works for, besides the one in its own row.
CREATE TABLE memberships (
    user_id BIGINT NOT NULL REFERENCES users (id),
    registrant_id BIGINT NOT NULL REFERENCES registrants (id),
    role TEXT NOT NULL,
    -- Both are set while it is only offered.
    secret_hash {key} UNIQUE,
    expires_at BIGINT,
    PRIMARY KEY (user_id, registrant_id)
);
CREATE INDEX memberships_by_registrant ON memberships (registrant_id);

-- Whom a session or a token acts for, if not its user's first registrant.
ALTER TABLE sessions ADD COLUMN registrant_id BIGINT;
ALTER TABLE tokens ADD COLUMN registrant_id BIGINT;
-- Whether a second factor has been given in it.
ALTER TABLE sessions ADD COLUMN verified BIGINT NOT NULL DEFAULT 0;

CREATE TABLE second_factors (
    user_id BIGINT PRIMARY KEY REFERENCES users (id),
    -- Codes are worked out from it, so it cannot be hashed.
    secret {bytes} NOT NULL,
    -- The half-minute of the last code that was taken. None up to it is taken again.
    last_step BIGINT NOT NULL,
    -- A JSON list of the hashes of the unused recovery codes.
    recovery TEXT NOT NULL
);

-- What an OpenID provider calls a user.
CREATE TABLE identities (
    issuer {key} NOT NULL,
    subject {key} NOT NULL,
    user_id BIGINT NOT NULL REFERENCES users (id),
    PRIMARY KEY (issuer, subject)
);
CREATE INDEX identities_by_user ON identities (user_id);

-- It has a row only inside the transaction of an erasure, which lets that redact the history.
CREATE TABLE erasing (since BIGINT NOT NULL);
