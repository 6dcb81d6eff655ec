-- The steps of min and max

CREATE FUNCTION uuidx_smaller(a uuid, b uuid) RETURNS uuid LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $$ BEGIN RETURN least(a, b); END $$;
COMMENT ON FUNCTION uuidx_smaller(uuid, uuid) IS 'internal: the step of min';

CREATE FUNCTION uuidx_larger(a uuid, b uuid) RETURNS uuid LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE
    AS $$ BEGIN RETURN greatest(a, b); END $$;
COMMENT ON FUNCTION uuidx_larger(uuid, uuid) IS 'internal: the step of max';

CREATE AGGREGATE min(id uuid) (
    SFUNC = uuidx_smaller, COMBINEFUNC = uuidx_smaller, STYPE = uuid, SORTOP = <, PARALLEL = SAFE
);
COMMENT ON AGGREGATE min(uuid) IS 'the lowest UUID';
CREATE AGGREGATE max(id uuid) (
    SFUNC = uuidx_larger, COMBINEFUNC = uuidx_larger, STYPE = uuid, SORTOP = >, PARALLEL = SAFE
);
COMMENT ON AGGREGATE max(uuid) IS 'the highest UUID';

CREATE FUNCTION uuidx_nil() RETURNS uuid
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE RETURN uuid '00000000-0000-0000-0000-000000000000';
COMMENT ON FUNCTION uuidx_nil() IS 'the Nil UUID';

CREATE FUNCTION uuidx_max() RETURNS uuid
    LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE RETURN uuid 'ffffffff-ffff-ffff-ffff-ffffffffffff';
COMMENT ON FUNCTION uuidx_max() IS 'the Max UUID';

