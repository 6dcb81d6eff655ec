    registered pg_catalog.text;
BEGIN
    SELECT default_version INTO registered FROM pgtle.available_extensions()
    WHERE name OPERATOR(pg_catalog.=) 'uuidx_sql';
    IF registered IS NULL THEN
        PERFORM pgtle.install_extension('uuidx_sql', '@version@', 'the SQL edition of uuidx', script);
    ELSIF registered OPERATOR(pg_catalog.<>) '@version@' THEN
        PERFORM pgtle.install_extension_version_sql('uuidx_sql', '@version@', script);
        PERFORM pgtle.install_update_path('uuidx_sql', registered, '@version@', script);
        PERFORM pgtle.set_default_version('uuidx_sql', '@version@');
    END IF;
