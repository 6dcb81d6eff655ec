    EXECUTE replace(definitions, '@schema@', target);
