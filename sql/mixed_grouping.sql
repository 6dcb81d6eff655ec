-- A comparison of a uuidx with a uuid keeps its value above any grouping. In the one row of the
-- table all columns are equal, so a comparison is NULL only where a side is not grouped by.
\pset format unaligned
\pset tuples_only on
\pset null NULL
CREATE DOMAIN grouped_key AS uuidx;
CREATE TABLE grouped AS SELECT id::uuidx(7), id AS u, id AS v, id::grouped_key AS d FROM uuidv7_min('2024-01-01Z') AS id;

-- The cast to uuid is a grouping column of its own.
SELECT id = u, id <> u, id < u, id <= u, id > u, id >= u, NOT id = u, CASE id WHEN u THEN 'same' END
FROM grouped GROUP BY GROUPING SETS ((id, u), (id::uuid)) HAVING grouping(u) = 0;
SELECT id = u FROM grouped GROUP BY GROUPING SETS ((id, u), (id::uuid, u)) ORDER BY grouping(id);
SELECT count(*) FROM (SELECT FROM grouped GROUP BY GROUPING SETS ((id, u), (id::uuid)) HAVING id = u) AS groups;

-- So is the built-in comparison.
SELECT (id = u)::text FROM grouped GROUP BY GROUPING SETS ((id, u), (id::uuid = u)) HAVING grouping(u) = 0;
SELECT (id = u)::text, (id::uuid = u)::text FROM grouped GROUP BY GROUPING SETS ((id = u), (id::uuid = u))
ORDER BY grouping(id = u);

-- The left side is itself a cast, and only that is grouped by.
SELECT v::uuidx = u FROM grouped GROUP BY v::uuidx, u;
SELECT v::uuidx = u FROM grouped GROUP BY GROUPING SETS ((v::uuidx, u), (v)) HAVING grouping(u) = 0;
SELECT d::uuidx = u FROM grouped GROUP BY d::uuidx, u;
SELECT d = u FROM grouped GROUP BY GROUPING SETS ((d, u), (d::uuid)) HAVING grouping(u) = 0;

-- In a window function, and through a view that is merged into the query.
SELECT bool_or(id = u) OVER () FROM grouped GROUP BY GROUPING SETS ((id, u), (id::uuid));
SELECT id = u FROM (SELECT id, u, id::uuid AS plain FROM grouped) AS merged
GROUP BY GROUPING SETS ((id, u), (plain)) HAVING grouping(u) = 0;

-- The same comparison joins two tables below the grouping.
SELECT a.id = b.u FROM grouped a JOIN grouped b ON a.id = b.u
GROUP BY GROUPING SETS ((a.id, b.u), (a.id::uuid)) HAVING grouping(b.u) = 0;

-- An index's predicate gets the same treatment as a query's condition, so the two still match.
CREATE UNIQUE INDEX ON grouped (v) WHERE id = u;
INSERT INTO grouped TABLE grouped ON CONFLICT (v) WHERE id = u DO NOTHING;
SET enable_seqscan = off;
SELECT count(*), shape_of('SELECT v FROM grouped WHERE id = u') ~ 'Index' FROM grouped;

DROP TABLE grouped;
DROP DOMAIN grouped_key;
