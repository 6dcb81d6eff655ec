-- Prints whatever does not work in a database that the stored-*.sql files filled, and changes nothing.
ANALYZE;
BEGIN;

DO $$
BEGIN
    PERFORM bt_index_parent_check(c.oid, true, true) FROM pg_class c JOIN pg_am a ON a.oid = relam
    WHERE relnamespace = 'public'::regnamespace AND relkind = 'i' AND amname = 'btree';
    ASSERT FOUND;
    PERFORM FROM pg_opclass WHERE opcname LIKE 'uuidx%' HAVING count(*) FILTER (WHERE amvalidate(oid)) = 5;
    ASSERT FOUND;
END
$$;

CREATE FUNCTION pg_temp.plan_of(query text) RETURNS SETOF text LANGUAGE plpgsql
    AS $$ BEGIN RETURN QUERY EXECUTE 'EXPLAIN ' || query; END $$;

SELECT query || ' searches no index' FROM unnest(ARRAY[
    'SELECT * FROM orders o JOIN lines l ON o.id = l.id WHERE o.n = 1',
    'SELECT * FROM orders o JOIN lines l ON o.id = l.id WHERE l.n = 1',
    'TABLE first_day']) AS query
WHERE NOT EXISTS (SELECT FROM pg_temp.plan_of(query) AS line WHERE line LIKE '%Index Cond%');

-- amcheck reads only btrees. The other indexes are checked by their views' rows, so each must be used.
SET LOCAL enable_seqscan = off;
SELECT index || ' is not used' FROM pg_index, CAST(indexrelid::regclass AS text) AS index
WHERE indrelid = 'indexed'::regclass AND NOT EXISTS (
    SELECT FROM pg_temp.plan_of('TABLE via_' || substr(index, 4)) AS line WHERE line ~ (' ' || index || ' '));

CREATE FUNCTION pg_temp.state_of(command text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE command;
    RETURN '00000';
EXCEPTION WHEN OTHERS THEN
    RETURN SQLSTATE;
END
$$;

SELECT command || ' gives ' || state FROM (VALUES
    ('INSERT INTO orders DEFAULT VALUES', '00000'),
    ('INSERT INTO orders (id) SELECT min(id) FROM orders', '23505'),
    ('INSERT INTO orders (random) SELECT min(random) FROM orders', '23P01'),
    ('INSERT INTO orders (id) VALUES (uuidx_v4())', '23514'),
    ('INSERT INTO orders (id) VALUES (uuidv7_at(''2019-01-01''))', '23514'),
    ('INSERT INTO orders (id) VALUES (uuidv7_at(''2101-01-01''))', '23514'),
    ('SELECT uuidv7_at(''2019-01-01'')::order_key', '23514'),
    ('INSERT INTO lines (id) VALUES (uuidx_v7())', '23503'),
    ('DELETE FROM orders WHERE n = 1', '23503'),
    ('INSERT INTO hashed SELECT min(id) FROM orders', '23505'),
    ('INSERT INTO ranged SELECT min(id) FROM orders', '23505'),
    ('INSERT INTO indexed SELECT * FROM indexed WHERE n = 2999', '23505'),
    ('INSERT INTO indexed SELECT * FROM indexed WHERE n = 0', '00000'),
    ('REFRESH MATERIALIZED VIEW days', '00000')
) AS commands (command, expected), pg_temp.state_of(command) AS state
WHERE state <> expected;

ROLLBACK;
