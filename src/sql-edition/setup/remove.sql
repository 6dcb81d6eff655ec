    EXECUTE 'DROP ROUTINE IF EXISTS ' || array_to_string(members, ', ');
