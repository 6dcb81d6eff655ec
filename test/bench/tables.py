"""The cost of keys in tables: inserts, COPY, sorts and queries."""

import re
import subprocess
import tempfile
from collections import defaultdict

from harness import Bench, Session, Trial, turns

MILLION = 1_000_000
MEGABYTE = 1 << 20


def series(rows: int) -> str:
    return f"(SELECT generate_series(1, {rows}) AS n) AS series"


def key_types(bench: Bench) -> dict[str, str]:
    keys = {"uuidx": "uuidx(7) DEFAULT uuidx_v7()", "bigint": "bigint GENERATED ALWAYS AS IDENTITY"}
    if bench.has("built-in uuidv7"):
        keys["built-in uuidv7"] = "uuid DEFAULT pg_catalog.uuidv7()"
    return keys | {"gen_random_uuid()": "uuid DEFAULT gen_random_uuid()"}


def inserts(bench: Bench) -> None:
    keys = key_types(bench)
    for millions, rounds in [(1, 7), (10, 3)]:
        rows = millions * MILLION
        work = f"insert {millions}M rows"
        figures: dict[tuple[str, str], dict[str, list[float]]] = defaultdict(
            lambda: defaultdict(list)
        )
        for name in turns(work, rounds, list(keys)):
            # Random keys beyond shared_buffers take minutes, and are far from a close race.
            if millions > 1 and name == "gen_random_uuid()" and figures[work, "ns"][name]:
                continue
            db = Session(f"CREATE TABLE t (id {keys[name]} PRIMARY KEY, n int)", "CHECKPOINT")
            start = db.value("SELECT pg_current_wal_insert_lsn()")
            elapsed = db.nanoseconds(f"INSERT INTO t (n) SELECT n FROM {series(rows)}")
            wal = db.value(f"SELECT pg_current_wal_insert_lsn() - '{start}'")
            for what, unit, figure in [
                ("", "ns", elapsed / rows),
                (": index", "MB", db.value("SELECT pg_relation_size('t_pkey')") / MEGABYTE),
                (": WAL", "MB", float(wal) / MEGABYTE),
                (": backend memory", "MB", db.status_kilobytes("RssAnon") / 1024),
            ]:
                figures[work + what, unit][name].append(figure)
            db.run("DROP TABLE t")
        for (title, unit), samples in figures.items():
            bench.record(title, unit, dict(samples))


def both_types(bench: Bench, work: str, sql: str, before: str = "SELECT") -> None:
    """Times `sql` for a million rows, with each type's name in the place of {type}."""

    def trial(type_name: str) -> Trial:
        def run() -> float:
            bench.db.run(before.format(type=type_name))
            return bench.db.nanoseconds(sql.format(type=type_name)) / MILLION

        return run

    bench.compare(work, "ns", 11, {name: trial(name) for name in ("uuidx", "uuid")})


def fill_both(db: Session, value: str) -> None:
    db.run(
        f"""DROP TABLE IF EXISTS t_uuid, t_uuidx;
        CREATE UNLOGGED TABLE t_uuid AS SELECT {value} AS id, n FROM {series(MILLION)};
        CREATE UNLOGGED TABLE t_uuidx AS SELECT id::uuidx, n FROM t_uuid"""
    )
    db.run("VACUUM ANALYZE t_uuid, t_uuidx")


def copying(bench: Bench) -> None:
    fill_both(bench.db, "uuidx_v7()")
    both_types(bench, "text COPY TO", "COPY t_{type} TO '/dev/null'")
    with tempfile.TemporaryDirectory() as directory:
        bench.db.run(f"COPY t_uuid TO '{directory}/rows'")
        load = f"COPY t_{{type}} FROM '{directory}/rows'"
        both_types(bench, "text COPY FROM", load, before="TRUNCATE t_{type}")


