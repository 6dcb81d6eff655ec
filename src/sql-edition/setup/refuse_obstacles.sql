    -- Another's function with one of our names would be replaced, or be called in place of ours.
    -- Only min and max are names that many types share.
    SELECT p.oid::regprocedure AS function, p.proowner::regrole AS owner, e.extname INTO obstacle
    FROM pg_proc p
    LEFT JOIN pg_depend d ON (d.classid, d.objid, d.deptype) = (p.tableoid, p.oid, 'e')
    LEFT JOIN pg_extension e ON e.oid = d.refobjid
    WHERE p.pronamespace = target::regnamespace
        AND EXISTS (SELECT FROM unnest(members) AS m WHERE starts_with(m, target || '.' || p.proname || '('))
        AND (p.proname NOT IN ('min', 'max') OR p.proargtypes[0] = 'uuid'::regtype)
        AND CASE WHEN e.extname IS NULL THEN NOT is_installed OR pg_get_userbyid(p.proowner) <> current_user
                 ELSE e.extname <> replaced_extension END
    ORDER BY e.extname, p.proname;
    IF FOUND THEN
        RAISE duplicate_function USING
            MESSAGE = format('function %s is in the way of the SQL edition of uuidx', obstacle.function),
            DETAIL = coalesce('It belongs to the extension ' || obstacle.extname || '.',
                              'Its owner is ' || obstacle.owner || '.'),
            HINT = CASE
                WHEN obstacle.extname = 'uuidx' THEN 'To replace the extension, use "scripts/sql-edition --from-library".'
                WHEN obstacle.extname = 'uuidx_sql' THEN 'Update that extension, with "scripts/sql-edition --tle".'
                WHEN is_installed THEN 'Run the update as the role that owns the SQL edition.'
                ELSE 'Rename that function, or put another schema first in the search_path.' END;
    END IF;

