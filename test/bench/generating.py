"""The cost of making values, with no table involved."""

import ctypes
import json
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

from harness import Bench, Session, Trial

FAST_ROWS = 3_000_000
SLOW_ROWS = 200_000
V7_PEERS = {
    "built-in uuidv7": "pg_catalog.uuidv7()",
    "pg_uuidv7": "uuid_generate_v7()",
    "timescaledb": "generate_uuidv7()",
}


def counting(call: str, rows: int) -> str:
    # In the select list the series streams; in FROM it would be stored first.
    return f"SELECT count({call}) FROM (SELECT generate_series(1, {rows})) AS series"


def per_call(db: Session, call: str, rows: int) -> Trial:
    return lambda: db.nanoseconds(counting(call, rows)) / rows


def generators(bench: Bench) -> None:
    db = bench.db
    peers = {n: per_call(db, call, SLOW_ROWS) for n, call in V7_PEERS.items() if bench.has(n)}
    floor = {"clock_timestamp()": per_call(db, "clock_timestamp()", FAST_ROWS)}
    for work, call in [("generate v7", "uuidx_v7()"), ("generate v6", "uuidv6()")]:
        bench.compare(work, "ns", 11, {"uuidx": per_call(db, call, FAST_ROWS)} | peers | floor)

    v4 = {"uuidx": per_call(db, "uuidx_v4()", FAST_ROWS)}
    v4["gen_random_uuid()"] = per_call(db, "gen_random_uuid()", SLOW_ROWS)
    bench.compare("generate v4", "ns", 11, v4)

    if not bench.has("uuid-ossp"):
        return
    v1 = {"uuidx": per_call(db, "uuidv1()", FAST_ROWS)}
    v1["uuid-ossp"] = per_call(db, "uuid_generate_v1mc()", SLOW_ROWS // 20)
    bench.compare("generate v1", "ns", 7, v1)

    # A name that is a column, so that the call is not folded into a constant.
    names = f"(SELECT 'www.example.com' AS name, generate_series(1, {SLOW_ROWS}) OFFSET 0) AS t"
    for version in (3, 5):
        bench.compare(
            f"generate v{version}",
            "ns",
            11,
            {
                name: per_row(db, f"SELECT count({function}(uuidx_ns_dns(), name)) FROM {names}")
                for name, function in [
                    ("uuidx", f"uuidv{version}"),
                    ("uuid-ossp", f"uuid_generate_v{version}"),
                ]
            },
        )


def per_row(db: Session, query: str) -> Trial:
    return lambda: db.nanoseconds(query) / SLOW_ROWS


def cluster_scope(bench: Bench) -> None:
    """Time for each value of all clients together, the state file's syncs included."""
    sessions = [Session("SET uuidx.scope = cluster") for _ in range(2)]

    def together(clients: int, call: str, rows: int) -> Trial:
        def trial() -> float:
            start = time.perf_counter_ns()
            with ThreadPoolExecutor(clients) as pool:
                list(pool.map(Session.run, sessions, [counting(call, rows)] * clients))
            return (time.perf_counter_ns() - start) / rows / clients

        return trial

    for clients, who in [(1, "one client"), (2, "two clients")]:
        trials = {"uuidx": together(clients, "uuidx_v7()", 10_000_000)}
        if bench.has("built-in uuidv7"):
            trials["built-in uuidv7"] = together(clients, "pg_catalog.uuidv7()", SLOW_ROWS)
        else:
            trials["gen_random_uuid()"] = together(clients, "gen_random_uuid()", SLOW_ROWS)
        bench.compare(f"generate v7 in cluster scope, {who}", "ns", 7, trials)


def system_call(bench: Bench) -> None:
    """What getpid() adds to a call of OpenSSL's generator, which the peers make for each value."""
    libc = ctypes.CDLL(None)

    def timed(name: str) -> float:
        function = libc[name]
        start = time.perf_counter_ns()
        for _ in range(SLOW_ROWS):
            function()
        return (time.perf_counter_ns() - start) / SLOW_ROWS

    # getpagesize() makes no system call, so it measures the loop.
    costs = [timed("getpid") - timed("getpagesize") for _ in range(11)]
    bench.record("one system call", "ns", {"getpid()": costs})


def long_name(bench: Bench) -> None:
    """How far a backend's peak memory rises; the stored name is read in once."""
    bench.db.run("CREATE TABLE name AS SELECT repeat('0123456789', 10485760) AS name")

    def growth(call: str) -> Trial:
        def trial() -> float:
            db = Session(f"SELECT {call} FROM (VALUES ('a')) AS t (name)")
            before = db.peak_megabytes()
            db.run(f"SELECT {call} FROM name")
            return db.peak_megabytes() - before

        return trial

    trials = {"uuidx": growth("uuidv5(uuidx_ns_dns(), name)"), "md5()": growth("md5(name)")}
    bench.compare("memory to hash a 100 MB name", "MB", 3, trials)
    bench.db.run("DROP TABLE name")


def text_alone(bench: Bench) -> None:
    command = ["test/build/hex_bench", "--benchmark_format=json", "--benchmark_repetitions=7"]
    command.append("--benchmark_enable_random_interleaving=true")
    runs = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    for work in ("parse", "print"):
        samples = {
            name: [r["real_time"] for r in runs["benchmarks"] if r["name"] == f"{work}/{name}"]
            for name in ("uuidx", "Boost.UUID", "libuuid")
        }
        if not samples["Boost.UUID"]:
            del samples["Boost.UUID"]
            bench.has("Boost.UUID 1.90")
        bench.record(f"{work} alone", "ns", samples)
