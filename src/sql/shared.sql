-- What the extension and the SQL edition have in common. Each call and operator here matches its
-- argument types exactly, so that no function in the target schema can match better.

CREATE FUNCTION uuidx_nil() RETURNS uuid
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE RETURN uuid '00000000-0000-0000-0000-000000000000';
COMMENT ON FUNCTION uuidx_nil() IS 'the Nil UUID';

CREATE FUNCTION uuidx_max() RETURNS uuid
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE RETURN uuid 'ffffffff-ffff-ffff-ffff-ffffffffffff';
COMMENT ON FUNCTION uuidx_max() IS 'the Max UUID';

CREATE AGGREGATE min(id uuid) (
    SFUNC = uuidx_smaller, COMBINEFUNC = uuidx_smaller, STYPE = uuid, SORTOP = <, PARALLEL = SAFE
);
COMMENT ON AGGREGATE min(uuid) IS 'the lowest UUID';

CREATE AGGREGATE max(id uuid) (
    SFUNC = uuidx_larger, COMBINEFUNC = uuidx_larger, STYPE = uuid, SORTOP = >, PARALLEL = SAFE
);
COMMENT ON AGGREGATE max(uuid) IS 'the highest UUID';

-- The body is inlined, which lets the index and the partitions serve its two comparisons. For that
-- it is not STRICT, names each bound once, and calls only immutable functions: timestamptz plus
-- interval is not one, hence the way through timestamp.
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

