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
