CREATE EXTENSION uuidx;

-- A key that is cheap to insert. uuidx_v7() is uuidv7() under a name that no built-in hides.
CREATE TABLE orders (id uuid PRIMARY KEY DEFAULT uuidx_v7() CHECK (uuidx_has_version(id, 7)), total numeric);
INSERT INTO orders (total) SELECT generate_series(1, 1000000);
ANALYZE orders;

-- It knows when its row was created.
SELECT id, uuidx_version(id), uuidv7_timestamp(id) FROM orders ORDER BY uuidv7_timestamp(id) DESC LIMIT 3;

-- The primary key answers questions about that time: the last moments, and the newest rows.
EXPLAIN (COSTS OFF) SELECT * FROM orders WHERE uuidv7_timestamp(id) >= now() - interval '10 milliseconds';
EXPLAIN (COSTS OFF) SELECT * FROM orders ORDER BY uuidv7_timestamp(id) DESC LIMIT 20;

-- Poll for new rows without passing one that commits late. Each call takes the last key it got.
SELECT * FROM uuidx_rows_after(NULL::orders, after => NULL, max_rows => 2);
SELECT * FROM uuidx_rows_after(NULL::orders, after => (SELECT id FROM orders WHERE total = 2), max_rows => 2);

-- The key answers calendar questions too. Here is a week of rows, and one day of them.
CREATE TABLE visits (id uuid PRIMARY KEY DEFAULT uuidx_v7() CHECK (uuidx_has_version(id, 7)));
INSERT INTO visits SELECT uuidv7_at(generate_series(now() - interval '1 week', now(), '10 seconds'));
VACUUM ANALYZE visits;
EXPLAIN (COSTS OFF) SELECT count(*) FROM visits WHERE uuidv7_timestamp(id)::date = current_date - 1;

-- Other forms of one value.
SELECT style, uuidx_format(uuidv5(uuidx_ns_dns(), 'www.example.com'), style)
  FROM unnest(ARRAY['canonical', 'urn', 'oid', 'ulid', 'base58', 'base64url']) AS style;
