\echo Use "CREATE EXTENSION uuidx" to load this file. \quit

-- This script runs as a superuser in a schema that anyone may have filled. So every function that
-- it calls is qualified, and every other name resolves to pg_catalog or to an object made here.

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

-- Operator classes
--
-- Each family holds all four pairings of uuidx and uuid, the built-in one too, so that an index on
-- a uuidx column serves whichever operator a query resolves to. Nothing is added to a family in
-- pg_catalog: pg_upgrade would not carry it.

CREATE FUNCTION uuidx_sortsupport(sort internal) RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_sortsupport(internal) IS 'internal: sort support';

CREATE FUNCTION uuidx_hash(id uuidx) RETURNS integer
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_hash(uuidx) IS 'internal: the hash of uuid';

CREATE FUNCTION uuidx_hash_extended(id uuidx, seed bigint) RETURNS bigint
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_hash_extended(uuidx, bigint) IS 'internal: the seeded hash of uuid';

CREATE OPERATOR CLASS uuidx_ops DEFAULT FOR TYPE uuidx USING btree AS
    OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
    FUNCTION 1 uuidx_cmp(uuidx, uuidx),
    FUNCTION 2 uuidx_sortsupport(internal),
    FUNCTION 4 btequalimage(oid);

ALTER OPERATOR FAMILY uuidx_ops USING btree ADD
    FUNCTION 1 uuidx_cmp(uuidx, uuid),
    FUNCTION 1 uuidx_cmp(uuid, uuidx),
    FUNCTION 1 uuid_cmp(uuid, uuid),
    FUNCTION 2 (uuid, uuid) uuid_sortsupport(internal);

CREATE OPERATOR CLASS uuidx_ops DEFAULT FOR TYPE uuidx USING hash AS
    OPERATOR 1 =,
    FUNCTION 1 uuidx_hash(uuidx),
    FUNCTION 2 uuidx_hash_extended(uuidx, bigint);

ALTER OPERATOR FAMILY uuidx_ops USING hash ADD
    FUNCTION 1 uuid_hash(uuid),
    FUNCTION 2 uuid_hash_extended(uuid, bigint);

-- BRIN looks up operators by the stored type. Without STORAGE that would be the column's, and a
-- domain has none.
CREATE OPERATOR CLASS uuidx_minmax_ops DEFAULT FOR TYPE uuidx USING brin AS
    OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
    FUNCTION 1 pg_catalog.brin_minmax_opcinfo, FUNCTION 2 pg_catalog.brin_minmax_add_value,
    FUNCTION 3 pg_catalog.brin_minmax_consistent, FUNCTION 4 pg_catalog.brin_minmax_union,
    STORAGE uuid;

CREATE OPERATOR CLASS uuidx_minmax_multi_ops FOR TYPE uuidx USING brin AS
    OPERATOR 1 <, OPERATOR 2 <=, OPERATOR 3 =, OPERATOR 4 >=, OPERATOR 5 >,
    FUNCTION 1 pg_catalog.brin_minmax_multi_opcinfo, FUNCTION 2 pg_catalog.brin_minmax_multi_add_value,
    FUNCTION 3 pg_catalog.brin_minmax_multi_consistent, FUNCTION 4 pg_catalog.brin_minmax_multi_union,
    FUNCTION 5 pg_catalog.brin_minmax_multi_options, FUNCTION 11 pg_catalog.brin_minmax_multi_distance_uuid,
    STORAGE uuid;

CREATE OPERATOR CLASS uuidx_bloom_ops FOR TYPE uuidx USING brin AS
    OPERATOR 1 =,
    FUNCTION 1 pg_catalog.brin_bloom_opcinfo, FUNCTION 2 pg_catalog.brin_bloom_add_value,
    FUNCTION 3 pg_catalog.brin_bloom_consistent, FUNCTION 4 pg_catalog.brin_bloom_union,
    FUNCTION 5 pg_catalog.brin_bloom_options, FUNCTION 11 uuid_hash(uuid),
    STORAGE uuid;

