-- min and max, for both types. SORTOP lets the planner answer them from an index.

DO $$
DECLARE
    type_name text;
    extreme record;
BEGIN
    FOREACH type_name IN ARRAY ARRAY['uuidx', 'uuid'] LOOP
        FOR extreme IN SELECT * FROM (VALUES ('min', 'smaller', '<', 'lowest'), ('max', 'larger', '>', 'highest'))
            AS extremes (name, step, symbol, word)
        LOOP
            EXECUTE pg_catalog.format($sql$
                CREATE FUNCTION uuidx_%3$s(a %1$s, b %1$s) RETURNS %1$s
                    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
                COMMENT ON FUNCTION uuidx_%3$s(%1$s, %1$s) IS 'internal: the step of %2$s';
                CREATE AGGREGATE %2$s(id %1$s) (
                    SFUNC = uuidx_%3$s, COMBINEFUNC = uuidx_%3$s, STYPE = %1$s,
                    SORTOP = %4$s, PARALLEL = SAFE
                );
                COMMENT ON AGGREGATE %2$s(%1$s) IS 'the %5$s UUID'$sql$,
                type_name, extreme.name, extreme.step, extreme.symbol, extreme.word);
        END LOOP;
    END LOOP;
END
$$;

