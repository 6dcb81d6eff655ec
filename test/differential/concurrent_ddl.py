"""Usage: concurrent_ddl.py [discard]

Plans time queries while a second connection changes the catalogs, and compares their rows with
those that planning off gives. It uses the database that the PG* variables name.

With "discard", it runs a smaller set under debug_discard_caches, which must change no plan either.
A range that is computed from freed memory may be only too wide, and still give the right rows.

Nothing depends on timing: the reader is seen to wait for a lock before the writer commits.
"""

import sys
import time
from collections import Counter
from itertools import zip_longest

import psycopg

from trial import ServerError, Session, rows_of

T = "uuidv7_timestamp(id)"
CHECK = "CHECK (uuidx_has_version(id, 7))"
DAY = "timestamptz '2025-01-03Z'"
COLUMNS = f"""id uuid NOT NULL, n int,
    made timestamptz GENERATED ALWAYS AS ({T}) STORED,
    utc timestamp(3) GENERATED ALWAYS AS ({T} AT TIME ZONE 'UTC') STORED,
    hour timestamp GENERATED ALWAYS AS
        (date_trunc('hour', {T} AT TIME ZONE INTERVAL '2 hours')) STORED"""
ROWS = """SELECT uuidv7_min(timestamptz '2025-01-01Z' + n * interval '1 hour'), n
    FROM generate_series(0, 199) AS n"""
# A v1 of that day, which sorts far from the v7 keys of that day.
V1_ROW = "('2bd4c000-c9ca-11ef-8000-000000000000', -1)"
TABLES = [
    "DROP SCHEMA IF EXISTS s CASCADE; CREATE SCHEMA s",
    f"CREATE TABLE other ({COLUMNS}, PRIMARY KEY (id), {CHECK})",
    f"CREATE TABLE t ({COLUMNS}, PRIMARY KEY (id), CONSTRAINT v {CHECK}) PARTITION BY RANGE (id)",
    "CREATE TABLE t1 PARTITION OF t FOR VALUES FROM (MINVALUE) TO (uuidv7_min('2025-01-02Z'))",
    "CREATE TABLE t2 PARTITION OF t DEFAULT",
    f"INSERT INTO t {ROWS}; INSERT INTO other {ROWS}; ANALYZE t, other",
    "CREATE DOMAIN key AS uuidx(7); CREATE TABLE typed (id key PRIMARY KEY, n int)",
    f"INSERT INTO typed {ROWS}",
    "CREATE VIEW guarded WITH (security_barrier) AS SELECT * FROM other WHERE hour > '2025-01-02'",
]
QUERIES = [
    f"SELECT n FROM t WHERE made >= {DAY} AND made < {DAY} + interval '1 day'",
    "SELECT n FROM t WHERE hour = '2025-01-03 10:00'",
    "SELECT n FROM t WHERE utc IN ('2025-01-03 10:00', '2025-01-04') OR hour < '2025-01-01 05:00'",
    "SELECT n FROM t WHERE (made AT TIME ZONE 'Asia/Tokyo')::date = '2025-01-03'",
    "SELECT n FROM t WHERE uuidx_timestamp(id)::date = '2025-01-03'",
    "SELECT n FROM t ORDER BY made DESC LIMIT 3",
    "SELECT max(uuidx_timestamp(id)), min(utc) FROM t",
    f"SELECT t.n FROM other o JOIN t ON t.hour = o.hour WHERE o.made = {DAY}",
]
MORE_QUERIES = [
    "SELECT n FROM other WHERE hour = '2025-01-03 10:00'",
    f"SELECT n FROM typed WHERE uuidx_timestamp(id) >= {DAY} ORDER BY uuidx_timestamp(id) LIMIT 3",
    f"SELECT n FROM other WHERE {T} = ANY (ARRAY(SELECT {DAY}))",
    f"SELECT n FROM other WHERE {T} <@ tstzrange({DAY}, {DAY} + interval '1 hour')",
    f"SELECT n FROM guarded WHERE (made, id) < ({DAY}, uuidx_nil())",
    "SELECT n FROM (TABLE other UNION ALL TABLE t1) AS both_of WHERE utc = '2025-01-01 10:00'",
]
# Each locks only a partition or an index, so the reader waits in the midst of planning.
LOCKING_CHANGES = [
    "LOCK t2; ALTER TABLE t2 SET (fillfactor = 90)",
    "REINDEX INDEX t2_pkey",
    "ALTER TABLE t2 ADD CHECK (n > -5); ALTER FUNCTION uuidv7_timestamp(uuid) COST 1",
    "LOCK t2; CREATE DOMAIN unrelated AS uuid; ANALYZE other",
]
# Each changes a row that the statements below wait for. Its new version matches, or does not.
ROW_CHANGES = [
    "UPDATE other SET n = n + 1000 WHERE n = 49",
    "UPDATE other SET id = uuidv7_min('2025-01-03 01:30Z') WHERE n = 49",
    "UPDATE other SET id = uuidv7_max('2025-01-03 05:00Z') WHERE n = 49",
]
HOURS = [f"timestamptz '2025-01-03 {hour}:00Z'" for hour in (0, 1, 5)]
WRITES = [
    statement.format(condition)
    for statement in [
        "UPDATE other SET n = -n WHERE {} RETURNING n",
        "SELECT n FROM other WHERE {} FOR UPDATE",
    ]
    for condition in [f"{T} IN ({', '.join(HOURS)})", f"{T} BETWEEN {HOURS[0]} AND {HOURS[1]}"]
]
# Each makes false what the planner has seen before.
REFUTING_CHANGES = [
    f"ALTER TABLE t DROP CONSTRAINT v; INSERT INTO t VALUES {V1_ROW}",
    "ALTER TABLE t ALTER made DROP EXPRESSION; UPDATE t SET made = made - n * interval '90 min'",
    "ALTER TABLE t RENAME made TO x; ALTER TABLE t ADD made timestamptz DEFAULT '2025-01-03Z'",
]
# Each proves the version of a table's keys, but not to a snapshot that still sees a deleted v1.
ADD_CHECK = f"ALTER TABLE late ADD CONSTRAINT v {CHECK}"
PROVING_CHANGES = [
    ("late", [ADD_CHECK]),
    ("late", [f"{ADD_CHECK} NOT VALID", "ALTER TABLE late VALIDATE CONSTRAINT v"]),
    ("partitioned", [ADD_CHECK, "ALTER TABLE partitioned ATTACH PARTITION late DEFAULT"]),
    ("parent", [ADD_CHECK, "ALTER TABLE late INHERIT parent"]),
]


