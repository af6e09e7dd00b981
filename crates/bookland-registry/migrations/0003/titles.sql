-- A title's row is its identity, and holds all that its forms share.

-- Its forms are kept out of the public register, each until it is published.
ALTER TABLE titles ADD COLUMN embargoed BIGINT NOT NULL DEFAULT 0;

-- The numbers that a product's record says it replaces, so that they can find it.
CREATE TABLE successions (
    replaced_body BIGINT NOT NULL,
    product_id BIGINT NOT NULL REFERENCES products (id),
    PRIMARY KEY (replaced_body, product_id)
) {clustered};
