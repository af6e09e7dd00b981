-- An erasure may take words out of an event. When it happened, what it was and to what never change.
DROP TRIGGER IF EXISTS events_do_not_change;
CREATE TRIGGER events_do_not_change BEFORE UPDATE ON events
WHEN NOT EXISTS (SELECT 1 FROM erasing)
    OR NEW.id <> OLD.id OR NEW.happened_at <> OLD.happened_at OR NEW.action <> OLD.action
    OR NEW.subject_kind <> OLD.subject_kind OR NEW.subject_id <> OLD.subject_id
    OR COALESCE(NEW.registrant_id, 0) <> COALESCE(OLD.registrant_id, 0)
BEGIN SELECT RAISE(ABORT, 'history is never rewritten'); END;
