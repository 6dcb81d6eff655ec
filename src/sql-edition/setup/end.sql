
    PERFORM set_config('search_path', callers_path, true), set_config('client_min_messages', callers_messages, true);