DO $$
DECLARE
    pair record;
    family text;
    support record;
BEGIN
    FOR pair IN SELECT * FROM (VALUES ('uuidx, uuid', ''), ('uuid, uuidx', '@'), ('uuid, uuid', ''))
        AS pairs (types, mark)
    LOOP
        FOREACH family IN ARRAY ARRAY['uuidx_ops USING btree', 'uuidx_minmax_ops USING brin',
                                      'uuidx_minmax_multi_ops USING brin']
        LOOP
            EXECUTE pg_catalog.format(
                'ALTER OPERATOR FAMILY %1$s ADD OPERATOR 1 %3$s<%3$s (%2$s),
                    OPERATOR 2 %3$s<=%3$s (%2$s), OPERATOR 3 %3$s=%3$s (%2$s),
                    OPERATOR 4 %3$s>=%3$s (%2$s), OPERATOR 5 %3$s>%3$s (%2$s)',
                family, pair.types, pair.mark);
        END LOOP;
        FOREACH family IN ARRAY ARRAY['uuidx_ops USING hash', 'uuidx_bloom_ops USING brin'] LOOP
            EXECUTE pg_catalog.format('ALTER OPERATOR FAMILY %1$s ADD OPERATOR 1 %3$s=%3$s (%2$s)',
                family, pair.types, pair.mark);
        END LOOP;
    END LOOP;

    -- A BRIN family needs the same support functions for each of its types.
    FOR support IN
        SELECT f.opfname, p.amprocnum, p.amproc::pg_catalog.regprocedure
        FROM pg_catalog.pg_amproc p
        JOIN pg_catalog.pg_opfamily f ON f.oid = p.amprocfamily
        JOIN pg_catalog.pg_am a ON a.oid = f.opfmethod
        WHERE a.amname = 'brin' AND p.amproclefttype = 'uuidx'::pg_catalog.regtype::pg_catalog.oid
    LOOP
        EXECUTE pg_catalog.format('ALTER OPERATOR FAMILY %I USING brin ADD FUNCTION %s (uuid, uuid) %s',
            support.opfname, support.amprocnum, support.amproc);
    END LOOP;

    IF pg_catalog.current_setting('server_version_num')::integer >= 180000 THEN
        ALTER OPERATOR FAMILY uuidx_ops USING btree ADD
            FUNCTION 6 (uuidx, uuidx) pg_catalog.uuid_skipsupport(internal);
    END IF;
END
$$;

-- min and max, for both types. SORTOP lets the planner answer them from an index.

DO $$
DECLARE
    type_name text;
    extreme record;
BEGIN
    FOREACH type_name IN ARRAY ARRAY['uuidx', 'uuid'] LOOP
        FOR extreme IN SELECT * FROM (VALUES ('min', 'smaller', '<', 'lowest'), ('max', 'larger', '>', 'highest'))
            AS extremes (name, step, symbol, word)
        LOOP
            EXECUTE pg_catalog.format($sql$
                CREATE FUNCTION uuidx_%3$s(a %1$s, b %1$s) RETURNS %1$s
                    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
                COMMENT ON FUNCTION uuidx_%3$s(%1$s, %1$s) IS 'internal: the step of %2$s';
                CREATE AGGREGATE %2$s(id %1$s) (
                    SFUNC = uuidx_%3$s, COMBINEFUNC = uuidx_%3$s, STYPE = %1$s,
                    SORTOP = %4$s, PARALLEL = SAFE
                );
                COMMENT ON AGGREGATE %2$s(%1$s) IS 'the %5$s UUID'$sql$,
                type_name, extreme.name, extreme.step, extreme.symbol, extreme.word);
        END LOOP;
    END LOOP;
END
$$;

-- Generators that read the clock or only random bits

CREATE FUNCTION uuidx_v7() RETURNS uuid
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_v7() IS 'a version 7 UUID, greater than the one before';

CREATE FUNCTION uuidx_v4() RETURNS uuid
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_v4() IS 'a random UUID';

