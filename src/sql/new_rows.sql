-- Reading new rows by the key

CREATE FUNCTION uuidx_horizon(tbl regclass, grace interval DEFAULT '0') RETURNS uuid
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE STRICT PARALLEL UNSAFE;
COMMENT ON FUNCTION uuidx_horizon(regclass, interval)
    IS 'the key below which no more rows will appear in this table';

CREATE FUNCTION uuidx_rows_after(
    row_type anyelement, after uuid DEFAULT NULL, max_rows bigint DEFAULT 1000,
    key_column name DEFAULT 'id', grace interval DEFAULT '0'
) RETURNS SETOF anyelement
    AS 'MODULE_PATHNAME' LANGUAGE c VOLATILE PARALLEL UNSAFE;
COMMENT ON FUNCTION uuidx_rows_after(anyelement, uuid, bigint, name, interval)
    IS 'the rows of a table between this key and the horizon, in the order of the key';

