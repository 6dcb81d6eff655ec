-- Hiding the time in a version 7 UUID

CREATE FUNCTION uuidx_encrypt(id uuid, key bytea) RETURNS uuid
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_encrypt(uuid, bytea)
    IS 'the version 4 UUID that stands for this version 7 under the key';

CREATE FUNCTION uuidx_decrypt(id uuid, key bytea) RETURNS uuid
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_decrypt(uuid, bytea)
    IS 'the version 7 UUID that this version 4 stands for under the key';
