-- Times are microseconds since 1970, flags are 0 or 1, and a `document` is JSON.
-- A body is a number's digits without its check digit.

CREATE TABLE schema_version (
    version BIGINT PRIMARY KEY,
    applied_at BIGINT NOT NULL
);

CREATE TABLE settings (
    name {key} PRIMARY KEY,
    document TEXT NOT NULL
);

CREATE TABLE registrants (
    id {id},
    name TEXT NOT NULL,
    folded_name {key} NOT NULL,
    country TEXT NOT NULL,
    status TEXT NOT NULL,
    document TEXT NOT NULL,
    version BIGINT NOT NULL DEFAULT 1,
    created_at BIGINT NOT NULL
);
CREATE INDEX registrants_by_name ON registrants (folded_name, id);

CREATE TABLE blocks (
    id {id},
    scheme {key} NOT NULL,
    first_body BIGINT NOT NULL,
    last_body BIGINT NOT NULL,
    kind TEXT NOT NULL,
    -- A shared block has no holder: each of its numbers has its own registrant.
    registrant_id BIGINT REFERENCES registrants (id),
    imprint TEXT,
    state TEXT NOT NULL,
    -- Bodies up to this one were used before, or outside, this registry.
    used_through BIGINT,
    -- How many of the ledger's rows lie in the block.
    recorded BIGINT NOT NULL,
    created_at BIGINT NOT NULL,
    UNIQUE (scheme, first_body),
    CHECK (first_body <= last_body),
    CHECK (used_through BETWEEN first_body AND last_body)
);
CREATE INDEX blocks_by_registrant ON blocks (registrant_id, id);

CREATE TABLE titles (
    id {id},
    registrant_id BIGINT REFERENCES registrants (id),
    -- A hash of what makes an edition, to find likely twins without a scan.
    edition_hash BIGINT NOT NULL,
    -- Finds this very title among many of one name.
    document_hash BIGINT NOT NULL,
    document TEXT NOT NULL
);
CREATE INDEX titles_by_edition ON titles (edition_hash, registrant_id, document_hash);

CREATE TABLE products (
    id {id},
    title_id BIGINT NOT NULL REFERENCES titles (id),
    document TEXT NOT NULL,
    -- The last day that the publication date can mean, as YYYYMMDD.
    published_on BIGINT,
    -- Kept out of the public register until it is published.
    embargoed BIGINT NOT NULL,
    -- Its sender has deleted the record; the number stays used.
    withdrawn BIGINT NOT NULL,
    version BIGINT NOT NULL
);
CREATE INDEX products_by_title ON products (title_id);

-- The ledger: a row for every number ever used. One taken ahead of its title has no product yet.
CREATE TABLE numbers (
    scheme {key} NOT NULL,
    body BIGINT NOT NULL,
    state TEXT NOT NULL CHECK (state IN ('assigned', 'void')),
    registrant_id BIGINT REFERENCES registrants (id),
    product_id BIGINT UNIQUE REFERENCES products (id),
    -- Assigned, and without a record or part of the minimum metadata.
    incomplete BIGINT NOT NULL,
    void_reason TEXT,
    assigned_at BIGINT NOT NULL,
    changed_at BIGINT NOT NULL,
    PRIMARY KEY (scheme, body)
) {clustered};
CREATE INDEX numbers_by_registrant ON numbers (registrant_id, scheme, body);
CREATE INDEX incomplete_numbers ON numbers (scheme, body) WHERE incomplete = 1;
CREATE INDEX incomplete_numbers_by_registrant ON numbers (registrant_id, scheme, body)
WHERE incomplete = 1;
CREATE INDEX void_numbers ON numbers (scheme, body) WHERE state = 'void';
CREATE INDEX void_numbers_by_registrant ON numbers (registrant_id, scheme, body)
WHERE state = 'void';

-- Numbers that an import named without a record of their own. They are probably on a book.
CREATE TABLE sightings (
    scheme {key} NOT NULL,
    body BIGINT NOT NULL,
    seen_at BIGINT NOT NULL,
    PRIMARY KEY (scheme, body)
) {clustered};

CREATE TABLE events (
    id {id},
    happened_at BIGINT NOT NULL,
    actor TEXT NOT NULL,
    action TEXT NOT NULL,
    -- A scheme and a body, or a table's singular name and an id.
    subject_kind {key} NOT NULL,
    subject_id BIGINT NOT NULL,
    registrant_id BIGINT REFERENCES registrants (id),
    reason TEXT,
    before_document TEXT,
    after_document TEXT
);
CREATE INDEX events_by_subject ON events (subject_kind, subject_id, id);
CREATE INDEX events_by_registrant ON events (registrant_id, id);

-- Answers to requests that carried an idempotency key. They are kept for ever.
CREATE TABLE answers (
    -- The registrant for whom the request was made, or 0.
    scope BIGINT NOT NULL,
    request_key {key} NOT NULL,
    request_hash BIGINT NOT NULL,
    document TEXT NOT NULL,
    answered_at BIGINT NOT NULL,
    PRIMARY KEY (scope, request_key)
);
