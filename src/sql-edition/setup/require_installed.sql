    IF NOT is_installed THEN
        RAISE undefined_object USING MESSAGE = format('the SQL edition of uuidx is not in the schema %s', target),
            HINT = 'Put its schema first in the search_path.';
    END IF;

