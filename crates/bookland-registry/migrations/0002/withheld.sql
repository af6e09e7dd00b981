-- What keeps a number from being issued without being certain, and what a person has released.

-- A file listed the number with nothing beside it, or has a damaged value that may mean it.
CREATE TABLE mentions (
    scheme {key} NOT NULL,
    kind {key} NOT NULL CHECK (kind IN ('listed', 'held')),
    body BIGINT NOT NULL,
    -- The row stays, so that the same file does not withhold the number again.
    released BIGINT NOT NULL,
    -- Schema 1 had it as sighted, and did not keep why.
    was_sighted BIGINT NOT NULL,
    file TEXT NOT NULL,
    -- The rest of its place in the file, as JSON.
    place TEXT NOT NULL,
    PRIMARY KEY (scheme, kind, body)
) {clustered};
CREATE INDEX standing_mentions ON mentions (scheme, kind, body) WHERE released = 0;

-- A damaged value that may mean any number of a run.
CREATE TABLE doubts (
    id {id},
    scheme {key} NOT NULL,
    first_body BIGINT NOT NULL,
    last_body BIGINT NOT NULL,
    -- Whose blocks it bears on. Without one, it bears on everyone's.
    registrant_id BIGINT REFERENCES registrants (id),
    -- A hash of the row's other words, by which it is known again once it is mended.
    row_key BIGINT NOT NULL,
    -- It is mended once a file has more whole numbers of the run than this in rows with that key.
    alike BIGINT NOT NULL,
    -- The row stays, so that no later doubt gets its id.
    mended BIGINT NOT NULL,
    file TEXT NOT NULL,
    place TEXT NOT NULL,
    CHECK (first_body <= last_body)
);
CREATE INDEX open_doubts ON doubts (scheme, first_body, last_body) WHERE mended = 0;
CREATE INDEX doubts_by_row ON doubts (row_key) WHERE mended = 0;

-- The doubts up to this id were there when a person last said how far the block had got.
ALTER TABLE blocks ADD COLUMN answered_doubt BIGINT NOT NULL DEFAULT 0;

-- Runs below a block's highest number that a person has vouched for, and that are still free.
CREATE TABLE released_runs (
    scheme {key} NOT NULL,
    first_body BIGINT NOT NULL,
    last_body BIGINT NOT NULL,
    PRIMARY KEY (scheme, first_body),
    CHECK (first_body <= last_body)
) {clustered};

-- What is known of numbers that are in no block or range here, against the day that they are.
CREATE TABLE outside_runs (
    -- A prefix that somebody may hold, or the used part of a replaced registry's block or range.
    kind {key} NOT NULL CHECK (kind IN ('prefix', 'block', 'range')),
    scheme {key} NOT NULL,
    first_body BIGINT NOT NULL,
    last_body BIGINT NOT NULL,
    PRIMARY KEY (kind, scheme, first_body, last_body),
    CHECK (first_body <= last_body)
) {clustered};

-- Schema 1 also sighted the numbers that a file only listed. This one may be such a number.
ALTER TABLE sightings ADD COLUMN unexplained BIGINT NOT NULL DEFAULT 0;
