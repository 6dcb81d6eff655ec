\echo Use "ALTER EXTENSION uuidx UPDATE" to load this file. \quit

-- This script runs as a superuser in a schema that anyone may have filled. So every function that
-- it calls is qualified, and every other name resolves to pg_catalog or to an object of ours.

-- Finding bad input before a conversion

CREATE FUNCTION uuidx_input_is_valid(input text, style text) RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_input_is_valid(text, text)
    IS 'whether the text can be read in this style, or as a typeid, with no error or warning';

-- A range of times as a range of keys

CREATE FUNCTION uuidv7_between(id uuid, since timestamptz, until timestamptz) RETURNS boolean
    LANGUAGE sql IMMUTABLE PARALLEL SAFE
    -- A key's time is a whole millisecond, so since is rounded up, and until is the end of the
    -- millisecond before. Bounds far outside the range of version 7 are drawn in, lest they overflow.
    RETURN id >= uuidv7_min(pg_catalog.timezone(interval '0', interval '999 microseconds'
            + pg_catalog.timezone(interval '0', pg_catalog.timestamptz_smaller(since, timestamptz '11000-01-01Z'))))
        AND id <= uuidv7_max(pg_catalog.timezone(interval '0', interval '-1 microsecond'
            + pg_catalog.timezone(interval '0', pg_catalog.timestamptz_larger(until, timestamptz '1900-01-01Z'))))
        -- The planner expects <> to pass nearly every row, but a function only a third.
        AND uuidx_has_version(id, 7)::integer <> 0;
COMMENT ON FUNCTION uuidv7_between(uuid, timestamptz, timestamptz)
    IS 'whether it is a version 7 UUID whose time is at least since, and before until';
