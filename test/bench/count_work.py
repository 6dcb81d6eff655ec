"""Counts the work of each hard query with time planning on and off, and compares the two.

It uses the database that the PG* variables name, which must be empty but for the extension. It
takes no time into account, so a busy machine does not sway it. UUIDX_ONLY chooses queries by a part
of their names, and shows the SQL of those that fail.
"""

import os
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from hard_queries import HardQuery, T, at, create_tables, hard_queries
from server import Server, Session

# With planning on, each count may be twice that with planning off, plus this much.
ALLOWANCES = {"steps": 5000, "locks": 10, "kB to plan": 1024, "kB at the peak": 1024}
# A step is a visit to a row or a page, or a call that reads a key's time or computes a bound. But
# uuidx_key_bound, which works through the calendar, takes about as long as this many.
STEPS_IN_KEY_BOUND = 10
VISITED = ["Actual Rows", "Rows Removed by Filter", "Rows Removed by Join Filter"]
VISITED += ["Rows Removed by Index Recheck"]

Counts = dict[str, int]


def nodes(plan: dict[str, Any]) -> Iterator[dict[str, Any]]:
    yield plan
    for child in plan.get("Plans", []):
        yield from nodes(child)


def pages(phase: dict[str, int]) -> int:
    return phase["Shared Hit Blocks"] + phase["Shared Read Blocks"]


def calls_so_far(db: Session) -> Counter[str]:
    calls = "SELECT funcname, sum(calls)::int FROM pg_stat_xact_user_functions"
    rows = db.rows(f"{calls} WHERE funcname ~ '^uuid.*(bound|timestamp)' GROUP BY 1")
    return Counter({name: number for name, number in rows})


def count(server: Server, query: HardQuery, setting: str) -> tuple[Counts, list[Any]]:
    """The counts, and the query's rows. The first run also fills the new session's caches."""
    setup = ["LOAD 'uuidx'", f"SET uuidx.enable_time_planning = {setting}"]
    with server.connect(*setup, "SET track_functions = 'all'") as db:
        statement, before = query.prepare(db), db.peak_megabytes()
        rows = sorted(db.rows(statement))
        counts = {"kB at the peak": round(1024 * (db.peak_megabytes() - before))}

        statement = query.prepare(db)
        db.run("BEGIN")
        calls = calls_so_far(db)
        memory = ", MEMORY" * (db.connection.info.server_version >= 170000)
        [report] = db.value(
            f"EXPLAIN (ANALYZE, BUFFERS, TIMING OFF{memory}, FORMAT JSON) {statement}"
        )
        calls = calls_so_far(db) - calls
        counts["locks"] = db.value("SELECT count(*) FROM pg_locks WHERE pid = pg_backend_pid()")
    counts["rows"] = sum(
        round(node["Actual Loops"] * max(sum(node.get(name, 0) for name in VISITED), 1))
        for node in nodes(report["Plan"])
        if node["Node Type"] != "Custom Scan"  # it only passes on the rows of the scan below
    )
    counts["pages"] = pages(report["Plan"]) + pages(report["Planning"])
    counts["bounds"] = sum(calls[name] for name in calls if "bound" in name)
    counts["steps"] = counts["rows"] + counts["pages"] + calls.total()
    counts["steps"] += (STEPS_IN_KEY_BOUND - 1) * calls["uuidx_key_bound"]
    counts["kB to plan"] = report["Planning"].get("Memory Used", 0)
    return counts, rows


def problems(server: Server, query: HardQuery) -> Iterator[str]:
    (on, our_rows), (off, their_rows) = (count(server, query, s) for s in ("on", "off"))
    if our_rows != their_rows:
        yield "other rows"
    for name, allowance in ALLOWANCES.items():
        if on[name] > 2 * off[name] + allowance:
            parts = ["rows", "pages", "bounds"] if name == "steps" else []
            yield ", ".join(f"{on[n]} {n} against {off[n]}" for n in [name, *parts])


def counts_are_live(server: Server) -> bool:
    """A query that planning does help must show it, or all would pass for the wrong reason."""
    sql = f"SELECT n FROM plain WHERE {T} = $1::timestamptz"
    query = HardQuery("", sql, arguments=at(5))
    (on, _), (off, _) = (count(server, query, setting) for setting in ("on", "off"))
    return on["bounds"] > off["bounds"] and all(on[n] * 5 < off[n] for n in ("rows", "pages"))


def main(wanted: str) -> bool:
    server = Server(Path(os.environ["PGHOST"]))
    with server.connect() as db:
        if not db.value("SELECT to_regclass('plain')"):
            create_tables(db, orders=20_000, list_partitions=100)
    if not counts_are_live(server):
        sys.exit("the counts do not show what planning saves")
    queries, failures = [query for query in hard_queries() if wanted in query.name], 0
    for query in queries:
        if found := "; ".join(problems(server, query)):
            print(f"{query.name}: {found}", flush=True)
            failures += 1
            if wanted:
                print(f"  {query.sql}\n  with the arguments: {query.arguments or 'none'}")
    print(f"{failures} of {len(queries)} queries did too much work")
    return failures == 0 < len(queries)


if __name__ == "__main__":
    sys.exit(0 if main(os.environ.get("UUIDX_ONLY", "")) else 1)
