\echo Use "ALTER EXTENSION uuidx UPDATE" to load this file. \quit

-- This script runs as a superuser in a schema that anyone may have filled. So every function that
-- it calls is qualified, and every other name resolves to pg_catalog or to an object of ours.

-- A catalog that pg_upgrade brought from before PostgreSQL 18 lacks the support for skip scans.
DO $$
BEGIN
    IF pg_catalog.current_setting('server_version_num')::integer >= 180000 THEN
        ALTER OPERATOR FAMILY uuidx_ops USING btree ADD
            FUNCTION 6 (uuidx, uuidx) pg_catalog.uuid_skipsupport(internal);
    END IF;
EXCEPTION WHEN duplicate_object THEN
    NULL;
END
$$;

-- The time functions of 1.0.0

CREATE FUNCTION uuidx_load_planner(request internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_load_planner(internal)
    IS 'internal: loads the library while a query that reads the time of a key is planned';

ALTER FUNCTION uuidx_timestamp(uuid) SUPPORT uuidx_load_planner;
ALTER FUNCTION uuidx_timestamp_micros(uuid) SUPPORT uuidx_load_planner;

-- On newer servers this name alone would mean the built-in function.
DO $$
BEGIN
    EXECUTE pg_catalog.format('ALTER FUNCTION %I.uuid_extract_timestamp(uuid) SUPPORT uuidx_load_planner',
        pg_catalog.current_schema());
END
$$;

COMMENT ON FUNCTION uuidx_time_support(internal)
    IS 'internal: plans a comparison of times as the built-in one';

-- The time of a key on any column, and what the planner needs to turn it into a range of the key

CREATE FUNCTION uuidv7_timestamp(id uuid) RETURNS timestamptz
    AS 'MODULE_PATHNAME', 'uuidx_v7_timestamp' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT uuidx_load_planner;
COMMENT ON FUNCTION uuidv7_timestamp(uuid) IS 'the time in a version 7 UUID; NULL for any other';

CREATE FUNCTION uuidv6_timestamp(id uuid) RETURNS timestamptz
    AS 'MODULE_PATHNAME', 'uuidx_v6_timestamp' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
    SUPPORT uuidx_load_planner;
COMMENT ON FUNCTION uuidv6_timestamp(uuid) IS 'the time in a version 6 UUID; NULL for any other';

CREATE FUNCTION uuidx_ulid_timestamp(id uuid) RETURNS timestamptz
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE SUPPORT uuidx_load_planner;
COMMENT ON FUNCTION uuidx_ulid_timestamp(uuid) IS 'the time in the first 48 bits, as a ULID has it';

CREATE FUNCTION uuidx_ulid_min(ts timestamptz) RETURNS uuid
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_ulid_min(timestamptz) IS 'the lowest ULID of this millisecond';

CREATE FUNCTION uuidx_ulid_max(ts timestamptz) RETURNS uuid
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_ulid_max(timestamptz) IS 'the highest ULID of this millisecond';

CREATE FUNCTION uuidx_has_version(id uuid, version integer) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_has_version(uuid, integer)
    IS 'whether it has this version; false for Nil, Max and the other variants';

CREATE FUNCTION uuidx_key_bound(layout text, comparison text, VARIADIC value_and_steps "any") RETURNS uuid
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10;
COMMENT ON FUNCTION uuidx_key_bound(text, text, "any")
    IS 'internal: a limit on the keys that can meet a condition on their time';

CREATE FUNCTION uuidx_planner_mark_support(request internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_planner_mark_support(internal) IS 'internal: acts on a mark';

-- Stable, so that no foreign server is sent one.
CREATE FUNCTION uuidx_planner_mark(id uuid) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE SUPPORT uuidx_planner_mark_support;
COMMENT ON FUNCTION uuidx_planner_mark(uuid) IS 'internal: marks a table whose key has a range to estimate';

CREATE FUNCTION uuidx_planner_mark(condition boolean) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE PARALLEL SAFE SUPPORT uuidx_planner_mark_support;
COMMENT ON FUNCTION uuidx_planner_mark(boolean) IS 'internal: carries a condition into the parts of a UNION ALL';

-- TypeIDs, and keys for imported rows

CREATE FUNCTION uuidx_to_typeid(id uuid, prefix text DEFAULT '') RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_to_typeid(uuid, text) IS 'a UUID as a TypeID with this prefix';

CREATE FUNCTION uuidx_from_typeid(input text, prefix text DEFAULT NULL) RETURNS uuid
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_from_typeid(text, text)
    IS 'reads a TypeID, which must have this prefix unless that is NULL';

CREATE FUNCTION uuidx_typeid_prefix(input text) RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_typeid_prefix(text) IS 'the prefix of a TypeID; empty if it has none';

CREATE FUNCTION uuidv7_at(ts timestamptz, name text) RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v7_at_text' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidv7_at(timestamptz, text)
    IS 'the repeatable version 7 UUID of this time and a name in UTF-8';

CREATE FUNCTION uuidv7_at(ts timestamptz, name bytea) RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v7_at_bytea' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidv7_at(timestamptz, bytea)
    IS 'the repeatable version 7 UUID of this time and these bytes';

-- Checking a database

CREATE FUNCTION uuidx_check(OUT object text, OUT problem text, OUT remedy text) RETURNS SETOF record
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE ROWS 10;
COMMENT ON FUNCTION uuidx_check() IS 'what will not restore, clashes with uuidx, or hinders its planning';

-- What the database holds already. This function is needed only here.
CREATE FUNCTION uuidx_warn_of_database() RETURNS void AS 'MODULE_PATHNAME' LANGUAGE c;
SELECT uuidx_warn_of_database();
DROP FUNCTION uuidx_warn_of_database();

-- What is defined from now on. Unlike a hook, an event trigger loads the library itself.
CREATE FUNCTION uuidx_warn_after_ddl() RETURNS event_trigger
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE STRICT PARALLEL UNSAFE;
COMMENT ON FUNCTION uuidx_warn_after_ddl() IS 'internal: warns of what a command has just defined';

CREATE EVENT TRIGGER uuidx_warn_after_ddl ON ddl_command_end
    WHEN tag IN (
        'CREATE TABLE', 'ALTER TABLE', 'CREATE FOREIGN TABLE', 'ALTER FOREIGN TABLE',
        'CREATE VIEW', 'ALTER VIEW', 'CREATE MATERIALIZED VIEW', 'CREATE RULE',
        'CREATE POLICY', 'ALTER POLICY', 'CREATE INDEX', 'CREATE STATISTICS', 'CREATE TRIGGER',
        'CREATE DOMAIN', 'ALTER DOMAIN', 'CREATE TYPE', 'ALTER TYPE', 'CREATE SCHEMA', 'CREATE CAST',
        'CREATE FUNCTION', 'ALTER FUNCTION', 'CREATE PROCEDURE', 'ALTER PROCEDURE',
        'CREATE AGGREGATE', 'ALTER AGGREGATE', 'ALTER ROUTINE'
    )
    EXECUTE FUNCTION uuidx_warn_after_ddl();
ALTER EVENT TRIGGER uuidx_warn_after_ddl ENABLE ALWAYS;
COMMENT ON EVENT TRIGGER uuidx_warn_after_ddl IS 'warns of what uuidx_check() would list';
