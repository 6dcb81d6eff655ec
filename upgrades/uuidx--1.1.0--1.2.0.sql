\echo Use "ALTER EXTENSION uuidx UPDATE" to load this file. \quit

-- This script runs as a superuser in a schema that anyone may have filled. So every function that
-- it calls is qualified, and every other name resolves to pg_catalog or to an object of ours.

-- Finding bad input before a conversion

CREATE FUNCTION uuidx_input_is_valid(input text, style text) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_input_is_valid(text, text)
    IS 'whether the text can be read in this style, or as a typeid, with no error or warning';

-- A range of times as a range of keys

CREATE FUNCTION uuidv7_between(id uuid, since timestamptz, until timestamptz) RETURNS boolean
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    -- A key's time is a whole millisecond, so since is rounded up, and until is the end of the
    -- millisecond before. Bounds far outside the range of version 7 are drawn in, lest they overflow.
    RETURN id >= uuidv7_min(pg_catalog.timezone(interval '0', interval '999 microseconds'
            + pg_catalog.timezone(interval '0', pg_catalog.timestamptz_smaller(since, timestamptz '11000-01-01Z'))))
        AND id <= uuidv7_max(pg_catalog.timezone(interval '0', interval '-1 microsecond'
            + pg_catalog.timezone(interval '0', pg_catalog.timestamptz_larger(until, timestamptz '1900-01-01Z'))))
        -- The planner expects <> to pass nearly every row, but a function only a third.
        AND uuidx_has_version(id, 7)::integer <> 0;
COMMENT ON FUNCTION uuidv7_between(uuid, timestamptz, timestamptz)
    IS 'whether it is a version 7 UUID whose time is at least since, and before until';

-- Reading new rows by the key

CREATE FUNCTION uuidx_horizon(tbl regclass, grace interval DEFAULT '0') RETURNS uuid
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE STRICT PARALLEL UNSAFE;
COMMENT ON FUNCTION uuidx_horizon(regclass, interval)
    IS 'the key below which no more rows will appear in this table';

CREATE FUNCTION uuidx_rows_after(
    row_type anyelement, after uuid DEFAULT NULL, max_rows bigint DEFAULT 1000,
    key_column name DEFAULT 'id', grace interval DEFAULT '0'
) RETURNS SETOF anyelement
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE PARALLEL UNSAFE;
COMMENT ON FUNCTION uuidx_rows_after(anyelement, uuid, bigint, name, interval)
    IS 'the rows of a table between this key and the horizon, in the order of the key';

-- Checking a database

-- What the database holds already, unless the script of 1.1.0 has just warned of that.
CREATE FUNCTION uuidx_warn_of_database() RETURNS void AS 'MODULE_PATHNAME' LANGUAGE c;
SELECT uuidx_warn_of_database() FROM pg_catalog.pg_event_trigger
WHERE evtname = 'uuidx_warn_after_ddl' AND pg_catalog.age(xmin) <> 0;
DROP FUNCTION uuidx_warn_of_database();

-- An event trigger warns of what is defined from now on. Most commands have nothing to do with uuidx,
-- and must neither need nor load the library. So the trigger is in PL/pgSQL, and calls this function
-- only for the others. It is IMMUTABLE so that PL/pgSQL takes no new snapshot for the call: the
-- command's own snapshot tells which rows of the catalogs the command has written.
CREATE FUNCTION uuidx_warn_of_command(unused cid) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL UNSAFE;
COMMENT ON FUNCTION uuidx_warn_of_command(cid) IS 'internal: warns of what a command has just defined';

-- The trigger runs as a superuser, and must not call a function by its name: the owner of our schema
-- could rename it, and put another in its place. A cast has no schema.
CREATE CAST (cid AS boolean) WITH FUNCTION uuidx_warn_of_command(cid);
COMMENT ON CAST (cid AS boolean) IS 'internal: how the event trigger of uuidx calls its library';

