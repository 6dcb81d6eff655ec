-- Keys for times, and comparisons of times that are planned as ranges of keys

CREATE FUNCTION uuidv7_min(ts timestamptz) RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v7_min' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidv7_min(timestamptz) IS 'the lowest version 7 UUID of this millisecond';

CREATE FUNCTION uuidv7_max(ts timestamptz) RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v7_max' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidv7_max(timestamptz) IS 'the highest version 7 UUID of this millisecond';

CREATE FUNCTION uuidv6_min(ts timestamptz) RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v6_min' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidv6_min(timestamptz) IS 'the lowest version 6 UUID of this microsecond';

CREATE FUNCTION uuidv6_max(ts timestamptz) RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v6_max' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidv6_max(timestamptz) IS 'the highest version 6 UUID of this microsecond';

CREATE FUNCTION uuidx_time_bound(ts timestamptz, version integer, after boolean) RETURNS uuidx
    AS 'MODULE_PATHNAME', 'uuidx_time_bound_timestamptz' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_time_bound(timestamptz, integer, boolean)
    IS 'the lowest key whose time is at least, or after, this one';

CREATE FUNCTION uuidx_time_bound(ts timestamp, version integer, after boolean) RETURNS uuidx
    AS 'MODULE_PATHNAME', 'uuidx_time_bound_timestamp' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_time_bound(timestamp, integer, boolean)
    IS 'the lowest key whose time is at least, or after, this one';

CREATE FUNCTION uuidx_time_bound(ts date, version integer, after boolean) RETURNS uuidx
    AS 'MODULE_PATHNAME', 'uuidx_time_bound_date' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_time_bound(date, integer, boolean)
    IS 'the lowest key whose time is at least, or after, this one';

CREATE FUNCTION uuidx_time_support(request internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_time_support(internal)
    IS 'internal: plans a comparison of times as a range of keys';

-- Row comparisons and ORDER BY ... USING take only operators of a btree family.
CREATE OPERATOR FAMILY uuidx_time_ops USING btree;

-- An operator on a domain is chosen only on an exact match, so each pairing needs its own. Each
-- runs the built-in function for the base types, and has its properties.
DO $$
DECLARE
    pair record;
    op record;
BEGIN
    FOR pair IN SELECT * FROM (VALUES
        ('uuidx_time', 'uuidx_time', 'timestamp_%s', 'IMMUTABLE LEAKPROOF'),
        ('uuidx_time', 'timestamptz', 'timestamp_%s', 'IMMUTABLE LEAKPROOF'),
        ('timestamptz', 'uuidx_time', 'timestamp_%s', 'IMMUTABLE LEAKPROOF'),
        ('uuidx_time', 'timestamp', 'timestamptz_%s_timestamp', 'STABLE'),
        ('timestamp', 'uuidx_time', 'timestamp_%s_timestamptz', 'STABLE'),
        ('uuidx_time', 'date', 'timestamptz_%s_date', 'STABLE'),
        ('date', 'uuidx_time', 'date_%s_timestamptz', 'STABLE')
    ) AS pairs (left_type, right_type, built_in, properties)
    LOOP
        FOR op IN SELECT * FROM (VALUES
            ('lt', 1, '<', '>', '>='), ('le', 2, '<=', '>=', '>'),
            ('ge', 4, '>=', '<=', '<'), ('gt', 5, '>', '<', '<=')
        ) AS operators (name, strategy, symbol, commutator, negator)
        LOOP
            EXECUTE pg_catalog.format($sql$
                CREATE FUNCTION uuidx_time_%5$s(a %1$s, b %2$s) RETURNS boolean
                    AS %3$L LANGUAGE internal %4$s STRICT PARALLEL SAFE SUPPORT uuidx_time_support;
                COMMENT ON FUNCTION uuidx_time_%5$s(%1$s, %2$s) IS 'internal: a %7$s b';
                CREATE OPERATOR %7$s (
                    LEFTARG = %1$s, RIGHTARG = %2$s, FUNCTION = uuidx_time_%5$s,
                    COMMUTATOR = %8$s, NEGATOR = %9$s,
                    RESTRICT = scalar%5$ssel, JOIN = scalar%5$sjoinsel
                );
                ALTER OPERATOR FAMILY uuidx_time_ops USING btree ADD OPERATOR %6$s %7$s (%1$s, %2$s)$sql$,
                pair.left_type, pair.right_type, pg_catalog.format(pair.built_in, op.name),
                pair.properties, op.name, op.strategy, op.symbol, op.commutator, op.negator);
        END LOOP;

        EXECUTE pg_catalog.format($sql$
            CREATE FUNCTION uuidx_time_cmp(a %1$s, b %2$s) RETURNS integer
                AS %3$L LANGUAGE internal %4$s STRICT PARALLEL SAFE;
            COMMENT ON FUNCTION uuidx_time_cmp(%1$s, %2$s) IS 'internal: btree comparison';
            ALTER OPERATOR FAMILY uuidx_time_ops USING btree ADD FUNCTION 1 uuidx_time_cmp(%1$s, %2$s)$sql$,
            pair.left_type, pair.right_type, pg_catalog.format(pair.built_in, 'cmp'), pair.properties);
    END LOOP;
END
$$;

-- Sorting needs an equality in the family. It is not spelled "=", which stays the built-in one.
CREATE FUNCTION uuidx_time_eq(a uuidx_time, b uuidx_time) RETURNS boolean
    AS 'timestamp_eq' LANGUAGE internal IMMUTABLE LEAKPROOF STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_time_eq(uuidx_time, uuidx_time) IS 'internal: a = b';
CREATE OPERATOR @=@ (
    LEFTARG = uuidx_time, RIGHTARG = uuidx_time, FUNCTION = uuidx_time_eq,
    COMMUTATOR = @=@, RESTRICT = eqsel, JOIN = eqjoinsel
);
ALTER OPERATOR FAMILY uuidx_time_ops USING btree ADD OPERATOR 3 @=@ (uuidx_time, uuidx_time);