def connect(*setup):
    session = Session(psycopg.connect(autocommit=True))
    session.run("SET client_min_messages = error", "SET search_path = s, public", *setup)
    return session


class Pair:
    """A reader with time planning, and a writer without."""

    def __init__(self, discards):
        self.writer = connect("LOAD 'uuidx'", "SET uuidx.enable_time_planning = off")
        self.reader = connect("LOAD 'uuidx'", "SET enable_seqscan = off", "SET jit = off")
        self.discards = discards

    def __enter__(self):
        self.writer.run(*TABLES)
        return self

    def __exit__(self, *_):
        self.reader.connection.close()
        self.writer.connection.close()

    def warm_up(self, query):
        """Fills the planner's caches, which a reader that discards them does not keep."""
        if self.discards:
            self.reader.run("SET debug_discard_caches = 1")
        else:
            self.reader.run("SELECT FROM other WHERE made > now() AND hour > now()", query)

    def read_during(self, change, query):
        """The reader's rows, and whether it was waiting for a lock when the change committed."""
        libpq = self.reader.connection.pgconn
        self.writer.run("BEGIN", change)
        libpq.send_query(query.encode())
        waits = f"SELECT FROM unnest(pg_blocking_pids({libpq.backend_pid}))"
        while libpq.is_busy() and not self.writer.run(waits):
            time.sleep(0.002)
            libpq.consume_input()
        has_waited = libpq.is_busy()
        self.writer.run("COMMIT")
        [result, *_] = iter(libpq.get_result, None)
        return rows_of(result), has_waited