CREATE OR REPLACE FUNCTION uuidx_warn_after_ddl() RETURNS event_trigger
    LANGUAGE plpgsql VOLATILE STRICT PARALLEL UNSAFE
    -- An administrator may have closed the catalogs, or our functions, to the user.
    SECURITY DEFINER SET search_path = pg_catalog, pg_temp
    -- A session keeps its plans while the catalogs grow, so they must use indexes from the start. A
    -- recursive query is estimated far too high, which would bring JIT and a large hash table.
    SET plan_cache_mode = force_generic_plan SET enable_seqscan = off SET jit = off SET work_mem = '64kB'
AS $$
DECLARE
    command record;
    used oid[];  -- the functions, operators and columns' expressions that the object involves
    unused cid;
BEGIN
    FOR command IN
        SELECT classid, objid, object_type, object_identity FROM pg_event_trigger_ddl_commands()
        WHERE schema_name IS DISTINCT FROM 'pg_temp'
    LOOP
        IF command.classid = 'pg_cast'::regclass THEN
            -- The operators that an implicit cast leads to.
            used := ARRAY(
                SELECT o.oid FROM pg_cast c JOIN pg_operator o ON casttarget IN (oprleft, oprright)
                WHERE c.oid = command.objid AND castcontext = 'i');

        ELSIF command.classid NOT IN ('pg_proc'::regclass, 'pg_type'::regclass)
            AND command.object_type <> 'composite type'
        THEN
            -- What it uses, or what a new part of it uses, such as a view's rule or a table's constraint.
            used := ARRAY(
                SELECT step.* FROM (
                    SELECT command.classid, command.objid
                    UNION ALL
                    SELECT classid, objid FROM pg_depend
                    WHERE refclassid = command.classid AND refobjid = command.objid AND age(xmin) <= 0
                        AND classid <> 'pg_type'::regclass
                ) AS part (class, object), LATERAL (
                    SELECT CASE WHEN refclassid = 'pg_class'::regclass THEN objid ELSE refobjid END FROM pg_depend
                    WHERE classid = class AND objid = object
                        AND (refclassid IN ('pg_operator'::regclass, 'pg_proc'::regclass)
                            OR classid = 'pg_attrdef'::regclass)
                    OFFSET 0) AS step);

        ELSIF command.classid = 'pg_proc'::regclass AND NOT EXISTS (
            SELECT FROM pg_depend
            WHERE classid = command.classid AND objid = command.objid
                AND refclassid NOT IN ('pg_namespace'::regclass, 'pg_language'::regclass, 'pg_extension'::regclass)
                AND (refclassid <> 'pg_type'::regclass
                    OR (SELECT typcategory IN ('A', 'C', 'R') FROM pg_type WHERE oid = refobjid)))
        THEN
            -- Most functions use only simple types. A domain with a problem has had its own warning.
            used := '{}';

        ELSE
            -- What pg_upgrade creates before it, as in upgrade_order.cpp. Our type shows by its functions.
            used := ARRAY(
                WITH RECURSIVE early (class, object) AS (
                    SELECT command.classid, command.objid
                    UNION
                    SELECT step.* FROM early, LATERAL (
                        SELECT refclassid, refobjid FROM pg_depend
                        WHERE classid = class AND objid = object AND refclassid <> 'pg_namespace'::regclass
                        UNION ALL
                        SELECT tableoid, oid FROM pg_constraint WHERE class = 'pg_type'::regclass AND contypid = object
                        UNION ALL
                        SELECT 'pg_class'::regclass::oid, typrelid FROM pg_type
                        WHERE class = 'pg_type'::regclass AND oid = object AND typrelid <> 0
                        UNION ALL
                        SELECT tableoid, oid FROM pg_constraint
                        WHERE class = 'pg_class'::regclass AND conrelid = object AND contype = 'c'
                        UNION ALL
                        SELECT tableoid, oid FROM pg_attrdef WHERE class = 'pg_class'::regclass AND adrelid = object
                        UNION ALL
                        SELECT tableoid, oid FROM pg_rewrite WHERE class = 'pg_class'::regclass AND ev_class = object
                        OFFSET 0) AS step)
                SELECT object FROM early WHERE class IN ('pg_operator'::regclass, 'pg_proc'::regclass));
        END IF;

        -- The functions of the same name, if that begins as ours do.
        IF command.classid = 'pg_proc'::regclass AND command.object_identity ~ '[.](uuid|min[(]|max[(])' THEN
            used := used || ARRAY(
                SELECT other.oid FROM pg_proc this JOIN pg_proc other USING (proname)
                WHERE this.oid = command.objid
                    AND other.pronamespace = (SELECT extnamespace FROM pg_extension WHERE extname = 'uuidx'));
        END IF;

        CONTINUE WHEN used = '{}';
        -- Is one of those ours? The planner also relies on a column that the built-in extractor generates.
        IF EXISTS (
            SELECT FROM unnest(used) AS object, LATERAL (
                SELECT FROM pg_depend
                WHERE classid IN ('pg_operator'::regclass, 'pg_proc'::regclass) AND objid = object AND deptype = 'e'
                    AND (pg_identify_object(refclassid, refobjid, 0)).identity = 'uuidx'
                UNION ALL
                SELECT FROM pg_attrdef WHERE oid = object AND pg_get_expr(adbin, adrelid) ~ 'uuid_extract_timestamp[(]'
                OFFSET 0) AS ours)
        THEN
            EXIT WHEN unused::boolean;  -- true once it has checked the whole command
        END IF;
    END LOOP;
