-- A generated column stands for its expression only where no session can have changed its value.
\pset format unaligned
\pset tuples_only on
SET timezone = 'UTC';
SET client_min_messages = error;

-- A key for each minute, so an hour has 60 rows and a day 1,440, whichever zone reads them.
CREATE TABLE zoned (id uuid PRIMARY KEY CHECK (uuidx_has_version(id, 7)),
    at timestamp GENERATED ALWAYS AS (uuidv7_timestamp(id)) STORED,
    day date GENERATED ALWAYS AS (uuidv7_timestamp(id)) STORED);
INSERT INTO zoned SELECT uuidv7_min(timestamptz '2025-01-01' + n * interval '1 minute')
FROM generate_series(0, 9999) n;
ANALYZE zoned;
SET timezone = 'America/New_York';
SELECT count(*) FROM zoned WHERE at >= '2025-01-03 10:00' AND at < '2025-01-03 11:00';
SELECT count(*) FROM zoned WHERE day = '2025-01-03';
SET timezone = 'UTC';

-- A wider type keeps the value that was rounded up into February.
CREATE TABLE widened (id uuid PRIMARY KEY CHECK (uuidx_has_version(id, 7)),
    at timestamptz(0) GENERATED ALWAYS AS (uuidv7_timestamp(id)) STORED);
INSERT INTO widened VALUES (uuidv7_min('2025-01-31 23:59:59.7'));
ALTER TABLE widened ALTER at TYPE timestamptz(3);
SELECT at = '2025-02-01' FROM widened;
SELECT count(*) FROM widened WHERE at < '2025-02-01';

DROP TABLE zoned, widened;
