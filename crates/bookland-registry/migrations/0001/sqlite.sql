CREATE TRIGGER numbers_stay BEFORE DELETE ON numbers
BEGIN SELECT RAISE(ABORT, 'a number never leaves the ledger'); END;

-- INSERT OR REPLACE would delete a row without firing the trigger above.
CREATE TRIGGER numbers_are_used_once BEFORE INSERT ON numbers
WHEN EXISTS (SELECT 1 FROM numbers WHERE scheme = NEW.scheme AND body = NEW.body)
    OR EXISTS (SELECT 1 FROM numbers WHERE product_id = NEW.product_id)
BEGIN SELECT RAISE(ABORT, 'a number is used once, by one product'); END;

CREATE TRIGGER numbers_keep_their_product BEFORE UPDATE OF scheme, body, state, product_id ON numbers
WHEN NEW.scheme <> OLD.scheme OR NEW.body <> OLD.body
    OR (OLD.state = 'void' AND NEW.state <> 'void')
    OR (NEW.product_id IS NOT OLD.product_id AND (
        OLD.product_id IS NOT NULL OR OLD.state = 'void'
        OR EXISTS (SELECT 1 FROM numbers WHERE product_id = NEW.product_id)))
BEGIN SELECT RAISE(ABORT, 'a number keeps its product, and a void number stays void'); END;

CREATE TRIGGER events_stay BEFORE DELETE ON events
BEGIN SELECT RAISE(ABORT, 'history is never rewritten'); END;

CREATE TRIGGER events_do_not_change BEFORE UPDATE ON events
BEGIN SELECT RAISE(ABORT, 'history is never rewritten'); END;

CREATE TRIGGER blocks_do_not_overlap BEFORE INSERT ON blocks
WHEN (SELECT last_body FROM blocks WHERE scheme = NEW.scheme AND first_body <= NEW.last_body
      ORDER BY first_body DESC LIMIT 1) >= NEW.first_body
BEGIN SELECT RAISE(ABORT, 'blocks never overlap'); END;

CREATE TRIGGER blocks_keep_their_bounds BEFORE UPDATE OF scheme, first_body, last_body ON blocks
BEGIN SELECT RAISE(ABORT, 'a block keeps its bounds'); END;

CREATE TRIGGER agency_ranges_do_not_overlap BEFORE INSERT ON agency_ranges
WHEN (SELECT last_body FROM agency_ranges WHERE scheme = NEW.scheme AND first_body <= NEW.last_body
      ORDER BY first_body DESC LIMIT 1) >= NEW.first_body
BEGIN SELECT RAISE(ABORT, 'agency_ranges never overlap'); END;

CREATE TRIGGER agency_ranges_keep_their_bounds
BEFORE UPDATE OF scheme, first_body, last_body ON agency_ranges
BEGIN SELECT RAISE(ABORT, 'a range keeps its bounds'); END;

-- Words are folded before they get here. The rowid is the product's id.
CREATE VIRTUAL TABLE search USING fts5 (
    words, content = '', contentless_delete = 1, detail = none, tokenize = 'ascii'
);

-- Without statistics SQLite takes a scheme to narrow the ledger to a few rows, and reads all of it
-- for one registrant's. These fixed ones describe a large registry, and suit a small one too.
ANALYZE sqlite_schema;
INSERT INTO sqlite_stat1 (tbl, idx, stat) VALUES
    ('numbers', 'numbers', '1000000 500000 1 noskipscan'),
    ('numbers', 'sqlite_autoindex_numbers_1', '1000000 1'),
    ('numbers', 'numbers_by_registrant', '1000000 10000 10000 1 noskipscan'),
    ('numbers', 'incomplete_numbers', '100000 50000 1 noskipscan'),
    ('numbers', 'incomplete_numbers_by_registrant', '100000 1000 1000 1 noskipscan'),
    ('numbers', 'void_numbers', '100000 50000 1 noskipscan'),
    ('numbers', 'void_numbers_by_registrant', '100000 1000 1000 1 noskipscan');
ANALYZE sqlite_schema;
