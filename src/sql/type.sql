-- The type, its version modifier, and its casts with uuid

CREATE TYPE uuidx;

CREATE FUNCTION uuidx_in(input cstring, type oid, typmod integer) RETURNS uuidx
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_in(cstring, oid, integer) IS 'internal: text input';

CREATE FUNCTION uuidx_out(id uuidx) RETURNS cstring
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_out(uuidx) IS 'internal: text output';

CREATE FUNCTION uuidx_recv(message internal, type oid, typmod integer) RETURNS uuidx
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_recv(internal, oid, integer) IS 'internal: binary input';

CREATE FUNCTION uuidx_send(id uuidx) RETURNS bytea
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_send(uuidx) IS 'internal: binary output, and the cast to bytea';

CREATE FUNCTION uuidx_typmod_in(modifiers cstring[]) RETURNS integer
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_typmod_in(cstring[]) IS 'internal: reads the n of uuidx(n)';

CREATE FUNCTION uuidx_typmod_out(typmod integer) RETURNS cstring
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_typmod_out(integer) IS 'internal: prints the n of uuidx(n)';

CREATE TYPE uuidx (
    INPUT = uuidx_in, OUTPUT = uuidx_out,
    RECEIVE = uuidx_recv, SEND = uuidx_send,
    TYPMOD_IN = uuidx_typmod_in, TYPMOD_OUT = uuidx_typmod_out,
    LIKE = uuid
);
COMMENT ON TYPE uuidx IS 'a UUID; uuidx(n) holds only version n';

CREATE FUNCTION uuidx_check_version(id uuidx, typmod integer, explicit boolean) RETURNS uuidx
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_check_version(uuidx, integer, boolean) IS 'internal: the cast to uuidx(n)';

CREATE CAST (uuidx AS uuidx) WITH FUNCTION uuidx_check_version(uuidx, integer, boolean) AS IMPLICIT;
CREATE CAST (uuidx AS uuid) WITHOUT FUNCTION AS IMPLICIT;
CREATE CAST (uuid AS uuidx) WITHOUT FUNCTION AS ASSIGNMENT;

