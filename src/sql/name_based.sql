-- Name-based UUIDs

CREATE FUNCTION uuidv3(namespace uuid, name text) RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v3_text' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidv3(uuid, text) IS 'the version 3 (MD5) UUID of a name in UTF-8';

CREATE FUNCTION uuidv3(namespace uuid, name bytea) RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v3_bytea' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidv3(uuid, bytea) IS 'the version 3 (MD5) UUID of bytes';

CREATE FUNCTION uuidv5(namespace uuid, name text) RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v5_text' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidv5(uuid, text) IS 'the version 5 (SHA-1) UUID of a name in UTF-8';

CREATE FUNCTION uuidv5(namespace uuid, name bytea) RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v5_bytea' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidv5(uuid, bytea) IS 'the version 5 (SHA-1) UUID of bytes';

CREATE FUNCTION uuidv8(
    namespace uuid, name text, algorithm text DEFAULT 'sha256', hashspace boolean DEFAULT false
) RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v8_text' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidv8(uuid, text, text, boolean)
    IS 'the version 8 (SHA-2, SHA-3 or SHAKE) UUID of a name in UTF-8';

CREATE FUNCTION uuidv8(
    namespace uuid, name bytea, algorithm text DEFAULT 'sha256', hashspace boolean DEFAULT false
) RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v8_bytea' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidv8(uuid, bytea, text, boolean)
    IS 'the version 8 (SHA-2, SHA-3 or SHAKE) UUID of bytes';

CREATE FUNCTION uuidx_ns_dns() RETURNS uuid
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE RETURN uuid '6ba7b810-9dad-11d1-80b4-00c04fd430c8';
COMMENT ON FUNCTION uuidx_ns_dns() IS 'the namespace of domain names';

CREATE FUNCTION uuidx_ns_url() RETURNS uuid
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE RETURN uuid '6ba7b811-9dad-11d1-80b4-00c04fd430c8';
COMMENT ON FUNCTION uuidx_ns_url() IS 'the namespace of URLs';

CREATE FUNCTION uuidx_ns_oid() RETURNS uuid
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE RETURN uuid '6ba7b812-9dad-11d1-80b4-00c04fd430c8';
COMMENT ON FUNCTION uuidx_ns_oid() IS 'the namespace of object identifiers';

CREATE FUNCTION uuidx_ns_x500() RETURNS uuid
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE RETURN uuid '6ba7b814-9dad-11d1-80b4-00c04fd430c8';
COMMENT ON FUNCTION uuidx_ns_x500() IS 'the namespace of X.500 names';

