-- Text styles, byte layouts, and the casts with bytea and numeric

CREATE FUNCTION uuidx_format(id uuid, style text) RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_format(uuid, text) IS 'a UUID as text in this style';

CREATE FUNCTION uuidx_parse(input text, style text) RETURNS uuid
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_parse(text, text) IS 'reads a UUID in this style';

CREATE FUNCTION uuidx_input_is_valid(input text, style text) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_input_is_valid(text, text)
    IS 'whether the text can be read in this style, or as a typeid, with no error or warning';

CREATE FUNCTION uuidx_try_parse(input text) RETURNS uuid
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_try_parse(text) IS 'reads what the type uuidx reads; NULL for bad input';

CREATE FUNCTION uuidx_to_bytes(id uuid, layout text DEFAULT 'rfc') RETURNS bytea
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_to_bytes(uuid, text) IS 'the 16 bytes of a UUID in this layout';

CREATE FUNCTION uuidx_from_bytes(data bytea, layout text DEFAULT 'rfc') RETURNS uuid
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_from_bytes(bytea, text) IS 'reads 16 bytes in this layout';

CREATE FUNCTION uuidv1_to_v6(id uuid) RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v1_to_v6' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidv1_to_v6(uuid) IS 'the version 6 UUID with the same fields';

CREATE FUNCTION uuidv6_to_v1(id uuid) RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v6_to_v1' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidv6_to_v1(uuid) IS 'the version 1 UUID with the same fields';

CREATE FUNCTION uuidx_from_bytea(data bytea) RETURNS uuidx
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_from_bytea(bytea) IS 'internal: the cast from bytea';

CREATE FUNCTION uuidx_to_numeric(id uuidx) RETURNS numeric
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_to_numeric(uuidx) IS 'internal: the cast to numeric';

CREATE FUNCTION uuidx_from_numeric(number numeric) RETURNS uuidx
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_from_numeric(numeric) IS 'internal: the cast from numeric';

CREATE CAST (uuidx AS bytea) WITH FUNCTION uuidx_send(uuidx);
CREATE CAST (bytea AS uuidx) WITH FUNCTION uuidx_from_bytea(bytea);
CREATE CAST (uuidx AS numeric) WITH FUNCTION uuidx_to_numeric(uuidx);
CREATE CAST (numeric AS uuidx) WITH FUNCTION uuidx_from_numeric(numeric);

