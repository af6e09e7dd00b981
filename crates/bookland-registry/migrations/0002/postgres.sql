CREATE TRIGGER sightings_stay BEFORE DELETE ON sightings FOR EACH ROW WHEN (OLD.unexplained = 0)
EXECUTE FUNCTION refuse('a number that a file named stays used');