CREATE FUNCTION uuidv6() RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v6' LANGUAGE c VOLATILE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidv6() IS 'a version 6 UUID, greater than the one before';

CREATE FUNCTION uuidv1() RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v1' LANGUAGE c VOLATILE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidv1() IS 'a version 1 UUID, with the node of uuidx.node';

CREATE FUNCTION uuidv7() RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v7' LANGUAGE c VOLATILE STRICT PARALLEL SAFE;

CREATE FUNCTION uuidv7(shift interval) RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v7_shifted' LANGUAGE c VOLATILE STRICT PARALLEL SAFE;

CREATE FUNCTION uuidv4() RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v4' LANGUAGE c VOLATILE STRICT PARALLEL SAFE;

-- On newer servers these names alone would mean the built-in functions.
DO $$
BEGIN
    EXECUTE pg_catalog.format($sql$
        COMMENT ON FUNCTION %1$I.uuidv7() IS 'a version 7 UUID, greater than the one before';
        COMMENT ON FUNCTION %1$I.uuidv7(interval) IS 'a version 7 UUID for the present plus a shift';
        COMMENT ON FUNCTION %1$I.uuidv4() IS 'a random UUID';
        $sql$, pg_catalog.current_schema());
END
$$;

-- A parallel worker has a generator of its own.
CREATE FUNCTION uuidx_clock_lead() RETURNS interval
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE STRICT PARALLEL RESTRICTED;
COMMENT ON FUNCTION uuidx_clock_lead() IS 'how far the generator in use is ahead of the clock';

CREATE FUNCTION uuidx_reset_clock() RETURNS void
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE STRICT PARALLEL UNSAFE;
COMMENT ON FUNCTION uuidx_reset_clock() IS 'forgets the lead over the clock; superusers only';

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

CREATE FUNCTION uuidx_nil() RETURNS uuid
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE RETURN uuid '00000000-0000-0000-0000-000000000000';
COMMENT ON FUNCTION uuidx_nil() IS 'the Nil UUID';

CREATE FUNCTION uuidx_max() RETURNS uuid
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE RETURN uuid 'ffffffff-ffff-ffff-ffff-ffffffffffff';
COMMENT ON FUNCTION uuidx_max() IS 'the Max UUID';

-- Name-based UUIDs

CREATE FUNCTION uuidv3(namespace uuid, name text) RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v3_text' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidv3(uuid, text) IS 'the version 3 (MD5) UUID of a name in UTF-8';

CREATE FUNCTION uuidv3(namespace uuid, name bytea) RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v3_bytea' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidv3(uuid, bytea) IS 'the version 3 (MD5) UUID of bytes';

CREATE FUNCTION uuidv5(namespace uuid, name text) RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v5_text' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidv5(uuid, text) IS 'the version 5 (SHA-1) UUID of a name in UTF-8';

CREATE FUNCTION uuidv5(namespace uuid, name bytea) RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v5_bytea' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidv5(uuid, bytea) IS 'the version 5 (SHA-1) UUID of bytes';

CREATE FUNCTION uuidv8(
    namespace uuid, name text, algorithm text DEFAULT 'sha256', hashspace boolean DEFAULT false
) RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v8_text' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidv8(uuid, text, text, boolean)
    IS 'the version 8 (SHA-2, SHA-3 or SHAKE) UUID of a name in UTF-8';

CREATE FUNCTION uuidv8(
    namespace uuid, name bytea, algorithm text DEFAULT 'sha256', hashspace boolean DEFAULT false
) RETURNS uuid
    AS 'MODULE_PATHNAME', 'uuidx_v8_bytea' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidv8(uuid, bytea, text, boolean)
    IS 'the version 8 (SHA-2, SHA-3 or SHAKE) UUID of bytes';

CREATE FUNCTION uuidx_ns_dns() RETURNS uuid
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE RETURN uuid '6ba7b810-9dad-11d1-80b4-00c04fd430c8';
COMMENT ON FUNCTION uuidx_ns_dns() IS 'the namespace of domain names';

