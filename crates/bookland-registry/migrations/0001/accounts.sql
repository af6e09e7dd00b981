-- A `secret_hash` is the SHA-256 of a random secret that only its holder knows.

CREATE TABLE users (
    id {id},
    email TEXT NOT NULL,
    folded_email {key} NOT NULL UNIQUE,
    name TEXT NOT NULL,
    role TEXT NOT NULL,
    registrant_id BIGINT REFERENCES registrants (id),
    -- Argon2id. There is none until the invitation is accepted.
    password_hash TEXT,
    disabled BIGINT NOT NULL,
    created_at BIGINT NOT NULL
);
CREATE INDEX users_by_registrant ON users (registrant_id, id);

CREATE TABLE sessions (
    secret_hash {key} PRIMARY KEY,
    user_id BIGINT NOT NULL REFERENCES users (id),
    expires_at BIGINT NOT NULL
);
CREATE INDEX sessions_by_user ON sessions (user_id);

-- Single-use links. One with no user sets the registry up; any other sets its user's password.
CREATE TABLE links (
    secret_hash {key} PRIMARY KEY,
    user_id BIGINT REFERENCES users (id),
    expires_at BIGINT NOT NULL
);

CREATE TABLE tokens (
    id {id},
    secret_hash {key} NOT NULL UNIQUE,
    user_id BIGINT NOT NULL REFERENCES users (id),
    name TEXT NOT NULL,
    scope TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    expires_at BIGINT,
    used_at BIGINT,
    revoked_at BIGINT
);
CREATE INDEX tokens_by_user ON tokens (user_id, id);

-- Requests counted towards a rate limit, under a hash of the limit and of who made them.
CREATE TABLE throttles (
    counter {key} PRIMARY KEY,
    hits BIGINT NOT NULL,
    expires_at BIGINT NOT NULL
);

-- The logo, and uploads that wait between their preview and their import, in pieces.
CREATE TABLE files (
    file_key {key} NOT NULL,
    piece BIGINT NOT NULL,
    user_id BIGINT REFERENCES users (id),
    name TEXT NOT NULL,
    content {bytes} NOT NULL,
    expires_at BIGINT,
    PRIMARY KEY (file_key, piece)
);
