CREATE TRIGGER sightings_stay BEFORE DELETE ON sightings WHEN OLD.unexplained = 0
BEGIN SELECT RAISE(ABORT, 'a number that a file named stays used'); END;

-- Without these, SQLite counts a block's standing mentions among all that were ever released.
INSERT INTO sqlite_stat1 (tbl, idx, stat) VALUES
    ('mentions', 'mentions', '1000000 500000 250000 1 noskipscan'),
    ('mentions', 'standing_mentions', '10000 5000 2500 1 noskipscan');
ANALYZE sqlite_schema;