CREATE FUNCTION uuidx_ns_url() RETURNS uuid
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE RETURN uuid '6ba7b811-9dad-11d1-80b4-00c04fd430c8';
COMMENT ON FUNCTION uuidx_ns_url() IS 'the namespace of URLs';

CREATE FUNCTION uuidx_ns_oid() RETURNS uuid
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE RETURN uuid '6ba7b812-9dad-11d1-80b4-00c04fd430c8';
COMMENT ON FUNCTION uuidx_ns_oid() IS 'the namespace of object identifiers';

CREATE FUNCTION uuidx_ns_x500() RETURNS uuid
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE RETURN uuid '6ba7b814-9dad-11d1-80b4-00c04fd430c8';
COMMENT ON FUNCTION uuidx_ns_x500() IS 'the namespace of X.500 names';

-- The fields of a UUID

-- A type of its own can have operators of its own, which plan a comparison as a range of the key.
CREATE DOMAIN uuidx_time AS timestamptz;
COMMENT ON DOMAIN uuidx_time IS 'the time in a UUID; a timestamptz to clients';

CREATE FUNCTION uuidx_timestamp(id uuid) RETURNS uuidx_time
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_timestamp(uuid) IS 'the time in a version 1, 6 or 7 UUID';

CREATE FUNCTION uuidx_timestamp_micros(id uuid) RETURNS timestamptz
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_timestamp_micros(uuid)
    IS 'the time in a UUID, with the fraction of a version 7';

CREATE FUNCTION uuidx_version(id uuid) RETURNS smallint
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_version(uuid) IS 'the version; NULL unless the variant is rfc9562';

CREATE FUNCTION uuidx_variant(id uuid) RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_variant(uuid) IS 'ncs, rfc9562, microsoft or future';

CREATE FUNCTION uuidx_clock_seq(id uuid) RETURNS integer
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_clock_seq(uuid) IS 'the clock sequence of a version 1 or 6 UUID';

CREATE FUNCTION uuidx_node(id uuid) RETURNS macaddr
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_node(uuid) IS 'the node of a version 1 or 6 UUID';

CREATE FUNCTION uuidx_is_valid(id uuid, clock_skew interval DEFAULT '1 minute') RETURNS boolean
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_is_valid(uuid, interval)
    IS 'whether the variant and version are defined, and no time is in the future';

CREATE FUNCTION uuid_extract_version(id uuid) RETURNS smallint
    AS 'MODULE_PATHNAME', 'uuidx_version' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

CREATE FUNCTION uuid_extract_timestamp(id uuid) RETURNS timestamptz
    AS 'MODULE_PATHNAME', 'uuidx_extract_timestamp' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;

-- On newer servers these names alone would mean the built-in functions.
DO $$
BEGIN
    EXECUTE pg_catalog.format($sql$
        COMMENT ON FUNCTION %1$I.uuid_extract_version(uuid) IS 'as in PostgreSQL 18';
        COMMENT ON FUNCTION %1$I.uuid_extract_timestamp(uuid) IS 'as in PostgreSQL 18';
        $sql$, pg_catalog.current_schema());
END
$$;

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

-- Text styles, byte layouts, and the casts with bytea and numeric

CREATE FUNCTION uuidx_format(id uuid, style text) RETURNS text
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_format(uuid, text) IS 'a UUID as text in this style';

CREATE FUNCTION uuidx_parse(input text, style text) RETURNS uuid
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_parse(text, text) IS 'reads a UUID in this style';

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

-- Hiding the time in a version 7 UUID

CREATE FUNCTION uuidx_encrypt(id uuid, key bytea) RETURNS uuid
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_encrypt(uuid, bytea)
    IS 'the version 4 UUID that stands for this version 7 under the key';

CREATE FUNCTION uuidx_decrypt(id uuid, key bytea) RETURNS uuid
    AS 'MODULE_PATHNAME' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
COMMENT ON FUNCTION uuidx_decrypt(uuid, bytea)
    IS 'the version 7 UUID that this version 4 stands for under the key';
