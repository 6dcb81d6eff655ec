-- UUIDs for a given time or given bytes

CREATE FUNCTION uuidv7_at(ts timestamptz) RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v7_at' LANGUAGE c VOLATILE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidv7_at(timestamptz) IS 'a version 7 UUID for this time';

CREATE FUNCTION uuidv6_at(
    ts timestamptz, clock_seq integer DEFAULT NULL, node macaddr DEFAULT NULL
) RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v6_at' LANGUAGE c VOLATILE PARALLEL SAFE;
COMMENT ON FUNCTION uuidv6_at(timestamptz, integer, macaddr)
    IS 'a version 6 UUID for this time; a NULL field is random';

CREATE FUNCTION uuidv1_at(
    ts timestamptz, clock_seq integer DEFAULT NULL, node macaddr DEFAULT NULL
) RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v1_at' LANGUAGE c VOLATILE PARALLEL SAFE;
COMMENT ON FUNCTION uuidv1_at(timestamptz, integer, macaddr)
    IS 'a version 1 UUID for this time; a NULL field is random';

CREATE FUNCTION uuidv8(data bytea) RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v8_custom' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidv8(bytea) IS 'these 16 bytes, with version 8 and the variant set';