def differs(got, wanted):
    extra, missing = Counter(got) - Counter(wanted), Counter(wanted) - Counter(got)
    return (extra or missing) and f"rows too many: {list(extra)}; rows missing: {list(missing)}"


def while_waiting(pair, change, query):
    # The reader has seen only another table, so it first meets this one under the writer's locks.
    pair.warm_up("SELECT")
    got, has_waited = pair.read_during(change, query)
    if not has_waited:
        return "the reader did not wait"
    return differs(got, pair.writer.run(query))


def while_updated(pair, change, query):
    """PostgreSQL tests a row again that has changed while the statement waited for it."""
    pair.warm_up("SELECT")
    pair.reader.run("BEGIN")
    got, has_waited = pair.read_during(change, query)
    pair.reader.run("ROLLBACK")
    return differs(got, pair.writer.run(query)) if has_waited else "the reader did not wait"


def after_caching(pair, change, query):
    pair.reader.run(f"PREPARE q AS {query}")
    pair.warm_up("EXECUTE q")
    pair.writer.run(change)
    wanted = pair.writer.run(query)
    return differs(pair.reader.run("EXECUTE q"), wanted) or differs(pair.reader.run(query), wanted)


def in_old_snapshot(pair, changes, query):
    pair.writer.run(
        f"CREATE TABLE partitioned (id uuid NOT NULL, n int, CONSTRAINT v {CHECK}) "
        "PARTITION BY RANGE (n)",
        f"CREATE TABLE parent (id uuid NOT NULL, n int, CONSTRAINT v {CHECK})",
        "CREATE TABLE late (id uuid PRIMARY KEY, n int)",
        f"INSERT INTO late {ROWS}; INSERT INTO late VALUES {V1_ROW}",
    )
    pair.reader.run("BEGIN ISOLATION LEVEL REPEATABLE READ", "SELECT")
    for change in ["DELETE FROM late WHERE n < 0", *changes]:
        pair.writer.run(change)
    pair.warm_up(query)
    got = pair.reader.run(query)
    wanted = pair.reader.run("SET uuidx.enable_time_planning = off", query)
    return differs(got, wanted)


def without_caches(pair, _, query):
    explain = f"EXPLAIN (ANALYZE, COSTS OFF, TIMING OFF, SUMMARY OFF, BUFFERS OFF) {query}"
    wanted = pair.reader.run(explain)
    got = pair.reader.run("SET debug_discard_caches = 1", explain)
    return next((f"{a} instead of {b}" for a, b in zip_longest(got, wanted) if a != b), None)


def trials():
    for trial, changes in [(while_waiting, LOCKING_CHANGES), (after_caching, REFUTING_CHANGES)]:
        yield from ((trial, change, query) for query in QUERIES for change in changes)
    yield from ((while_updated, change, query) for query in WRITES for change in ROW_CHANGES)
    for table, changes in PROVING_CHANGES:
        any_time = "uuidx_timestamp(id)"
        for rest in [f"WHERE {any_time}::date = '2025-01-03'", f"ORDER BY {any_time} DESC LIMIT 1"]:
            yield in_old_snapshot, changes, f"SELECT n FROM {table} {rest}"


def main(discards):
    cases, failures = list(trials()), 0
    if discards:  # each plan then takes seconds
        cases = cases[5::16] + [(without_caches, "no DDL", q) for q in QUERIES + MORE_QUERIES]
    for trial, change, query in cases:
        with Pair(discards) as pair:
            try:
                problem = trial(pair, change, query)
            except (ServerError, psycopg.OperationalError) as error:
                problem = str(error).strip()
            has_crashed = pair.reader.connection.closed
        if problem:
            print(f"{trial.__name__}: {query}\n  with {change}\n  gives {problem}", flush=True)
            failures += 1
        if has_crashed:
            return False
    print(f"{failures} of {len(cases)} queries went wrong")
    return failures == 0


if __name__ == "__main__":
    if sys.argv[1:] not in ([], ["discard"]):
        sys.exit(__doc__)
    sys.exit(0 if main(discards=bool(sys.argv[1:])) else 1)
