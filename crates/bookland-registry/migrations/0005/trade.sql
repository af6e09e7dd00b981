-- What a product has from the feed that it came in.
CREATE TABLE sources (
    product_id BIGINT PRIMARY KEY REFERENCES products (id),
    -- Its RecordReference. Without one, a record goes out under its number.
    reference {key},
    -- The names of the title's fields that have been changed since, parted by spaces.
    changed TEXT NOT NULL,
    -- Whether all that its feed said was kept.
    is_whole BIGINT NOT NULL,
    -- The ONIX 3 product. It comes last, so that the other columns are read without it.
    document TEXT
);
CREATE INDEX sources_by_reference ON sources (reference);

-- What holds for all of a registrant's products, unless their records say otherwise.
CREATE TABLE trade_terms (
    registrant_id BIGINT PRIMARY KEY REFERENCES registrants (id),
    document TEXT NOT NULL
);
