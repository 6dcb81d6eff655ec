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

