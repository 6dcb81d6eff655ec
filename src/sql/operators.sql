-- Comparisons among uuidx, and between uuidx and uuid

CREATE FUNCTION uuidx_mixed_support(request internal) RETURNS internal
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_mixed_support(internal) IS 'internal: plans a comparison with a uuid column';

CREATE FUNCTION uuidx_range_selectivity(root internal, operator oid, arguments internal, relation integer)
    RETURNS double precision
    AS 'MODULE_PATHNAME' LANGUAGE c STABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_range_selectivity(internal, oid, internal, integer)
    IS 'internal: estimates the rows in a range';

-- The (uuid, uuidx) operators are spelled @=@, @<@ and so on, and exist to complete the operator
-- families. "uuid = uuidx" thus resolves to the built-in operator, the only one that can search an
-- index on the uuid side from "= ANY" or a row comparison.
DO $$
DECLARE
    pair record;
    op record;
BEGIN
    FOR pair IN SELECT * FROM (VALUES
        ('uuidx', 'uuidx', '', '', ''),
        ('uuidx', 'uuid', '', '@', 'SUPPORT uuidx_mixed_support'),
        ('uuid', 'uuidx', '@', '', '')
    ) AS pairs (left_type, right_type, mark, commutator_mark, support)
    LOOP
        FOR op IN SELECT * FROM (VALUES
            ('eq', '=', '=', '<>', 'eqsel', 'eqjoinsel, HASHES, MERGES'),
            ('ne', '<>', '<>', '=', 'neqsel', 'neqjoinsel'),
            ('lt', '<', '>', '>=', 'uuidx_range_selectivity', 'scalarltjoinsel'),
            ('le', '<=', '>=', '>', 'uuidx_range_selectivity', 'scalarlejoinsel'),
            ('gt', '>', '<', '<=', 'uuidx_range_selectivity', 'scalargtjoinsel'),
            ('ge', '>=', '<=', '<', 'uuidx_range_selectivity', 'scalargejoinsel')
        ) AS operators (name, symbol, commutator, negator, restriction, joining)
        LOOP
            EXECUTE pg_catalog.format($sql$
                CREATE FUNCTION uuidx_%6$s(a %1$s, b %2$s) RETURNS boolean
                    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF %5$s;
                COMMENT ON FUNCTION uuidx_%6$s(%1$s, %2$s) IS 'internal: a %7$s b';
                CREATE OPERATOR %3$s%7$s%3$s (
                    LEFTARG = %1$s, RIGHTARG = %2$s, FUNCTION = uuidx_%6$s,
                    COMMUTATOR = %4$s%8$s%4$s, NEGATOR = %3$s%9$s%3$s,
                    RESTRICT = %10$s, JOIN = %11$s
                )$sql$,
                pair.left_type, pair.right_type, pair.mark, pair.commutator_mark, pair.support,
                op.name, op.symbol, op.commutator, op.negator, op.restriction, op.joining);
        END LOOP;

        EXECUTE pg_catalog.format($sql$
            CREATE FUNCTION uuidx_cmp(a %1$s, b %2$s) RETURNS integer
                AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE LEAKPROOF;
            COMMENT ON FUNCTION uuidx_cmp(%1$s, %2$s) IS 'internal: btree comparison'$sql$,
            pair.left_type, pair.right_type);
    END LOOP;
END
$$;

