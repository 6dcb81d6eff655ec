\echo Use "ALTER EXTENSION uuidx UPDATE" to load this file. \quit

-- This script runs as a superuser in a schema that anyone may have filled. So every function that
-- it calls is qualified, and every other name resolves to pg_catalog or to an object of ours.

-- Finding bad input before a conversion

CREATE FUNCTION uuidx_input_is_valid(input text, style text) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_input_is_valid(text, text)
    IS 'whether the text can be read in this style, or as a typeid, with no error or warning';
