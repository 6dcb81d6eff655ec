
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
