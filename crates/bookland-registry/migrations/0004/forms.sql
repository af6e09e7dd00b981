-- The forms that have created something lately, so that a repeat creates nothing more.
-- Both hashes take in the browser's session.
CREATE TABLE sent_forms (
    key_hash {key} PRIMARY KEY,
    content_hash {key} NOT NULL,
    -- Where it led, and what that page said. There is none while it is being answered.
    outcome TEXT,
    expires_at BIGINT NOT NULL
);
CREATE INDEX sent_forms_by_content ON sent_forms (content_hash);
