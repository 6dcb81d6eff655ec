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
