-- TypeIDs, and keys for imported rows

CREATE FUNCTION uuidx_to_typeid(id uuid, prefix text DEFAULT '') RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_to_typeid(uuid, text) IS 'a UUID as a TypeID with this prefix';

CREATE FUNCTION uuidx_from_typeid(input text, prefix text DEFAULT NULL) RETURNS uuid
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_from_typeid(text, text)
    IS 'reads a TypeID, which must have this prefix unless that is NULL';

CREATE FUNCTION uuidx_typeid_prefix(input text) RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_typeid_prefix(text) IS 'the prefix of a TypeID; empty if it has none';

