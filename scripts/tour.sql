CREATE EXTENSION uuidx;

-- A key that is cheap to insert. uuidx_v7() is uuidv7() under a name that no built-in hides.
CREATE TABLE orders (id uuidx(7) PRIMARY KEY DEFAULT uuidx_v7(), total numeric);
INSERT INTO orders (total) SELECT generate_series(1, 1000000);
ANALYZE orders;

-- It knows when its row was created.
SELECT id, uuidx_version(id), uuidx_variant(id), uuidx_timestamp(id)
  FROM orders ORDER BY id DESC LIMIT 3;

-- A question about that time is answered from the primary key.
EXPLAIN (COSTS OFF)
SELECT * FROM orders WHERE uuidx_timestamp(id) >= now() - interval '10 milliseconds';

-- Other forms of the same value.
SELECT style, uuidx_format(uuidv5(uuidx_ns_dns(), 'www.example.com'), style)
  FROM unnest(ARRAY['canonical', 'urn', 'oid', 'ulid', 'base64url']) AS style;
