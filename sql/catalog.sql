\pset format unaligned
\pset tuples_only on

SELECT amname, opcname, opcdefault, amvalidate(c.oid)
FROM pg_opclass c JOIN pg_am a ON a.oid = opcmethod WHERE opcintype = 'uuidx'::regtype ORDER BY 1, 2;

SELECT typname, typlen, typalign, typbyval, typstorage FROM pg_type
WHERE typname IN ('uuid', 'uuidx') ORDER BY 1;

SELECT castsource::regtype, casttarget::regtype, castcontext, castmethod FROM pg_cast
WHERE 'uuidx'::regtype IN (castsource, casttarget) ORDER BY castsource::regtype::text, casttarget::regtype::text;

CREATE TEMP VIEW ours AS
SELECT p.*, p.oid::regprocedure::text AS signature FROM pg_proc p JOIN pg_depend d ON d.objid = p.oid
WHERE d.classid = 'pg_proc'::regclass AND d.refobjid = (SELECT oid FROM pg_extension WHERE extname = 'uuidx');

-- The exceptions to "named parameters, a comment, strict, parallel safe, immutable".
SELECT signature FROM ours WHERE coalesce(cardinality(proallargtypes), pronargs) <> coalesce(cardinality(proargnames), 0);
SELECT signature FROM ours WHERE obj_description(oid, 'pg_proc') IS NULL;
SELECT string_agg(proname, ' ' ORDER BY proname) FROM ours WHERE NOT proisstrict AND prokind = 'f';
SELECT string_agg(proname, ' ' ORDER BY proname) FROM ours WHERE proparallel <> 's';
SELECT string_agg(proname, ' ' ORDER BY proname) FROM ours WHERE provolatile = 'v';

SELECT count(*), bool_and(proleakproof) FROM pg_operator o JOIN ours ON ours.oid = oprcode
WHERE 'uuidx'::regtype IN (oprleft, oprright);

-- Built-in objects are left alone.
SELECT count(*) FROM pg_amop WHERE amopfamily < 16384 AND oid >= 16384;
SELECT count(*) FROM pg_description
WHERE objoid < 16384 AND description IN (SELECT obj_description(oid, 'pg_proc') FROM ours);

-- Untyped literals resolve as they did without us.
SELECT pg_typeof(max('a')), 'b' > 'a', pg_typeof(min(NULL)), '2020-01-01' < date '2020-01-02';