EXCEPTION WHEN OTHERS THEN
    RAISE WARNING 'uuidx could not check this command: %', SQLERRM USING HINT = 'Run uuidx_check().';
END
$$;
COMMENT ON FUNCTION uuidx_warn_after_ddl() IS 'internal: has a command checked if it concerns uuidx';

-- pg_upgrade and REASSIGN OWNED fail at an event trigger whose owner is no longer a superuser. And
-- whoever owns these functions can run code as one. So all three go to the bootstrap superuser.
DO $$
DECLARE
    superuser name := pg_catalog.pg_get_userbyid(10::oid);
BEGIN
    EXECUTE pg_catalog.format('ALTER FUNCTION uuidx_warn_of_command(cid) OWNER TO %I', superuser);
    EXECUTE pg_catalog.format('ALTER FUNCTION uuidx_warn_after_ddl() OWNER TO %I', superuser);
    EXECUTE pg_catalog.format('ALTER EVENT TRIGGER uuidx_warn_after_ddl OWNER TO %I', superuser);
END
$$;

-- Privileges

-- Plans call these where the query names only a key's time. So everyone may execute them, also where
-- default privileges say otherwise. Elsewhere no grant is made, since a dump would have to carry it.
DO $$
DECLARE
    signature pg_catalog.text;
BEGIN
    FOREACH signature IN ARRAY ARRAY[
        'uuidx_time_bound(timestamptz, integer, boolean)', 'uuidx_time_bound(timestamp, integer, boolean)',
        'uuidx_time_bound(date, integer, boolean)', 'uuidx_key_bound(text, text, "any")',
        'uuidx_planner_mark(uuid)', 'uuidx_planner_mark(boolean)',
        'uuidx_lt(uuidx, uuidx)', 'uuidx_le(uuidx, uuidx)', 'uuidx_ge(uuidx, uuidx)']
    LOOP
        IF NOT pg_catalog.has_function_privilege('public', signature, 'EXECUTE') THEN
            EXECUTE pg_catalog.format('GRANT EXECUTE ON FUNCTION %s TO PUBLIC', signature);
        END IF;
    END LOOP;
END
$$;