def sorting(bench: Bench) -> None:
    for kind, value in [
        ("v7 in order", "uuidx_v7()"),
        ("v7 shuffled", "uuidv7_at(now() - random() * interval '1 year')"),
        ("v4", "uuidx_v4()"),
        ("common prefix", "(repeat('a', 22) || left(md5(n::text), 10))::uuid"),
    ]:
        fill_both(bench.db, value)
        both_types(bench, f"sort, {kind}", f"TABLE t_{{type}} ORDER BY id OFFSET {MILLION}")
        build = "CREATE INDEX i ON t_{type} (id)"
        both_types(bench, f"index build, {kind}", build, before="DROP INDEX IF EXISTS i")


def pgbench(script: str, protocol: str = "prepared") -> Trial:
    def trial() -> float:
        command = ["pgbench", "--no-vacuum", "--time=1", f"--protocol={protocol}", "--file=-"]
        report = subprocess.run(command, input=script, text=True, check=True, capture_output=True)
        return MILLION / float(re.findall(r"tps = ([\d.]+)", report.stdout)[0])

    return trial


def single_rows(bench: Bench) -> None:
    keys = key_types(bench)
    peer = "built-in uuidv7" if "built-in uuidv7" in keys else "gen_random_uuid()"
    tables = {"uuidx": "ours", peer: "theirs"}
    for name, table in tables.items():
        bench.db.run(
            f"""CREATE TABLE {table} (id {keys[name]} PRIMARY KEY, n int);
            INSERT INTO {table} (n) SELECT n FROM {series(100_000)}; ANALYZE {table}"""
        )

    def lookup(table: str) -> Trial:
        key = bench.db.value(f"SELECT id FROM {table} WHERE n = 5000")
        return pgbench(f"SELECT n FROM {table} WHERE id = '{key}'", "simple")

    lookups = {name: lookup(table) for name, table in tables.items()}
    bench.compare("pgbench, one lookup", "µs", 11, lookups)
    # Not waiting for the disk, which would hide every difference.
    bench.db.run("ALTER DATABASE postgres SET synchronous_commit = off")
    adds = {name: pgbench(f"INSERT INTO {table} (n) VALUES (0)") for name, table in tables.items()}
    bench.compare("pgbench, one insert", "µs", 11, adds)
    bench.db.run("ALTER DATABASE postgres RESET synchronous_commit; DROP TABLE ours, theirs")


def last_hour(bench: Bench) -> None:
    """Ten million rows, one every second. Each query is parsed and planned anew."""
    db = bench.db
    rows = 10 * MILLION
    now = "timestamptz '2026-01-01'"
    db.run(
        f"""
        CREATE UNLOGGED TABLE dated AS SELECT uuidv7_at(t) AS id, t AS created_at, n
            FROM (SELECT {now} - ({rows} - n) * interval '1 s' AS t, n FROM {series(rows)}) AS t;
        CREATE UNLOGGED TABLE keyed AS SELECT id::uuidx(7), n FROM dated;
        ALTER TABLE dated ADD PRIMARY KEY (id); CREATE INDEX ON dated (created_at);
        ALTER TABLE keyed ADD PRIMARY KEY (id)"""
    )
    db.run("VACUUM ANALYZE dated, keyed")

    def query(table: str, time: str) -> str:
        return f"SELECT sum(n) FROM {table} WHERE {time} >= {now} - interval '1 hour'"

    ours = query("keyed", "uuidx_timestamp(id)")
    scan = query("dated", "uuid_extract_timestamp(id)")
    assert db.value(ours) == db.value(query("dated", "created_at")) == db.value(scan)
    trials = {
        "uuidx": pgbench(ours, "simple"),
        "indexed created_at": pgbench(query("dated", "created_at"), "simple"),
        "uuid_extract_timestamp": lambda: db.nanoseconds(scan) / 1000,
    }
    bench.compare("last hour of 10M rows", "µs", 11, trials)

    def size(table: str) -> list[float]:
        return [db.value(f"SELECT pg_total_relation_size('{table}')") / MEGABYTE]

    sizes = {"uuidx": size("keyed"), "indexed created_at": size("dated")}
    bench.record("that table with its indexes", "MB", sizes)
    db.run("DROP TABLE dated, keyed")
