CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN RAISE EXCEPTION '%', TG_ARGV[0]; END $$;

CREATE TRIGGER numbers_stay BEFORE DELETE OR TRUNCATE ON numbers
EXECUTE FUNCTION refuse('a number never leaves the ledger');

CREATE TRIGGER numbers_keep_their_product BEFORE UPDATE ON numbers FOR EACH ROW
WHEN (NEW.scheme <> OLD.scheme OR NEW.body <> OLD.body
    OR (OLD.state = 'void' AND NEW.state <> 'void')
    OR (NEW.product_id IS DISTINCT FROM OLD.product_id
        AND (OLD.product_id IS NOT NULL OR OLD.state = 'void')))
EXECUTE FUNCTION refuse('a number keeps its product, and a void number stays void');

CREATE TRIGGER events_stay BEFORE UPDATE OR DELETE OR TRUNCATE ON events
EXECUTE FUNCTION refuse('history is never rewritten');

-- Guards any table of intervals that has these three columns.
CREATE FUNCTION refuse_overlap() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE reach BIGINT;
BEGIN
    EXECUTE format('SELECT last_body FROM %I WHERE scheme = $1 AND first_body <= $2
                    ORDER BY first_body DESC LIMIT 1', TG_TABLE_NAME)
    INTO reach USING NEW.scheme, NEW.last_body;
    IF reach >= NEW.first_body THEN RAISE EXCEPTION '% never overlap', TG_TABLE_NAME; END IF;
    RETURN NEW;
END $$;

CREATE TRIGGER blocks_do_not_overlap BEFORE INSERT ON blocks FOR EACH ROW
EXECUTE FUNCTION refuse_overlap();

CREATE TRIGGER blocks_keep_their_bounds BEFORE UPDATE OF scheme, first_body, last_body ON blocks
EXECUTE FUNCTION refuse('a block keeps its bounds');

CREATE TRIGGER agency_ranges_do_not_overlap BEFORE INSERT ON agency_ranges FOR EACH ROW
EXECUTE FUNCTION refuse_overlap();

CREATE TRIGGER agency_ranges_keep_their_bounds
BEFORE UPDATE OF scheme, first_body, last_body ON agency_ranges
EXECUTE FUNCTION refuse('a range keeps its bounds');

-- Words are folded before they get here. The rowid is the product's id.
CREATE TABLE search (
    rowid BIGINT PRIMARY KEY,
    words TSVECTOR NOT NULL
);
CREATE INDEX search_by_word ON search USING GIN (words);
