    target pg_catalog.text := pg_catalog.quote_ident(pg_catalog.current_schema());
    callers_path pg_catalog.text := pg_catalog.current_setting('search_path');
    callers_messages pg_catalog.text := pg_catalog.current_setting('client_min_messages');
    is_installed boolean;
    member pg_catalog.text;
    obstacle pg_catalog.record;
BEGIN
    -- From here on, no name can mean an object of the user's. RETURN bodies keep what theirs mean now.
    PERFORM pg_catalog.set_config('search_path', 'pg_catalog, pg_temp', true);
    IF target IS NULL THEN
        RAISE invalid_schema_name USING MESSAGE = 'the search_path names no schema that you may use';
    ELSIF target ~ '[$''%[:cntrl:]]' OR strpos(target, chr(92)) > 0 THEN
        -- The name becomes a part of function bodies and their strings.
        RAISE invalid_schema_name USING MESSAGE = format('the SQL edition of uuidx cannot use the schema %s', target),
            DETAIL = 'Its name has a dollar sign, an apostrophe, a percent sign, a backslash or a control character.';
    END IF;
    members := ARRAY(SELECT target || '.' || unnest(members));
    is_installed := to_regprocedure(target || '.uuidx_sql_version()') IS NOT NULL;

