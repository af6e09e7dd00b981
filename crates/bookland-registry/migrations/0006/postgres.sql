DROP TRIGGER IF EXISTS events_stay ON events;
CREATE TRIGGER events_stay BEFORE DELETE OR TRUNCATE ON events
EXECUTE FUNCTION refuse('history is never rewritten');

-- An erasure may take words out of an event. When it happened, what it was and to what never change.
CREATE FUNCTION refuse_rewriting() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF NOT EXISTS (SELECT 1 FROM erasing)
        OR NEW.id <> OLD.id OR NEW.happened_at <> OLD.happened_at OR NEW.action <> OLD.action
        OR NEW.subject_kind <> OLD.subject_kind OR NEW.subject_id <> OLD.subject_id
        OR COALESCE(NEW.registrant_id, 0) <> COALESCE(OLD.registrant_id, 0)
    THEN RAISE EXCEPTION 'history is never rewritten'; END IF;
    RETURN NEW;
END $$;

CREATE TRIGGER events_do_not_change BEFORE UPDATE ON events FOR EACH ROW
EXECUTE FUNCTION refuse_rewriting();
